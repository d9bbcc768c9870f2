import { resolve } from "node:path";
import type { Command } from "commander";
import { analyze } from "../../compiler/link.js";
import { Reporter, SourceFile } from "../../compiler/source.js";
import { Failure } from "../../node/errors.js";
import { displayName } from "../../node/files/read.js";
import { isTerminal, printOutput } from "../../node/files/standard-output.js";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import { HIGHEST_LIMITS } from "../../runtime-lib/limits.js";
import { grouped } from "../../tools/display.js";
import { check } from "../../tools/lint/index.js";
import { type Rule, readRules } from "../../tools/query/index.js";
import { readSource, type SourceFlags, verifyOrRead } from "../load.js";
import { addSourceOptions, collect, countBetween } from "../options.js";
import { printDiagnostics } from "../terminal/report.js";
import { note } from "../terminal/streams.js";

interface CheckFlags extends SourceFlags {
  json?: boolean;
  rules?: string[];
  ignore?: string[];
  entry?: string[];
  maxDepth?: number;
}

const EXAMPLES = `
Examples:
  genvm check *.gl                                   every fault and finding
  genvm check quests.gl --strict --rules house.rql   fail on any of them, and on the team's own rules
  genvm check bot.json --ignore UNUSED_GENERATOR     silence a code where comments cannot

A comment such as "// genvm-ignore DUPLICATE_OPTION" silences a code on its line and on those under it.
It exits 1 when there is an error.`;

/** One name for a place, however the path to its file was spelt. */
const placeOf = (file: string, start: number): string => `${resolve(file)}:${start}`;

/** `shared` gains the places of what the file uses in those that it imports. */
async function checkFile(path: string, flags: CheckFlags, rules: Rule[], shared: Set<string>): Promise<Diagnostic[]> {
  const source = await verifyOrRead(path, flags);
  if (!source) return [];
  const analysis = analyze(source.text, { ...source.options, strict: false });
  for (const { at, target } of analysis.uses) {
    if (at.file !== target.at.file) shared.add(placeOf(target.at.file.name, target.at.start));
  }
  const ignore = flags.ignore?.flatMap((codes) => codes.split(","));
  return check(analysis, { strict: flags.strict, rules, ignore, entries: flags.entry, maxDepth: flags.maxDepth });
}

async function checkFiles(paths: string[], flags: CheckFlags, rules: Rule[]): Promise<Diagnostic[]> {
  const shared = new Set<string>();
  // A file that several others import is reported once.
  const found = new Map<string, Diagnostic>();
  for (const path of paths) {
    const diagnostics = await checkFile(path, flags, rules, shared).catch((error) => {
      if (error instanceof Failure) return [error.diagnostic];
      throw error;
    });
    for (const diagnostic of diagnostics) {
      const { code, message, span } = diagnostic;
      const key = `${placeOf(span?.file ?? path, span?.start ?? 0)} ${code} ${message}`;
      if (!found.has(key)) found.set(key, diagnostic);
    }
  }
  const isUsedElsewhere = ({ code, span }: Diagnostic) =>
    code.startsWith("UNUSED_") && span !== undefined && shared.has(placeOf(span.file, span.start));
  return [...found.values()].filter((diagnostic) => !isUsedElsewhere(diagnostic));
}

function summary(diagnostics: Diagnostic[], files: number): string {
  const counted = (count: number, noun: string) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  return `${counted(errors, "error")} and ${counted(diagnostics.length - errors, "warning")} in ${counted(files, "file")}`;
}

async function run(paths: string[], flags: CheckFlags): Promise<void> {
  const faults: Diagnostic[] = [];
  const rules = (flags.rules ?? []).flatMap((path) =>
    readRules(new Reporter(new SourceFile(displayName(path), readSource(path, flags).text), faults)),
  );
  const diagnostics = faults.length > 0 ? faults : await checkFiles(paths, flags, rules);
  if (diagnostics.some(({ severity }) => severity === "error")) process.exitCode = faults.length > 0 ? 2 : 1;
  if (flags.json) printOutput(diagnostics.map((diagnostic) => `${JSON.stringify(diagnostic)}\n`).join(""));
  else {
    await printDiagnostics(diagnostics);
    if (isTerminal(2) && faults.length === 0) note(summary(diagnostics, paths.length));
  }
}

export function define(command: Command): void {
  command
    .description("Report all that the compiler does, and the faults that sampling would find late or never.")
    .argument("<files...>", "grammars in any source format, or .glbc files to verify; - is standard input")
    .option("--json", "print each diagnostic as one line of JSON, on standard output")
    .option("--rules <file>", "a file of named queries to run as further checks; may be repeated", collect)
    .option("--ignore <codes>", "codes to silence everywhere, with commas between; may be repeated", collect)
    .option("--entry <name>", "a generator that the host runs by name, so it is in use; may be repeated", collect)
    .option("--max-depth <count>", "the depth limit that the host will set", countBetween(1, HIGHEST_LIMITS.maxDepth));
  addSourceOptions(command).addHelpText("after", EXAMPLES).action(run);
}

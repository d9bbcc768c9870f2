import type { Command } from "commander";
import { analyze } from "../../compiler/link.js";
import { Reporter, SourceFile } from "../../compiler/source.js";
import { CLOSED_PIPE, Failure } from "../../node/errors.js";
import { printOutput } from "../../node/files/standard-output.js";
import { printable } from "../../tools/display.js";
import { SearchLimit } from "../../tools/matching/search.js";
import type { View } from "../../tools/matching/view.js";
import { readQuery, runQuery } from "../../tools/query/index.js";
import type { Query } from "../../tools/query/resolve.js";
import { readGrammar, type SourceFlags } from "../load.js";
import { addSourceOptions } from "../options.js";
import { printDiagnostics, rememberSource } from "../terminal/report.js";

interface QueryFlags extends SourceFlags {
  json?: boolean;
}

const LONGEST_EXCERPT = 200;
const MATCHES_PER_WRITE = 1000;

const EXAMPLES = `
Examples:
  genvm query 'Repetition(times=3)' quests.gl              repetitions of three passes
  genvm query 'Roulette(items=LEN(min=50))' *.gl           generators with 50 options or more
  genvm query --json 'Ref(to="hero" | "$hero")' *.gl       every use of a name

Like grep, it exits 1 when nothing matches.`;

/** The start of a source text, on one line. */
function excerptOf(source: string): string {
  const start = source.slice(0, LONGEST_EXCERPT).replace(/[\ud800-\udbff]$/, "");
  return printable(start.trim().replace(/\s*[\r\n]\s*/g, " ")) + (start.length < source.length ? "…" : "");
}

function formatMatch({ type, loc }: View, file: SourceFile, { json }: QueryFlags): string {
  const span = file.span(loc);
  const source = file.text.slice(loc.start, loc.end);
  if (json) return `${JSON.stringify({ ...span, type, source })}\n`;
  return `${printable(span.file)}:${span.line}:${span.column}: ${excerptOf(source)}\n`;
}

/** Prints the matches in one file. A file with errors is searched as far as it could be read. */
async function searchFile(query: Query, path: string, flags: QueryFlags): Promise<{ found: boolean; faulty: boolean }> {
  try {
    const { text, options } = readGrammar(
      path,
      flags,
      "and a pattern matches only the parts of a grammar",
      "genvm build --emit ast prints its syntax tree as JSON",
    );
    const { module, diagnostics } = analyze(text, options);
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    await printDiagnostics(errors);
    const file = new SourceFile(options.filename ?? path, text);
    const matches = runQuery(query, module, file);
    for (let i = 0; i < matches.length; i += MATCHES_PER_WRITE) {
      const lines = matches.slice(i, i + MATCHES_PER_WRITE).map((match) => formatMatch(match, file, flags));
      printOutput(lines.join(""));
    }
    return { found: matches.length > 0, faulty: errors.length > 0 };
  } catch (error) {
    const isLimit = error instanceof SearchLimit;
    const failure = isLimit ? new Failure(error.code, `${path}: ${error.message}`, { hint: error.hint }) : error;
    if (!(failure instanceof Failure) || failure.code === CLOSED_PIPE) throw failure;
    await printDiagnostics([failure.diagnostic]);
    return { found: false, faulty: true };
  }
}

async function search(pattern: string, paths: string[], flags: QueryFlags): Promise<void> {
  const reporter = new Reporter(new SourceFile("<pattern>", pattern));
  const query = readQuery(reporter);
  if (!query) {
    rememberSource(reporter.file.name, pattern);
    await printDiagnostics(reporter.diagnostics);
    process.exitCode = 2;
    return;
  }
  const results = [];
  for (const path of paths) results.push(await searchFile(query, path, flags));
  if (results.some(({ faulty }) => faulty) || !results.some(({ found }) => found)) process.exitCode = 1;
}

export function define(command: Command): void {
  command
    .description("Print each part of a grammar that matches a ReizQL pattern, as file:line:column: source.")
    .argument("<pattern>", 'a pattern over Genson, such as Ref(to="hero")')
    .argument("<files...>", "grammars in any source format; - is standard input")
    .option("--json", "print each match as one line of JSON");
  addSourceOptions(command).addHelpText("after", EXAMPLES).action(search);
}

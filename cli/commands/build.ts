import { format, parse } from "node:path";
import { type Command, Option } from "commander";
import { CLOSED_PIPE, codeOf, UsageError } from "../../node/errors.js";
import { withOutput } from "../../node/files/output.js";
import { isTerminal } from "../../node/files/standard-output.js";
import { WatchedFiles } from "../../node/files/watch.js";
import { writeDeclarations } from "../../tools/declarations.js";
import { analyzeFile } from "../analyze.js";
import { buildFile, loadFile, type SourceFlags } from "../load.js";
import { addSourceOptions, collect } from "../options.js";
import { reportError } from "../terminal/report.js";
import { note } from "../terminal/streams.js";

interface BuildFlags extends SourceFlags {
  output?: string;
  emit: keyof typeof EMITTERS;
  entry?: string[];
  strip?: boolean;
  watch?: boolean;
}

const EXAMPLES = `
Examples:
  genvm build quests.gl                         write quests.glbc
  genvm build quests.gl -Os --strip             the smallest file to ship
  genvm build quests.gl --entry main            keep one entry
  genvm build tracery.json --emit genson        print the syntax tree
  genvm build guard.krl --emit ast              print a ruleset's own syntax tree
  genvm build quests.glbc --emit asm            print the instructions
  genvm build quests.gl --emit dts              print TypeScript types
  genvm build quests.gl --watch                 build again on every change`;

const compileOptions = ({ entry, strip }: BuildFlags) => ({ entries: entry, strip });

const EMITTERS = {
  async glbc(file: string, flags: BuildFlags): Promise<Uint8Array> {
    return buildFile(file, flags, compileOptions(flags));
  },
  async genson(file: string, flags: BuildFlags): Promise<string> {
    const { module } = await analyzeFile(file, flags, compileOptions(flags));
    return (await import("../../compiler/genson/write.js")).writeGenson(module);
  },
  async ast(file: string, flags: BuildFlags): Promise<string> {
    return (await import("../krl-tree.js")).writeKrlTree(file, flags);
  },
  async asm(file: string, flags: BuildFlags): Promise<string> {
    const { disassemble } = await import("../../bytecode/disassembler.js");
    const { bytecode } = await loadFile(file, flags, compileOptions(flags));
    return `${disassemble(bytecode).trimEnd()}\n`;
  },
  async dts(file: string, flags: BuildFlags): Promise<string> {
    const { program } = await loadFile(file, flags, compileOptions(flags));
    return writeDeclarations(program);
  },
};

function defaultOutput(file: string, { emit }: BuildFlags): string {
  return emit !== "glbc" || file === "-" ? "-" : format({ ...parse(file), base: undefined, ext: ".glbc" });
}

async function buildOnce(file: string, path: string, flags: BuildFlags): Promise<void> {
  const result = await EMITTERS[flags.emit](file, flags);
  await withOutput(path, (output) => output.write(typeof result === "string" ? Buffer.from(result) : result));
}

async function watch(file: string, path: string, flags: BuildFlags): Promise<never> {
  if (file === "-") throw new UsageError("standard input cannot be watched; name a file");
  for (;;) {
    const files = new WatchedFiles();
    files.add(file);
    try {
      await buildOnce(file, path, { ...flags, onImport: files.add });
      note(`built ${path === "-" ? file : path}; waiting for changes`);
    } catch (error) {
      // No change to a file mends these.
      if (error instanceof UsageError || codeOf(error) === CLOSED_PIPE) throw error;
      await reportError(error);
      note("the build failed; waiting for changes");
    }
    await files.change();
  }
}

async function build(file: string, flags: BuildFlags): Promise<void> {
  const path = flags.output ?? defaultOutput(file, flags);
  if (path === "-" && flags.emit === "glbc" && isTerminal(1)) {
    throw new UsageError("bytecode is not written to a terminal; name a file with -o");
  }
  await (flags.watch ? watch : buildOnce)(file, path, flags);
}

export function define(command: Command): void {
  command
    .description("Compile a grammar, with all that it imports, to one .glbc file.")
    .argument("<file>", "GenLang, Genson, Tracery, go-json, KRL, a word list or a spreadsheet; - is standard input")
    .option("-o, --output <file>", "where to write; - is standard output (default: the same name with .glbc)")
    .addOption(new Option("--emit <kind>", "what to write").choices(Object.keys(EMITTERS)).default("glbc"))
    .option("--entry <name>", "keep only this entry; may be repeated", collect)
    .option("--strip", "leave out source positions and span labels")
    .option("--watch", "build again whenever the file or an import changes");
  addSourceOptions(command).addHelpText("after", EXAMPLES).action(build);
  // Only a command that writes a file has a use for -Os.
  const level = command.options.find(({ short }) => short === "-O") as Option;
  level.choices(["0", "1", "s"]).description = "-O0 turns the optimiser off, and -Os makes the smallest file";
}

import { Command, CommanderError } from "commander";
import { printOutput } from "../node/files/standard-output.js";
import { dieOf, whenStopped } from "../node/signals.js";
import manifest from "../package.json" with { type: "json" };
import { printable } from "../tools/display.js";
import { reportError } from "./terminal/report.js";
import { printError } from "./terminal/streams.js";

export interface CommandEntry {
  name: string;
  summary: string;
  /** `define` adds the command's arguments, options, help and action. */
  load(): Promise<{ define(command: Command): void }>;
}

const EXAMPLES = `
Examples:
  genvm run quests.gl -n 5                    print five samples
  genvm build quests.gl                       compile to quests.glbc
  genvm run quests.glbc -n 10e6 -o all.txt    write ten million samples
  genvm help run                              show the options of one command`;

async function dispatch(commands: CommandEntry[], words: string[]): Promise<void> {
  const program = new Command("genvm")
    .description("Compile GenLang and Tracery grammars to bytecode, and generate random text from them.")
    .version(manifest.version)
    .addHelpText("after", EXAMPLES)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: printOutput,
      writeErr: printError,
      outputError: (text, write) => write(text.split("\n").map(printable).join("\n")),
    });
  const called = words[words[0] === "help" ? 1 : 0];
  for (const { name, summary, load } of commands) {
    const command = program.command(name).summary(summary);
    if (name === called) (await load()).define(command);
  }
  await program.parseAsync(words, { from: "user" });
  // A host module may have left a timer or a connection open.
  if (program.commands.some((command) => command.opts().module)) process.exit();
}

async function fail(error: unknown): Promise<never> {
  // Commander has already printed its own errors, and it throws after --help too.
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : 2);
  process.exit(await reportError(error));
}

/** Runs whichever of `commands` the process was called with. */
export function main(commands: CommandEntry[]): void {
  process.on("uncaughtException", fail);
  // Process 1 of a container gets only the signals that it handles.
  if (process.pid === 1) whenStopped(dieOf);
  dispatch(commands, process.argv.slice(2)).catch(fail);
}

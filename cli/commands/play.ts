import { mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Command, Option } from "commander";
import { writeFailure } from "../../node/files/descriptors.js";
import { withOutput } from "../../node/files/output.js";
import { printOutput } from "../../node/files/standard-output.js";
import type { SourceFlags } from "../load.js";
import { addSourceOptions, countBetween } from "../options.js";
import { type Site, serve } from "../play/server.js";
import { isOnDisk, playgroundSite, readProject } from "../play/site.js";
import { note } from "../terminal/streams.js";

interface PlayFlags extends SourceFlags {
  port?: number;
  output?: string;
}

const DEFAULT_PORT = 4360;

const EXAMPLES = `
Examples:
  genvm play                      start from the examples
  genvm play quests.gl            start from a file; reloading the page reads it again
  genvm play quests.gl -o site    write the page to a folder, to host anywhere`;

async function writeSite(site: Site, folder: string): Promise<void> {
  try {
    for (const name of site.keys()) mkdirSync(dirname(join(folder, name)), { recursive: true });
  } catch (error) {
    throw writeFailure(folder, error);
  }
  for (const [name, read] of site) await withOutput(join(folder, name), (output) => output.write(read()));
}

async function play(file: string | undefined, flags: PlayFlags): Promise<void> {
  const project = file === undefined ? undefined : readProject(file, flags);
  if (flags.output !== undefined)
    return writeSite(
      playgroundSite(() => project),
      flags.output,
    );
  const isReread = file !== undefined && isOnDisk(file);
  const site = playgroundSite(() => (isReread ? readProject(file, flags) : project));
  const { url } = await serve(site, flags.port === undefined ? [DEFAULT_PORT, 0] : [flags.port]);
  printOutput(`${url}\n`);
  note("The playground is at this address. Ctrl+C stops it.");
}

export function define(command: Command): void {
  const port = new Option("--port <number>", `0 is any free port (default: ${DEFAULT_PORT}, if it is free)`);
  command
    .description("Serve the playground, where samples follow a grammar as you type. Only this machine can reach it.")
    .argument("[file]", "a grammar to start from; it is never written to")
    .addOption(port.argParser(countBetween(0, 65_535)).conflicts("output"))
    .option("-o, --output <folder>", "write the page there instead of serving it");
  addSourceOptions(command).addHelpText("after", EXAMPLES).action(play);
}

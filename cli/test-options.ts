// Gives Markdown tests the options of `genvm run`, and the files that those options name.
import { dirname, resolve } from "node:path";
import { Command, CommanderError } from "commander";
import type { Loc } from "../compiler/genson/nodes.js";
import type { Importer } from "../compiler/link.js";
import { Refusal } from "../compiler/refusal.js";
import { importModules } from "../node/batch/host-modules.js";
import { QUIET_SERVICES } from "../node/batch/services.js";
import { Failure } from "../node/errors.js";
import { createImporter } from "../node/files/importer.js";
import type { OptionReader } from "../tools/testing/options.js";
import { finishOf, type SourceFlags } from "./load.js";
import { addSourceOptions, countBetween, parseCount } from "./options.js";
import { addSamplerOptions, type SamplerFlags, samplerSettings } from "./sampler-options.js";

const MOST_SAMPLES = 10_000_000;

function parse(
  words: string[],
  loc: Loc,
): SourceFlags & SamplerFlags & { count?: number; start?: number; file?: string } {
  if (words.length === 0) return {};
  const command = new Command()
    .exitOverride()
    .helpOption(false)
    .configureOutput({ outputError: () => {} })
    .option("-n, --count <count>", "", countBetween(1, MOST_SAMPLES))
    .option("--file <path>")
    .option("--start <index>", "", parseCount);
  try {
    return addSourceOptions(addSamplerOptions(command)).parse(words, { from: "user" }).opts();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    const [message, suggestion] = error.message.replace(/^error: /, "").split("\n");
    throw new Refusal("SYNTAX", message, loc, suggestion?.slice(1, -1).toLowerCase());
  }
}

/** Paths in the options of a test are relative to its Markdown file. */
export function optionReaderFor(markdownPath: string): OptionReader {
  const beside = (path: string) => resolve(dirname(markdownPath), path);
  return (words, loc) => {
    const flags = parse(words, loc);
    let importer: Importer | undefined;
    return {
      ...flags,
      optimize: flags.O !== "0",
      filters: flags.filter,
      finish: finishOf(flags),
      readImport(path, from = markdownPath) {
        importer ??= createImporter(markdownPath, { root: flags.root && beside(flags.root), encoding: flags.encoding });
        return importer(path, from);
      },
      async loadModules() {
        const files = Object.fromEntries((flags.module ?? []).map(([name, path]) => [name, beside(path)]));
        try {
          return { ...QUIET_SERVICES, ...(await importModules(files)) };
        } catch (error) {
          throw error instanceof Failure ? new Refusal(error.code, error.message, loc) : error;
        }
      },
      settingsFor: (program) => samplerSettings(flags, program),
    };
  };
}

/** Reads the options of `genvm run` that stand after the kind of an input fence. */
import { Command, CommanderError } from "commander";
import type { SourceFlags } from "../../cli/load.js";
import { addSourceOptions, countBetween, parseCount } from "../../cli/options.js";
import { addSamplerOptions, type SamplerFlags } from "../../cli/sampler-options.js";
import { Refusal } from "../../compiler/refusal.js";
import type { Fence } from "./markdown.js";

const MOST_SAMPLES = 10_000_000;

export interface TestFlags extends SourceFlags, SamplerFlags {
  count?: number;
  start?: number;
}

/** Splits at spaces outside quotes, as a shell does. */
function splitWords({ info, loc }: Fence): string[] {
  const quoted = /"([^"]*)"|'([^']*)'/g;
  const words = info.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  if (words.some((word) => word.replace(quoted, "").includes('"'))) {
    throw new Refusal("SYNTAX", "a quote in these options never closes", loc);
  }
  return words.map((word) => word.replace(quoted, "$1$2"));
}

export function readArguments(input: Fence): TestFlags {
  if (input.info === "") return {};
  const command = new Command(input.kind)
    .exitOverride()
    .helpOption(false)
    .configureOutput({ outputError: () => {} })
    .option("-n, --count <count>", "", countBetween(1, MOST_SAMPLES))
    .option("--start <index>", "", parseCount);
  try {
    return addSourceOptions(addSamplerOptions(command)).parse(splitWords(input), { from: "user" }).opts();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    const [message, suggestion] = error.message.replace(/^error: /, "").split("\n");
    throw new Refusal("SYNTAX", message, input.loc, suggestion?.slice(1, -1).toLowerCase());
  }
}

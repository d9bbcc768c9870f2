import { type Command, InvalidArgumentError, Option } from "commander";
import type { JobOptions } from "../node/batch/plan.js";
import { reasonOf } from "../node/errors.js";
import { DEFAULT_LIMITS, HIGHEST_LIMITS, type Limits } from "../runtime-lib/limits.js";
import { grouped } from "../tools/display.js";
import { inputValue } from "../tools/input-text.js";
import type { Engine, HostValue, Program } from "../vm/index.js";
import { variableName } from "../vm/inputs.js";
import { collectPair, countBetween } from "./options.js";

export interface SamplerFlags extends Partial<Limits> {
  seed?: string;
  entry?: string;
  set?: [name: string, value: string][];
  input?: HostValue;
  session?: HostValue;
  module?: [name: string, file: string][];
  engine?: Engine;
}

const LIMIT_OPTIONS: [flag: string, limit: keyof Limits, meaning: string][] = [
  ["--max-depth <count>", "maxDepth", "recursive calls open at once"],
  ["--max-steps <count>", "maxSteps", "calls and loop passes in a sample"],
  ["--max-output <bytes>", "maxOutput", "the size of a sample"],
];

function parseObject(text: string): HostValue {
  let value: HostValue;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InvalidArgumentError(`It is not valid JSON: ${reasonOf(error)}.`);
  }
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value;
  throw new InvalidArgumentError('It must be a JSON object, such as {"age":30}.');
}

/** The options of every command that runs a program. They arrive as `SamplerFlags`. */
export function addSamplerOptions(command: Command, work: "samples" | "events" = "samples"): Command {
  command
    .optionsGroup("Running the program:")
    .option("--seed <text>", "any text or number; the same seed gives the same samples");
  if (work === "samples") command.option("--entry <name>", "the generator or record to start from");
  command
    .option("--set <name=value>", "set an input or a parameter; may be repeated", collectPair)
    .option("--input <json>", 'the object that a go-json program reads as "input"', parseObject)
    .option("--session <json>", 'the object that go-json reads as "session"', parseObject)
    .option("--module <name=file>", 'run a JavaScript file as "ext:name"; may be repeated', collectPair)
    .addOption(new Option("--engine <engine>", "all give the same text").choices(["auto", "vm", "wasm"]));
  for (const [flag, limit, meaning] of LIMIT_OPTIONS) {
    const description = `${meaning} (default: ${grouped(DEFAULT_LIMITS[limit])})`;
    command.option(flag, description, countBetween(1, HIGHEST_LIMITS[limit]));
  }
  return command.optionsGroup("Options:");
}

export function samplerSettings(flags: SamplerFlags, program: Program): JobOptions {
  const inputs = (flags.set ?? []).map(([typed, text]) => {
    const name = variableName(typed);
    return [name, inputValue(name, text, program, flags.entry)];
  });
  for (const name of ["input", "session"] as const) if (flags[name]) inputs.push([name, flags[name]]);
  const limits = LIMIT_OPTIONS.map(([, limit]) => [limit, flags[limit]]).filter(([, value]) => value !== undefined);
  return {
    seed: flags.seed,
    entry: flags.entry,
    engine: flags.engine,
    inputs: Object.fromEntries(inputs),
    limits: Object.fromEntries(limits),
    moduleFiles: flags.module && Object.fromEntries(flags.module),
  };
}

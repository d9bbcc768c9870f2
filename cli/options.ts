import { type Command, InvalidArgumentError, Option } from "commander";
import type { Shard } from "../node/batch/plan.js";
import { canonicalEncoding } from "../node/files/encodings.js";
import { grouped } from "../tools/display.js";

/** Gathers an option that may be repeated. */
export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Gathers names that are split by commas, from an option that may be repeated. */
export function collectNames(text: string, earlier: string[] = []): string[] {
  const names = text.split(/[,，]/).map((name) => name.trim());
  if (names.includes("")) throw new InvalidArgumentError("It must be names with commas between them.");
  return [...earlier, ...names];
}

/** Gathers a repeated `NAME=VALUE` option. */
export function collectPair(text: string, earlier: [string, string][] = []): [string, string][] {
  const split = text.indexOf("=");
  if (split < 1) throw new InvalidArgumentError("It must be a name, = and a value.");
  return [...earlier, [text.slice(0, split), text.slice(split + 1)]];
}

/** Makes a reader of whole numbers, written as `500`, `2.5e6` or `1_000_000`. */
export function countBetween(lowest: number, highest: number): (text: string) => number {
  return (text) => {
    const count = /^\d+(_\d+)*(\.\d+)?(e\+?\d+)?$/i.test(text) ? Number(text.replaceAll("_", "")) : Number.NaN;
    if (Number.isInteger(count) && count >= lowest && count <= highest) return count;
    throw new InvalidArgumentError(`It must be a whole number from ${lowest} to ${grouped(highest)}.`);
  };
}

export const parseCount = countBetween(0, Number.MAX_SAFE_INTEGER);

export function parseShard(text: string): Shard {
  const [part, parts] = /^\d{1,15}\/\d{1,15}$/.test(text) ? text.split("/").map(Number) : [];
  if (part >= 1 && part <= parts) return { part, parts };
  throw new InvalidArgumentError("It must be K/N with K from 1 to N, such as 1/8.");
}

export function parseEncoding(label: string): string {
  if (canonicalEncoding(label)) return label;
  throw new InvalidArgumentError("Known encodings include gbk, big5, shift_jis, euc-kr, windows-1252 and utf-16le.");
}

/** The options of every command that reads a grammar. They arrive as `SourceFlags`. */
export function addSourceOptions(command: Command): Command {
  return command
    .optionsGroup("Reading the grammar:")
    .addOption(new Option("-O <level>", "-O0 turns the optimiser off").choices(["0", "1"]))
    .option("--strict", "treat warnings as errors")
    .option("--root <folder>", "the folder that imports may not leave (default: the file's own)")
    .option("--encoding <name>", "the encoding of files that are not Unicode, such as gbk", parseEncoding)
    .option("--filter <name>", "a filter that the host will supply; may be repeated", collect)
    .option("--finish-depth <n>", "end recursion by the shortest way from this depth on", parseCount)
    .option("--finish-calls <n>", "end recursion by the shortest way after this many recursive calls", parseCount)
    .optionsGroup("Options:");
}

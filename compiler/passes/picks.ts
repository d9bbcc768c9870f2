/** The draws among few enough values that what follows from each can be worked out beforehand. */
import { fromGenerated } from "../../runtime-lib/printing.js";
import { List, type Value } from "../../runtime-lib/values.js";
import { BUILTINS } from "../callables.js";
import { builtin, constant, text } from "../tree/build.js";
import type { Alternative, Expression, StepOf, Variable } from "../tree/nodes.js";
import { areEqual, picksOf, weightsOf } from "../tree/options.js";
import { isTable, textsOf } from "../tree/walk.js";
import { worthOf } from "./budget.js";

export interface Pick {
  /** The draw as it stood, and the value of each of its entries. */
  original: Expression;
  list: List;
  /** Absent when the entries are equally likely and each is the author's own decision. */
  options?: Alternative[];
}

/** The pick whose entry each hidden index holds. */
export const PICKS = new WeakMap<Variable, Pick>();

const MOST_OUTCOMES = 1000;
const TYPICAL_ENTRY_BYTES = 12;

/** How many outcomes are worth writing out at a place with this heat. */
export const mostOutcomes = (heat: number): number => Math.min(worthOf(heat) / TYPICAL_ENTRY_BYTES, MOST_OUTCOMES);

/** What a random built-in draws among, each equally likely. A range counts only if it has at most `most` numbers. */
export function drawnAmong(name: string, [first, second]: Value[], most: number): List | undefined {
  if (name === "choose") return first instanceof List ? first : undefined;
  if (BUILTINS.get(name) !== BUILTINS.get("randint")) return undefined;
  const [low, high] = [first, second] as number[];
  if (!Number.isSafeInteger(low) || !Number.isSafeInteger(high) || high - low >= most) return undefined;
  return new List(Array.from({ length: high - low + 1 }, (_, i) => low + i));
}

function remembered<Made extends object>(make: (options: Alternative[]) => Made): (options: Alternative[]) => Made {
  const made = new WeakMap<Alternative[], Made>();
  return (options) => made.get(options) ?? (made.set(options, make(options)).get(options) as Made);
}

const asTexts = remembered((options) => new List(textsOf(options) ?? []));
const asGenerated = remembered((options) => new List(textsOf(options)?.map(fromGenerated) ?? []));
const asNumerals = remembered((options) => options.map((option, i) => ({ ...option, body: text(`${i}`) })));

export function pickIn(original: Expression, heat: number): Pick | undefined {
  if (original.kind === "capture" && original.body.kind === "choice" && isTable(original.body)) {
    const { options } = original.body;
    const isPlain = areEqual(weightsOf(options)) && options.every((option, i) => picksOf(option, i) === i);
    const list = (original.numeric ? asGenerated : asTexts)(options);
    return { original, list, options: isPlain ? undefined : options };
  }
  if (original.kind !== "builtin" || !BUILTINS.get(original.name)?.random) return undefined;
  const args = original.args.flatMap((argument) => (argument.kind === "constant" ? [argument.value] : []));
  const list = args.length === original.args.length ? drawnAmong(original.name, args, mostOutcomes(heat)) : undefined;
  return list && list.items.length > 1 ? { original, list } : undefined;
}

/** Makes the pick's decision, and gives the number of the entry. */
export function drawIndex({ list, options }: Pick): Expression {
  if (!options) return builtin("randint", [constant(0), constant(list.items.length - 1)]);
  return { kind: "capture", body: { kind: "choice", options: asNumerals(options) }, numeric: true };
}

/** Makes the pick's decision, and prints the entry's text. */
export const tableOf = ({ options }: Pick, texts: string[]): StepOf<"choice"> => ({
  kind: "choice",
  options: texts.map((entry, i) => ({ weight: 1, ...options?.[i], body: text(entry) })),
});

/** Sums and ranks of the weights of a decision. */
import type { Table } from "../bytecode/format.js";
import { TWO_TO_32 } from "../runtime-lib/random.js";
import type { Executable } from "../vm/engine/executable.js";
import type { Weights } from "../vm/engine/machine.js";

/** A stripped file keeps only the alias table, so the weights are the shares of the draws that each entry gets. */
function weightsFromAliases({ tableWords }: Executable, { count, wide, aliases, lowBounds }: Table): Float64Array {
  const weights = new Float64Array(count);
  for (let column = 0; column < count; column++) {
    const low = wide ? 0 : Math.ceil((column * TWO_TO_32) / count);
    const high = wide ? TWO_TO_32 : Math.ceil(((column + 1) * TWO_TO_32) / count);
    const bound = Math.min(Math.max(tableWords[aliases + 2 * column] >>> 0, low), high);
    const fine = lowBounds < 0 ? 0 : (tableWords[lowBounds + column] >>> 0) / TWO_TO_32;
    weights[tableWords[aliases + 2 * column + 1]] += bound - low + fine;
    weights[column] += high - bound - fine;
  }
  return weights;
}

/** By table. They are scaled so that no sum overflows, and none is 0. */
export function tableWeights(unit: Executable): Weights[] {
  return unit.tables.map((table) => {
    if (table.aliases < 0) return undefined;
    const { weights: at, count } = table;
    const weights = at < 0 ? weightsFromAliases(unit, table) : unit.numbers.subarray(at, at + count);
    const heaviest = weights.reduce((most, weight) => Math.max(most, weight));
    const scale = 2 ** Math.floor(Math.log2(heaviest));
    return weights.map((weight) => Math.max(weight / scale, Number.MIN_VALUE));
  });
}

export function totalOf(count: number, weights: Weights): number {
  if (!weights) return count;
  let total = 0;
  for (let i = 0; i < count; i++) total += weights[i];
  return total;
}

/** Only weights that were worked out at run time, which come as a plain array, can be 0. */
export const countPossible = (count: number, weights: Weights): number =>
  Array.isArray(weights) ? weights.reduce((sum, weight) => sum + Number(weight > 0), 0) : count;

/** The option with this rank among those that can be drawn. */
export function optionAt(rank: number, weights: Weights): number {
  if (!Array.isArray(weights)) return rank;
  let left = rank;
  return weights.findIndex((weight) => weight > 0 && left-- === 0);
}

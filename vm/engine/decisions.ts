/** How the random stream becomes a choice: from a table, or by weights known only now. */
import type { Table } from "../../bytecode/format.js";
import { below, draw, fraction, scale } from "../../runtime-lib/random.js";
import type { Machine } from "./machine.js";

/** All ones if `bits` is below `bound`, both unsigned. It is arithmetic because no processor could predict a branch. */
export const maskIfBelow = (bits: number, bound: number): number =>
  ((~bits & bound) | (~(bits ^ bound) & (bits - bound))) >> 31;

/** A draw picks a column, and takes the column's alias instead when its bits are below the column's bound. */
export function drawEntry(state: Int32Array, tableWords: Int32Array, table: Table): number {
  const { count, wide, aliases, lowBounds } = table;
  let bits = wide ? 0 : draw(state);
  const column = wide ? below(state, count) : scale(bits, count);
  if (aliases < 0) return column;
  if (wide) bits = draw(state);
  const pair = aliases + 2 * column;
  const isTied = lowBounds >= 0 && bits === tableWords[pair];
  const mask = isTied ? maskIfBelow(draw(state), tableWords[lowBounds + column]) : maskIfBelow(bits, tableWords[pair]);
  return column ^ ((column ^ tableWords[pair + 1]) & mask);
}

export function weightsOf({ program }: Machine, { weights, count }: Table): Float64Array | undefined {
  return weights < 0 ? undefined : program.numbers.subarray(weights, weights + count);
}

/** An entry of the table with this index, from the director or else from the random stream. */
export function chooseEntry(machine: Machine, index: number): number {
  const { tables, tableWords } = machine.program;
  if (!machine.director) return drawEntry(machine.words, tableWords, tables[index]);
  machine.tableWeights ??= tables.map((table) => weightsOf(machine, table));
  return machine.director.choose(tables[index].count, machine.tableWeights[index]);
}

/** As `chooseEntry`, and tells the recorder. */
export function pick(machine: Machine, index: number): number {
  const entry = chooseEntry(machine, index);
  machine.recorder?.picked(index, entry);
  return entry;
}

/** Outside this range a total could overflow, or round a draw up to itself. */
export const SAFE_TOTALS = [1e-290, 1e290];

/** Gives -1 when no weight is positive. */
export function weigh(machine: Machine, weights: number[]): number {
  let total = 0;
  let heaviest = 0;
  let possible = 0;
  for (const weight of weights) {
    total += weight;
    heaviest = Math.max(heaviest, weight);
    if (weight > 0) possible++;
  }
  if (possible === 0) return -1;
  if (total < SAFE_TOTALS[0] || total > SAFE_TOTALS[1]) {
    const scaled = weights.map((weight) => weight && Math.max(weight / heaviest, Number.MIN_VALUE));
    return weigh(machine, scaled);
  }
  // With one possible option there is no decision, so the optimiser may fold it away without a trace noticing.
  if (machine.director) return possible > 1 ? machine.director.choose(weights.length, weights) : weights.indexOf(total);

  const point = fraction(machine.words) * total;
  let index = 0;
  for (let sum = weights[0]; sum <= point; sum += weights[index]) index++;
  if (possible > 1) machine.recorder?.decided(index);
  return index;
}

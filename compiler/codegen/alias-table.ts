/** Walker's alias method in whole numbers, so that what a table gives can be summed exactly. */
import { TWO_TO_32 } from "../../runtime-lib/random.js";
import { probabilities } from "../tree/options.js";

/** The values of a second draw that make one unit of a wide table. Coarser units keep every sum below 2^53. */
const WIDE_UNIT = 16;

/** Shares `total` units by weight. Each rounding error is carried to the next entry, and none gets less than one. */
function apportion(weights: number[], total: number): number[] {
  let owed = 0;
  let given = 0;
  let largest = 0;
  const units = probabilities(weights).map((share, i) => {
    owed += share * total;
    const count = Math.max(Math.round(owed), 1);
    owed -= count;
    given += count;
    if (weights[i] > weights[largest]) largest = i;
    return count;
  });
  units[largest] += total - given;
  return units;
}

/**
 * A bound and an alias for each column. In a narrow table one draw both picks the column and is compared with its
 * bound, so the bound is a place among all 2^32 draws. A wide table compares a second draw.
 */
export function buildAliases(weights: number[], wide: boolean): number[] {
  const count = weights.length;
  const startOf = (column: number) => (wide ? 0 : Math.ceil((column * TWO_TO_32) / count));
  const roomOf = (column: number) => (wide ? TWO_TO_32 / WIDE_UNIT : startOf(column + 1) - startOf(column));
  const units = apportion(weights, wide ? (count * TWO_TO_32) / WIDE_UNIT : TWO_TO_32);

  const pairs = weights.flatMap((_, column) => [0, column]);
  const short: number[] = [];
  const tall: number[] = [];
  const sort = (column: number) => {
    if (units[column] !== roomOf(column)) (units[column] < roomOf(column) ? short : tall).push(column);
  };
  for (let column = 0; column < count; column++) sort(column);

  for (let column = short.pop(); column !== undefined; column = short.pop()) {
    const donor = tall.pop() as number;
    const gap = roomOf(column) - units[column];
    pairs[2 * column] = startOf(column) + gap * (wide ? WIDE_UNIT : 1);
    pairs[2 * column + 1] = donor;
    units[donor] -= gap;
    sort(donor);
  }
  return pairs;
}

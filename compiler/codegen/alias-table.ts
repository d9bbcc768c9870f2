/** Walker's alias method. Each column keeps a share of its draws, and gives the rest to its alias. */
import { TWO_TO_32 } from "../../runtime-lib/random.js";
import { probabilities } from "../tree/options.js";

/** Fills each column that is short of its room from one that has too much. `amounts` ends as what each column keeps. */
function pairUp(amounts: number[], roomOf: (column: number) => number): number[] {
  const aliases = amounts.map((_, column) => column);
  const short: number[] = [];
  const tall: number[] = [];
  const sort = (column: number) => {
    if (amounts[column] !== roomOf(column)) (amounts[column] < roomOf(column) ? short : tall).push(column);
  };
  for (let column = 0; column < amounts.length; column++) sort(column);
  while (short.length > 0 && tall.length > 0) {
    const column = short.pop() as number;
    const donor = tall.pop() as number;
    aliases[column] = donor;
    amounts[donor] -= roomOf(column) - amounts[column];
    sort(donor);
  }
  return aliases;
}

/** Shares out the 2^32 draws by weight. Each rounding error is carried to the next entry. */
function apportion(weights: number[]): number[] {
  let owed = 0;
  let left = TWO_TO_32;
  return probabilities(weights).map((share, i) => {
    owed += share * TWO_TO_32;
    const draws = i === weights.length - 1 ? left : Math.round(owed);
    owed -= draws;
    left -= draws;
    return draws;
  });
}

/** A bound and an alias for each column. One draw picks the column and meets its bound, a place among all draws. */
export function narrowAliases(weights: number[]): number[] {
  const startOf = (column: number) => Math.ceil((column * TWO_TO_32) / weights.length);
  const kept = apportion(weights);
  const aliases = pairUp(kept, (column) => startOf(column + 1) - startOf(column));
  const pairs: number[] = [];
  aliases.forEach((alias, column) => {
    pairs.push(alias === column ? 0 : startOf(column + 1) - kept[column], alias);
  });
  return pairs;
}

/** The same with bounds of 64 bits, which further draws meet. The low words come after all the pairs. */
export function wideAliases(weights: number[]): number[] {
  const kept = probabilities(weights).map((share) => share * weights.length);
  const pairs: number[] = [];
  const lows: number[] = [];
  for (const [column, alias] of pairUp(kept, () => 1).entries()) {
    // The bound is 2^64 less the draws that are kept. A float could not hold that difference, so it is made in halves.
    const draws = Math.max(Math.round(kept[column] * 2 ** 64), 1);
    const high = Math.ceil(draws / TWO_TO_32);
    pairs.push(alias === column ? 0 : TWO_TO_32 - high, alias);
    lows.push(alias === column ? 0 : high * TWO_TO_32 - draws);
  }
  return pairs.concat(lows);
}

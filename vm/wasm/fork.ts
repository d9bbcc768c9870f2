/** A draw between two entries, as one comparison. A wrong guess at the jump is then found out much sooner. */
import { scale } from "../../runtime-lib/random.js";
import type { Executable } from "../engine/executable.js";
import { BITS, int, type Statement } from "./instructions.js";

/** After `DRAW`: the entry that a run of values of BITS gives, and the test for that run. All other values give the other. */
export function forkOf(
  { tables, tableWords }: Executable,
  index: number,
): { entry: number; test: Statement } | undefined {
  const { count, wide, aliases, lowBounds } = tables[index];
  if (count !== 2 || wide || lowBounds >= 0) return undefined;
  const boundOf = (column: number) => (aliases < 0 ? 0 : tableWords[aliases + 2 * column] >>> 0);
  const entryAt = (bits: number): number => {
    const column = scale(bits | 0, count);
    return bits < boundOf(column) ? tableWords[aliases + 2 * column + 1] : column;
  };
  const edges = [...new Set([2 ** 31, boundOf(0), boundOf(1)])].sort((one, other) => one - other);
  const [start, end = 2 ** 32, more] = edges.filter((edge) => edge > 0 && entryAt(edge) !== entryAt(edge - 1));
  if (start === undefined || more !== undefined) return undefined;
  return { entry: entryAt(start), test: int.less(int.subtract(int.fromLong(BITS), start), end - start) };
}

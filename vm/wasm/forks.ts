/**
 * Jumps to the likeliest entries of a small table by comparing the random bits with constants. That reads no memory, so a
 * wrong guess at the jump is found out sooner.
 */
import type { Table } from "../../bytecode/format.js";
import { scale, TWO_TO_32 } from "../../runtime-lib/random.js";
import { DRAW, drawEntry, entryOfBits } from "./draws.js";
import { BITS, branch, branchIf, branchTable, INDEX, int, type Statement } from "./instructions.js";
import type { Target } from "./runtime.js";

const MOST_ENTRIES = 16;
const MOST_RUNS = 4;

/** V8 makes a chain of comparisons for this few entries anyway, but in their order and not by their odds. */
const FEW_ENTRIES = 4;

/** The values of the bits that give one entry. */
interface Share {
  entry: number;
  runs: { start: number; length: number }[];
  size: number;
}

/** What `drawEntry` makes of each value, likeliest entry first. */
function sharesOf({ count, aliases }: Table, tableWords: Int32Array): Share[] {
  const boundOf = (column: number) => (aliases < 0 ? 0 : tableWords[aliases + 2 * column] >>> 0);
  const shares = Array.from({ length: count }, (_, entry): Share => ({ entry, runs: [], size: 0 }));
  const edges = shares.flatMap((_, column) => [Math.ceil((column * TWO_TO_32) / count), boundOf(column)]);
  const starts = [...new Set(edges)].sort((one, other) => one - other);
  for (const [i, start] of starts.entries()) {
    const column = scale(start | 0, count);
    const share = shares[start < boundOf(column) ? tableWords[aliases + 2 * column + 1] : column];
    const length = (starts[i + 1] ?? TWO_TO_32) - start;
    const last = share.runs.at(-1);
    if (last && last.start + last.length === start) last.length += length;
    else share.runs.push({ start, length });
    share.size += length;
  }
  return shares.filter(({ size }) => size > 0).sort((one, other) => other.size - one.size);
}

const isWithin = ({ runs }: Share): Statement =>
  runs
    .map(({ start, length }) => int.less(int.subtract(int.fromLong(BITS), start), length))
    .reduce((one, other) => int.or(one, other));

/** Draws an entry of the table, and goes to its target. */
export function jumpByDraw(target: Target, index: number, targets: number[]): Statement {
  const { tables, tableWords } = target.program;
  const table = tables[index];
  if (table.count > MOST_ENTRIES || table.wide || table.lowBounds >= 0)
    return [drawEntry(target, index), branchTable(INDEX, targets)];
  const shares = sharesOf(table, tableWords);
  const code = [DRAW];
  for (let left = TWO_TO_32; shares.length > 1; ) {
    const [share] = shares;
    const isWorthATest = shares.length <= FEW_ENTRIES || 2 * share.size >= left;
    if (!isWorthATest || share.runs.length > MOST_RUNS)
      return [code, entryOfBits(target, index), branchTable(INDEX, targets)];
    code.push(branchIf(isWithin(share), targets[share.entry]));
    left -= share.size;
    shares.shift();
  }
  return [code, branch(targets[shares[0].entry])];
}

/** Filters without a call to the VM, as in `engine/short-cuts/filters.ts`, whose cache this reads. */
import { CACHE_BITS, Cached } from "../../engine/layout.js";
import {
  CACHE_FACTORS,
  CASE_CHANGES,
  type CaseChange,
  headBase,
  LONGEST_CACHED,
  LONGEST_FREE,
  LONGEST_RESULT,
} from "../../engine/short-cuts/filters.js";
import {
  branch,
  CHUNK,
  FROM,
  INDEX,
  int,
  LENGTH,
  type Local,
  loop,
  OUT,
  ROW,
  type Statement,
  type Term,
  vector,
  when,
} from "../instructions.js";
import { checkOutput, type Target } from "../runtime.js";
import { copy } from "../text.js";
import { bailIf, orElse } from "./registers.js";

function changeCase({ letter, isFirstOnly, skips }: CaseChange, mark: Local): Statement {
  // Zeros after the text make whatever is read past its end harmless.
  const start = [bailIf(int.greater(int.subtract(OUT, mark), LONGEST_FREE)), vector.store(0, OUT, vector.ofBytes(0))];
  if (isFirstOnly) {
    const change = int.shiftLeft(int.less(int.subtract(INDEX, letter), 26), 5);
    const isUnsettled = skips ? int.atLeast(int.subtract(int.or(INDEX, 0x20), 0x61), 26) : int.atLeast(INDEX, 0x80);
    return [
      start,
      INDEX.set(int.loadByte(0, mark)),
      bailIf(isUnsettled),
      int.storeByte(0, mark, int.subtract(INDEX, change)),
    ];
  }
  const isLetter = vector.lessBytes(vector.subtractBytes(CHUNK, vector.ofBytes(letter)), vector.ofBytes(26));
  const eachVector = loop(
    "case",
    CHUNK.set(vector.load(0, FROM)),
    bailIf(vector.topBits(CHUNK)),
    vector.store(0, FROM, vector.xor(CHUNK, vector.and(isLetter, vector.ofBytes(0x20)))),
    FROM.set(int.add(FROM, 16)),
    when(int.less(FROM, OUT), branch("case")),
  );
  return [start, FROM.set(mark), eachVector];
}

/** Replaces the output since `mark` with the remembered result. */
function recall(cache: number, filter: number, mark: Local): Statement {
  const head = int.add(LENGTH, headBase(filter));
  const words = [...CACHE_FACTORS].map((factor, i) => int.multiply(i < 8 ? int.load(4 * i, mark) : head, factor));
  const hash = words.reduce<Term>((sum, word) => int.add(sum, word), 0);
  const same = (offset: number) => vector.equalBytes(vector.load(offset, mark), vector.load(cache + offset, ROW));
  const isOther = int.or(
    int.unequal(int.load(cache + Cached.head, ROW), head),
    int.unequal(vector.topBits(vector.and(same(0), same(16))), 0xffff),
  );
  return [
    LENGTH.set(int.subtract(OUT, mark)),
    bailIf(int.greater(LENGTH, LONGEST_CACHED)),
    [0, 16].map((offset) => vector.store(offset, OUT, vector.ofBytes(0))),
    ROW.set(int.multiply(int.shiftRight(hash, 32 - CACHE_BITS), Cached.bytes)),
    when(isOther, [ROW.set(int.xor(ROW, Cached.bytes)), bailIf(isOther)]),
    FROM.set(int.add(ROW, cache + Cached.result)),
    LENGTH.set(int.load(cache + Cached.resultLength, ROW)),
    copy(mark, { vectors: LONGEST_RESULT / 16, hasLonger: false }),
    OUT.set(int.add(mark, LENGTH)),
    checkOutput(OUT),
  ];
}

export function filterShortCut({ program, layout }: Target, filter: number, mark: Local): Statement {
  const change = CASE_CHANGES.get(program.frame.callables[filter].name);
  const recalled = recall(layout.filterCache, filter, mark);
  return change ? orElse(changeCase(change, mark), recalled) : recalled;
}

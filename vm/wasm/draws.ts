/** Random draws, bit for bit as `random.ts`, `decisions.ts` and `decks.ts` make them. */
import type { Table } from "../../bytecode/format.js";
import { dealAttempts } from "../engine/decks.js";
import { isPile, Word } from "../engine/layout.js";
import {
  BITS,
  block,
  branch,
  branchIf,
  COUNTER,
  FROM,
  f64,
  float,
  INDEX,
  i64,
  int,
  long,
  loop,
  S0,
  S1,
  type Statement,
  select,
  type Term,
  when,
  X,
} from "./instructions.js";
import { callBack, getWord, type Target } from "./runtime.js";

/** Puts the next 32 random bits in BITS, and leaves the state as it is. */
export const PEEK: Statement = BITS.set(long.fromInt(int.fromLong(long.add(S0, S1))));

export const ADVANCE: Statement = [
  S1.set(long.xor(S0, S1)),
  S0.set(long.xor(long.xor(long.rotateLeft(S0, i64(24)), S1), long.shiftLeft(S1, i64(16)))),
  S1.set(long.rotateLeft(S1, i64(37))),
];

export const DRAW: Statement = [PEEK, ADVANCE];

/** BITS scaled to a whole number below `count`, an i64. */
export const scaled = (count: Term): Statement => int.fromLong(long.shiftRight(long.multiply(BITS, count), i64(32)));

/** After PEEK: whether an exactly uniform draw might have to be made again, which is left to the VM. */
export const mayBeRejected = (count: Term): Statement => int.less(int.multiply(int.fromLong(BITS), count), count);

/** Puts a number from 0 up to but not including 1 in X. */
export const FRACTION: Statement = [
  DRAW,
  X.set(float.fromLong(long.shiftLeft(long.shiftRight(BITS, i64(5)), i64(26)))),
  DRAW,
  X.set(float.multiply(float.add(X, float.fromLong(long.shiftRight(BITS, i64(6)))), f64(2 ** -53))),
];

/** Replaces the column in INDEX with its alias when BITS is below its bound. The pairs start at `offset + base`. */
export function applyAlias(offset: number, base?: Term): Statement {
  const pair = int.shiftLeft(INDEX, 3);
  return [
    FROM.set(base ? int.add(pair, base) : pair),
    INDEX.set(select(int.less(int.fromLong(BITS), int.load(offset, FROM)), int.load(offset + 4, FROM), INDEX)),
  ];
}

/** The same for 64-bit bounds, whose low words start at `lows`. Only a tie takes another draw. */
function applyFineAlias(offset: number, lows: number): Statement {
  const pair = int.shiftLeft(INDEX, 3);
  const isBelow = int.less(int.fromLong(BITS), int.load(lows, int.shiftLeft(INDEX, 2)));
  const breakTie = [DRAW, when(isBelow, INDEX.set(int.load(offset + 4, pair)))];
  return when(int.equal(int.fromLong(BITS), int.load(offset, pair)), breakTie, applyAlias(offset));
}

/** After DRAW: puts in INDEX the entry of a table for which one draw is enough. */
export function entryOfBits({ program, addresses }: Target, index: number): Statement {
  const { count, aliases } = program.tables[index];
  return [INDEX.set(scaled(i64(count))), aliases < 0 ? [] : applyAlias(addresses.tableWords + 4 * aliases)];
}

/** Puts an entry of the table in INDEX. */
export function drawEntry({ program, addresses }: Target, index: number): Statement {
  const { count, wide, aliases, lowBounds } = program.tables[index];
  const column = INDEX.set(scaled(i64(count)));
  const [pairs, lows] = [aliases, lowBounds].map((word) => addresses.tableWords + 4 * word);
  const alias = aliases < 0 ? [] : [wide ? DRAW : [], lowBounds < 0 ? applyAlias(pairs) : applyFineAlias(pairs, lows)];
  if (!wide) return [DRAW, column, alias];
  const byVm = [callBack("pick", index), INDEX.set(getWord(Word.answer))];
  return [PEEK, when(mayBeRejected(count), byVm, [ADVANCE, column, alias])];
}

/** Puts the deck's next card in INDEX, or -1 if it is spent. */
export function deal(target: Target, deck: number, tableIndex: number): Statement {
  const stored = target.program.manifest.decks[deck];
  const { mode, size, count = 0 } = stored;
  const { cursor, rounds } = target.layout.decks[deck];
  const [dealt, afterLast, round] = [int.load(cursor), int.load(cursor + 4), float.load(rounds)];
  const remember = int.store(cursor + 4, 0, int.add(INDEX, 1));
  if (mode === "cycle") return [INDEX.set(int.remainder(afterLast, size)), remember];

  const card = int.shiftLeft(INDEX, 3);
  const nextRound = float.store(rounds, 0, float.add(round, f64(1)));
  const stamp = float.store(rounds + 8, card, round);
  const countCard = int.store(cursor, 0, int.add(dealt, 1));
  const isUndealt = float.unequal(float.load(rounds + 8, card), round);
  const { open, isHeld, strikeOff } = {
    deck: {
      open: when(int.atLeast(int.subtract(dealt, 1), size - 1), [int.store(cursor, 0, 0), nextRound]),
      isHeld: isUndealt,
      strikeOff: [countCard, stamp],
    },
    unique: {
      open: [when(int.isZero(dealt), nextRound), when(int.atLeast(dealt, size), [INDEX.set(-1), branch("dealt")])],
      isHeld: isUndealt,
      strikeOff: [countCard, stamp],
    },
    fresh: { open: [], isHeld: int.unequal(int.add(INDEX, 1), afterLast), strikeOff: [] },
    recent: {
      open: [],
      isHeld: float.atLeast(float.subtract(round, float.load(rounds + 8, card)), float.fromInt(dealt)),
      strikeOff: [nextRound, stamp, when(int.less(dealt, count), countCard)],
    },
  }[mode];
  const attempts = [
    COUNTER.set(dealAttempts(size)),
    loop(
      "attempt",
      drawEntry(target, tableIndex),
      when(isHeld, [remember, strikeOff, branch("dealt")]),
      COUNTER.set(int.subtract(COUNTER, 1)),
      branchIf(COUNTER, "attempt"),
    ),
  ];
  const byVm = [callBack("dealRest", deck, tableIndex), INDEX.set(getWord(Word.answer))];
  return block("dealt", open, isPile(stored) ? [] : attempts, byVm);
}

export const hasAliases = (table: Table): boolean => table.aliases >= 0;

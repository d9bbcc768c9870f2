/** Short cuts for the functions of `runtime-lib/keys.ts`. */
import { INDEX_STRIDES, MIX_MULTIPLIERS, TWO_TO_32 } from "../../../runtime-lib/random.js";
import { Tag, Word } from "../../engine/layout.js";
import {
  BITS,
  COUNTER,
  FROM,
  f64,
  float,
  INDEX,
  i64,
  int,
  LENGTH,
  type Local,
  long,
  ROW,
  S0,
  S1,
  type Statement,
  type Term,
  when,
} from "../instructions.js";
import { getWord } from "../runtime.js";
import { bailUnless, type Registers } from "./registers.js";

const joined = (low: Term, high: Term): Statement =>
  long.or(long.fromInt(low), long.shiftLeft(long.fromInt(high), i64(32)));

/** Puts a register's number in BITS, if it is a safe whole number that is not negative. */
function needWhole(registers: Registers, register: number): Statement {
  const number = registers.number(register);
  const isInRange = int.and(float.atLeast(number, f64(0)), float.less(number, f64(TWO_TO_32 * 2 ** 21)));
  return [
    [registers.needNumbers(register), bailUnless(int.and(isInRange, float.equal(float.floor(number), number)))],
    BITS.set(long.fromFloat(number)),
  ];
}

const needIndex = (registers: Registers, given: number): Statement =>
  when(
    int.atMost(registers.tag(given), Tag.nil),
    BITS.set(joined(getWord(Word.index), getWord(Word.block))),
    needWhole(registers, given),
  );

/** One word of `startStream`, whose key is in `word`. */
function absorb(word: Local, lane: number, low: Term): Statement {
  const fold = (shift: number) => int.xor(word, int.shiftRight(word, shift));
  return [
    word.set(int.add(int.multiply(low, INDEX_STRIDES[lane]), word)),
    word.set(int.multiply(fold(16), MIX_MULTIPLIERS[0])),
    word.set(int.multiply(fold(15), MIX_MULTIPLIERS[1])),
    word.set(int.or(fold(15), lane === 1 ? 1 : 0)),
  ];
}

/** Puts the first words of a keyed stream's state in `words`, and gives the result the first of all. */
function keyed(registers: Registers, [result, salt, given]: number[], words: Local[]): Statement {
  const block = int.fromLong(long.shiftRight(BITS, i64(32)));
  return [
    [needWhole(registers, salt), ROW.set(int.fromLong(BITS)), needIndex(registers, given)],
    ROW.set(int.add(ROW, int.multiply(block, INDEX_STRIDES[0]))),
    words.map((word, lane) => [
      word.set(getWord(Word.seedKey + lane)),
      absorb(word, lane, ROW),
      absorb(word, lane, int.fromLong(BITS)),
    ]),
    registers.setNumber(result, float.fromLong(long.fromInt(words[0]))),
  ];
}

export const KEY_CALLS = {
  sampleIndex: (registers: Registers, result: number, given: number): Statement => [
    needIndex(registers, given),
    registers.setNumber(result, float.fromLong(BITS)),
  ],
  keyedBits: (registers: Registers, ...operands: number[]): Statement => keyed(registers, operands, [INDEX]),
  restartStream: (registers: Registers, ...operands: number[]): Statement => [
    keyed(registers, operands, [INDEX, FROM, LENGTH, COUNTER]),
    [S0.set(joined(INDEX, FROM)), S1.set(joined(LENGTH, COUNTER))],
  ],
};

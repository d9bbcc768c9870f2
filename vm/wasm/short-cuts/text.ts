/**
 * Text as bytes, as in `engine/short-cuts/text.ts`. A value is passed as its tag and the address of its eight bytes.
 * A procedure that gives a position gives 0 to bail out.
 */
import { MEMBER_COST } from "../../../runtime-lib/sizes.js";
import {
  ARENA_BYTES,
  Header,
  MOST_DOMAINS,
  Range,
  Slot,
  Tag,
  UNSHARED,
  WEIGHING_BITS,
  WORK_PER_STEP,
  Word,
} from "../../engine/layout.js";
import { LONGEST_NUMERAL } from "../../engine/short-cuts/numerals.js";
import { LONGEST_COMPARED, MOST_JOINED } from "../../engine/short-cuts/text.js";
import {
  branch,
  branchIf,
  f64,
  float,
  give,
  i32,
  i64,
  int,
  type Local,
  long,
  loop,
  type Statement,
  select,
  type Term,
  vector,
  when,
  whilst,
} from "../instructions.js";
import { giveIf, type Procedure, type Procedures, procedure } from "../procedures.js";
import { getWord, setWord } from "../runtime.js";
import { PUT_NUMBER } from "./numerals.js";

export const isText = (tag: Term): Statement => int.less(int.subtract(tag, Tag.text), 2);
export const isDomain = (tag: Term): Statement => int.less(int.subtract(tag, Tag.domain), MOST_DOMAINS);
export const isNumeric = (tag: Term): Statement => int.or(int.equal(tag, Tag.number), isDomain(tag));
export const isList = (tag: Term): Statement => int.equal(int.and(tag, ~UNSHARED), Tag.list);
export const isMap = (tag: Term): Statement => int.equal(int.and(tag, ~UNSHARED), Tag.map);

export const startsNumeral = (address: Term): Statement =>
  int.or(int.less(int.subtract(int.loadByte(0, address), 0x30), 10), int.equal(int.loadByte(0, address), 0x2d));

export const field = (name: keyof typeof Header, header: Term): Statement => int.load(4 * Header[name], header);

/** Copies whole vectors, and at least one. `done` is scratch. */
export const copyBytes = (from: Term, length: Term, to: Term, done: Local): Statement => [
  done.set(0),
  loop(
    "copy",
    vector.store(0, int.add(to, done), vector.load(0, int.add(from, done))),
    done.set(int.add(done, 16)),
    branchIf(int.less(done, length), "copy"),
  ),
];

/** How many of the 16 bytes at two addresses are the same before one differs. */
export const sameBytes = (one: Term, other: Term): Statement =>
  int.trailingZeros(int.add(vector.topBits(vector.equalBytes(vector.load(0, one), vector.load(0, other))), 1));

export const IS_SAME_TEXT = procedure("iii", "i", (_, one, other, length, same) => [
  loop(
    "compare",
    same.set(sameBytes(one, other)),
    giveIf(int.atLeast(same, length), 1),
    [one, other].map((address) => address.set(int.add(address, 16))),
    length.set(int.subtract(length, 16)),
    branchIf(int.equal(same, 16), "compare"),
  ),
  i32(0),
]);

export const COUNT_CHARACTERS = procedure("iii", "ii", (_, at, end, pairs, count, byte) => [
  whilst(
    int.less(at, end),
    byte.set(int.loadByte(0, at)),
    count.set(int.add(int.add(count, int.unequal(int.and(byte, 0xc0), 0x80)), int.and(pairs, int.atLeast(byte, 0xf0)))),
    at.set(int.add(at, 1)),
  ),
  count,
]);

/** As the VM's `tryCharge`. */
export const TRY_CHARGE = procedure("i", "i", (_, work, after) => [
  after.set(int.subtract(getWord(Word.steps), int.divide(work, WORK_PER_STEP))),
  giveIf(int.shiftRight(int.xor(getWord(Word.steps), after), WEIGHING_BITS), 0),
  setWord(Word.steps, after),
  i32(1),
]);

export const FIND_RANGE = procedure("if", "ii", ({ target }, tag, number, range, end) => [
  tag.set(int.shiftLeft(int.subtract(tag, Tag.domain), 3)),
  range.set(int.load(target.layout.domains, tag)),
  end.set(int.load(target.layout.domains + 4, tag)),
  whilst(
    int.less(range, end),
    giveIf(int.and(float.atMost(float.load(0, range), number), float.atMost(number, float.load(8, range))), range),
    range.set(int.add(range, 4 * Range.words)),
  ),
  i32(0),
]);

/** Moves `at` past text or a number that it puts in the arena, or makes the procedure give 0. */
function put(module: Procedures, tag: Term, value: Term, at: Local, scratch: Local): Statement {
  const end = module.target.layout.arena + ARENA_BYTES;
  const length = int.load(4, value);
  return when(
    isText(tag),
    [
      giveIf(int.greater(int.add(at, length), end), 0),
      copyBytes(int.load(0, value), length, at, scratch),
      at.set(int.add(at, length)),
    ],
    [
      giveIf(int.or(int.unequal(tag, Tag.number), int.greater(at, end - LONGEST_NUMERAL)), 0),
      at.set(module.call(PUT_NUMBER, float.load(0, value), at)),
      giveIf(int.isZero(at), 0),
    ],
  );
}

export const PUT = procedure("ii", "ii", (module, tag, value, at, scratch) => [
  at.set(getWord(Word.arena)),
  put(module, tag, value, at, scratch),
  at,
]);

export const keepText = (end: Term): Statement => [long.store(0, end, i64(0)), setWord(Word.arena, end)];

export const isTooLong = (start: Term, end: Term): Statement =>
  int.greater(int.multiply(int.subtract(end, start), 3), getWord(Word.maxOutput));

/** Gives the eight bytes at `result` text that has just been put in the arena. */
export const SET_TEXT = procedure("iii", "", (_, result, start, end) => [
  giveIf(int.or(int.isZero(end), isTooLong(start, end)), 0),
  keepText(end),
  long.store(0, result, long.or(long.fromInt(start), long.shiftLeft(long.fromInt(int.subtract(end, start)), i64(32)))),
  i32(1),
]);

export const CONCATENATE = procedure(
  "iiiii",
  "iii",
  (module, result, leftTag, left, rightTag, right, start, at, scratch) => [
    at.set(getWord(Word.arena)),
    start.set(at),
    when(
      int.and(isText(leftTag), int.equal(int.add(int.load(0, left), int.load(4, left)), at)),
      start.set(int.load(0, left)),
      put(module, leftTag, left, at, scratch),
    ),
    put(module, rightTag, right, at, scratch),
    module.call(SET_TEXT, result, start, at),
  ],
);

/** `separator` and `last` are the addresses of text, or 0 for a comma. */
export const JOIN = procedure(
  "iiii",
  "iiiii",
  (module, header, separator, last, work, left, slot, start, at, scratch) => [
    left.set(field("count", header)),
    giveIf(int.greater(left, MOST_JOINED), 0),
    slot.set(field("slots", header)),
    start.set(getWord(Word.arena)),
    at.set(start),
    giveIf(int.isZero(left), at),
    work.set(int.add(work, int.subtract(int.multiply(left, 2 * MEMBER_COST), MEMBER_COST))),
    loop(
      "member",
      put(module, int.loadByte(4 * Slot.tag, slot), slot, at, scratch),
      slot.set(int.add(slot, Slot.bytes)),
      left.set(int.subtract(left, 1)),
      when(left, [
        when(
          separator,
          [header.set(select(int.equal(left, 1), last, separator)), put(module, Tag.text, header, at, scratch)],
          [int.store(0, at, getWord(Word.comma)), at.set(int.add(at, 2))],
        ),
        branch("member"),
      ]),
    ),
    giveIf(isTooLong(start, at), 0),
    giveIf(int.less(int.add(work, int.subtract(at, start)), WORK_PER_STEP), at),
    select(module.call(TRY_CHARGE, int.add(work, module.call(COUNT_CHARACTERS, start, at, 1))), at, 0),
  ],
);

/** Puts a number, a value of a domain or a list in the arena, and does not keep it there. */
export const PRINTED = procedure("ii", "i", (module, tag, value, range) => [
  when(isList(tag), give(module.call(JOIN, int.load(0, value), 0, 0, 0))),
  when(isDomain(tag), [
    range.set(module.call(FIND_RANGE, tag, float.load(0, value))),
    when(range, give(module.call(PUT, Tag.text, int.add(range, 4 * Range.label)))),
    tag.set(Tag.number),
  ]),
  module.call(PUT, tag, value),
]);

/** Gives 1 or 0, or -1 to bail out. */
export const TRUTH = procedure("ii", "", (_, tag, value) => [
  giveIf(isNumeric(tag), float.unequal(float.load(0, value), f64(0))),
  giveIf(int.equal(tag, Tag.text), int.unequal(int.load(4, value), 0)),
  when(isList(tag), give(int.unequal(field("count", int.load(0, value)), 0))),
  select(isMap(tag), 1, -1),
]);

/** Gives 1 or 0, or -1 to bail out. */
export const EQUALITY: Procedure = procedure("iiii", "f", (module, tag, left, rightTag, right, number) => {
  const length = int.load(4, left);
  const isAbsent = (kind: Term) => int.atMost(kind, Tag.nil);
  return [
    when(isText(tag), when(int.isZero(isText(rightTag)), give(module.call(EQUALITY, rightTag, right, tag, left))), [
      giveIf(
        int.or(int.less(tag, Tag.number), int.less(rightTag, Tag.number)),
        int.or(int.equal(tag, rightTag), int.and(isAbsent(tag), isAbsent(rightTag))),
      ),
      giveIf(int.isZero(isNumeric(tag)), -1),
      number.set(float.load(0, left)),
      when(isNumeric(rightTag), [
        giveIf(int.and(int.unequal(tag, rightTag), int.and(isDomain(tag), isDomain(rightTag))), -1),
        give(float.equal(number, float.load(0, right))),
      ]),
      giveIf(int.or(int.unequal(rightTag, Tag.text), float.unequal(float.subtract(number, number), f64(0))), -1),
      giveIf(startsNumeral(int.load(0, right)), -1),
      giveIf(int.equal(tag, Tag.number), 0),
      left.set(module.call(FIND_RANGE, tag, number)),
      giveIf(int.isZero(left), 0),
      left.set(int.add(left, 4 * Range.label)),
    ]),
    giveIf(int.unequal(length, int.load(4, right)), 0),
    giveIf(int.greater(length, LONGEST_COMPARED), -1),
    module.call(IS_SAME_TEXT, int.load(0, left), int.load(0, right), length),
  ];
});

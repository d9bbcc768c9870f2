/** The primitives on text, as in `engine/short-cuts/primitives.ts`. Text is passed as the address of its eight bytes. */
import { LEVEL_BITS } from "../../../runtime-lib/primitives.js";
import { MEMBER_COST } from "../../../runtime-lib/sizes.js";
import { ARENA_BYTES, PARTLY_HELD, Slot, Tag, WORK_PER_STEP, Word } from "../../engine/layout.js";
import { LONGEST_NUMERAL } from "../../engine/short-cuts/numerals.js";
import { LONGEST_READ, MOST_RULES, RuleWord } from "../../engine/short-cuts/primitives.js";
import { MOST_JOINED } from "../../engine/short-cuts/text.js";
import {
  block,
  branch,
  branchIf,
  f64,
  float,
  give,
  i32,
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
import { giveIf, type Procedure, procedure } from "../procedures.js";
import { getWord, setWord } from "../runtime.js";
import { slotAt, tagOfSlot } from "./collections.js";
import { PUT_DIGITS } from "./numerals.js";
import { COUNT_CHARACTERS, copyBytes, field, IS_SAME_TEXT, isTooLong, TRY_CHARGE } from "./text.js";

const continues = (address: Term): Statement => int.equal(int.and(int.loadByte(0, address), 0xc0), 0x80);
const advance = (local: Local, distance: Term): Statement => local.set(int.add(local, distance));

/** Moves `at` to the position of the code point at `place`, which is counted from the end if it is negative. */
function seek(start: Local, end: Local, place: Local, at: Local): Statement {
  const forwards = whilst(
    int.and(int.unequal(place, 0), int.less(at, end)),
    loop("byte", advance(at, 1), branchIf(int.and(int.less(at, end), continues(at)), "byte")),
    advance(place, -1),
  );
  const backwards = whilst(
    int.and(int.unequal(place, 0), int.greater(at, start)),
    loop("byte", advance(at, -1), branchIf(continues(at), "byte")),
    advance(place, 1),
  );
  return when(
    int.less(place, LONGEST_READ),
    [at.set(start), forwards],
    [at.set(end), when(int.shiftRight(place, 31), backwards)],
  );
}

/** Gives 0 to bail out. */
export const SLICE = procedure("iiiii", "iiii", (_, result, text, from, to, fewest, start, end, first, last) => [
  giveIf(int.greater(int.load(4, text), LONGEST_READ), 0),
  [start.set(int.load(0, text)), end.set(int.add(start, int.load(4, text)))],
  [seek(start, end, from, first), seek(start, end, to, last)],
  last.set(select(int.greater(last, first), int.subtract(last, first), 0)),
  giveIf(int.less(last, fewest), 0),
  [int.store(0, result, first), int.store(4, result, last)],
  i32(1),
]);

/** Gives 1 or 0, or -1 to bail out. It looks for the first byte in sixteen places at once. */
export const CONTAINS = procedure("ii", "iiiii", (module, text, part, length, at, last, hits, hit) => [
  length.set(int.load(4, part)),
  giveIf(int.greater(int.add(int.load(4, text), length), LONGEST_READ), -1),
  giveIf(int.isZero(length), 1),
  giveIf(int.greater(length, int.load(4, text)), 0),
  [part.set(int.load(0, part)), at.set(int.load(0, text))],
  last.set(int.subtract(int.add(at, int.load(4, text)), length)),
  whilst(
    int.atMost(at, last),
    hits.set(vector.topBits(vector.equalBytes(vector.load(0, at), vector.ofBytes(int.loadByte(0, part))))),
    whilst(
      hits,
      hit.set(int.add(at, int.trailingZeros(hits))),
      giveIf(int.greater(hit, last), 0),
      giveIf(module.call(IS_SAME_TEXT, hit, part, length), 1),
      hits.set(int.and(hits, int.subtract(hits, 1))),
    ),
    advance(at, 16),
  ),
  i32(0),
]);

function memberAt(header: Term, bits: Term): Statement {
  const place = int.and(bits, (1 << LEVEL_BITS) - 1);
  return select(int.less(place, field("count", header)), slotAt(header, place), 0);
}

const descend = (slot: Local, bits: Term): Statement =>
  when(slot, when(int.equal(tagOfSlot(slot), Tag.list), slot.set(memberAt(int.load(0, slot), bits))));

/** Puts the translated text in the arena, and charges for it. Gives its end, or 0 to bail out. */
export const TRANSLATE = procedure(
  "iii",
  "i".repeat(14),
  (module, text, table, separator, from, end, start, at, work, hasGap, page, pageSlot, ...scratch) => {
    const [code, piece, length, slot, tag, done] = scratch;
    const append = (source: Term, size: Term): Statement => [
      giveIf(int.greater(int.add(at, size), module.target.layout.arena + ARENA_BYTES), 0),
      copyBytes(source, size, at, done),
      advance(at, size),
    ];
    const readRest = [
      code.set(int.and(code, select(int.less(code, 0xe0), 0x1f, select(int.less(code, 0xf0), 0x0f, 0x07)))),
      whilst(
        int.and(int.less(from, end), continues(from)),
        code.set(int.or(int.shiftLeft(code, 6), int.and(int.loadByte(0, from), 0x3f))),
        advance(from, 1),
      ),
    ];
    const character = block(
      "character",
      [piece.set(from), code.set(int.loadByte(0, from)), advance(from, 1), when(int.atLeast(code, 0x80), readRest)],
      when(int.unequal(int.shiftRight(code, LEVEL_BITS), page), [
        page.set(int.shiftRight(code, LEVEL_BITS)),
        [pageSlot.set(memberAt(table, int.shiftRight(page, LEVEL_BITS))), descend(pageSlot, page)],
      ]),
      [slot.set(pageSlot), descend(slot, code), tag.set(select(slot, tagOfSlot(slot), Tag.nil))],
      when(
        int.equal(tag, Tag.text),
        [piece.set(int.load(0, slot)), length.set(int.load(4, slot)), branchIf(int.isZero(length), "character")],
        [
          giveIf(int.greater(tag, Tag.true), 0),
          when(int.equal(tag, Tag.true), [hasGap.set(int.greater(at, start)), branch("character")]),
          length.set(int.subtract(from, piece)),
        ],
      ),
      when(int.and(hasGap, int.unequal(tag, Tag.false)), append(int.load(0, separator), int.load(4, separator))),
      [hasGap.set(0), append(piece, length)],
    );
    return [
      giveIf(int.greater(int.load(4, text), MOST_JOINED), 0),
      [from.set(int.load(0, text)), end.set(int.add(from, int.load(4, text)))],
      [start.set(getWord(Word.arena)), at.set(start), work.set(3), page.set(-1)],
      whilst(int.less(from, end), character, advance(work, MEMBER_COST)),
      giveIf(isTooLong(start, at), 0),
      giveIf(int.less(int.add(work, int.subtract(at, start)), WORK_PER_STEP), at),
      select(module.call(TRY_CHARGE, int.add(work, module.call(COUNT_CHARACTERS, start, at, 1))), at, 0),
    ];
  },
);

/** Counts the rules that it follows in `Word.keyLength`, which holds nothing between instructions. */
const PUT_SPELT: Procedure = procedure(
  "fiii",
  "iiif",
  (module, whole, rules, place, at, rule, text, done, quotient) => {
    const roomEnd = module.target.layout.arena + ARENA_BYTES;
    const member = (name: keyof typeof RuleWord) => float.load(4 * RuleWord[name], rule);
    const putText = [
      giveIf(int.greater(int.add(at, int.load(4, text)), roomEnd), 0),
      copyBytes(int.load(0, text), int.load(4, text), at, done),
      advance(at, int.load(4, text)),
    ];
    return [
      loop(
        "rule",
        giveIf(int.atLeast(getWord(Word.keyLength), MOST_RULES), 0),
        setWord(Word.keyLength, int.add(getWord(Word.keyLength), 1)),
        place.set(int.add(rules, int.multiply(place, Slot.bytes))),
        when(int.unequal(tagOfSlot(place), Tag.list), [
          giveIf(int.greater(at, roomEnd - LONGEST_NUMERAL), 0),
          give(module.call(PUT_DIGITS, long.fromFloat(whole), 0, at)),
        ]),
        rule.set(field("slots", int.load(0, place))),
        when(int.equal(tagOfSlot(rule), Tag.text), [
          giveIf(int.atLeast(int.fromFloat(whole), field("count", int.load(0, place))), 0),
          [text.set(int.add(rule, int.multiply(int.fromFloat(whole), Slot.bytes))), putText, give(at)],
        ]),
        when(float.less(whole, member("bound")), [place.set(int.fromFloat(member("below"))), branch("rule")]),
        when(float.greater(member("divisor"), f64(0)), [
          quotient.set(float.floor(float.divide(whole, member("divisor")))),
          whole.set(float.subtract(whole, float.multiply(quotient, member("divisor")))),
          at.set(module.call(PUT_SPELT, quotient, rules, int.fromFloat(member("upper")), at)),
          giveIf(int.isZero(at), 0),
        ]),
        [text.set(int.add(rule, 4 * RuleWord.text)), putText],
        [place.set(int.fromFloat(member("rest"))), branch("rule")],
      ),
      i32(0),
    ];
  },
);

/** Puts a safe whole number in the arena, and charges for it. Gives its end, or 0 to bail out. */
export const SPELL = procedure("fi", "ii", (module, whole, rules, end, work) => [
  giveIf(int.equal(field("size", rules), PARTLY_HELD), 0),
  setWord(Word.keyLength, 0),
  end.set(module.call(PUT_SPELT, whole, field("slots", rules), 0, getWord(Word.arena))),
  giveIf(int.or(int.isZero(end), isTooLong(getWord(Word.arena), end)), 0),
  work.set(int.add(int.multiply(getWord(Word.keyLength), MEMBER_COST), 2)),
  giveIf(int.less(work, WORK_PER_STEP), end),
  select(module.call(TRY_CHARGE, work), end, 0),
]);

/** The primitives on text, as in `engine/short-cuts/primitives.ts`. Text is passed as the address of its eight bytes. */
import { LEVEL_BITS } from "../../../runtime-lib/primitives.js";
import { MEMBER_COST } from "../../../runtime-lib/sizes.js";
import { List } from "../../../runtime-lib/values.js";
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

/** In such text, a place is an offset. */
function isShortAscii(start: Term, length: Term): Statement {
  const [low, high] = [0, 16].map((offset) => vector.topBits(vector.load(offset, start)));
  return int.atMost(length, int.trailingZeros(int.or(low, int.shiftLeft(high, 16))));
}

const atMost = (number: Term, limit: Term): Statement => select(int.less(number, limit), number, limit);

/** Gives 0 to bail out. */
export const SLICE = procedure("iiiii", "iiii", (_, result, text, from, to, fewest, start, end, first, last) => [
  giveIf(int.greater(int.load(4, text), LONGEST_READ), 0),
  [start.set(int.load(0, text)), end.set(int.add(start, int.load(4, text)))],
  when(
    int.and(isShortAscii(start, int.load(4, text)), int.isZero(int.shiftRight(int.or(from, to), 31))),
    [first.set(atMost(int.add(start, from), end)), last.set(atMost(int.add(start, to), end))],
    [seek(start, end, from, first), seek(start, end, to, last)],
  ),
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

/** Up to six digits come from the tables, three at a time. */
const PUT_WHOLE = procedure("fi", "ii", (module, whole, at, small, entry) => {
  const { digits, paddedDigits } = module.target.addresses;
  const put = (table: number, number: Term): Statement => [
    entry.set(int.load(table, int.shiftLeft(number, 2))),
    [int.store(0, at, entry), advance(at, int.shiftRight(entry, 24))],
  ];
  return [
    giveIf(int.greater(at, module.target.layout.arena + ARENA_BYTES - LONGEST_NUMERAL), 0),
    when(float.atLeast(whole, f64(1e6)), give(module.call(PUT_DIGITS, long.fromFloat(whole), 0, at))),
    small.set(int.fromFloat(whole)),
    when(int.less(small, 1000), put(digits, small), [
      put(digits, int.divide(small, 1000)),
      put(paddedDigits, int.remainder(small, 1000)),
    ]),
    at,
  ];
});

/** A rule that leads to another holds its code, to this depth. */
const DEEPEST_INLINED = 3;

/** It holds nothing between instructions, so it can count the rules that have been followed. */
const FOLLOWED = Word.keyLength;

/** A procedure for each rule, with its numbers as constants. It takes the number, the rules' slots, and the position. */
function translateRules({ items }: List): Procedure[] {
  const spellers: Procedure[] = items.map((_, first) =>
    procedure("fii", "iiiffff", (module, number, rules, at, followed, text, done, ...quotients) => {
      const putText = [
        giveIf(int.greater(int.add(at, int.load(4, text)), module.target.layout.arena + ARENA_BYTES), 0),
        [copyBytes(int.load(0, text), int.load(4, text), at, done), advance(at, int.load(4, text))],
      ];
      const putBy = (callee: Procedure, ...args: Term[]) => [
        at.set(module.call(callee, ...args, at)),
        giveIf(int.isZero(at), 0),
      ];
      const put = (place: number, whole: Local, depth: number): Statement => {
        if (depth > DEEPEST_INLINED) return putBy(spellers[place], whole, rules);
        const rule = items[place];
        if (!(rule instanceof List)) return [advance(followed, 1), putBy(PUT_WHOLE, whole)];
        const slots = field("slots", int.load(place * Slot.bytes, rules));
        if (typeof rule.items[0] === "string") {
          const entry = int.add(slots, int.multiply(int.fromFloat(whole), Slot.bytes));
          return [
            advance(followed, 1),
            giveIf(float.atLeast(whole, f64(rule.items.length)), 0),
            text.set(entry),
            putText,
          ];
        }
        const [bound, below, divisor, upper, , rest] = rule.items as number[];
        const quotient = quotients[depth];
        const head = () => [
          quotient.set(float.floor(float.divide(whole, f64(divisor)))),
          whole.set(float.subtract(whole, float.multiply(quotient, f64(divisor)))),
          put(upper, quotient, depth + 1),
        ];
        const parts = [
          divisor > 0 ? head() : [],
          rule.items[4] ? [text.set(int.add(slots, 4 * RuleWord.text)), putText] : [],
          put(rest, whole, depth + 1),
        ];
        const chosen = bound > 0 ? when(float.less(whole, f64(bound)), put(below, whole, depth + 1), parts) : parts;
        return [advance(followed, 1), chosen];
      };
      // Each call counts one rule at once, so rules that lead back to themselves come to the limit.
      return [
        giveIf(int.atLeast(getWord(FOLLOWED), MOST_RULES), 0),
        setWord(FOLLOWED, int.add(getWord(FOLLOWED), 1)),
        [followed.set(-1), put(first, number, 0)],
        setWord(FOLLOWED, int.add(getWord(FOLLOWED), followed)),
        at,
      ];
    }),
  );
  return spellers;
}

const spellings = new WeakMap<List, Procedure>();

/** Puts a safe whole number in the arena by rules for which `areRules` holds, and charges for it. Gives its end, or 0. */
export function spellingBy(list: List): Procedure {
  const spelling =
    spellings.get(list) ??
    procedure("fi", "ii", (module, whole, rules, end, work) => [
      giveIf(int.equal(field("size", rules), PARTLY_HELD), 0),
      setWord(FOLLOWED, 0),
      end.set(module.call(translateRules(list)[0], whole, field("slots", rules), getWord(Word.arena))),
      giveIf(int.or(int.isZero(end), isTooLong(getWord(Word.arena), end)), 0),
      giveIf(int.greater(getWord(FOLLOWED), MOST_RULES), 0),
      work.set(int.add(int.multiply(getWord(FOLLOWED), MEMBER_COST), 2)),
      giveIf(int.less(work, WORK_PER_STEP), end),
      select(module.call(TRY_CHARGE, work), end, 0),
    ]);
  spellings.set(list, spelling);
  return spelling;
}

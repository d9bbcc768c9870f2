/** The primitives on text, on its bytes. A function that gives a position gives 0 to bail out. */

import { LEVEL_BITS } from "../../../runtime-lib/primitives.js";
import { MEMBER_COST } from "../../../runtime-lib/sizes.js";
import { List, type Value } from "../../../runtime-lib/values.js";
import { ARENA_BYTES, Header, PARTLY_HELD, Slot, Tag, WORK_PER_STEP, Word } from "../layout.js";
import type { Machine } from "../machine.js";
import { tryCharge } from "./charges.js";
import { slotAt } from "./collections.js";
import { DIGITS } from "./digits.js";
import { LONGEST_NUMERAL, putDigits } from "./numerals.js";
import { copyText, countCharacters, isSameText, isText, MOST_JOINED, put } from "./text.js";

/** Reading this many bytes costs no step, even with the arguments counted. */
export const LONGEST_READ = WORK_PER_STEP - 4;

const continues = (byte: number): boolean => (byte & 0xc0) === 0x80;

/** The position of a code point, which is counted from the end if `place` is negative. */
function positionOf(bytes: Uint8Array, start: number, end: number, place: number): number {
  let at = place < 0 ? end : start;
  for (let left = place; left > 0 && at < end; left--) for (at++; at < end && continues(bytes[at]); ) at++;
  for (let left = place; left < 0 && at > start; left++) for (at--; continues(bytes[at]); ) at--;
  return at;
}

/** The result is the same bytes, so nothing is copied. It bails out on one of fewer than `fewest` bytes. */
export function slice(machine: Machine, result: number, text: number, from: number, to: number, fewest = 0): boolean {
  const { bytes, spans } = machine;
  const start = spans[2 * text];
  const end = start + spans[2 * text + 1];
  if (!isText(machine.tags[text]) || end - start > LONGEST_READ || result < machine.program.lasting) return false;
  if (from !== (from | 0) || to !== (to | 0)) return false;
  const first = positionOf(bytes, start, end, from | 0);
  const last = to >= LONGEST_READ ? end : positionOf(bytes, start, end, to | 0);
  const length = Math.max(last - first, 0);
  if (length >= fewest) machine.setSpan(result, Tag.text, first, length);
  return length >= fewest;
}

/** Gives 1 or 0, or -1 to bail out. */
export function contains({ bytes, spans, tags }: Machine, text: number, part: number): number {
  const start = spans[2 * part];
  const length = spans[2 * part + 1];
  if (!isText(tags[text]) || !isText(tags[part]) || spans[2 * text + 1] + length > LONGEST_READ) return -1;
  const first = bytes[start];
  const last = spans[2 * text] + spans[2 * text + 1] - length;
  for (let at = spans[2 * text]; at <= last; at++)
    if (bytes[at] === first && isSameText(bytes, at, start, length)) return 1;
  return Number(length === 0);
}

/** The slot that a level of a table has for a code point. A slot that holds no list stands for itself, and 0 for nil. */
function descend(words: Int32Array, slot: number, bits: number): number {
  if (slot === 0 || (words[slot + Slot.tag] & 0xff) !== Tag.list) return slot;
  return memberAt(words, words[slot] >> 2, bits);
}

function memberAt(words: Int32Array, header: number, bits: number): number {
  const place = bits & ((1 << LEVEL_BITS) - 1);
  return place < words[header + Header.count] ? slotAt(words, header, place) : 0;
}

/** Puts the translated text in the arena, and charges for it. */
export function translate(machine: Machine, text: number, table: number, separator: number): number {
  const { bytes, words, spans, tags } = machine;
  if (!isText(tags[text]) || tags[table] !== Tag.list || !isText(tags[separator])) return 0;
  const start = words[Word.arena];
  const end = spans[2 * text] + spans[2 * text + 1];
  const roomEnd = machine.layout.arena + ARENA_BYTES;
  if (spans[2 * text + 1] > MOST_JOINED) return 0;
  let at = start;
  let work = 3;
  let hasGap = false;
  let page = -1;
  let pageSlot = 0;
  for (let from = spans[2 * text]; from < end; work += MEMBER_COST) {
    let piece = from;
    let code = bytes[from++];
    if (code >= 0x80) {
      code &= code < 0xe0 ? 0x1f : code < 0xf0 ? 0x0f : 0x07;
      while (from < end && continues(bytes[from])) code = (code << 6) | (bytes[from++] & 0x3f);
    }
    if (code >> LEVEL_BITS !== page) {
      page = code >> LEVEL_BITS;
      pageSlot = descend(words, memberAt(words, spans[2 * table] >> 2, page >> LEVEL_BITS), page);
    }
    const slot = descend(words, pageSlot, code);
    const tag = slot === 0 ? Tag.nil : words[slot + Slot.tag] & 0xff;
    let pieceEnd = from;
    if (tag === Tag.text) {
      piece = words[slot];
      pieceEnd = piece + words[slot + 1];
      if (piece === pieceEnd) continue;
    } else if (tag === Tag.true) {
      hasGap = at > start;
      continue;
    } else if (tag > Tag.true) return 0;
    if (hasGap && tag !== Tag.false) at = put(machine, Tag.text, machine.payloads + 2 * separator, at);
    if (at === 0 || at + pieceEnd - piece > roomEnd) return 0;
    hasGap = false;
    while (piece < pieceEnd) bytes[at++] = bytes[piece++];
  }
  if (3 * (at - start) > words[Word.maxOutput]) return 0;
  return work + at - start < WORK_PER_STEP || tryCharge(machine, work + countCharacters(bytes, start, at, 1)) ? at : 0;
}

/** The members of a rule that `spell` follows, as offsets in words from its first. */
export enum RuleWord {
  bound = 0,
  below = 4,
  divisor = 8,
  upper = 12,
  text = 16,
  rest = 20,
}

/** A short cut follows at most this many rules, so they cannot nest past the limit. */
export const MOST_RULES = 128;

/** Whether a constant is a list of rules as the compiler writes them, whose members need no further checks. */
export function areRules(rules: Value | undefined): rules is List {
  if (!(rules instanceof List) || rules.items.length === 0 || rules.items.length > MOST_RULES) return false;
  const isBelow = (value: Value, bound: number) =>
    Number.isInteger(value) && Number(value) >= 0 && Number(value) < bound;
  const isShortText = (value: Value) => typeof value === "string" && value.length <= LONGEST_READ;
  return rules.items.every((rule) => {
    if (!(rule instanceof List)) return rule === null;
    if (rule.items.length > 0 && rule.items.every(isShortText)) return true;
    const [bound, below, divisor, upper, text, rest] = rule.items;
    const leadsToRules = [below, upper, rest].every((place) => isBelow(place, rules.items.length));
    return leadsToRules && isBelow(bound, 2 ** 53) && isBelow(divisor, 2 ** 53) && isShortText(text);
  });
}

/** Up to six digits come from the table, three at a time. */
function putWhole({ bytes, view }: Machine, whole: number, start: number): number {
  if (whole >= 1_000_000) return putDigits(whole, 1, bytes, start);
  const thousands = ((whole | 0) / 1000) | 0;
  const digits = DIGITS[thousands === 0 ? whole | 0 : thousands];
  view.setInt32(start, digits, true);
  const at = start + (digits >>> 24);
  if (thousands === 0) return at;
  view.setInt32(at, DIGITS[1000 + (whole | 0) - thousands * 1000], true);
  return at + 3;
}

/** How many rules `putSpelt` has followed. */
let followed = 0;

function putSpelt(machine: Machine, number: number, rules: number, first: number, start: number): number {
  const { words, floats, view } = machine;
  const roomEnd = machine.layout.arena + ARENA_BYTES;
  let whole = number;
  let at = start;
  for (let place = first; at > 0 && followed++ < MOST_RULES; ) {
    const slot = rules + place * (Slot.bytes >> 2);
    if ((words[slot + Slot.tag] & 0xff) !== Tag.list)
      return at + LONGEST_NUMERAL > roomEnd ? 0 : putWhole(machine, whole, at);
    const header = words[slot] >> 2;
    const rule = words[header + Header.slots] >> 2;
    const isTable = (words[rule + Slot.tag] & 0xff) === Tag.text;
    let text = rule + RuleWord.text;
    if (isTable) {
      if (whole >= words[header + Header.count]) return 0;
      text = rule + (whole | 0) * (Slot.bytes >> 2);
    } else if (whole < floats[(rule + RuleWord.bound) >> 1]) {
      place = floats[(rule + RuleWord.below) >> 1] | 0;
      continue;
    } else {
      const divisor = floats[(rule + RuleWord.divisor) >> 1];
      if (divisor > 0) {
        const quotient = Math.floor(whole / divisor);
        whole -= quotient * divisor;
        at = putSpelt(machine, quotient, rules, floats[(rule + RuleWord.upper) >> 1] | 0, at);
      }
      place = floats[(rule + RuleWord.rest) >> 1] | 0;
    }
    const length = words[text + 1];
    if (at === 0 || at + length > roomEnd) return 0;
    copyText(view, words[text], length, view, at);
    at += length;
    if (isTable) return at;
  }
  return 0;
}

/** Puts a safe whole number in the arena, and charges for it. `areRules` must hold for the register `rules`. */
export function spell(machine: Machine, whole: number, rules: number): number {
  const { words } = machine;
  const header = machine.spans[2 * rules] >> 2;
  if (machine.tags[rules] !== Tag.list || words[header + Header.size] === PARTLY_HELD) return 0;
  const start = words[Word.arena];
  followed = 0;
  const end = putSpelt(machine, whole, words[header + Header.slots] >> 2, 0, start);
  const fits = end > 0 && 3 * (end - start) <= words[Word.maxOutput];
  return fits && tryCharge(machine, 2 + followed * MEMBER_COST) ? end : 0;
}

/** Text as bytes: printing values, joining and comparing. A function that gives a position gives 0 to bail out. */

import { MEMBER_COST } from "../../../runtime-lib/sizes.js";
import { ARENA_BYTES, Header, Range, Slot, Tag, UNSHARED, WORK_PER_STEP, Word } from "../layout.js";
import type { Machine } from "../machine.js";
import { tryCharge } from "./charges.js";
import { LONGEST_NUMERAL, putNumber } from "./numerals.js";

export const isText = (tag: number): boolean => tag === Tag.text || tag === Tag.generated;
export const isDomain = (tag: number): boolean => tag >= Tag.domain && tag < UNSHARED;
export const isNumeric = (tag: number): boolean => tag === Tag.number || isDomain(tag);

/** Whether text with this first byte could be a finite number as it prints. */
export const startsNumeral = (byte: number): boolean => (byte >= 0x30 && byte <= 0x39) || byte === 0x2d;

/** Copies whole words, past the true end. Valid UTF-8 never spells a NaN, so floats carry it unharmed. */
export function copyText(source: DataView, from: number, length: number, target: DataView, to: number): void {
  for (let done = 0; done < length; done += 16) {
    target.setFloat64(to + done, source.getFloat64(from + done, true), true);
    target.setFloat64(to + done + 8, source.getFloat64(from + done + 8, true), true);
  }
}

export function isSameText(bytes: Uint8Array, one: number, other: number, length: number): boolean {
  for (let i = 0; i < length; i++) if (bytes[one + i] !== bytes[other + i]) return false;
  return true;
}

/** The code points in some text. With `pairs` 1 in place of 0, its UTF-16 units. */
export function countCharacters(bytes: Uint8Array, start: number, end: number, pairs: number): number {
  let count = 0;
  for (let at = start; at < end; at++) count += bytes[at] >= 0xf0 ? 1 + pairs : Number((bytes[at] & 0xc0) !== 0x80);
  return count;
}

/** The first word of the first range that holds the number, or 0. */
export function findRange({ words, floats, layout }: Machine, tag: number, number: number): number {
  const domain = (layout.domains >> 2) + 2 * (tag - Tag.domain);
  for (let range = words[domain] >> 2; range < words[domain + 1] >> 2; range += Range.words)
    if (floats[range >> 1] <= number && number <= floats[(range >> 1) + 1]) return range;
  return 0;
}

/** Prints text or a number in the arena, from the two words at `word`. */
export function put(machine: Machine, tag: number, word: number, at: number): number {
  const { words, view } = machine;
  const room = machine.layout.arena + ARENA_BYTES - at;
  if (tag === Tag.number) return room < LONGEST_NUMERAL ? 0 : putNumber(machine.floats[word >> 1], machine.bytes, at);
  const length = words[word + 1];
  if (!isText(tag) || length > room) return 0;
  copyText(view, words[word], length, view, at);
  return at + length;
}

/** Keeps the arena's text up to `end`. It is copied as floats, so no stale bytes may follow it. */
export function keepText(machine: Machine, end: number): void {
  machine.view.setFloat64(end, 0);
  machine.words[Word.arena] = end;
}

/** Gives a register text that has just been put in the arena, if that is surely within the limit on one value. */
export function setText(machine: Machine, register: number, start: number, end: number): boolean {
  if (end === 0 || register < machine.program.lasting || 3 * (end - start) > machine.words[Word.maxOutput])
    return false;
  keepText(machine, end);
  machine.setSpan(register, Tag.text, start, end - start);
  return true;
}

/** `+`, where one side is surely text. */
export function concatenate(machine: Machine, result: number, left: number, right: number): boolean {
  const { tags, spans, words, payloads } = machine;
  if (tags[left] !== Tag.text && tags[right] !== Tag.text) return false;
  const free = words[Word.arena];
  // Text that was the last to be kept grows where it lies, so a loop of appends stays linear.
  const isLast = isText(tags[left]) && spans[2 * left] + spans[2 * left + 1] === free;
  const middle = isLast ? free : put(machine, tags[left], payloads + 2 * left, free);
  const end = middle && put(machine, tags[right], payloads + 2 * right, middle);
  return setText(machine, result, isLast ? spans[2 * left] : free, end);
}

/** A longer join is charged in several parts. */
export const MOST_JOINED = 2000;

/** Puts a list's members in the arena. `separator` and `last` are the words of text, or 0 for a comma. */
export function join(machine: Machine, address: number, separator: number, last: number, work: number): number {
  const { words, bytes } = machine;
  const count = words[(address >> 2) + Header.count];
  const start = words[Word.arena];
  if (count > MOST_JOINED) return 0;
  let at = start;
  for (let i = 0, slot = words[(address >> 2) + Header.slots] >> 2; i < count && at; i++, slot += Slot.bytes >> 2) {
    if (i > 0 && separator) at = put(machine, Tag.text, i < count - 1 ? separator : last, at);
    else if (i > 0) {
      machine.view.setInt32(at, words[Word.comma], true);
      at += 2;
    }
    at &&= put(machine, words[slot + Slot.tag] & 0xff, slot, at);
  }
  if (at === 0 || 3 * (at - start) > words[Word.maxOutput]) return 0;
  const fixed = work + Math.max(2 * count - 1, 0) * MEMBER_COST;
  const isFree = fixed + at - start < WORK_PER_STEP;
  return isFree || tryCharge(machine, fixed + countCharacters(bytes, start, at, 1)) ? at : 0;
}

/** Comparing longer text may cost a step. */
export const LONGEST_COMPARED = WORK_PER_STEP / 2;

function equalsText(machine: Machine, word: number, text: number): number {
  const { words, spans } = machine;
  const length = words[word + 1];
  if (length !== spans[2 * text + 1]) return 0;
  return length > LONGEST_COMPARED ? -1 : Number(isSameText(machine.bytes, words[word], spans[2 * text], length));
}

/** Gives 1 or 0, or -1 to bail out. A generated numeral equals just what its text equals. */
export function equality(machine: Machine, one: number, other: number): number {
  const { tags, numbers, spans } = machine;
  const left = isText(tags[one]) ? other : one;
  const right = isText(tags[one]) ? one : other;
  const tag = Math.max(tags[left], Tag.nil);
  const rightTag = Math.max(tags[right], Tag.nil);
  if (isText(tag)) return equalsText(machine, machine.payloads + 2 * left, right);
  if (tag < Tag.number || rightTag < Tag.number) return Number(tag === rightTag);
  if (!isNumeric(tag)) return -1;
  const number = numbers[left];
  if (rightTag === tag || rightTag === Tag.number || (tag === Tag.number && isDomain(rightTag)))
    return Number(number === numbers[right]);
  if (rightTag !== Tag.text || !Number.isFinite(number) || startsNumeral(machine.bytes[spans[2 * right]])) return -1;
  const range = tag === Tag.number ? 0 : findRange(machine, tag, number);
  return range && equalsText(machine, range + Range.label, right);
}

/**
 * Lists and maps in memory. They are owned, copied and charged for exactly as `applyUpdate` does with objects, so a
 * sample takes the same steps wherever its values lie. Headers and slots are known by their first word.
 */

import { MAX_NESTING } from "../../../runtime-lib/limits.js";
import { MEMBER_COST } from "../../../runtime-lib/sizes.js";
import { MEMBER_SIZE } from "../../../runtime-lib/values.js";
import { HEAP_BYTES, Header, LONGEST_KEY, MOST_KEYS, Slot, Tag, UNSHARED, WORK_PER_STEP, Word } from "../layout.js";
import type { Machine } from "../machine.js";
import { tryCharge } from "./charges.js";
import { hashOf, KNOWN_ROW } from "./placer.js";
import { countCharacters, isDomain, isSameText, isText, keepText, put } from "./text.js";

const SLOT_WORDS = Slot.bytes >> 2;

export const isList = (tag: number): boolean => (tag & ~UNSHARED) === Tag.list;
export const isMap = (tag: number): boolean => (tag & ~UNSHARED) === Tag.map;
const isCollection = (tag: number): boolean => tag === Tag.list || tag === Tag.map;

export const headerOf = (machine: Machine, register: number): number => machine.spans[2 * register] >> 2;

export const slotAt = (words: Int32Array, header: number, place: number): number =>
  (words[header + Header.slots] >> 2) + place * SLOT_WORDS;

/** Gives a register the value at `word`. The next sample reuses memory, so a register that lasts cannot point into it. */
export function copyValue(machine: Machine, register: number, tag: number, word: number): boolean {
  if (tag >= UNSHARED || (register < machine.program.lasting && tag > Tag.number && !isDomain(tag))) return false;
  machine.setSpan(register, Math.max(tag, Tag.nil), machine.words[word], machine.words[word + 1]);
  return true;
}

export const copyMember = (machine: Machine, register: number, slot: number): boolean =>
  copyValue(machine, register, machine.words[slot + Slot.tag] & 0xff, slot);

/** The slot of a list that a register's number names, or 0. */
export function findPlace(machine: Machine, header: number, register: number): number {
  const place = machine.numberIn(register);
  return place >= 0 && place < machine.words[header + Header.count] ? slotAt(machine.words, header, place | 0) : 0;
}

/** The start and length of the last key that `readKey` accepted. */
let keyStart = 0;
let keyLength = 0;

/** Takes short text or a number as a key. */
function readKey(machine: Machine, register: number): boolean {
  const tag = machine.tags[register];
  if (isText(tag)) {
    keyStart = machine.spans[2 * register];
    keyLength = machine.spans[2 * register + 1];
    return keyLength <= LONGEST_KEY;
  }
  keyStart = machine.words[Word.arena];
  const end = put(machine, tag, machine.payloads + 2 * register, keyStart);
  if (end) keepText(machine, end);
  keyLength = end - keyStart;
  return end > 0;
}

const hasKey = ({ words, bytes }: Machine, slot: number): boolean =>
  words[slot + Slot.tag] >> 8 === keyLength && isSameText(bytes, words[slot + Slot.key], keyStart, keyLength);

/** The slot of a map that has the register as its key, or 0 if none has. Gives -1 to bail out. */
export function findKey(machine: Machine, header: number, register: number): number {
  if (!readKey(machine, register)) return -1;
  const { words } = machine;
  const table = words[header + Header.table] >> 2;
  if (table === 0) {
    const end = slotAt(words, header, words[header + Header.count]);
    for (let slot = slotAt(words, header, 0); slot < end; slot += SLOT_WORDS) if (hasKey(machine, slot)) return slot;
    return 0;
  }
  for (let place = hashOf(machine.bytes, keyStart, keyLength); ; place++) {
    const slot = words[table + (place & words[header + Header.mask])] >> 2;
    if (slot === 0 || hasKey(machine, slot)) return slot;
  }
}

/** An empty list or map, or 0 when the heap is full. */
function allocate(machine: Machine, capacity: number): number {
  const { words } = machine;
  const address = words[Word.heap];
  const end = address + Header.bytes + capacity * Slot.bytes;
  if (end > machine.layout.heap + HEAP_BYTES) return 0;
  words[Word.heap] = end;
  const header = address >> 2;
  words[header + Header.capacity] = capacity;
  words[header + Header.slots] = address + Header.bytes;
  words[header + Header.depth] = 1;
  words[header + Header.count] = words[header + Header.size] = 0;
  words[header + Header.isKnown] = words[header + Header.table] = 0;
  return header;
}

/** A copy has room to double, and for this many members more. */
export const SPARE_SLOTS = 8;

function duplicate(machine: Machine, original: number): number {
  const { words } = machine;
  const count = words[original + Header.count];
  const header = allocate(machine, 2 * count + SPARE_SLOTS);
  if (header === 0) return 0;
  const from = slotAt(words, original, 0);
  const to = slotAt(words, header, 0);
  for (let i = 0; i < count * SLOT_WORDS; i++) words[to + i] = words[from + i];
  words[header + Header.count] = count;
  words[header + Header.size] = words[original + Header.size];
  words[header + Header.depth] = words[original + Header.depth];
  return header;
}

const depthOf = (machine: Machine, register: number): number =>
  isCollection(machine.tags[register]) ? machine.words[headerOf(machine, register) + Header.depth] : 0;

/** The size of a collection with one more member, or -1 if memory cannot hold that or a limit is in doubt. */
function sizeWith(machine: Machine, header: number, member: number, key: number): number {
  const { words } = machine;
  const tag = machine.share(member);
  if (tag >= UNSHARED || depthOf(machine, member) >= MAX_NESTING) return -1;
  let size = words[header + Header.size] + MEMBER_SIZE + key;
  if (isText(tag)) size += machine.spans[2 * member + 1];
  else if (isCollection(tag)) size += words[headerOf(machine, member) + Header.size];
  return size <= words[Word.maxOutput] ? size : -1;
}

/** Writes a member, which may be the first past the end. Its key is the last that was read, or has length 0. */
function store(machine: Machine, header: number, place: number, member: number, key: number, size: number): void {
  const { words, spans } = machine;
  const slot = slotAt(words, header, place);
  words[slot] = spans[2 * member];
  words[slot + 1] = spans[2 * member + 1];
  words[slot + Slot.key] = keyStart;
  words[slot + Slot.tag] = Math.max(machine.tags[member], Tag.nil) | (key << 8);
  words[header + Header.count] = Math.max(words[header + Header.count], place + 1);
  words[header + Header.size] = size;
  words[header + Header.depth] = Math.max(words[header + Header.depth], depthOf(machine, member) + 1);
}

/** The built-in functions `list` and `map`, on the registers that the code lists at `list`. */
export function makeCollection(machine: Machine, result: number, list: number, tag: number): boolean {
  const { code, lasting } = machine.program;
  const width = tag === Tag.map ? 2 : 1;
  const count = code[list] / width;
  const header = result >= lasting && count <= MOST_KEYS && count === (count | 0) && allocate(machine, count);
  if (!header) return false;
  let work = code[list];
  for (let place = 0; place < count; place++) {
    if (tag === Tag.map && findKey(machine, header, code[list + 2 * place + 1]) !== 0) return false;
    const key = tag === Tag.map ? keyLength : 0;
    const member = code[list + width * (place + 1)];
    const size = sizeWith(machine, header, member, key);
    work += key;
    if (size < 0 || work >= WORK_PER_STEP) return false;
    store(machine, header, place, member, key, size);
  }
  machine.setSpan(result, tag, header << 2, 0);
  return true;
}

/** The header to change, which the register then owns. It is a copy unless `isInPlace`, and has room for one more. */
function open(machine: Machine, register: number, isInPlace: boolean, copied: number, work: number): number {
  const { words } = machine;
  const original = headerOf(machine, register);
  if (register < machine.program.lasting) return 0;
  const hasRoom = words[original + Header.count] < words[original + Header.capacity];
  const header = isInPlace && hasRoom ? original : duplicate(machine, original);
  if (header === 0 || !tryCharge(machine, isInPlace ? work : work + copied * MEMBER_COST)) return 0;
  words[header + Header.isKnown] = 0;
  machine.setSpan(register, machine.tags[register] | UNSHARED, header << 2, 0);
  return header;
}

/** Puts a member at a place of the register's list or map. A key of length `key` has been read for it. */
function change(machine: Machine, register: number, place: number, member: number, key: number, work: number): boolean {
  const { words } = machine;
  const original = headerOf(machine, register);
  const size = sizeWith(machine, original, member, key);
  // A value that is put into itself must be read before its register changes.
  if (size < 0 || member === register) return false;
  const isInPlace = machine.isOwned(register) && depthOf(machine, member) < words[original + Header.depth];
  const header = open(machine, register, isInPlace, words[original + Header.count], work);
  if (header) store(machine, header, place, member, key, size);
  return header > 0;
}

export function append(machine: Machine, register: number, member: number): boolean {
  const { words, tags } = machine;
  if (!isList(tags[register])) return false;
  const header = headerOf(machine, register);
  const count = words[header + Header.count];
  const tag = tags[member];
  // The usual case, which is text or a number for a list that has room, needs none of the care of `change`.
  const isUsual = tags[register] === Tag.ownedList && tag >= Tag.number && tag <= Tag.generated;
  const size = words[header + Header.size] + MEMBER_SIZE + (tag === Tag.number ? 0 : machine.spans[2 * member + 1]);
  if (!isUsual || count === words[header + Header.capacity] || size > words[Word.maxOutput])
    return change(machine, register, count, member, 0, 1);
  const slot = slotAt(words, header, count);
  words[slot] = machine.spans[2 * member];
  words[slot + 1] = machine.spans[2 * member + 1];
  words[slot + Slot.tag] = tag;
  words[header + Header.count] = count + 1;
  words[header + Header.size] = size;
  words[header + Header.isKnown] = 0;
  return true;
}

/** When a deeper member leaves than comes, the depth of the holder may fall, and only objects work that out again. */
const canLeave = (words: Int32Array, slot: number, comingDepth = 0): boolean =>
  !isCollection(words[slot + Slot.tag] & 0xff) || words[(words[slot] >> 2) + Header.depth] <= comingDepth;

export function setMember(machine: Machine, register: number, index: number, member: number): boolean {
  const { words, tags } = machine;
  const header = headerOf(machine, register);
  const isKeyed = isMap(tags[register]);
  machine.share(member);
  if (isKeyed ? words[header + Header.count] >= MOST_KEYS : !isList(tags[register])) return false;
  if (words[header + Header.isKnown] === KNOWN_ROW) return false;
  const slot = isKeyed ? findKey(machine, header, index) : findPlace(machine, header, index) || -1;
  if (slot < 0 || (slot > 0 && !canLeave(words, slot, depthOf(machine, member)))) return false;
  const place = slot ? (slot - slotAt(words, header, 0)) / SLOT_WORDS : words[header + Header.count];
  const key = isKeyed ? keyLength : 0;
  return change(
    machine,
    register,
    place,
    member,
    key,
    2 + 2 * countCharacters(machine.bytes, keyStart, keyStart + key, 1),
  );
}

export function pop(machine: Machine, register: number): boolean {
  const { words } = machine;
  if (!isList(machine.tags[register])) return false;
  const original = headerOf(machine, register);
  const left = words[original + Header.count] - 1;
  if (
    left < 0 ||
    words[original + Header.size] > words[Word.maxOutput] ||
    !canLeave(words, slotAt(words, original, left))
  )
    return false;
  const header = open(machine, register, machine.isOwned(register), left, 0);
  if (header) words[header + Header.count] = left;
  return header > 0;
}

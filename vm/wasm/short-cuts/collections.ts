/** Lists and maps in memory, as in `engine/short-cuts/collections.ts`. A member has been shared before it comes here. */
import { MAX_NESTING } from "../../../runtime-lib/limits.js";
import { MEMBER_COST } from "../../../runtime-lib/sizes.js";
import { MEMBER_SIZE } from "../../../runtime-lib/values.js";
import {
  HEAP_BYTES,
  Header,
  LONGEST_KEY,
  MOST_KEYS,
  Slot,
  Tag,
  UNSHARED,
  WORK_PER_STEP,
  Word,
} from "../../engine/layout.js";
import { SPARE_SLOTS } from "../../engine/short-cuts/collections.js";
import { HASH_FACTOR, KNOWN_ROW } from "../../engine/short-cuts/placer.js";
import {
  branch,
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
  UNREACHABLE,
  when,
  whilst,
} from "../instructions.js";
import { giveIf, type Procedures, procedure } from "../procedures.js";
import { getWord, setWord } from "../runtime.js";
import {
  COUNT_CHARACTERS,
  copyBytes,
  field,
  IS_SAME_TEXT,
  isList,
  isMap,
  isText,
  keepText,
  PUT,
  sameBytes,
  TRY_CHARGE,
} from "./text.js";

const setField = (name: keyof typeof Header, header: Term, value: Term): Statement =>
  int.store(4 * Header[name], header, value);

const isCollection = (tag: Term): Statement => int.less(int.subtract(tag, Tag.list), 2);

export const tagOfSlot = (slot: Term): Statement => int.loadByte(4 * Slot.tag, slot);

export const slotAt = (header: Term, place: Term): Statement =>
  int.add(field("slots", header), int.multiply(place, Slot.bytes));

/** Whether a number names a member of the list. */
export const isWithin = (header: Term, number: Term): Statement =>
  int.and(float.atLeast(number, f64(0)), int.less(int.fromFloat(number), field("count", header)));

/** The slot of a map that has this key, or 0 if none has. Gives -1 to bail out. It leaves the key in two words. */
export const FIND_KEY = procedure("iii", "iiiii", (module, header, tag, key, start, length, slot, end, hash) => {
  const own = int.load(4 * Slot.key, slot);
  const giveSlotIfSame = when(int.equal(int.shiftRight(int.load(4 * Slot.tag, slot), 8), length), [
    giveIf(int.atLeast(sameBytes(own, start), length), slot),
    when(int.greater(length, 16), giveIf(module.call(IS_SAME_TEXT, own, start, length), slot)),
  ]);
  return [
    when(
      isText(tag),
      [start.set(int.load(0, key)), length.set(int.load(4, key)), giveIf(int.greater(length, LONGEST_KEY), -1)],
      [
        start.set(getWord(Word.arena)),
        end.set(module.call(PUT, tag, key)),
        giveIf(int.isZero(end), -1),
        keepText(end),
        length.set(int.subtract(end, start)),
      ],
    ),
    setWord(Word.keyStart, start),
    setWord(Word.keyLength, length),
    when(int.isZero(field("table", header)), [
      slot.set(field("slots", header)),
      end.set(slotAt(header, field("count", header))),
      whilst(int.less(slot, end), giveSlotIfSame, slot.set(int.add(slot, Slot.bytes))),
      give(0),
    ]),
    hash.set(length),
    key.set(start),
    whilst(
      int.less(key, int.add(start, length)),
      hash.set(int.multiply(int.xor(hash, int.loadByte(0, key)), HASH_FACTOR)),
      key.set(int.add(key, 1)),
    ),
    hash.set(int.xor(hash, int.shiftRight(hash, 15))),
    loop(
      "probe",
      slot.set(int.load(0, int.add(field("table", header), int.shiftLeft(int.and(hash, field("mask", header)), 2)))),
      giveIf(int.isZero(slot), 0),
      giveSlotIfSame,
      hash.set(int.add(hash, 1)),
      branch("probe"),
    ),
    UNREACHABLE,
  ];
});

/** An empty list or map, or 0 when the heap is full. */
export const ALLOCATE = procedure("i", "ii", ({ target }, capacity, header, end) => [
  header.set(getWord(Word.heap)),
  giveIf(int.greater(capacity, HEAP_BYTES), 0),
  end.set(int.add(int.add(header, Header.bytes), int.multiply(capacity, Slot.bytes))),
  giveIf(int.greater(end, target.layout.heap + HEAP_BYTES), 0),
  setWord(Word.heap, end),
  setField("capacity", header, capacity),
  setField("slots", header, int.add(header, Header.bytes)),
  setField("depth", header, 1),
  (["count", "size", "isKnown", "table"] as const).map((name) => setField(name, header, 0)),
  header,
]);

/** Sets `size` to that of the collection with one more member, and `depth` to the member's. It may give 0. */
const measure = (header: Term, tag: Term, member: Term, key: Term, size: Local, depth: Local): Statement => [
  size.set(int.add(int.add(field("size", header), MEMBER_SIZE), key)),
  when(
    isCollection(tag),
    [
      depth.set(field("depth", int.load(0, member))),
      giveIf(int.atLeast(depth, MAX_NESTING), 0),
      size.set(int.add(size, field("size", int.load(0, member)))),
    ],
    size.set(int.add(size, select(isText(tag), int.load(4, member), 0))),
  ),
  giveIf(int.greater(size, getWord(Word.maxOutput)), 0),
];

const store = (header: Term, place: Local, tag: Term, member: Term, key: Term, size: Term, depth: Term): Statement => [
  when(int.equal(place, field("count", header)), setField("count", header, int.add(place, 1))),
  when(int.atLeast(depth, field("depth", header)), setField("depth", header, int.add(depth, 1))),
  setField("size", header, size),
  place.set(slotAt(header, place)),
  long.store(0, place, long.load(0, member)),
  int.store(4 * Slot.key, place, getWord(Word.keyStart)),
  int.store(4 * Slot.tag, place, int.or(select(tag, tag, Tag.nil), int.shiftLeft(key, 8))),
];

/** Adds a member to a new list or map that has room for it. */
export const ADD_MEMBER = procedure("iiii", "iii", (_, header, tag, member, key, size, depth, place) => [
  measure(header, tag, member, key, size, depth),
  place.set(field("count", header)),
  store(header, place, tag, member, key, size, depth),
  i32(1),
]);

const DUPLICATE = procedure("i", "iii", (module, original, header, count, done) => [
  count.set(field("count", original)),
  header.set(module.call(ALLOCATE, int.add(int.shiftLeft(count, 1), SPARE_SLOTS))),
  giveIf(int.isZero(header), 0),
  copyBytes(field("slots", original), int.multiply(count, Slot.bytes), field("slots", header), done),
  (["count", "size", "depth"] as const).map((name) => setField(name, header, field(name, original))),
  header,
]);

/** Makes `header`, and the register at `value`, a list or map to change, with room for one more. It may give 0. */
const open = (
  module: Procedures,
  value: Term,
  header: Local,
  isInPlace: Term,
  copied: Term,
  work: Local,
): Statement => [
  when(int.isZero(isInPlace), work.set(int.add(work, int.multiply(copied, MEMBER_COST)))),
  when(int.isZero(int.and(isInPlace, int.less(field("count", header), field("capacity", header)))), [
    header.set(module.call(DUPLICATE, header)),
    giveIf(int.isZero(header), 0),
  ]),
  when(int.atLeast(work, WORK_PER_STEP), giveIf(int.isZero(module.call(TRY_CHARGE, work)), 0)),
  setField("isKnown", header, 0),
  int.store(0, value, header),
];

const isOwned = (tag: Term): Statement => int.atLeast(tag, UNSHARED);

export const CHANGE = procedure(
  "iiiiiii",
  "iii",
  (module, ownTag, value, place, tag, member, key, work, header, size, depth) => [
    header.set(int.load(0, value)),
    measure(header, tag, member, key, size, depth),
    ownTag.set(int.and(isOwned(ownTag), int.less(depth, field("depth", header)))),
    open(module, value, header, ownTag, field("count", header), work),
    store(header, place, tag, member, key, size, depth),
    i32(1),
  ],
);

export const SET_MEMBER = procedure(
  "iiiiii",
  "iiii",
  (module, ownTag, value, indexTag, index, tag, member, header, slot, key, work) => [
    header.set(int.load(0, value)),
    work.set(2),
    when(
      isMap(ownTag),
      [
        giveIf(int.atLeast(field("count", header), MOST_KEYS), 0),
        giveIf(int.equal(field("isKnown", header), KNOWN_ROW), 0),
        slot.set(module.call(FIND_KEY, header, indexTag, index)),
        giveIf(int.equal(slot, -1), 0),
        key.set(getWord(Word.keyLength)),
        work.set(module.call(COUNT_CHARACTERS, getWord(Word.keyStart), int.add(getWord(Word.keyStart), key), 1)),
        work.set(int.add(int.shiftLeft(work, 1), 2)),
      ],
      [
        giveIf(int.isZero(int.and(isList(ownTag), int.equal(indexTag, Tag.number))), 0),
        giveIf(int.isZero(isWithin(header, float.load(0, index))), 0),
        slot.set(slotAt(header, int.fromFloat(float.load(0, index)))),
      ],
    ),
    when(
      slot,
      [
        when(isCollection(tagOfSlot(slot)), [
          giveIf(int.isZero(isCollection(tag)), 0),
          giveIf(int.greater(field("depth", int.load(0, slot)), field("depth", int.load(0, member))), 0),
        ]),
        slot.set(int.divide(int.subtract(slot, field("slots", header)), Slot.bytes)),
      ],
      slot.set(field("count", header)),
    ),
    module.call(CHANGE, ownTag, value, slot, tag, member, key, work),
  ],
);

export const POP = procedure("ii", "iii", (module, ownTag, value, header, left, work) => [
  header.set(int.load(0, value)),
  giveIf(int.or(int.isZero(field("count", header)), int.greater(field("size", header), getWord(Word.maxOutput))), 0),
  left.set(int.subtract(field("count", header), 1)),
  giveIf(isCollection(tagOfSlot(slotAt(header, left))), 0),
  open(module, value, header, isOwned(ownTag), left, work),
  setField("count", header, left),
  i32(1),
]);

/** The sums and lists behind event expressions. The expressions themselves are bytecode. */
import type { Builtin, Context } from "../context.js";
import { asItems, asNumber, asString, type Functions, linear, quick } from "../go-json/define.js";
import { List, MEMBER_SIZE, sizeOf, type Value } from "../values.js";
import { expected } from "./checks.js";
import { onTurn } from "./events.js";
import { toNumber } from "./values.js";

const itemsOf = (list: Value): Value[] => (list === null ? [] : asItems(list));

const mix = (hash: number, word: number): number => Math.imul(hash ^ word ^ (hash >>> 15), 0x01000193);

/** A checksum of lists, text and numbers, which stays the same through a save. */
function checksum(value: Value, hash: number): number {
  if (value instanceof List) {
    let sum = mix(hash, ~value.items.length);
    for (const item of value.items) sum = checksum(item, sum);
    return sum;
  }
  if (typeof value === "number" && value === (value | 0)) return mix(mix(hash, 1), value);
  if (value === null || typeof value === "boolean") return mix(hash, value === null ? 2 : value ? 3 : 4);
  const text = typeof value === "object" ? "" : `${value}`;
  let sum = mix(mix(hash, typeof value === "string" ? 5 : typeof value === "number" ? 6 : 7), text.length);
  for (let i = 0; i < text.length; i++) sum = mix(sum, text.charCodeAt(i));
  return sum;
}

function sealOf(attempt: Value, owner: Value, context: Context): number {
  context.charge(sizeOf(attempt));
  return checksum(attempt, checksum(owner, 0));
}

/** An attempt that was damaged in a save starts again. An error would return with each event, since it changes nothing. */
function unseal([sealed, owner]: Value[], context: Context): Value {
  if (!(sealed instanceof List) || sealed.items.length !== 2) return null;
  const [attempt, seal] = sealed.items;
  return seal === sealOf(attempt, owner, context) ? attempt : null;
}

/** Counts one more event for each branch. One that is complete ends, or if it slides, stays one short. */
function count([counts, begins, length, slides]: Value[]): Value {
  const most = asNumber(length) - 1;
  const next: number[] = [];
  for (const had of begins ? [...itemsOf(counts), 0] : itemsOf(counts)) {
    const has = Math.min(asNumber(had) + 1, most);
    if ((slides || had !== most) && has !== next.at(-1)) next.push(has);
  }
  return next.length > 0 ? new List(next) : null;
}

/**
 * Which operands of an `and` or an `any` may still come. Each entry of `gathered` lists the operands that one event,
 * or one stretch of events, could stand for. An operand is open if the entries can be matched to different operands
 * without it, so no entry is ever held to a choice that a later event would regret.
 */
function openOperands([gathered, total]: Value[], context: Context): List {
  const entries = asItems(gathered).map((entry) => asItems(entry) as number[]);
  const holders = new Array<number>(asNumber(total)).fill(-1);
  const assign = (entry: number, tried: Set<number>): boolean => {
    context.charge(entries[entry].length * MEMBER_SIZE);
    const operand =
      entries[entry].find((each) => holders[each] < 0) ??
      entries[entry].find((each) => !tried.has(each) && assign(holders[each], tried.add(each)));
    if (operand !== undefined) holders[operand] = entry;
    return operand !== undefined;
  };
  for (const entry of entries.keys()) assign(entry, new Set());

  const open = holders.map((holder) => holder < 0);
  for (let isGrowing = true; isGrowing; ) {
    isGrowing = false;
    context.charge(sizeOf(gathered));
    for (const [operand, holder] of holders.entries()) {
      if (open[operand] || !entries[holder].some((other) => open[other])) continue;
      open[operand] = isGrowing = true;
    }
  }
  return new List(open);
}

/** Adds the operands that have just finished, as one entry. Entries are in a fixed order, so that equal ways look equal. */
function gather([gathered, finished]: Value[]): List {
  const entry = new List(asItems(finished).flatMap((isFinished, operand) => (isFinished ? operand : [])));
  const key = checksum(entry, 0);
  const entries = asItems(gathered);
  const place = entries.findIndex((other) => checksum(other, 0) > key);
  return new List(entries.toSpliced(place < 0 ? entries.length : place, 0, entry));
}

/**
 * Longer operands that overlap can be read in more ways than anything could hold. Beyond the first, ways are kept up to
 * this size, at `WAY_SIZE` each and their operands' states. To drop one can delay a match, but never makes a false one.
 */
const ROOM_FOR_WAYS = 16_384;
const WAY_SIZE = 128;

function isSame(one: Value, other: Value): boolean {
  if (one === other) return true;
  if (!(one instanceof List && other instanceof List) || one.size !== other.size) return false;
  return one.items.length === other.items.length && one.items.every((item, i) => isSame(item, other.items[i]));
}

function distinctWays([given]: Value[], context: Context): Value {
  const ways = asItems(given);
  if (ways.length <= 1) return ways.length > 0 ? given : null;
  context.charge(sizeOf(given));
  const kept: Value[] = [];
  let room = ROOM_FOR_WAYS;
  for (const way of ways) {
    if (kept.some((other) => isSame(other, way))) continue;
    room -= WAY_SIZE + sizeOf(asItems(way)[1]);
    if (room < 0 && kept.length > 0) break;
    kept.push(way);
  }
  return new List(kept);
}

function limit([amount, unit]: Value[], context: Context): number {
  const isNumeric = typeof amount === "number" || (typeof amount === "string" && amount.trim() !== "");
  const number = isNumeric ? toNumber(amount, context) : null;
  if (number === null || number < 0) throw expected("a number that is not negative after within", amount);
  return number * asNumber(unit);
}

/** A capture that is no number counts as 0. */
const aggregator = (combine: (numbers: number[]) => number): Builtin =>
  linear(1, 1, ([window], context) => combine(asItems(window).map((capture) => toNumber(capture, context) ?? 0)));

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

export const SELECTING: Functions = {
  "select.eventName": onTurn(0, ({ event }) => `${event?.domain}:${event?.type}`),
  "select.attribute": onTurn(1, ({ event }, [name]) => {
    const value = event?.attrs.entries.get(asString(name));
    return value === undefined ? "" : value;
  }),
  /** The captures of two patterns, or null if the second did not match. */
  "select.join": linear(2, 2, ([first, second]) => second && new List([...asItems(first), ...asItems(second)])),
  "select.member": quick(2, 2, ([list, place]) => itemsOf(list)[asNumber(place)] ?? null),
  /** Null for slots in which nothing is under way. */
  "select.pack": linear(1, 1, ([slots]) => (asItems(slots).some(Boolean) ? slots : null)),
  "select.count": linear(4, 4, count),
  "select.open": linear(2, 2, openOperands),
  "select.gather": linear(2, 2, gather),
  "select.distinct": quick(1, 1, distinctWays),
  "select.limit": quick(2, 2, limit),
  "select.seal": quick(2, 2, ([attempt, owner], context) => new List([attempt, sealOf(attempt, owner, context)])),
  "select.unseal": quick(2, 2, unseal),
  /** The last `length` captures, with this one. */
  "select.slide": linear(
    3,
    3,
    ([window, capture, length]) => new List([...itemsOf(window), capture].slice(-asNumber(length))),
  ),
  "select.max": aggregator((numbers) => numbers.reduce((most, number) => Math.max(most, number))),
  "select.min": aggregator((numbers) => numbers.reduce((least, number) => Math.min(least, number))),
  "select.sum": aggregator(sum),
  "select.avg": aggregator((numbers) => sum(numbers) / numbers.length),
  "select.push": quick(1, 1, ([window]) => window),
};

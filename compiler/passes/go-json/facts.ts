/** What is known of a value before the program runs. */
import { Dict, List, MEMBER_SIZE, sizeOf, type Value } from "../../../runtime-lib/values.js";

export const NIL = 1;
export const BOOL = 2;
export const WHOLE = 4;
/** Any number that is not whole, the infinities and NaN among them. */
export const FRACTION = 8;
export const TEXT = 16;
export const LIST = 32;
export const MAP = 64;
/** An argument that was left out. */
export const ABSENT = 128;
/** A closure, a frame, or the changes that a call made. */
export const OPAQUE = 256;
/** A domain value or a reference. */
export const FOREIGN = 512;

export const NUMBER = WHOLE | FRACTION;
export const SCALAR = NIL | BOOL | NUMBER | TEXT;
/** The kinds that GenLang takes for maps. */
export const DICT = MAP | ABSENT | OPAQUE;
export const ALL = SCALAR | LIST | DICT | FOREIGN;

export interface Fact {
  /** The kinds that it may have, as bits. */
  kinds: number;
  /** Bounds on it if it is a number. Both are infinite if it may be an infinity or NaN. */
  low: number;
  high: number;
  /** A bound on its `sizeOf`. */
  size: number;
  /** The one scalar that it can be. */
  value?: Value;
  /** What holds for each member, if it is a list or a map. */
  members?: Fact;
  /** The struct that it is an instance of. */
  struct?: string;
}

export const is = (fact: Fact, kinds: number): boolean => (fact.kinds & ~kinds) === 0;

export const may = (fact: Fact, kinds: number): boolean => (fact.kinds & kinds) !== 0;

/** The fact, given that the value has one of these kinds. */
export function only(fact: Fact, wanted: number): Fact {
  const kinds = fact.kinds & wanted;
  if (kinds === fact.kinds) return fact;
  const most = kinds & FRACTION ? Infinity : Number.MAX_VALUE;
  const [low, high] = kinds & NUMBER ? [Math.max(fact.low, -most), Math.min(fact.high, most)] : [Infinity, -Infinity];
  const size = kinds & (TEXT | LIST | DICT) ? fact.size : 0;
  return { kinds, low, high, size, members: kinds & (LIST | MAP) ? fact.members : undefined };
}

export const ANY: Fact = { kinds: ALL, low: -Infinity, high: Infinity, size: Infinity };

export const ofKinds = (kinds: number): Fact => only(ANY, kinds);

/** Holds of a value that is never made. */
export const NEVER = ofKinds(0);

export const textUpTo = (size: number): Fact => ({ ...ofKinds(TEXT), size });

/** A number that lies between the least and the greatest of `bounds`. */
export function numberWithin(bounds: number[], isWhole: boolean): Fact {
  if (!bounds.every(Number.isFinite)) return ofKinds(NUMBER);
  return { kinds: isWhole ? WHOLE : NUMBER, low: Math.min(...bounds), high: Math.max(...bounds), size: 0 };
}

/** A list or a map that is made of these. `keySize` is the length of all its keys. */
export function collectionOf(kinds: number, members: Fact[], keySize = 0): Fact {
  const size = members.reduce((sum, member) => sum + member.size + MEMBER_SIZE, keySize);
  return { ...ofKinds(kinds), size, members: members.reduce(either, NEVER) };
}

const collections = new WeakMap<List | Dict, Fact>();

export function ofValue(value: Value): Fact {
  if (typeof value === "number") return { ...numberWithin([value], Number.isInteger(value)), value };
  if (typeof value === "string") return { ...textUpTo(value.length), value };
  if (value === null || typeof value === "boolean") return { ...ofKinds(value === null ? NIL : BOOL), value };
  if (!(value instanceof List || value instanceof Dict)) return ofKinds(FOREIGN);
  let fact = collections.get(value);
  if (!fact) {
    const members = (value instanceof List ? value.items : [...value.entries.values()]).map(ofValue);
    fact = { ...collectionOf(value instanceof List ? LIST : MAP, members), size: sizeOf(value) };
    collections.set(value, fact);
  }
  return fact;
}

const membersOf = (fact: Fact): Fact | undefined => (may(fact, LIST | MAP) ? fact.members : NEVER);

export function either(a: Fact, b: Fact): Fact {
  if (a === b || b.kinds === 0) return a;
  if (a.kinds === 0) return b;
  const kinds = a.kinds | b.kinds;
  const [ours, theirs] = [membersOf(a), membersOf(b)];
  return {
    kinds,
    low: Math.min(a.low, b.low),
    high: Math.max(a.high, b.high),
    size: Math.max(a.size, b.size),
    value: Object.is(a.value, b.value) ? a.value : undefined,
    members: kinds & (LIST | MAP) && ours && theirs ? either(ours, theirs) : undefined,
    struct: a.struct === b.struct ? a.struct : undefined,
  };
}

/** Text that is the same for equal facts. */
export function keyOf({ kinds, low, high, size, value, members, struct }: Fact): string {
  const exact = typeof value === "string" ? JSON.stringify(value) : Object.is(value, -0) ? "-0" : value;
  return `${kinds} ${low} ${high} ${size} ${exact} ${JSON.stringify(struct)} (${members ? keyOf(members) : ""})`;
}

const WIDE_BOUNDS = [0, 2 ** 31, Number.MAX_VALUE, Infinity];

const roundedUp = (bound: number): number => WIDE_BOUNDS.find((wide) => wide >= bound) ?? Infinity;

/** Like `either`, but a bound that moves goes far, so that a loop settles in a few rounds. Gives `old` if it holds. */
export function widened(old: Fact, next: Fact): Fact {
  const both = either(old, next);
  if (both === old || keyOf(both) === keyOf(old)) return old;
  if (old.kinds === 0) return both;
  return {
    kinds: both.kinds,
    low: both.low < old.low ? 0 - roundedUp(-both.low) : both.low,
    high: both.high > old.high ? roundedUp(both.high) : both.high,
    size: both.size > old.size ? Infinity : both.size,
    members: both.members && old.members && keyOf(both.members) === keyOf(old.members) ? old.members : undefined,
    struct: both.struct,
  };
}

/** Everything that a variable can hold. `null` is nil. Values never change once a second holder can see them. */
export type Value = null | boolean | number | string | List | Dict | DomainValue | Reference;

/** A list or a map. Each knows its extent, so that the limits on one value cost nothing to check. */
abstract class Collection {
  /** Roughly the bytes that it would take to write out, shared parts counted each time. */
  size = 0;
  depth = 1;

  /** Accounts for a new member. */
  add(member: Value): void {
    this.size += sizeOf(member) + MEMBER_SIZE;
    if (member instanceof Collection && member.depth >= this.depth) this.depth = member.depth + 1;
  }

  /** Accounts for a member that has left. */
  remove(member: Value): void {
    this.size -= sizeOf(member) + MEMBER_SIZE;
  }
}

export const MEMBER_SIZE = 8;

export class List extends Collection {
  constructor(readonly items: Value[]) {
    super();
    for (const item of items) this.add(item);
  }
}

/** A map from text to values, in the order of insertion. */
export class Dict extends Collection {
  constructor(readonly entries: Map<string, Value>) {
    super();
    for (const [key, value] of entries) {
      this.size += key.length;
      this.add(value);
    }
  }
}

/** A row of a table: a map that prints as its first cell, and equals the text or number that this cell equals. */
export class Row extends Dict {
  static of(columns: string[], cells: Value[], start = 0): Row {
    const entries = new Map<string, Value>();
    for (let i = 0; i < columns.length; i++) entries.set(columns[i], cells[start + i]);
    return new Row(entries);
  }

  get first(): Value {
    return this.entries.values().next().value ?? null;
  }
}

/** Labels for ranges of numbers, as `#domain` declares them. Both ends of a range are included. */
export interface Domain {
  name: string;
  ranges: { low: number; high: number; label: string }[];
}

export class DomainValue {
  constructor(
    readonly domain: Domain,
    readonly number: number,
  ) {}
}

/** A generator as a value. The name is its dotted path, which is unique in a program. */
export class Reference {
  constructor(readonly name: string) {}
}

export function sizeOf(value: Value): number {
  if (typeof value === "string") return value.length;
  return value instanceof Collection ? value.size : 0;
}

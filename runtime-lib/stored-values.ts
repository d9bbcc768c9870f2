/** Values as JSON, for the constants of a `.glbc` file and for saved state. */
import { MAX_NESTING } from "./limits.js";
import { Dict, type Domain, DomainValue, List, Reference, Row, type Value } from "./values.js";

export type StoredValue = null | boolean | number | string | StoredValue[] | { [key: string]: StoredValue };

export function storeValue(value: Value, keyOf: (domain: Domain) => string | number): StoredValue {
  const store = (member: Value) => storeValue(member, keyOf);
  if (value instanceof List) return value.items.map(store);
  if (value instanceof Dict)
    return { [value instanceof Row ? "row" : "map"]: [...value.entries].map(([key, member]) => [key, store(member)]) };
  if (value instanceof DomainValue) return { domain: keyOf(value.domain), of: store(value.number) };
  if (value instanceof Reference) return { reference: value.name };
  if (Object.is(value, -0)) return { number: "-0" };
  return typeof value === "number" && !Number.isFinite(value) ? { number: `${value}` } : value;
}

/** Gives `undefined` for anything that `storeValue` or the compiler could not have written. */
export function reviveValue(
  stored: unknown,
  domainOf: (key: unknown) => Domain | undefined,
  depth = 0,
): Value | undefined {
  const kind = typeof stored;
  if (stored === null || kind === "boolean" || kind === "number" || kind === "string") return stored as Value;
  if (kind !== "object" || depth > MAX_NESTING) return undefined;
  const revive = (member: unknown) => reviveValue(member, domainOf, depth + 1);

  if (Array.isArray(stored)) {
    const items = Array.from(stored, revive);
    return items.includes(undefined) ? undefined : new List(items as Value[]);
  }
  const { row, map = row, columns, cells, domain, of, reference, number } = stored as Record<string, unknown>;
  if (typeof reference === "string") return new Reference(reference);
  if (typeof number === "string") return Number(number);
  if (Array.isArray(map)) {
    const entries = new Map<string, Value>();
    for (const pair of map) {
      const member = Array.isArray(pair) && typeof pair[0] === "string" ? revive(pair[1]) : undefined;
      if (member === undefined) return undefined;
      entries.set(pair[0], member);
    }
    return new (row ? Row : Dict)(entries);
  }
  // The compiler stores a table's rows as its columns, and all their cells in order.
  if (Array.isArray(columns) && Array.isArray(cells)) {
    const all = cells.map(revive);
    if (all.includes(undefined) || all.length % columns.length !== 0 || columns.some((key) => typeof key !== "string"))
      return undefined;
    const rows: Row[] = [];
    for (let start = 0; start < all.length; start += columns.length) rows.push(Row.of(columns, all as Value[], start));
    return new List(rows);
  }
  const found = domainOf(domain);
  const position = revive(of);
  return found && typeof position === "number" ? new DomainValue(found, position) : undefined;
}

/** Copies values across the border, so that neither the host nor the program can reach the other's objects. */
import { Fault } from "./fault.js";
import { DEFAULT_LIMITS } from "./limits.js";
import { labelOf } from "./printing.js";
import { checkCollection, checkDepth, checkSize } from "./sizes.js";
import { Dict, DomainValue, List, Reference, Row, type Value } from "./values.js";

type PlainData = null | boolean | number | string | PlainData[] | { [key: string]: PlainData };

/** The objects that rows became, each with its first column, since an object puts keys such as "2020" first. */
const ROWS = new WeakMap<object, string>();

const refusal = (what: string): Fault =>
  new Fault("TYPE_MISMATCH", `the host gave ${what}`, {
    hint: "give null, a boolean, a number, a string, an array or a plain object",
  });

/** Of an object it takes the own enumerable properties. `undefined` is nil, and a lone surrogate becomes U+FFFD. */
export function fromHost(root: unknown, maxOutput = DEFAULT_LIMITS.maxOutput): Value {
  const budget = { maxOutput };
  // Shared parts are copied once. Null marks a part that is still being copied.
  const copies = new Map<unknown, Value>();

  function copyText(text: string): string {
    checkSize(text.length, budget);
    return text.replace(/\p{Cs}/gu, "\ufffd");
  }

  function copy(value: unknown, depth: number): Value {
    if (value === undefined || value === null) return null;
    if (typeof value === "number" || typeof value === "boolean") return value;
    if (typeof value === "string") return copyText(value);
    if (typeof value === "bigint" && Number.isSafeInteger(Number(value))) return Number(value);
    const kind = Object.prototype.toString.call(value).slice(8, -1);
    if (kind !== "Array" && kind !== "Object") throw refusal(`a value of type ${copyText(kind)}`);

    const known = copies.get(value);
    if (known === null) throw refusal("a value that contains itself");
    if (known) return known;
    checkDepth(depth);
    copies.set(value, null);
    let result: List | Dict;
    if (Array.isArray(value)) {
      result = new List([]);
      for (let index = 0; index < value.length; index++) {
        const member = copy(value[index], depth + 1);
        result.items.push(member);
        result.add(member);
        checkSize(result.size, budget);
      }
    } else {
      const first = ROWS.get(value);
      const entries = new Map<string, Value>(first === undefined ? [] : [[first, null]]);
      for (const [key, item] of Object.entries(value)) entries.set(copyText(key), copy(item, depth + 1));
      result = new (first === undefined ? Dict : Row)(entries);
    }
    copies.set(value, checkCollection(result, budget));
    return result;
  }

  try {
    return copy(root, 1);
  } catch (cause) {
    throw cause instanceof Fault ? cause : new Fault("HOST_ERROR", "reading a value of the host failed", { cause });
  }
}

/**
 * A domain value becomes its label, or its number when it has none. A reference becomes its name. A row becomes an
 * object, which is a row again if the host gives it back.
 */
export function toHost(value: Value): PlainData {
  if (value instanceof List) return value.items.map(toHost);
  if (value instanceof Dict) {
    const object = Object.fromEntries(Array.from(value.entries, ([key, item]) => [key, toHost(item)]));
    if (value instanceof Row) ROWS.set(object, [...value.entries.keys()][0]);
    return object;
  }
  if (value instanceof DomainValue) return labelOf(value) ?? value.number;
  return value instanceof Reference ? value.name : value;
}

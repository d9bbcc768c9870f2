/** Values as text: as Go prints them, and as JSON. */
import type { Context } from "../context.js";
import { Fault } from "../fault.js";
import { fromHost } from "../host-values.js";
import { ranks } from "../operators.js";
import { TextBuilder } from "../sizes.js";
import { type Dict, List, type Value } from "../values.js";
import { asMap, ENTRY_COST, expected, invalid } from "./define.js";
import { kindOf, Opaque } from "./objects.js";

export function compareStrings(left: string, right: string, context: Context): number {
  const [leftRank, rightRank] = ranks(left, right, context);
  return leftRank - rightRank;
}

interface Notation {
  scalar(value: Value): string;
  key(key: string): string;
  separator: string;
  mapBrackets: [string, string];
  sortsKeys: boolean;
}

function write(root: Value, notation: Notation, context: Context): string {
  const builder = new TextBuilder(context);
  const keysOf = ({ entries }: Dict) =>
    notation.sortsKeys ? [...entries.keys()].sort((a, b) => compareStrings(a, b, context)) : [...entries.keys()];
  const add = (value: Value): void => {
    context.charge(ENTRY_COST);
    if (value instanceof List) {
      builder.add("[");
      value.items.forEach((item, index) => {
        if (index > 0) builder.add(notation.separator);
        add(item);
      });
      builder.add("]");
    } else if (kindOf(value) === "map") {
      const map = asMap(value);
      builder.add(notation.mapBrackets[0]);
      keysOf(map).forEach((key, index) => {
        builder.add(`${index > 0 ? notation.separator : ""}${notation.key(key)}:`);
        add(map.entries.get(key) ?? null);
      });
      builder.add(notation.mapBrackets[1]);
    } else builder.add(notation.scalar(value));
  };
  add(root);
  return builder.finish();
}

function goScalar(value: Value): string {
  if (typeof value === "object") return value === null ? "<nil>" : "<func>";
  return typeof value === "number"
    ? String(value)
        .replace(/^Infinity/, "+Inf")
        .replace("Infinity", "Inf")
    : `${value}`;
}

function jsonScalar(value: Value): string {
  const isData = typeof value === "number" ? Number.isFinite(value) : kindOf(value) !== "func";
  if (isData) return JSON.stringify(value);
  throw expected("a value that JSON can hold", value);
}

const GO: Notation = { scalar: goScalar, key: String, separator: " ", mapBrackets: ["map[", "]"], sortsKeys: true };

const JSON_NOTATION: Notation = {
  scalar: jsonScalar,
  key: JSON.stringify,
  separator: ",",
  mapBrackets: ["{", "}"],
  sortsKeys: false,
};

const FINGERPRINT: Notation = {
  ...JSON_NOTATION,
  scalar(value) {
    if (value instanceof Opaque && value.identity) return `<${JSON.stringify(value.identity)}>`;
    return typeof value === "string" ? JSON.stringify(value) : goScalar(value);
  },
  sortsKeys: true,
};

/** As Go's `%v` prints it. */
export const show = (value: Value, context: Context): string =>
  typeof value === "object" ? write(value, GO, context) : goScalar(value);

export const toJson = (value: Value, sortsKeys: boolean, context: Context): string =>
  write(value, { ...JSON_NOTATION, sortsKeys }, context);

/** Text that is the same for just those values that are equal. */
export const fingerprint = (value: Value, context: Context): string => write(value, FINGERPRINT, context);

/** The key of a map. Only a scalar can be one. */
export function keyOf(value: Value, context: Context): string {
  if (typeof value === "object") throw expected("a string or a number as the key", value);
  const key = goScalar(value);
  context.charge(key.length);
  return key;
}

export function fromJson(text: string, context: Context): Value {
  context.charge(text.length * ENTRY_COST);
  try {
    return fromHost(JSON.parse(text), context.maxOutput);
  } catch (error) {
    throw error instanceof Fault ? error : invalid("this text is not valid JSON");
  }
}

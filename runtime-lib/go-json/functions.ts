/** The functions that an author may call with plain arguments. */
import type { Builtin, Context } from "../context.js";
import { List, type Value } from "../values.js";
import { DATE_FUNCTIONS } from "./dates.js";
import { asEntries, asString, borrowing, characterCount, expected, type Functions, quick } from "./define.js";
import { LIST_FUNCTIONS } from "./lists.js";
import { MAP_FUNCTIONS } from "./maps.js";
import { NUMBER_FUNCTIONS, OTHER_NUMBER_FUNCTIONS } from "./numbers.js";
import { kindOf } from "./objects.js";
import { equals, isTruthy } from "./operators.js";
import { PATH_FUNCTIONS } from "./paths.js";
import { STRING_FUNCTIONS } from "./strings.js";
import { fromJson, show, toJson } from "./text.js";
import { VALIDATE_FUNCTIONS } from "./validate.js";

function lengthOf(value: Value, context: Context): number {
  if (value instanceof List) return value.items.length;
  if (kindOf(value) === "map") return asEntries(value).size;
  if (typeof value !== "string") throw expected("a string, a list or a map", value);
  context.charge(value.length);
  return characterCount(value);
}

const unary = (run: (value: Value, context: Context) => Value): Builtin =>
  quick(1, 1, ([value], context) => run(value, context));

export const FUNCTIONS: Functions = {
  ...NUMBER_FUNCTIONS,
  ...OTHER_NUMBER_FUNCTIONS,
  ...STRING_FUNCTIONS,
  ...LIST_FUNCTIONS,
  ...MAP_FUNCTIONS,
  ...DATE_FUNCTIONS,
  ...PATH_FUNCTIONS,
  ...VALIDATE_FUNCTIONS,
  len: borrowing(unary(lengthOf)),
  type: unary((value) => (typeof value === "number" ? (Number.isInteger(value) ? "int" : "float") : kindOf(value))),
  string: unary(show),
  bool: unary(isTruthy),
  isNil: unary((value) => value === null),
  isEmpty: unary((value) => typeof value !== "number" && typeof value !== "boolean" && !isTruthy(value)),
  identity: unary((value) => value),
  deepClone: unary((value) => value),
  deepEqual: quick(2, 2, ([left, right], context) => equals(left, right, context)),
  toJSON: unary((value, context) => toJson(value, true, context)),
  fromJSON: unary((text, context) => fromJson(asString(text), context)),
};

/** The functions that need large packages. They are listed apart so that the compiler need not load those. */
export const HEAVY_ARITIES = {
  matches: [2, 2],
  strMatches: [2, 2],
  "regex.match": [2, 2],
  "regex.find": [2, 2],
  "regex.findAll": [2, 2],
  "regex.replace": [3, 3],
  "crypto.md5": [1, 1],
  "crypto.sha256": [1, 1],
  "crypto.sha512": [1, 1],
  "crypto.hmac": [2, 3],
  "crypto.uuid": [0, 0],
} satisfies Record<string, Builtin["arity"]>;

/** KRL's infix and prefix operators, and the reading and changing of members. */
import { asNumber, type Functions, quick } from "../go-json/define.js";
import { equals } from "../go-json/operators.js";
import { Dict, List } from "../values.js";
import { isTrue, toData, toText } from "./values.js";

export const OPERATORS: Functions = {
  truth: quick(1, 1, ([value]) => isTrue(value)),
  data: quick(1, 1, ([value], context) => toData(value, context)),
  text: quick(1, Infinity, (parts) => parts.map(toText).join("")),
  "+": quick(2, 2, ([a, b]) => (typeof a === "number" && typeof b === "number" ? a + b : toText(a) + toText(b))),
  "==": quick(2, 2, ([a, b], context) => equals(a, b, context)),
  ">": quick(2, 2, ([a, b]) => asNumber(a) > asNumber(b)),
  "op.get": quick(2, 2, ([whole, key]) =>
    whole instanceof Dict ? (whole.entries.get(toText(key)) ?? null) : whole instanceof List ? whole.items[0] : null,
  ),
};

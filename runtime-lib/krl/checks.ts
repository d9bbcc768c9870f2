/** go-json's checks of arguments, worded for KRL, whose word for nothing is "null". */
import { Fault } from "../fault.js";
import * as goJson from "../go-json/define.js";
import type { Value } from "../values.js";

export const describeValue = (value: Value): string => (value === null ? "null" : goJson.describeValue(value));

export const expected = (what: string, found: Value): Fault =>
  new Fault("TYPE_MISMATCH", `expected ${what}, but found ${describeValue(found)}`);

const refusingNull =
  <Checked>(what: string, check: (value: Value) => Checked) =>
  (value: Value): Checked => {
    if (value === null) throw expected(what, value);
    return check(value);
  };

export const asString = refusingNull("a string", goJson.asString);
export const asItems = refusingNull("a list", goJson.asItems);
export const asEntries = refusingNull("a map", goJson.asEntries);

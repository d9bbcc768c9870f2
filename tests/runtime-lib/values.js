/** What the tests of the runtime library share. */
import fc from "fast-check";
import { BUILTINS } from "../../compiler/callables.js";
import { Fault } from "../../runtime-lib/fault.js";
import { Dict, DomainValue, List, Reference } from "../../runtime-lib/values.js";

/** It draws the highest number that it may, and adds up the work in `charged`. */
export function makeContext(maxOutput = 50_000_000) {
  const context = { maxOutput, charged: 0, below: (bound) => bound - 1, fraction: () => 0.5 };
  context.charge = (size) => {
    context.charged += size;
  };
  return context;
}

export const list = (...items) => new List(items);
export const map = (entries) => new Dict(new Map(Object.entries(entries)));

const COLOR = {
  name: "Color",
  ranges: [
    { low: 1, high: 1, label: "red" },
    { low: 2, high: 4, label: "green" },
  ],
};
export const color = (number) => new DomainValue(COLOR, number);

/** The result, or the fault itself. Any other exception fails the test. */
export function attempt(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof Fault) return error;
    throw error;
  }
}

/** The result, or the code of the fault. */
export function outcome(action) {
  const result = attempt(action);
  return result instanceof Fault ? result.code : result;
}

export const callWithin = (maxOutput, name, ...args) =>
  outcome(() => BUILTINS.get(name).run(args, makeContext(maxOutput)));

export const call = (name, ...args) => callWithin(undefined, name, ...args);

/** Pieces that the rules of some filter care about. */
export const anyText = fc
  .array(
    fc.constantFrom(
      ..."aeiouyhsxnrtfUAHFSY18,- .'\n$&`Σßİé好😀𐐨\u0301\u200d",
      ...["ly", "man", "one", "hour", "go", "child", "uni", "re", "000", "k".repeat(31)],
    ),
    { maxLength: 7 },
  )
  .map((pieces) => pieces.join(""));

export const anyValue = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, false, "", "3", "1e999", 2 ** 53, color(1), color(9), new Reference("cat")),
    fc.integer({ min: -2, max: 3 }),
    fc.double(),
    anyText,
    fc.array(tie("value"), { maxLength: 3 }).map((items) => new List(items)),
    fc.dictionary(fc.constantFrom("0", "1", "k"), tie("value")).map(map),
  ),
})).value;

/** Lowers calls of the functions for numbers and text. compiler/library/ defines most of them. */
import type { Node } from "../genson/nodes.js";
import type { Site } from "../source.js";
import { builtin, choice, constant, NOTHING, sequence, text } from "../tree/build.js";
import type { Expression, Step } from "../tree/nodes.js";
import type { Lowering } from "./lowering.js";
import { rowIndex, uniqueInt } from "./records/keys.js";
import { after, allOf, anyOf, capture, when } from "./shapes.js";

const print = (value: Expression, at: Site): Step => ({ kind: "print", value, at });

const filtered = (name: string, value: Expression, at: Site): Step => ({
  kind: "filter",
  name,
  args: [],
  body: print(value, at),
  at,
});

/** Whether a text starts and ends as a number does. `grouped` may have put anything between its digits. */
function isNumeral(count: Expression): Expression {
  const has = (marks: string, ...range: number[]) =>
    builtin("contains", [constant(marks), builtin("slice", [count, ...range.map(constant)])]);
  return allOf([builtin("!=", [count, constant("")]), has("-+.0123456789", 0, 1), has("0123456789", -1)]);
}

/** It is written out where it stands, so that the noun and the count each fold on their own pick. */
function quantity(lowering: Lowering, args: Expression[], at: Site): Expression {
  const steps: Step[] = [];
  const [noun, count] = args.map((argument) => lowering.keep(argument, steps));
  const need = constant("quantity needs the noun first and then a number");
  const refusal: Step = { kind: "evaluate", value: builtin("refuse", [need, count], at) };
  const asNumber: Step = { kind: "evaluate", value: builtin("*", [count, constant(1)], at) };
  steps.push(when(builtin("isText", [count]), when(isNumeral(count), NOTHING, refusal), asNumber));
  // A count such as "1.00" equals neither, and takes the plural.
  const isOne = anyOf([1, -1].map((one) => builtin("==", [count, constant(one)])));
  const phrase = [print(count, at), text(" "), when(isOne, print(noun, at), filtered("plural", noun, at))];
  return after(steps, { ...capture(sequence(phrase), false), at });
}

/** One choice for each digit, which the optimiser fuses into a few tables. */
function uuid(at: Site): Step {
  const among = (digits: string) =>
    choice(
      [...digits].map((digit) => ({ weight: 1, body: text(digit) })),
      at,
    );
  const drawn: Record<string, Step> = { x: among("0123456789abcdef"), y: among("89ab") };
  return sequence([..."xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx"].map((mark) => drawn[mark] ?? text(mark)));
}

/** A call of a member of `NEW_FUNCTIONS`, as a function or as a filter. The arguments are values, and as many as it takes. */
export function lowerFunction(lowering: Lowering, name: string, args: Expression[], node: Node): Expression {
  const at = lowering.site(node);
  if (name === "quantity") return quantity(lowering, args, at);
  if (name === "row") return rowIndex(lowering, at);
  if (name === "unique_int") return uniqueInt(lowering, args, node);
  if (name === "uuid") return { ...capture(uuid(at), false), at };
  if (name === "present") return { ...capture(filtered("english_present", args[0], at), false), at };
  return builtin(name, args, at);
}

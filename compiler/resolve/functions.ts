/** Lowers calls of the functions for numbers, text and drawn values. compiler/library/ defines most of them. */

import type { Value } from "../../runtime-lib/values.js";
import type { Node } from "../genson/nodes.js";
import { evaluate } from "../library/evaluate.js";
import { atCompileTime } from "../passes/compile-time.js";
import type { Site } from "../source.js";
import { builtin, choice, constant, NOTHING, sequence, text } from "../tree/build.js";
import type { Expression, Step } from "../tree/nodes.js";
import { constantValue } from "./constant-arguments.js";
import { drawnText, UUID_PATTERN } from "./drawn-text.js";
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

/** The values of a call's arguments, where they are constants. A call through a variable has none. */
function constantsOf({ facts }: Lowering, node: Node): (Value | undefined)[] {
  const application = facts.applications.get(node);
  return application?.callee.kind === "library" ? application.args.map((each) => constantValue(facts, each)) : [];
}

function pattern(lowering: Lowering, source: Value | undefined, given: Expression, at: Site): Expression {
  if (typeof source === "string") return { ...capture(drawnText(lowering, source, at), false), at };
  return builtin("refuse", [constant("pattern needs constant text, and no variable of its name in sight"), given], at);
}

/** Up to so many ranks, `zipf` is a choice. That is one draw, and its ways can be counted. */
const MOST_LISTED_RANKS = 1000;

function listedZipf([n, s]: (Value | undefined)[], at: Site): Expression | undefined {
  if (typeof n !== "number" || typeof s !== "number" || n > MOST_LISTED_RANKS) return undefined;
  const options = Array.from({ length: n }, (_, i) => ({
    weight: atCompileTime((context) => evaluate("pow", [i + 1, -s], context)) as number,
    body: text(`${i + 1}`),
  }));
  return { ...capture(choice(options, at), true), at };
}

/** A call of a member of `NEW_FUNCTIONS`, as a function or as a filter. The arguments are values, and as many as it takes. */
export function lowerFunction(lowering: Lowering, name: string, args: Expression[], node: Node): Expression {
  const at = lowering.site(node);
  if (name === "quantity") return quantity(lowering, args, at);
  if (name === "row") return rowIndex(lowering, at);
  if (name === "unique_int") return uniqueInt(lowering, args, node);
  if (name === "uuid") return { ...capture(drawnText(lowering, UUID_PATTERN, at), false), at };
  if (name === "pattern") return pattern(lowering, constantsOf(lowering, node)[0], args[0], at);
  if (name === "zipf") return listedZipf(constantsOf(lowering, node), at) ?? builtin(name, args, at);
  if (name === "present") return { ...capture(filtered("english_present", args[0], at), false), at };
  return builtin(name, args, at);
}

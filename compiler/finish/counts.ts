/** The least that the count of a repetition may be, where drawing it is a choice among numbers and nothing more. */
import { fromGenerated } from "../../runtime-lib/printing.js";
import { List, type Value } from "../../runtime-lib/values.js";
import type { Expression, Step } from "../tree/nodes.js";

const numberIn = (given?: Expression): number | undefined =>
  given?.kind === "constant" && typeof given.value === "number" ? given.value : undefined;

function least(values: (Value | undefined)[]): number | undefined {
  if (values.length === 0 || !values.every((value) => typeof value === "number")) return undefined;
  return values.reduce((one, other) => Math.min(one, other));
}

/** For `#(0|1|2)`, and for a generator with such options. */
function leastPrinted(step: Step, mayCall: boolean): number | undefined {
  if (step.kind === "span") return leastPrinted(step.body, mayCall);
  if (step.kind === "call")
    return mayCall && step.args.length === 0 ? leastPrinted(step.routine.body, false) : undefined;
  if (step.kind !== "choice") return undefined;
  return least(step.options.map(({ body }) => (body.kind === "text" ? fromGenerated(body.text) : undefined)));
}

export function leastOf(count: Expression): number | undefined {
  if (count.kind === "capture") return leastPrinted(count.body, true);
  if (count.kind !== "builtin") return numberIn(count);
  const [first] = count.args;
  if (count.name === "choose") {
    if (first.kind === "builtin" && first.name === "list") return least(first.args.map(numberIn));
    return first.kind === "constant" && first.value instanceof List ? least(first.value.items) : undefined;
  }
  const [low, high] = count.name === "randint" ? count.args.map(numberIn) : [];
  return low !== undefined && high !== undefined && low <= high ? Math.ceil(low) : undefined;
}

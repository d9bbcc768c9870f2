/** Lowers repetitions and delegates. */
import type { Delegate, Repetition } from "../genson/nodes.js";
import { assign, builtin, constant, NOTHING, read, sequence } from "../tree/build.js";
import type { Expression, Step, Variable } from "../tree/nodes.js";
import { known, type Loop } from "./facts.js";
import type { Lowering } from "./lowering.js";
import { when } from "./shapes.js";
import { step } from "./steps.js";
import { isOnly, NUM } from "./types.js";
import { value } from "./values.js";

/** The variable that counts the passes of a loop, or else of whichever repetition is running. */
export function loopIndex(lowering: Lowering, loop: Loop | undefined): Variable {
  return loop ? lowering.once("index", loop, () => lowering.temporary()) : (lowering.index as Variable);
}

/** `own` runs in place of the loop's own value. */
export function lowerLoop(lowering: Lowering, loop: Loop, own?: Step): Step {
  const index = loopIndex(lowering, loop);
  const lower = (begin: Step) =>
    loop.type === "repetition"
      ? repetition(lowering, loop, index, begin, own)
      : delegate(lowering, loop, index, begin, own);
  const shared = known(lowering.facts.regions, loop).readsIndex && lowering.index;
  if (!shared) return lower(NOTHING);
  const steps: Step[] = [];
  const outer = lowering.keep(read(shared), steps);
  return sequence([...steps, lower(assign(shared, read(index))), assign(shared, outer)]);
}

const unlessFirst = (index: Variable, separator: Step): Step =>
  when(builtin(">", [read(index), constant(1)]), separator);

/** `begin` runs at the start of each pass. */
function repetition(lowering: Lowering, node: Repetition, index: Variable, begin: Step, own?: Step): Step {
  const { times, separator, lastSeparator } = node;
  const at = lowering.site(node);
  const steps: Step[] = [];
  let count: Expression = typeof times === "number" ? constant(Math.floor(times)) : value(lowering, times);
  let between = separator ? step(lowering, separator) : NOTHING;
  if (lastSeparator) {
    if (typeof times !== "number") count = lowering.keep(builtin("floor", [count], at), steps);
    between = when(builtin("<", [read(index), count]), between, step(lowering, lastSeparator));
  }
  const body = [
    begin,
    separator || lastSeparator ? unlessFirst(index, between) : NOTHING,
    own ?? step(lowering, node.value),
  ];
  return sequence([...steps, { kind: "repeat", count, index, body: sequence(body), at }]);
}

function delegate(lowering: Lowering, node: Delegate, index: Variable, begin: Step, own?: Step): Step {
  const at = lowering.site(node);
  const label = Symbol("delegate");
  const given = value(lowering, node.weight);
  const weight = isOnly(lowering.types.of(node.weight), NUM) ? given : builtin("weight", [given], at);
  const pass = sequence([
    assign(index, builtin("+", [read(index), constant(1)])),
    begin,
    when(builtin("<=", [read(index), weight]), NOTHING, { kind: "exit", label }),
    node.separator ? unlessFirst(index, step(lowering, node.separator)) : NOTHING,
    own ?? step(lowering, node.value),
  ]);
  return sequence([assign(index, constant(0)), { kind: "block", label, body: { kind: "loop", body: pass, at } }]);
}

/**
 * Turns a change down a path into changes of one level each, which both engines make without leaving memory.
 *
 *   #{hero.stats.hp = 3}  →  #{stats = hero.stats; stats.hp = 3; hero.stats = stats}
 */
import { assign, builtin, read, sequence } from "../tree/build.js";
import type { Expression, Step, StepOf, Variable } from "../tree/nodes.js";
import type { Pass } from "./pass.js";

const LONGEST_PATH = 4;

/** The keys that an update of one level has. */
const ownKeys = ({ name }: StepOf<"update">): number => Number(name === "set");

function split(update: StepOf<"update">, temporary: () => Variable): Step[] {
  if (update.path.length <= ownKeys(update)) return [update];
  const { variable, at } = update;
  const [key, ...path] = update.path;
  const inner = temporary();
  return [
    assign(inner, builtin("index", [read(variable), key], at)),
    ...split({ ...update, variable: inner, path }, temporary),
    { ...update, name: "set", path: [key], args: [read(inner)] },
  ];
}

export const splitUpdates: Pass = () => (node, _heat, routine) => {
  if (node.kind !== "update" || node.path.length <= ownKeys(node) || node.path.length > LONGEST_PATH) return node;
  // What lasts is no value in memory, and would gain nothing.
  if (node.variable.lifetime === "sampler") return node;
  const temporary = (): Variable => {
    const variable: Variable = { name: "", lifetime: "local" };
    // A recursive routine saves its locals.
    routine.locals.push(variable);
    return variable;
  };
  // The keys and the argument are worked out once, in order, before the variable is read.
  const steps: Step[] = [];
  const keep = (value: Expression): Expression => {
    if (value.kind === "constant") return value;
    const kept = temporary();
    steps.push(assign(kept, value));
    return read(kept);
  };
  const update = { ...node, path: node.path.map(keep), args: node.args.map(keep) };
  return sequence([...steps, ...split(update, temporary)]);
};

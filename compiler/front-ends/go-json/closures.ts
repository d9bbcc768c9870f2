import type { Node } from "../../genson/nodes.js";
import { escapeName } from "../../genson/path.js";
import type { Binding } from "./body.js";
import type { Code, Operand } from "./code.js";
import type { Unit } from "./unit.js";

export interface ClosureParts {
  /** What messages call it. */
  name: string;
  /** The closure itself, then its captures. */
  hidden: Binding[];
  bindings: Binding[];
  value: Node;
  /** Further entries of the signature. */
  traits?: [string, Operand][];
}

/** Declares the function of a lambda or a method, and gives the signature by which the library knows it. */
export function closureOf(unit: Unit, code: Code, { name, hidden, bindings, value, traits = [] }: ClosureParts): Node {
  const { loc } = code;
  const unique = `${name} ${unit.functions.length}`;
  const params = [...hidden, ...bindings].map(({ variable }) => ({ name: `$${variable}`, loc }));
  unit.functions.push({ type: "function", name: unique, role: "closure", params, value, loc });
  return code.map([
    ["code", code.invoke("code", escapeName(unique), [])],
    ["name", name],
    ["params", code.list(bindings.map((binding) => binding.name))],
    ...traits,
  ]);
}

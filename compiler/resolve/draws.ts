/** Hands a draw whose names are bound to the lowering of tables. */
import type { Loc } from "../genson/nodes.js";
import type { Expression, Step } from "../tree/nodes.js";
import type { Drawing } from "./facts.js";
import type { Lowering } from "./lowering.js";

export function drawValue(_lowering: Lowering, { table }: Drawing, _node: { loc: Loc }): Expression {
  throw new Error(`the table ${table.name} has no lowering`);
}

export const drawStep = (lowering: Lowering, drawing: Drawing, node: { loc: Loc }): Step => ({
  kind: "print",
  value: drawValue(lowering, drawing, node),
  at: lowering.site(node),
});

/** `available(metal)`. */
export function drawableRows(_lowering: Lowering, { table }: Drawing, _node: { loc: Loc }): Expression {
  throw new Error(`the table ${table.name} has no lowering`);
}

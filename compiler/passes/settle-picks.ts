/**
 * Draws straight from a column that is the only use of its pick, so that no index is needed and a table can fuse.
 *
 *   i = randint(0, 1); #[["oxen", "cats"][i]]  →  (oxen | cats)
 */
import { fromGenerated, printNumber } from "../../runtime-lib/printing.js";
import type { Value } from "../../runtime-lib/values.js";
import { after, builtin, constant, itemsOf, NOTHING, sequence } from "../tree/build.js";
import { type Column, columnOf, startOfCount, stringsOf } from "../tree/columns.js";
import type { Expression, Routine, Step, Variable } from "../tree/nodes.js";
import { eachNode } from "../tree/walk.js";
import type { Pass } from "./pass.js";
import { PICKS, type Pick, tableOf } from "./picks.js";

const survivesPrinting = (value: Value): value is number =>
  typeof value === "number" && Object.is(fromGenerated(printNumber(value)), value);

/** One expression that makes the pick's decision and gives the column's member. */
function drawFrom({ index, list }: Column): Expression | undefined {
  const pick = PICKS.get(index) as Pick;
  if (list === pick.list) return pick.original;
  const low = pick.options ? undefined : startOfCount(list);
  if (low !== undefined) return builtin("randint", [constant(low), constant(low + list.items.length - 1)]);
  const strings = stringsOf(list);
  const texts = strings ?? (list.items.every(survivesPrinting) ? list.items.map(printNumber) : undefined);
  if (texts) return { kind: "capture", body: tableOf(pick, texts), numeric: !strings };
  return pick.options ? undefined : builtin("choose", [constant(list)]);
}

export const settlePicks: Pass = ({ routines }) => {
  const reads = new Map<Variable, number>();
  for (const { body } of routines) {
    eachNode(body, (node) => {
      if (node.kind === "read" && node.variable.below) reads.set(node.variable, (reads.get(node.variable) ?? 0) + 1);
    });
  }

  /** A draw cannot pass anything that may draw or fail, since a trace expects the decisions in order. */
  const settle = (before: Step | undefined, value: Expression, routine: Routine): Expression | undefined => {
    const found = columnOf(value);
    if (before?.kind !== "assign" || before.variable !== found?.index || reads.get(found.index) !== 1) return undefined;
    const drawn = drawFrom(found);
    if (drawn && routine.recursive) routine.locals = routine.locals.filter((local) => local !== found.index);
    return drawn;
  };

  return (node, _, routine) => {
    if (node.kind === "after") {
      const items = itemsOf(node.step);
      const drawn = settle(items.at(-1), node.value, routine);
      return drawn ? after(items.slice(0, -1), drawn) : node;
    }
    if (node.kind !== "sequence") return node;
    let { items } = node;
    for (const [i, item] of node.items.entries()) {
      if (item.kind !== "print" && item.kind !== "assign") continue;
      const drawn = settle(items[i - 1], item.value, routine);
      if (!drawn) continue;
      if (items === node.items) items = [...items];
      items[i - 1] = NOTHING;
      items[i] = item.kind === "print" ? printDrawn(item.value, drawn) : { ...item, value: drawn };
    }
    return items === node.items ? node : sequence(items);
  };
};

function printDrawn(value: Expression, drawn: Expression): Step {
  if (drawn.kind === "capture") return drawn.body;
  const { index, list } = columnOf(value) as Column;
  const texts = stringsOf(list);
  return texts ? tableOf(PICKS.get(index) as Pick, texts) : { kind: "print", value: drawn };
}

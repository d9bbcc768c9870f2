/** Columns run in order, so `$total = price * 2` above `$price` works on nil. */
import { walk } from "../../genson/walk.js";
import type { Facts } from "../facts.js";
import type { ColumnLine } from "./column-values.js";

export function warnOfEarlyReads(facts: Facts, { variable, value }: ColumnLine): void {
  walk(value, (node) => {
    const meaning = node.type === "ref" ? facts.meanings.get(node) : undefined;
    const read = meaning?.kind === "variable" ? meaning.variable : undefined;
    if (read?.owner !== variable.owner || !read.declaration?.value || read.declaration.once) return;
    const order = [...variable.owner.variables.values()];
    if (order.indexOf(read) <= order.indexOf(variable)) return;
    const message = `$${read.name} has no value yet, since columns are made from the top down`;
    const hint = `move its line above that of $${variable.name}`;
    facts.reporter(variable.owner).warning("USED_BEFORE_SET", message, node.loc, hint);
  });
}

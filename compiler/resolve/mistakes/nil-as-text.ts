/** A column that is sometimes nil puts "None" into the text that is made of it, and `#(a|nil)` is never nil. */
import { FILTERS } from "../../callables.js";
import type { AnyNode, Node } from "../../genson/nodes.js";
import { walk } from "../../genson/walk.js";
import type { Facts } from "../facts.js";
import { resultOfLibrary, STR } from "../types.js";
import { type ColumnLine, lineReadBy, plainOptions } from "./column-values.js";
import type { RecordReads } from "./record-reads.js";

/** These write nil as JSON does, take it for 0, or refuse it. */
const NOT_PRINTING = new Set(
  "json fixed grouped words ordinal roman chinese date timestamp add_days add_seconds format_date".split(" "),
);

const hasNilBranch = (node: Node): boolean =>
  node.type === "literal"
    ? node.value === null
    : node.type === "expression" && node.op === "?:" && [node.then, node.else].some(hasNilBranch);

/** A condition may be what keeps nil away, even one on another column. */
const isConditional = (node: AnyNode): boolean =>
  node.type === "if" ||
  node.type === "roulette" ||
  (node.type === "expression" && (node.op === "?:" || node.op === "and" || node.op === "or"));

function printedParts(facts: Facts, reads: RecordReads, node: AnyNode): Node[] {
  if (node.type === "sequence") return node.items;
  if (node.type === "expression" && node.op === "+")
    return reads.of(node)?.kind === "str" ? [node.left, node.right] : [];
  const { callee, args = [] } = facts.applications.get(node as Node) ?? {};
  if (callee?.kind !== "builtin" && callee?.kind !== "library") return [];
  const { name } = callee;
  const prints = name === "str" || FILTERS.has(name) || (resultOfLibrary(name) === STR && !NOT_PRINTING.has(name));
  return prints ? args.slice(0, 1) : [];
}

export function warnOfNilAsText(facts: Facts, reads: RecordReads, { variable, value }: ColumnLine): void {
  const reporter = facts.reporter(variable.owner);
  if (!variable.declaration?.varType && plainOptions(facts, value).includes("nil")) {
    const hint = 'write random() < 0.1 ? nil : …, or declare the column ": str" if the word is meant';
    reporter.warning("NIL_AS_TEXT", 'an option is text, so this gives the word "nil"', value.loc, hint);
  }
  walk(value, (node) => {
    if (isConditional(node)) return false;
    for (const part of printedParts(facts, reads, node)) {
      const line = lineReadBy(facts, reads, part.type === "expression" && part.op === "hold" ? part.left : part);
      if (!line || !hasNilBranch(line.value)) continue;
      const { name } = line.variable;
      const hint = `write (${name} else "") to leave it out, or ${name} == nil ? nil : … to stay nil`;
      reporter.warning("NIL_AS_TEXT", `$${name} may be nil, which is "None" in text`, part.loc, hint);
    }
    return true;
  });
}

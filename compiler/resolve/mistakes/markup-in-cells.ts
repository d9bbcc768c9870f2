/** A table's cell is literal text, so `Hello, $name` in it prints as it is written. */
import { checkpoint } from "../../checkpoint.js";
import { IN_TEXT } from "../../genson/boundary.js";
import { longestName, tableOf } from "../../genson/lookup.js";
import type { Table } from "../../genson/nodes.js";
import type { Scope } from "../../genson/scope.js";
import type { Facts, Unit } from "../facts.js";

/** An inline choice, or a sigil and the run that a name may start. */
const MARKUP =
  /(?<!\\)(?:#\([^()|\n]{0,80}\|[^()\n]{0,200}\)|(?<sigil>#[[{]?|\$)(?<run>[\p{L}_][\p{L}\p{M}\p{N}_-]{0,80}))/gu;

/** Cells hold hashtags, colours and prices too, so a name counts only if it is visible from `scope`. */
function* markupIn(text: string, scope: Scope): Generator<{ markup: string; index: number }> {
  for (const { 0: written, index, groups: { sigil, run } = {} } of text.matchAll(MARKUP)) {
    checkpoint();
    const name = run && longestName(scope, run, sigil === "#" ? "generator" : "variable", (end) => IN_TEXT(run, end));
    if (!run) yield { markup: written, index };
    else if (name && name.path !== "i") yield { markup: sigil + run.slice(0, name.length), index };
  }
}

/** The cells that could hold markup, one to a line. */
const suspectsIn = ({ rows }: Table): string =>
  rows.flatMap((row) => row.filter((cell) => typeof cell === "string" && /[#$]/.test(cell))).join("\n");

const HINT = "put the markup in a generator that reads the cell, or in a #match on it";

const printsAsText = (markup: string): string => `a cell is literal text, so "${markup}" prints as it is written`;

/** Gives one warning for a table at most. A spreadsheet has no escapes, so its warning stands at the import, where it can be silenced. */
export function warnOfMarkupInCells({ tableNames, units }: Facts, { scopes, reporter }: Unit): void {
  for (const { node, owner } of tableNames.keys()) {
    const cells = owner.scopes === scopes && suspectsIn(node);
    if (!cells) continue;
    // Only the source shows what is escaped, and only the cells show what is no comment.
    for (const { markup, index } of markupIn(reporter.file.text.slice(node.loc.start, node.loc.end), owner)) {
      if (!cells.includes(markup.replaceAll("\\|", "|"))) continue;
      const start = node.loc.start + index;
      const hint = `${HINT}; "\\${markup[0]}" is a plain "${markup[0]}"`;
      reporter.warning("MARKUP_IN_CELL", printsAsText(markup), { start, end: start + markup.length }, hint);
      break;
    }
  }
  for (const binding of scopes.imports) {
    const table = tableOf(binding);
    if (!table || !tableNames.has(table)) continue;
    if (units.some((unit) => unit.scopes === table.owner.scopes && unit.format === "genlang")) continue;
    const [found] = markupIn(suspectsIn(table.node), binding.owner);
    if (found)
      reporter.warning("MARKUP_IN_CELL", `in ${binding.name}, ${printsAsText(found.markup)}`, binding.node.loc, HINT);
  }
}

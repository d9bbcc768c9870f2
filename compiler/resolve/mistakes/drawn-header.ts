/** A spreadsheet of one column has no header, so a first line that was meant as one is drawn with the others. */
import { tableOf } from "../../genson/lookup.js";
import { keysOf } from "../../genson/members.js";
import type { Node } from "../../genson/nodes.js";
import { normalName } from "../../genson/path.js";
import type { ImportBinding } from "../../genson/scope.js";
import { walk } from "../../genson/walk.js";
import type { Facts } from "../facts.js";

/** The first line, if it holds one word or a few, perhaps in quotes or among empty cells. */
const FIRST_CELL = /^[\s,;"]*([\p{L}\p{N}_][\p{L}\p{M}\p{N}_ -]{0,80}?)[ \t,;"]*[\r\n]/u;

export interface DrawnHeader {
  first: string;
  /** Whether the grammar reads that line as a column, as in `#it.name`. */
  isRead: boolean;
  message: string;
  hint: string;
}

function readsColumn({ name, owner }: ImportBinding, column: string): boolean {
  const isRef = (node: Node, to: string) => node.type === "ref" && normalName(node.to) === normalName(to);
  // A word list has no names in it, so there the column is left as text.
  const startsWithColumn = (node?: Node) =>
    node?.type === "text" &&
    node.text[0] === "." &&
    keysOf(node.text.slice(1).split(/[^\p{L}\p{M}\p{N}_-]/u, 1)[0]).some(({ key }) => key === normalName(column));
  let isRead = false;
  walk(owner.scopes.module, (node) => {
    if (node.type === "ref") isRead ||= isRef(node, `${name}.${column}`);
    if (node.type === "sequence")
      isRead ||= node.items.some((item, i) => isRef(item, name) && startsWithColumn(node.items[i + 1]));
    return !isRead;
  });
  return isRead;
}

/** What could be a header, in an imported spreadsheet of one column. */
export function drawnHeader(facts: Facts, binding: ImportBinding): DrawnHeader | undefined {
  const file = binding.module && facts.reporter(binding.module).file;
  if (!file || !/\.[ct]sv$/i.test(file.name) || tableOf(binding)) return undefined;
  const first = FIRST_CELL.exec(file.text)?.[1];
  if (!first) return undefined;
  const message = `a file with one column is a list with no header, so its first line, "${first}", is drawn too`;
  const hint = "remove that line, or name a second column to make the file a table";
  return { first, isRead: readsColumn(binding, first), message, hint };
}

export function warnOfDrawnHeader(facts: Facts, binding: ImportBinding): void {
  const header = drawnHeader(facts, binding);
  if (header?.isRead)
    facts.reporter(binding.owner).warning("AMBIGUOUS_TABLE", header.message, binding.loc, header.hint);
}

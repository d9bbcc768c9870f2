/** A draw such as `#metal(gender = "F")` whose fixed conditions no row meets, so that it always fails. */
import type { AnyNode, Draw } from "../../compiler/genson/nodes.js";
import { walk } from "../../compiler/genson/walk.js";
import { atCompileTime } from "../../compiler/passes/compile-time.js";
import { cached, type Drawing } from "../../compiler/resolve/facts.js";
import { printCell } from "../../compiler/resolve/table-rows.js";
import { Suggester } from "../../compiler/suggest.js";
import { print } from "../../runtime-lib/printing.js";
import type { Constants } from "./constants.js";
import type { Lint } from "./subject.js";

/** The conditions whose values are certain, each with the text that its cell must print as. */
const fixedConditions = ({ where }: Drawing, constants: Constants) =>
  where.flatMap(({ column, value }) => {
    const wanted = constants.of(value);
    const text = wanted === undefined ? undefined : atCompileTime((context) => print(wanted, context));
    return text === undefined ? [] : { column, text };
  });

/** The draws that no `else` stands after. One that has an `else` may be waiting for its rows. */
function unguardedDraws(root: AnyNode, draws: Draw[] = []): Draw[] {
  walk(root, (node) => {
    if (node.type === "draw") draws.push(node);
    if (node.type !== "expression" || node.op !== "else") return true;
    unguardedDraws(node.right, draws);
    return false;
  });
  return draws;
}

export const neverMatches: Lint = (subject) => {
  const { facts } = subject.analysis;
  if (facts.tableNames.size === 0) return;
  const suggester = new Suggester();
  const found = new Map<object, Map<string, Set<string>>>();
  /** What the rows of a table hold in these columns. Many draws may ask it of one long table. */
  const held = ({ table }: Drawing, columns: number[]): Set<string> =>
    cached(
      cached(found, table, () => new Map()),
      columns.join(),
      () => new Set(table.node.rows.map((row) => columns.map((column) => printCell(row[column])).join("\0"))),
    );
  for (const { scopes, reporter } of subject.grammars) {
    for (const node of unguardedDraws(scopes.module)) {
      const drawing = facts.meanings.get(node);
      if (drawing?.kind !== "table") continue;
      const fixed = fixedConditions(drawing, subject.constants);
      const columns = fixed.map(({ column }) => column);
      if (fixed.length === 0 || held(drawing, columns).has(fixed.map(({ text }) => text).join("\0"))) continue;
      const absent = fixed.find(({ column, text }) => !held(drawing, [column]).has(text));
      const shown = (absent ? [absent] : fixed).map(
        ({ column, text }) => `${drawing.table.node.columns[column]} = "${text}"`,
      );
      const near = absent && suggester.hint(absent.text, held(drawing, [absent.column]));
      const message = `no row of ${drawing.from.name} has ${shown.join(" and ")}, so this draw always fails`;
      subject.warning(
        "NEVER_MATCHES",
        message,
        reporter.file,
        node.loc,
        near ?? 'add such a row, or follow the draw with "else"',
      );
    }
  }
};

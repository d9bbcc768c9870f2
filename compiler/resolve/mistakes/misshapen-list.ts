/** Two ways to write a list of records that give another shape: `#*2{#ask, #answer}` and `[#system, #*2turn]`. */
import { walk } from "../../genson/walk.js";
import type { Facts } from "../facts.js";
import { PrintedRecords } from "../records/printed.js";
import type { ColumnLine } from "./column-values.js";
import type { RecordReads } from "./record-reads.js";

export function warnOfMisshapenLists(facts: Facts, reads: RecordReads, lines: ColumnLine[]): void {
  const withCommas = new PrintedRecords(facts, /^[\s,，、]*$/);
  for (const { variable, value } of lines) {
    const reporter = facts.reporter(variable.owner);
    const type = variable.declaration?.varType;
    walk(value, (node) => {
      const isValue = node === value || node.type === "repetition";
      if (isValue && type !== "str" && withCommas.asValue(node) && !facts.printed?.asValue(node)) {
        const hint = 'leave the commas out, as in #*2{#ask #answer}, or declare the column ": str"';
        reporter.warning("RECORD_AS_TEXT", "the commas make text of these records, and not a list", node.loc, hint);
        return false;
      }
      if (node.type !== "vec" || type?.startsWith("list(")) return node.type !== "sequence";
      const several = node.items.find((item) => (facts.printed?.asValue(item)?.most ?? 0) > 1);
      if (several && (node.items.length === 1 || node.items.some((item) => reads.rowOf(item)))) {
        const hint = node.items.length === 1 ? "leave the brackets out" : "join lists with +, as in [#first] + #*2more";
        reporter.warning(
          "NESTED_LIST",
          "this is a list already, so it becomes a list within a list",
          several.loc,
          hint,
        );
      }
      return true;
    });
  }
}

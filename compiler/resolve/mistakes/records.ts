/** The likely mistakes in records and dates. */
import type { Facts, Operation } from "../facts.js";
import { columnLines } from "./column-values.js";
import { warnOfEarlyReads } from "./early-read.js";
import { warnOfMisshapenLists } from "./misshapen-list.js";
import { warnOfNilAsText } from "./nil-as-text.js";
import { RecordReads } from "./record-reads.js";
import { warnOfRepeatedKeys } from "./repeated-key.js";
import { warnOfJoinedColumns, warnOfTextConditions } from "./text-column.js";

export function warnOfRecordMistakes(facts: Facts, operations: Operation[]): void {
  if (!facts.printed && facts.libraryCalls.length === 0) return;
  // The shapes of a faulty program are not to be trusted.
  if (facts.units.some(({ reporter }) => reporter.diagnostics.some(({ severity }) => severity === "error"))) return;
  const reads = new RecordReads(facts);
  const lines = columnLines(facts);
  warnOfJoinedColumns(facts, reads, operations);
  warnOfMisshapenLists(facts, reads, lines);
  for (const line of lines) {
    warnOfEarlyReads(facts, line);
    warnOfNilAsText(facts, reads, line);
    warnOfTextConditions(facts, reads, line);
    warnOfRepeatedKeys(facts, line);
  }
}

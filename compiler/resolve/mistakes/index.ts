/** Warns of what is valid, but almost surely not what its author meant. It runs once names and types are known. */
import type { Facts } from "../facts.js";
import type { Types } from "../types.js";
import { warnOfDrawnHeader } from "./drawn-header.js";
import { warnOfMarkupInCells } from "./markup-in-cells.js";
import { warnOfMixedAdditions } from "./mixed-addition.js";
import { warnOfPickedImport, warnOfPointlessPicks } from "./pointless-pick.js";
import { warnOfPrintedRows } from "./printed-row.js";
import { warnOfReadWeights } from "./read-weight.js";
import { warnOfRecordMistakes } from "./records.js";
import { RowTables } from "./row-tables.js";
import { warnOfShadowedVariables } from "./shadowed-variable.js";
import { warnOfTextColumns } from "./text-columns.js";
import { warnOfUnknownColumns } from "./unknown-column.js";
import { warnOfUnknownLabels } from "./unknown-label.js";
import { warnOfUnknownMembers } from "./unknown-member.js";
import { warnOfUnknownRecordMembers } from "./unknown-record-member.js";

export function warnOfMistakes(facts: Facts, types: Types): void {
  // The other formats are translated, so their authors wrote no such construct.
  const written = facts.units.filter(({ format }) => format === "genlang" || format === "genson");
  for (const { scopes } of written) {
    for (const binding of scopes.imports) {
      warnOfPickedImport(facts, binding);
      warnOfDrawnHeader(facts, binding);
    }
    for (const scope of scopes.all.values()) {
      warnOfShadowedVariables(facts, scope);
      warnOfPointlessPicks(facts, scope);
    }
  }
  const modules = new Set(written.map(({ scopes }) => scopes));
  const operations = facts.operations.filter(({ scope }) => modules.has(scope.scopes));
  warnOfUnknownLabels(facts, operations);
  warnOfMixedAdditions(facts, types, operations);
  warnOfUnknownMembers(facts, types, written);
  if (facts.printed) warnOfUnknownRecordMembers(facts, written);
  warnOfRecordMistakes(facts, operations);
  if (facts.tableNames.size === 0) return;
  warnOfUnknownColumns(facts, written);
  for (const unit of written) if (unit.format === "genlang") warnOfMarkupInCells(facts, unit);
  const rows = new RowTables(facts);
  warnOfPrintedRows(facts, written);
  warnOfTextColumns(facts, types, rows, written);
  warnOfReadWeights(facts, rows, written);
}

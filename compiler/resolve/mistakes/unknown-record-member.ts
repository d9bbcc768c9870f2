/** `c.emial` fails, and `$c.emial` prints a whole row and then ".emial", when `$c` holds a row of a record. */
import { keysOf } from "../../genson/members.js";
import type { Loc, Node } from "../../genson/nodes.js";
import { walk } from "../../genson/walk.js";
import { hintForColumn } from "../bind-draws.js";
import type { Facts, Unit } from "../facts.js";
import type { ShapeOf } from "../records/shape.js";
import { RecordReads } from "./record-reads.js";

const DOTTED_WORD = /^\.([\p{L}_][\p{L}\p{M}\p{N}_]*)/u;

class Checker {
  constructor(
    private readonly reads: RecordReads,
    private readonly unit: Unit,
  ) {}

  run(): void {
    walk(this.unit.scopes.module, (node) => {
      for (const { row, key, columns, loc } of this.reads.in(node))
        if (columns.length === 0) this.lacks(row, key, node.loc, loc !== undefined);
      if (node.type === "sequence" && this.unit.format === "genlang")
        for (let i = 1; i < node.items.length; i++) this.afterRow(node.items[i - 1], node.items[i]);
    });
  }

  private lacks(row: ShapeOf<"record">, key: string, loc: Loc, isText: boolean): void {
    const { reporter } = this.unit;
    const names = row.records.map(({ generator }) => generator?.name).join(" and ");
    const subject = row.records.length > 1 ? `the records ${names} have` : `the record ${names} has`;
    const outcome = isText ? `the whole row prints, and then ".${key}"` : "reading it fails";
    const hint =
      key.startsWith("_") && row.records.some(({ variables }) => variables.has(key))
        ? 'a name that starts with "_" is no column, and only its own record can read it'
        : hintForColumn(key, [...this.reads.columns(row).keys()]);
    reporter.warning("UNKNOWN_MEMBER", `${subject} no column "${key}", so ${outcome}`, loc, hint);
  }

  /** A dot that the scanner left as text, as in `#customer.emial` or `#order.buyer.email`. */
  private afterRow(before: Node, after: Node): void {
    const { reporter } = this.unit;
    const { text } = reporter.file;
    const isPlainDot = after.type === "text" && text[after.loc.start] === ".";
    const word = isPlainDot ? DOTTED_WORD.exec(after.text)?.[1] : undefined;
    const row = word && this.reads.rowOf(before);
    if (!row) return;
    const loc = { start: before.loc.start, end: after.loc.start + 1 + word.length };
    const columns = this.reads.columns(row);
    if (keysOf(word).some(({ key }) => columns.has(key))) {
      const message = `".${word}" is text here, so the whole row prints before it`;
      reporter.warning(
        "UNKNOWN_MEMBER",
        message,
        loc,
        'put the whole path within "#[…]", or write "\\." for a plain dot',
      );
    } else this.lacks(row, word, loc, true);
  }
}

export function warnOfUnknownRecordMembers(facts: Facts, units: Unit[]): void {
  // A faulty line may be the one that declares the column, and within a record an unknown one is already an error.
  if (facts.units.some(({ reporter }) => reporter.diagnostics.some(({ severity }) => severity === "error"))) return;
  const reads = new RecordReads(facts);
  for (const unit of units) new Checker(reads, unit).run();
}

/** Warns where a grammar takes a column of text for one of booleans or of numbers. */
import type { Node } from "../../genson/nodes.js";
import type { TableBinding } from "../../genson/scope.js";
import { type Stray, straysOf } from "../../genson/strays.js";
import { walk } from "../../genson/walk.js";
import type { Reporter } from "../../source.js";
import { cached, type Facts, type Unit } from "../facts.js";
import { BOOL, NUM, type Types } from "../types.js";
import { type Column, columnFinder } from "./columns-read.js";
import { type Operand, operandsOf } from "./operands.js";
import type { RowTables } from "./row-tables.js";

/** How a column of the words true and false spells each. */
interface Words {
  yes: string;
  no: string;
  /** Its cells are true or empty, so it works as a condition. */
  isTicked: boolean;
}

function wordsIn({ node: { rows } }: TableBinding, position: number): Words | undefined {
  if (!rows.every((row) => /^(?:true|false|)$/i.test(`${row[position]}`))) return undefined;
  const cells = rows.map((row) => `${row[position]}`);
  const [yes, no] = ["true", "false"].map((word) => cells.find((cell) => cell.toLowerCase() === word));
  return (yes ?? no) ? { yes: yes ?? "TRUE", no: no ?? "FALSE", isTicked: !no && cells.includes("") } : undefined;
}

const nameOf = ({ table, position }: Column): string => table.node.columns[position];

const strayIn = (column: Column): Stray | undefined =>
  straysOf(column.table.node).find((stray) => stray.column === nameOf(column));

const wordFor = ({ yes, no }: Words, value?: Node): string =>
  JSON.stringify(value?.type === "literal" && value.value === false ? no : yes);

const LONGEST_QUOTE = 40;

class Checker {
  private readonly words = new Map<TableBinding, (Words | undefined)[]>();
  private readonly warned = new Set<Node>();

  constructor(
    private readonly facts: Facts,
    private readonly types: Types,
    private readonly columnsOf: (node: Node) => Column[],
  ) {}

  run({ scopes, reporter }: Unit): void {
    walk(scopes.module, (node) => {
      if (node.type === "draw") this.draw(node, reporter);
      for (const operand of operandsOf(this.facts, node, (value) => this.columnsOf(value).length > 0)) {
        for (const column of this.columnsOf(operand.value)) {
          this.asBoolean(operand, column, reporter);
          this.asNumber(operand, column, reporter);
        }
      }
    });
  }

  private wordsOf({ table, position }: Column): Words | undefined {
    return cached(this.words, table, () => table.node.columns.map((_, i) => wordsIn(table, i)))[position];
  }

  private isBoolean(node?: Node): boolean {
    return node !== undefined && this.types.of(node) === BOOL;
  }

  private mayBeNumber(node: Node): boolean {
    const columns = this.columnsOf(node);
    const hasNumbers = ({ table, position }: Column) =>
      table.node.rows.some((row) => typeof row[position] === "number");
    if (columns.length === 0) return Boolean(this.types.of(node) & NUM);
    return columns.some((column) => strayIn(column) || hasNumbers(column));
  }

  private warnOfWords(node: Node, column: Column, outcome: string, hint: string, reporter: Reporter): void {
    if (this.warned.has(node)) return;
    this.warned.add(node);
    reporter.warning("BOOLEAN_AS_TEXT", `the column "${nameOf(column)}" holds text, ${outcome}`, node.loc, hint);
  }

  private draw(node: Node, reporter: Reporter): void {
    const drawing = this.facts.meanings.get(node);
    if (drawing?.kind !== "table") return;
    for (const { column: position, value } of drawing.where) {
      const column = { table: drawing.table, position };
      const words = this.isBoolean(value) && this.wordsOf(column);
      if (!words) continue;
      const text = value.type === "literal" ? wordFor(words, value) : `… ? "${words.yes}" : "${words.no}"`;
      this.warnOfWords(value, column, "but is drawn by a boolean", `write ${nameOf(column)} = ${text}`, reporter);
    }
  }

  private asBoolean({ value, role, other }: Operand, column: Column, reporter: Reporter): void {
    const words = this.wordsOf(column);
    if (!words) return;
    const outcome =
      (role === "condition" && !words.isTicked && `so even "${words.no}" counts as true`) ||
      (role === "weight" && "which is no weight") ||
      (role === "compared" && this.isBoolean(other) && "but is compared with a boolean");
    if (!outcome) return;
    const written = reporter.file.text.slice(value.loc.start, value.loc.end);
    const cell = written.length <= LONGEST_QUOTE && !/[\s{]/.test(written) ? written : "…";
    this.warnOfWords(
      value,
      column,
      outcome,
      `compare it with text, as in ${cell} == ${wordFor(words, other)}`,
      reporter,
    );
  }

  private asNumber({ value, role, other }: Operand, column: Column, { file }: Reporter): void {
    const stray = strayIn(column);
    if (!stray || this.facts.reportedStrays.has(stray)) return;
    if (role !== "number" && role !== "weight" && !(role === "addend" && other && this.mayBeNumber(other))) return;
    this.facts.reportedStrays.add(stray);
    const message = `${stray.message}, but line ${file.span(value.loc).line} of ${file.name} uses it as a number`;
    this.facts.reporter(column.table.owner).warning("AMBIGUOUS_TABLE", message, stray.loc, stray.hint);
  }
}

export function warnOfTextColumns(facts: Facts, types: Types, rows: RowTables, units: Unit[]): void {
  const checker = new Checker(facts, types, columnFinder(facts, rows, units));
  for (const unit of units) checker.run(unit);
}

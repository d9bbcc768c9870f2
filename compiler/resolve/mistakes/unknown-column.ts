/** `m.prise` fails and `$m.prise` prints ".prise", when `$m` holds a row of a table whose column is `price`. */
import { keysOf, stepsOf } from "../../genson/members.js";
import type { Loc, Member, Pattern } from "../../genson/nodes.js";
import { normalName } from "../../genson/path.js";
import type { MatcherBinding } from "../../genson/scope.js";
import { walk } from "../../genson/walk.js";
import { Suggester } from "../../suggest.js";
import { columnsOf, hintForColumn } from "../bind-draws.js";
import type { Facts, Unit } from "../facts.js";
import { type Held, RowTables } from "./row-tables.js";

/** What may follow the dot after a row. */
interface Row {
  names: string[];
  columns: string[];
}

const lacks = ({ names }: Row, key: string): string =>
  `${names.length > 1 ? `the tables ${names.join(" and ")} have` : `the table ${names[0]} has`} no column "${key}"`;

class Checker {
  private readonly suggester = new Suggester();

  constructor(
    private readonly facts: Facts,
    private readonly rows: RowTables,
    private readonly unit: Unit,
  ) {}

  run(): void {
    const { facts, rows } = this;
    walk(this.unit.scopes.module, (node) => {
      if (node.type === "member") this.inText(node);
      else if (node.type === "expression" && node.op === "index" && node.right.type === "text")
        this.inCode(rows.heldBy(node.left), node.right.text, node.loc, "reading it fails");
      else if (node.type === "ref") {
        const meaning = facts.meanings.get(node);
        if (meaning?.kind === "variable" && meaning.members.length > 0)
          this.inCode(rows.heldIn(meaning.variable), meaning.members[0], node.loc, "reading it fails");
      }
    });
    for (const scope of this.unit.scopes.all.values())
      for (const binding of scope.functions.values()) if (binding.kind === "matcher") this.matcher(binding);
  }

  private matcher(matcher: MatcherBinding): void {
    const check = ({ entries = [], any = [] }: Pattern, position: number): void => {
      for (const { key, value } of entries)
        this.inCode(this.rows.passedTo(matcher, position), key, value.loc, "this pattern never fits");
      for (const alternative of any) check(alternative, position);
    };
    for (const { req } of matcher.node.branch) req.forEach(check);
  }

  private describe(held: Held | undefined): Row | undefined {
    if (!held || held.hasUnknownKeys) return undefined;
    const tables = [...held.tables];
    const columns = new Set([...tables.flatMap(columnsOf), ...held.added]);
    return { names: tables.map((table) => this.facts.tableNames.get(table) ?? table.name), columns: [...columns] };
  }

  private inCode(held: Held | undefined, key: string, loc: Loc, outcome: string): void {
    const row = this.describe(held);
    if (!row || row.columns.includes(normalName(key))) return;
    const message = `${lacks(row, key)}, so ${outcome}`;
    this.unit.reporter.warning("UNKNOWN_MEMBER", message, loc, hintForColumn(key, row.columns));
  }

  /** A row prints as a word, so `$town.example.org` may well be meant. Only what is near a column warns. */
  private inText(node: Member): void {
    const row = this.describe(this.rows.heldBy(node.of));
    const keys = row ? keysOf(stepsOf(node)[0]).map(({ key }) => key) : [];
    if (!row || keys.some((key) => row.columns.includes(key))) return;
    for (const key of keys) {
      const hint = this.suggester.hint(key, row.columns);
      if (!hint) continue;
      const message = `${lacks(row, key)}, so ".${key}" prints as text`;
      this.unit.reporter.warning("UNKNOWN_MEMBER", message, node.loc, `${hint} For a plain dot, write "\\."`);
      return;
    }
  }
}

export function warnOfUnknownColumns(facts: Facts, units: Unit[]): void {
  const rows = new RowTables(facts);
  for (const unit of units) new Checker(facts, rows, unit).run();
}

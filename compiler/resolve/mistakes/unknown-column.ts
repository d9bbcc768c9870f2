/** `m.prise` fails and `$m.prise` prints ".prise", when `$m` holds a row of a table whose column is `price`. */
import { keysOf, stepsOf } from "../../genson/members.js";
import type { Loc, Member, Node, Pattern } from "../../genson/nodes.js";
import { normalName } from "../../genson/path.js";
import type { MatcherBinding, TableBinding, VariableBinding } from "../../genson/scope.js";
import { walk } from "../../genson/walk.js";
import { Suggester } from "../../suggest.js";
import { columnsOf, hintForColumn } from "../bind-draws.js";
import type { Facts, Unit } from "../facts.js";
import { Sources } from "./sources.js";

/** Deeper than this a search gives up, so that a long chain of variables needs no deep stack. */
const DEEPEST = 100;

/** What a search through the sources of a value has met. */
interface Search {
  tables: Set<TableBinding>;
  /** The keys that assignments such as `m.sold = true` add. */
  added: Set<string>;
  seen: Set<object>;
}

/** What may follow the dot after a row. */
interface Row {
  names: string[];
  columns: string[];
}

/** Finds the tables whose rows a value holds, when it holds nothing else that has members. */
class Rows {
  private readonly sources: Sources;
  private readonly known = new Map<VariableBinding, Row | undefined>();

  constructor(private readonly facts: Facts) {
    this.sources = new Sources(facts);
  }

  of(node: Node): Row | undefined {
    const meaning = this.facts.meanings.get(node);
    if (meaning?.kind === "variable" && meaning.members.length === 0) return this.ofVariable(meaning.variable);
    return this.find((search) => this.follow(node, search, 0));
  }

  ofVariable(variable: VariableBinding): Row | undefined {
    if (!this.known.has(variable))
      this.known.set(
        variable,
        this.find((search) => this.followVariable(variable, search, 0)),
      );
    return this.known.get(variable);
  }

  ofArgument(matcher: MatcherBinding, position: number): Row | undefined {
    if (this.facts.indirect.has(matcher)) return undefined;
    return this.find((search) =>
      this.sources.ofArgument(matcher, position).every((node) => this.follow(node, search, 0)),
    );
  }

  private find(follow: (search: Search) => boolean): Row | undefined {
    const search: Search = { tables: new Set(), added: new Set(), seen: new Set() };
    if (!follow(search) || search.tables.size === 0) return undefined;
    const tables = [...search.tables];
    const columns = new Set([...tables.flatMap(columnsOf), ...search.added]);
    return { names: tables.map((table) => this.facts.tableNames.get(table) ?? table.name), columns: [...columns] };
  }

  /** Says whether all that a node may give has been found. */
  private follow(node: Node, search: Search, depth: number): boolean {
    if (depth > DEEPEST) return false;
    const all = (nodes: Node[]) => nodes.every((each) => this.follow(each, search, depth + 1));
    const meaning = this.facts.meanings.get(node);
    if (meaning?.kind === "table" && meaning.column === undefined) return Boolean(search.tables.add(meaning.table));
    if (meaning?.kind === "variable")
      return meaning.members.length === 0 && this.followVariable(meaning.variable, search, depth + 1);
    const { callee, args } = this.facts.applications.get(node) ?? {};
    if (callee?.kind === "matcher" && args) {
      if (search.seen.has(callee.binding)) return all(args.slice(0, 1));
      search.seen.add(callee.binding);
      return all([...callee.binding.node.branch.map(({ to }) => to), ...args.slice(0, 1)]);
    }
    if (node.type === "text" || node.type === "literal") return true;
    if (node.type !== "expression") return false;
    if (node.op === "hold") return all([node.left]);
    if (node.op === "else") return all([node.left, node.right]);
    return node.op === "?:" && all([node.then, node.else]);
  }

  private followVariable(variable: VariableBinding, search: Search, depth: number): boolean {
    const { facts } = this;
    if (search.seen.has(variable)) return true;
    search.seen.add(variable);
    const { type, table, writes } = facts.variable(variable);
    if (type) return true;
    for (const write of writes) {
      const key = write.type === "set" ? facts.places.get(write)?.indexes[0] : undefined;
      if (key?.type === "text") search.added.add(normalName(key.text));
      else if (key || write.type !== "set") return false;
    }
    if (table) return Boolean(search.tables.add(table));
    const matcher = this.sources.matcherOf(variable);
    const isBoundWithin = "req" in variable.owner.node && !matcher;
    if (isBoundWithin || (matcher && facts.indirect.has(matcher))) return false;
    if (facts.isInput(variable) && !variable.declaration?.value) return false;
    return this.sources.ofVariable(variable).every((group) => group.every((node) => this.follow(node, search, depth)));
  }
}

const lacks = ({ names }: Row, key: string): string =>
  `${names.length > 1 ? `the tables ${names.join(" and ")} have` : `the table ${names[0]} has`} no column "${key}"`;

class Checker {
  private readonly suggester = new Suggester();

  constructor(
    private readonly facts: Facts,
    private readonly rows: Rows,
    private readonly unit: Unit,
  ) {}

  run(): void {
    const { facts, rows } = this;
    walk(this.unit.scopes.module, (node) => {
      if (node.type === "member") this.inText(node);
      else if (node.type === "expression" && node.op === "index" && node.right.type === "text")
        this.inCode(rows.of(node.left), node.right.text, node.loc, "reading it fails");
      else if (node.type === "ref") {
        const meaning = facts.meanings.get(node);
        if (meaning?.kind === "variable" && meaning.members.length > 0)
          this.inCode(rows.ofVariable(meaning.variable), meaning.members[0], node.loc, "reading it fails");
      }
    });
    for (const scope of this.unit.scopes.all.values())
      for (const binding of scope.functions.values()) if (binding.kind === "matcher") this.matcher(binding);
  }

  private matcher(matcher: MatcherBinding): void {
    const check = ({ entries = [], any = [] }: Pattern, position: number): void => {
      for (const { key, value } of entries)
        this.inCode(this.rows.ofArgument(matcher, position), key, value.loc, "this pattern never fits");
      for (const alternative of any) check(alternative, position);
    };
    for (const { req } of matcher.node.branch) req.forEach(check);
  }

  private inCode(row: Row | undefined, key: string, loc: Loc, outcome: string): void {
    if (!row || row.columns.includes(normalName(key))) return;
    const message = `${lacks(row, key)}, so ${outcome}`;
    this.unit.reporter.warning("UNKNOWN_MEMBER", message, loc, hintForColumn(key, row.columns));
  }

  /** A row prints as a word, so `$town.example.org` may well be meant. Only what is near a column warns. */
  private inText(node: Member): void {
    const row = this.rows.of(node.of);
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
  if (facts.tableNames.size === 0) return;
  const rows = new Rows(facts);
  for (const unit of units) new Checker(facts, rows, unit).run();
}

/** Finds the tables whose rows a value holds, when it holds nothing else that has members. */
import type { Node } from "../../genson/nodes.js";
import { normalName } from "../../genson/path.js";
import type { MatcherBinding, TableBinding, VariableBinding } from "../../genson/scope.js";
import type { Facts } from "../facts.js";
import { Sources } from "./sources.js";

/** Deeper than this a search gives up, so that a long chain of variables needs no deep stack. */
const DEEPEST = 100;

export interface Held {
  tables: Set<TableBinding>;
  /** The keys that assignments such as `m.sold = true` add. */
  added: Set<string>;
  /** Whether a change such as `m[key] = 1` may add others. */
  hasUnknownKeys: boolean;
}

interface Search extends Held {
  seen: Set<object>;
}

export const onlyTable = (held: Held | undefined): TableBinding | undefined =>
  held?.tables.size === 1 ? [...held.tables][0] : undefined;

export class RowTables {
  private readonly sources: Sources;
  private readonly known = new Map<VariableBinding, Held | undefined>();

  constructor(private readonly facts: Facts) {
    this.sources = new Sources(facts);
  }

  /** The one table whose rows a variable holds. */
  ofVariable(variable: VariableBinding): TableBinding | undefined {
    return onlyTable(this.heldIn(variable));
  }

  heldBy(node: Node): Held | undefined {
    const meaning = this.facts.meanings.get(node);
    if (meaning?.kind === "variable" && meaning.members.length === 0) return this.heldIn(meaning.variable);
    return this.find((search) => this.follow(node, search, 0));
  }

  heldIn(variable: VariableBinding): Held | undefined {
    if (!this.known.has(variable))
      this.known.set(
        variable,
        this.find((search) => this.followVariable(variable, search, 0)),
      );
    return this.known.get(variable);
  }

  passedTo(matcher: MatcherBinding, position: number): Held | undefined {
    if (this.facts.indirect.has(matcher)) return undefined;
    return this.find((search) =>
      this.sources.ofArgument(matcher, position).every((node) => this.follow(node, search, 0)),
    );
  }

  private find(follow: (search: Search) => boolean): Held | undefined {
    const search: Search = { tables: new Set(), added: new Set(), hasUnknownKeys: false, seen: new Set() };
    return follow(search) && search.tables.size > 0 ? search : undefined;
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
      else if (key || write.type !== "set") search.hasUnknownKeys = true;
    }
    if (table) return Boolean(search.tables.add(table));
    const matcher = this.sources.matcherOf(variable);
    const isBoundWithin = "req" in variable.owner.node && !matcher;
    if (isBoundWithin || (matcher && facts.indirect.has(matcher))) return false;
    if (facts.isInput(variable) && !variable.declaration?.value) return false;
    return this.sources.ofVariable(variable).every((group) => group.every((node) => this.follow(node, search, depth)));
  }
}

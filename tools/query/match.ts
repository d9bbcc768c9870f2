/** Runs a query over every node of a module. */

import type { SourceFile } from "../../compiler/source.js";
import { type Bindings, bind, inTurn, Search, UNBOUND } from "../matching/search.js";
import { matchSequence } from "../matching/sequence.js";
import { type Field, isView, type View } from "../matching/view.js";
import { type Attribute, isAttribute, type Pattern, type Query } from "./resolve.js";

/** What a list that Genson leaves out reads as. It is both empty and `None`. */
const ABSENT_LIST: Field[] = [];
const OPTIONAL_LISTS = new Set(["prop", "decl", "before", "args", "index", "any", "entries", "params"]);
const FLAGS = new Set(["const", "once", "extern", "public", "generator", "best"]);

function fieldOf({ type, fields }: View, name: string): Field {
  if (type === "item" && name === "weight") return fields.weight ?? 1;
  if (FLAGS.has(name)) return fields[name] ?? false;
  return fields[name] ?? (OPTIONAL_LISTS.has(name) ? ABSENT_LIST : null);
}

/** Authors think of an item as its value, so every pattern but `Item` and `~name` looks through one. */
const withoutItem = (field: Field): Field => (isView(field) && field.type === "item" ? fieldOf(field, "value") : field);

/** Genson allows a bare string or number wherever a `text` or `literal` node stands, so the two are alike. */
function atomOf(field: Field): Field {
  if (isView(field) && field.type === "text") return atomOf(fieldOf(field, "text"));
  if (isView(field) && field.type === "literal") return fieldOf(field, "value");
  if (field === ABSENT_LIST) return null;
  return typeof field === "string" ? field.normalize() : field;
}

/** A file of plain lines is a choice among them. */
function isChoice({ type, fields }: View): boolean {
  if (type !== "module") return type === "option" || type === "roulette";
  const items = fields.items as View[];
  const isPlain = (item: View) => (item.fields.value as View).type === "text";
  return items.length > 1 && !fields.entry && !fields.default && items.every(isPlain);
}

/** A list, or the options of a choice, which is what the `items` of a generator hold. */
function listOf(field: Field): Field[] | undefined {
  if (isView(field) && isChoice(field)) return field.fields.items as Field[];
  return Array.isArray(field) ? field : undefined;
}

function lengthOf(field: Field): number | undefined {
  const text = atomOf(field);
  if (typeof text !== "string") return listOf(field)?.length;
  let length = 0;
  for (const _ of text) length += 1;
  return length;
}

class Matcher {
  private readonly identities = new Map<View | Field[], number>();

  constructor(
    private readonly search: Search,
    private readonly file: SourceFile,
  ) {}

  /** `owner` is the node that `ATTR` reads. */
  match(pattern: Pattern, field: Field, bindings: Bindings, owner: View): Bindings[] {
    if (bindings.size > 0 || this.search.probing) this.search.spend(1 + bindings.size);
    return this.search.settle(this.matchKind(pattern, field, bindings, owner), pattern.loc.end);
  }

  private matchKind(pattern: Pattern, field: Field, bindings: Bindings, owner: View): Bindings[] {
    const holds = (condition: boolean) => (condition ? [bindings] : []);
    const match = (part: Pattern, against: Field, way: Bindings) => this.match(part, against, way, owner);
    // The walk reaches the value of an item too, which must not match twice.
    const value = field === owner ? field : withoutItem(field);
    switch (pattern.kind) {
      case "ignore":
        return [bindings];
      case "atom":
        return holds(atomOf(value) === pattern.value);
      case "attribute":
        return holds(atomOf(value) === this.attribute(owner, pattern.name));
      case "reference":
        return bind(bindings, pattern.name, this.identityOf(field));
      case "length": {
        const length = lengthOf(value);
        return holds(length !== undefined && length >= pattern.min && length <= pattern.max);
      }
      case "not":
        return holds(this.search.probing || match(pattern.operand, field, bindings).length === 0);
      case "or":
        return pattern.items.flatMap((item) => match(item, field, bindings));
      case "and":
        return inTurn(pattern.items, bindings, (item, way) => match(item, field, way));
      case "any":
        return listOf(value)?.flatMap((item) => match(pattern.operand, item, bindings)) ?? [];
      case "all": {
        const items = listOf(value);
        return items ? inTurn(items, bindings, (item, way) => match(pattern.operand, item, way)) : [];
      }
      case "sequence": {
        const items = listOf(value);
        return items ? matchSequence(this.search, pattern.runs, items, bindings, match) : [];
      }
      case "node": {
        const node = pattern.type === "item" ? field : value;
        if (!isView(node) || !(pattern.type === "roulette" ? isChoice(node) : pattern.type === node.type)) return [];
        return inTurn(pattern.fields, bindings, ([name, part], way) =>
          this.match(part, isAttribute(name) ? this.attribute(node, name) : fieldOf(node, name), way, node),
        );
      }
    }
  }

  private attribute({ loc }: View, name: Attribute): number {
    if (name === "start" || name === "end") return loc[name];
    const { line, column } = this.file.span(name.startsWith("end") ? { start: loc.end, end: loc.end } : loc);
    return name.endsWith("lineno") ? line : column - 1;
  }

  /** Equal for fields that are alike, places aside. */
  private identityOf(field: Field): number {
    const value = atomOf(field);
    if (typeof value !== "object" || value === null) return this.search.identify(`${typeof value} ${value}`);
    const known = this.identities.get(value);
    if (known !== undefined) return known;
    const describe = ([name, part]: [string, Field | undefined]) => `${name}:${this.identityOf(part ?? null)}`;
    const identity = this.search.identify(
      Array.isArray(value)
        ? `list ${value.map((item) => this.identityOf(item))}`
        : `${value.type} ${Object.entries(value.fields).map(describe).sort()}`,
    );
    this.identities.set(value, identity);
    return identity;
  }
}

/** A node and all nodes within it, parents first. */
export function nodesOf(root: View): View[] {
  const nodes = [root];
  const collect = (field: Field | undefined): void => {
    if (Array.isArray(field)) field.forEach(collect);
    else if (isView(field)) nodes.push(field);
  };
  for (const node of nodes) Object.values(node.fields).forEach(collect);
  return nodes;
}

/** The nodes that the query matches, in source order. It throws `SearchLimit`. */
export function findMatches({ pattern, lastMentions }: Query, nodes: View[], file: SourceFile): View[] {
  const matcher = new Matcher(new Search(lastMentions, nodes.length), file);
  return nodes
    .filter((node) => matcher.match(pattern, node, UNBOUND, node).length > 0)
    .sort((a, b) => a.loc.start - b.loc.start || b.loc.end - a.loc.end);
}

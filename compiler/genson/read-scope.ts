/** Reads the Genson nodes that hold names: modules and layers, with their variables and declarations. */

import { type Json, type JsonArray, type JsonObject, type JsonString, member } from "../json/parse.js";
import { binary, generatorRef, literal, ref, text } from "./build.js";
import type { AnyNode, Declaration, Import, Item, Layer, Loc, Module, Node, Var } from "./nodes.js";
import { escapeName, normalName } from "./path.js";
import { readOperand, readRow } from "./read-field.js";
import { isRecord, typeNamed, typeOf, withMember } from "./read-type.js";
import type { Reader } from "./reader.js";
import { DECLARING_TYPES, ITEM, SHAPES } from "./shapes.js";

const withDollar = (name: string): string => (name.startsWith("$") ? name : `$${name}`);

const withoutKey = (json: JsonObject, name: string): JsonObject => ({
  ...json,
  members: json.members.filter(({ key }) => key.value !== name),
});

/** The members of an object, or the items of a list. */
function entriesOf(json: Json): { key?: JsonString; value: Json }[] | undefined {
  if (json.kind === "array") return json.items.map((value) => ({ value }));
  return json.kind === "object" ? json.members : undefined;
}

function byName<Named extends { name?: string; loc: Loc }>(reader: Reader, nodes: Named[]): Record<string, Named> {
  const named = new Map<string, Named>();
  for (const node of nodes) {
    const name = node.name as string;
    if (named.has(name)) reader.reporter.error("DUPLICATE_NAME", `"${name}" is already declared here`, node.loc);
    else named.set(name, node);
  }
  return Object.fromEntries(named);
}

/** Reads a module or a layer, and gives it the declarations that stood among its nodes. */
export function withHoisted<Scope extends Module | Layer | undefined>(reader: Reader, read: () => Scope): Scope {
  let scope = undefined as Scope;
  const hoisted = reader.inScope(() => {
    scope = read();
  });
  const variables = hoisted.filter((node) => node.type === "var");
  const others = hoisted.filter((node) => node.type !== "var");
  if (scope && variables.length > 0) scope.prop = byName(reader, [...Object.values(scope.prop ?? {}), ...variables]);
  if (scope && others.length > 0) scope.decl = byName(reader, [...Object.values(scope.decl ?? {}), ...others]);
  return scope;
}

export const readLayer = (reader: Reader, json: JsonObject): Layer | undefined =>
  withHoisted(reader, () => reader.shaped("layer", json));

/** The spec writes a variable's declared type as a second `type`. */
export function readVariable(reader: Reader, json: JsonObject): Var | undefined {
  const declared = json.members.findLast(
    ({ key, value }) => key.value === "type" && !(value.kind === "string" && typeNamed(value.value) === "var"),
  );
  const node = reader.shaped(
    "var",
    declared && !member(json, "varType") ? withMember(json, "varType", declared.value) : json,
  );
  return node && { ...node, name: withDollar(node.name) };
}

/** A JSON tool keeps only the last `type`, so a variable may come with just its declared type, or with none. */
function isVariable(json: JsonObject): boolean {
  const type = typeOf(json);
  if (type) return type === "var";
  return json.members.every(
    ({ key }) => ["type", "loc", "comment"].includes(key.value) || Object.hasOwn(SHAPES.var, key.value),
  );
}

export function readVariables(reader: Reader, json: Json, subject: string): Record<string, Var> | undefined {
  const entries = entriesOf(json);
  if (!entries) return void reader.mismatch(subject, "an object", json);
  const variables = entries.flatMap(({ key, value }): Var | [] => {
    if (value.kind === "object" && isVariable(value))
      return readVariable(reader, key && !member(value, "name") ? withMember(value, "name", key) : value) ?? [];
    if (key) return { type: "var", name: withDollar(key.value), value: readOperand(reader, value), loc: value.loc };
    reader.fault(`an item of ${subject} must be a var`, value.loc);
    return [];
  });
  return byName(reader, variables);
}

/** A parameter with no type and no default may be just its name. */
export function readParameters(reader: Reader, json: JsonArray, subject: string): Var[] {
  return json.items.flatMap((item): Var | [] => {
    if (item.kind === "string") return { type: "var", name: withDollar(item.value), loc: item.loc };
    if (item.kind === "object" && isVariable(item)) return readVariable(reader, item) ?? [];
    reader.fault(`an item of ${subject} must be a var`, item.loc);
    return [];
  });
}

/** Makes a generator of any node. A layer that has no other name is one already. */
function named(name: string, node: Node): Layer {
  const isFree = node.type === "layer" && (node.name ?? name) === name;
  return isFree ? { ...node, name } : { type: "layer", name, items: node, loc: node.loc };
}

export function readDeclarations(reader: Reader, json: Json, subject: string): Record<string, Declaration> | undefined {
  const entries = entriesOf(json);
  if (!entries) return void reader.mismatch(subject, "an object", json);
  const declarations = entries.flatMap(({ key, value }): Declaration | [] => {
    const node = readNamed(reader, value, key);
    if (node?.type === "var") reader.hoist(node);
    else if (node && (node.type === "layer" ? node.name !== undefined : DECLARING_TYPES.includes(node.type)))
      return node as Declaration;
    else if (node && key) return named(key.value, node as Node);
    else if (node) reader.fault(`an item of ${subject} needs a "name"`, value.loc);
    return [];
  });
  return byName(reader, declarations);
}

/** A node or a declaration that stands under a name. */
function readNamed(reader: Reader, json: Json, name?: JsonString): AnyNode | undefined {
  const type = typeOf(json) ?? "";
  if (json.kind !== "object" || ![...DECLARING_TYPES, "layer", "module"].includes(type)) return reader.node(json);
  if (type !== "module") return reader.typed(json, name);
  return reader.within(json, () =>
    readModuleAsName(reader, name && !member(json, "name") ? withMember(json, "name", name) : json),
  );
}

/** A list of items, or an object that holds them by name. Those that only declare something are hoisted. */
function readItems(reader: Reader, json: Json): Item[] {
  const entries = entriesOf(json);
  if (!entries) reader.mismatch('"items"', "a list", json);
  return (entries ?? []).flatMap(({ key, value }): Item | [] => {
    const empty: JsonObject = { kind: "object", members: [], loc: value.loc };
    let row = isRecord(value) ? value : withMember(empty, "value", value);
    if (key && !member(row, "name")) row = withMember(row, "name", key);
    const inner = member(row, "value");
    if (inner?.kind === "object" && DECLARING_TYPES.includes(typeOf(inner) ?? "")) return hoistItem(reader, row, inner);
    const item = readRow(reader, row, ITEM, undefined, "this item") as Item | undefined;
    if (item?.value.type === "layer" && item.value.name !== undefined) item.name ??= item.value.name;
    return item ?? [];
  });
}

function hoistItem(reader: Reader, row: JsonObject, json: JsonObject): [] {
  const name = member(row, "name");
  const fallback = member(row, "else");
  const node = reader.typed(name ? withMember(json, "name", name) : json) as Var | Declaration | undefined;
  if (node?.type === "match" && fallback) {
    const otherwise = reader.node(fallback);
    for (const branch of node.branch) branch.to = binary("else", branch.to, otherwise, branch.to.loc);
  }
  if (node) reader.hoist(node);
  return [];
}

function optionOf({ name, value, else: otherwise, loc }: Item): Node {
  const node = otherwise ? binary("else", value, otherwise, loc) : value;
  return name === undefined ? node : named(name, node);
}

function choiceOf(items: Item[], loc: Loc): Node {
  if (items.every((item) => !item.weight)) return { type: "option", items: items.map(optionOf), loc };
  const options = items.map((item) => ({
    weight: item.weight ?? literal(1, item.loc),
    value: optionOf(item),
    loc: item.loc,
  }));
  return { type: "roulette", items: options, loc };
}

/** A layer draws as a roulette does, so a list here holds options. */
export function readBody(reader: Reader, json: Json): Node {
  return json.kind === "array" || isRecord(json) ? choiceOf(readItems(reader, json), json.loc) : reader.node(json);
}

export function readModule(reader: Reader, json: JsonObject): Module {
  return withHoisted(reader, () => {
    const start = member(json, "default");
    const byIndex = start?.kind === "string" && /^\$\d+$/.test(start.value) ? start : undefined;
    const head = withoutKey(byIndex ? withoutKey(json, "default") : json, "items");
    const items = member(json, "items");
    const module = reader.shaped("module", head) as Module;
    if (items && items.kind !== "null") module.items = readItems(reader, items);
    checkEntry(reader, module, member(json, "entry"));
    if (byIndex) startAtIndex(reader, module, byIndex);
    return module;
  });
}

function checkEntry(reader: Reader, module: Module, json?: Json): void {
  if (json?.kind !== "string") return;
  const names = [...module.items, ...Object.values(module.decl ?? {})].flatMap(({ name }) => name ?? []);
  if (names.some((name) => normalName(name) === normalName(json.value))) return;
  reader.reporter.error("NO_ENTRY", `no item is named "${json.value}"`, json.loc, reader.suggest(json.value, names));
  module.entry = undefined;
}

function startAtIndex(reader: Reader, module: Module, { value, loc }: JsonString): void {
  const { items } = module;
  const index = Number(value.slice(1));
  if (index >= items.length) {
    const hint = items.length > 0 ? `the items run from $0 to $${items.length - 1}` : undefined;
    reader.reporter.error("NO_ENTRY", `there is no item ${value}`, loc, hint);
    return;
  }
  const { name } = items[index];
  module.default = name === undefined ? optionOf(items.splice(index, 1)[0]) : generatorRef(name, loc);
}

/** Whether a module only points to a document, and perhaps says what its items fall back to. */
export function isExternal(json: JsonObject): boolean {
  const items = entriesOf(member(json, "items") ?? { kind: "array", items: [], loc: json.loc });
  const isListed = ({ value }: { value: Json }) => isRecord(value) && !member(value, "value");
  return member(json, "path") !== undefined && !member(json, "default") && (items?.every(isListed) ?? false);
}

function readExternal(reader: Reader, json: JsonObject): Import | Layer | undefined {
  const { loc } = json;
  const { name, entry } = SHAPES.module;
  const fields = reader.fields(json, { name, entry, path: SHAPES.import.path }, "this module");
  if (!fields) return undefined;
  const head = fields as { name?: string; entry?: string; path: string };
  const items = entriesOf(member(json, "items") ?? { kind: "array", items: [], loc }) ?? [];
  if (head.name !== undefined && head.entry === undefined && items.length === 0)
    return { type: "import", name: head.name, path: head.path, loc };

  const document: Import = { type: "import", name: "(document)", path: head.path, loc };
  const inDocument = (item: string, at: Loc): Node => ({
    ...ref(`${document.name}.${escapeName(item)}`, at),
    generator: true,
  });
  const members = items.flatMap(({ key, value }): Layer | [] => {
    const row = key && value.kind === "object" ? withMember(value, "name", key) : value;
    const item = readRow(reader, row, { name: SHAPES.import.name, else: ITEM.else }, undefined, "this item") as
      | Item
      | undefined;
    return item?.name === undefined ? [] : (optionOf({ ...item, value: inDocument(item.name, item.loc) }) as Layer);
  });
  let start: Node = generatorRef(document.name, loc);
  if (head.entry !== undefined)
    start = members.some((item) => item.name === head.entry)
      ? generatorRef(head.entry, loc)
      : inDocument(head.entry, loc);
  return {
    type: "layer",
    name: head.name,
    decl: byName<Declaration>(reader, [document, ...members]),
    items: start,
    loc,
  };
}

/** A module within another is a layer, or an import. */
function readModuleAsName(reader: Reader, json: JsonObject): Import | Layer | undefined {
  if (isExternal(json)) return readExternal(reader, json);
  const { type, entry, default: fallback, items, limits, finish, loc, ...rest } = readModule(reader, json);
  if (finish)
    reader.fault('"finish" applies to a whole program', member(json, "finish")?.loc ?? loc, "move it to the root");
  const start = entry === undefined ? fallback : generatorRef(entry, loc);
  if (!start) return { type: "layer", ...rest, items: choiceOf(items, loc), loc };
  const members = items.filter((item) => item.name !== undefined).map((item) => optionOf(item) as Layer);
  return {
    type: "layer",
    ...rest,
    decl: byName(reader, [...Object.values(rest.decl ?? {}), ...members]),
    items: start,
    loc,
  };
}

/** A module that stands where text is wanted runs its entry. */
export function readNestedModule(reader: Reader, json: JsonObject): Node | undefined {
  const node = readModuleAsName(reader, json);
  if (node?.type !== "import") return node;
  reader.hoist(node);
  return node.path.startsWith("ext:") ? text("", node.loc) : generatorRef(node.name, node.loc);
}

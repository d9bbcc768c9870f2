/** Reads a go-json program or library into Genson. */

import type { Declaration, Import, Module } from "../../genson/nodes.js";
import { normalName } from "../../genson/path.js";
import type { Environment } from "../../genson/scope.js";
import { type Json, type JsonObject, type JsonString, member } from "../../json/parse.js";
import type { Reporter } from "../../source.js";
import { kindOfNode } from "./code.js";
import { aliasOf, MAIN, parameterOf, readFunction, readMain, readSlots, readStruct, type Slot } from "./functions.js";
import { readLimits } from "./limits.js";
import { data } from "./names.js";
import type { Word } from "./syntax.js";
import { allowsNil } from "./types.js";
import { type Imported, type Signature, Unit, wordFrom } from "./unit.js";

const NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_-]*$/u;
const SECTIONS = ["import", "imports", "constants", "enums", "structs", "functions", "input", "limits", "steps"];

/** The entries of a section whose names are sound, and are not those of an earlier entry of any section. */
type Section = (key: string) => { word: Word; value: Json }[];

function sectionsOf(unit: Unit, root: JsonObject): Section {
  const taken = new Map<string, string>();
  return (section) =>
    unit.entries(root, section).flatMap(({ key, value }) => {
      const name = normalName(key.value);
      const first = taken.get(name);
      if (first) unit.error("DUPLICATE_NAME", `"${name}" is already declared, under "${first}"`, key.loc);
      else if (!NAME.test(name))
        unit.error("SYNTAX", "a name is letters, digits and _, and starts with no digit", key.loc);
      else return taken.set(name, section) && [{ word: { name, loc: key.loc }, value }];
      return [];
    });
}

function staysInside(path: string): boolean {
  let depth = 0;
  for (const step of path.split(/[\\/]/)) {
    if (step !== "." && step !== "") depth += step === ".." ? -1 : 1;
    if (depth < 0) return false;
  }
  return !/^(?:[\\/]|[a-z]:)/i.test(path);
}

function importOf(unit: Unit, { value: path, loc }: JsonString, environment: Environment): Imported {
  const [, scheme, name] = /^(io|ext|script|stdlib|wasm|plugin):(.+)$/s.exec(path) ?? [];
  if (!scheme) return { kind: "file", scope: environment.load(path) };
  if (scheme === "script" && !staysInside(name)) {
    unit.error("IMPORT_ERROR", "the path of a script must be relative, and stay within the program's folder", loc);
  }
  return { kind: scheme === "stdlib" ? "stdlib" : "host", name };
}

/** Gives those that name files. */
function readImports(unit: Unit, section: Section, environment: Environment): Import[] {
  return [...section("import"), ...section("imports")].flatMap(({ word: { name }, value }): Import[] => {
    const path = unit.expect("string", value, "the path of an import");
    const imported: Imported = path ? importOf(unit, path, environment) : { kind: "file" };
    unit.imports.set(name, imported);
    return path && imported.kind === "file" ? [{ type: "import", name, path: path.value, loc: path.loc }] : [];
  });
}

/** An enum that is a list maps each of its members to itself. */
function enumOf(unit: Unit, json: Json): JsonObject {
  const { loc } = json;
  if (json.kind !== "array")
    return unit.expect("object", json, "an enum that is no list") ?? { kind: "object", members: [], loc };
  const names = json.items.flatMap((item) => unit.expect("string", item, "a member of this enum") ?? []);
  return { kind: "object", members: names.map((key) => ({ key, value: key })), loc };
}

function readConstants(unit: Unit, section: Section): void {
  const declare = ({ name, loc }: Word, json: Json, members?: Set<string>) => {
    const value = data(unit, json);
    unit.constants.set(name, { kind: kindOfNode(value), members });
    unit.functions.push({ type: "function", name, role: "constant", params: [], value, loc });
  };
  for (const { word, value } of section("constants")) declare(word, value);
  for (const { word, value } of section("enums")) {
    const json = enumOf(unit, value);
    declare(word, json, new Set(json.members.map(({ key }) => key.value)));
  }
}

function readAlias(unit: Unit, word: Word, target: JsonString): void {
  const path = target.value.split(".");
  const struct = path.length > 1 ? unit.callee(path) : undefined;
  if (struct?.signature.role === "struct") {
    unit.signatures.set(word.name, struct.signature);
    unit.functions.push(aliasOf(word, struct));
  } else if (!unit.isLost(path)) unit.error("STRUCT_NOT_FOUND", `no import has a struct "${target.value}"`, target.loc);
}

/** A struct that must hold itself, however indirectly, can never be made. */
function refuseEndless(unit: Unit, structs: Map<Signature, Slot[]>): void {
  const isDone = new Map<Signature, boolean>();
  for (const start of structs.keys()) {
    const trail = isDone.has(start) ? [] : [{ struct: start, next: 0 }];
    for (let last = trail.at(-1); last; last = trail.at(-1)) {
      const field = structs.get(last.struct)?.[last.next++];
      const inner = field && !allowsNil(field.type.text) ? field.type.struct?.signature : undefined;
      isDone.set(last.struct, !field);
      if (!field) trail.pop();
      else if (inner && !isDone.has(inner)) trail.push({ struct: inner, next: 0 });
      else if (inner && !isDone.get(inner)) {
        const message = `the field "${field.name}" is circular: every ${inner.returns} would have to hold another`;
        unit.error("CIRCULAR_STRUCT", message, field.loc, `make it "?${field.type.text}"`);
      }
    }
  }
}

/** Names come first, then signatures, then bodies, so that anything may be used before it is defined. */
function readDefinitions(unit: Unit, section: Section): void {
  const definitions = (["structs", "functions"] as const).flatMap((key) =>
    section(key).flatMap(({ word, value }) => {
      const isStruct = key === "structs";
      const json = unit.expect("object", value, isStruct ? "a struct" : "a function");
      const alias = json && isStruct && unit.optional("string", json, "alias");
      if (alias) readAlias(unit, word, alias);
      if (!json || alias) return [];
      const signature: Signature = isStruct ? { role: "struct", params: [], returns: word.name } : { params: [] };
      unit.signatures.set(word.name, signature);
      return [{ word, json, isStruct, signature }];
    }),
  );
  const slots = definitions.map(({ json, isStruct, signature }) => {
    const own = readSlots(unit, unit.entries(json, isStruct ? "fields" : "params"), isStruct);
    signature.params = own.map(parameterOf);
    return own;
  });
  refuseEndless(unit, new Map(definitions.map(({ signature, isStruct }, i) => [signature, isStruct ? slots[i] : []])));
  definitions.forEach(({ word, json, isStruct }, index) => {
    const node = (isStruct ? readStruct : readFunction)(unit, word, slots[index], json);
    unit.functions.push(node);
  });
}

export function readGoJson(json: Json, reporter: Reporter, environment: Environment): Module {
  const { loc } = json;
  const title = json.kind === "object" ? member(json, "name") : undefined;
  const name = title?.kind === "string" ? title.value : undefined;
  const unit = new Unit(reporter, name ?? "");
  const root = unit.expect("object", json, "a go-json program");
  const routes = root?.members.find(({ key }) => key.value === "routes")?.key;
  if (routes) {
    const message = 'a program with "routes" is a web server, and genvm does no input or output of its own';
    unit.error(
      "UNSUPPORTED_FEATURE",
      message,
      routes.loc,
      "move its functions into a file without routes, and import that",
    );
  }
  if (!root || routes) return { type: "module", items: [], loc };

  // Other keys are free for notes, so only one that is nearly a section's name is worth a warning.
  for (const { name, loc } of root.members.map(({ key }) => wordFrom(key))) {
    const hint = SECTIONS.includes(name) ? undefined : unit.suggest(name, SECTIONS);
    if (hint) reporter.warning("UNKNOWN_FIELD", `a program has no use for "${name}"`, loc, hint);
  }
  const section = sectionsOf(unit, root);
  unit.limits = readLimits(unit, root);
  const imports = readImports(unit, section, environment);
  readConstants(unit, section);
  readDefinitions(unit, section);
  const steps = member(root, "steps");
  const main = steps ? [readMain(unit, root, steps)] : [];
  const declarations: Declaration[] = [...imports, ...unit.functions, ...main];
  return {
    type: "module",
    ...(name !== undefined && { name }),
    ...(steps && { default: { type: "call", path: MAIN, args: [], loc: steps.loc } }),
    ...(member(root, "limits") && { limits: unit.limits }),
    decl: Object.fromEntries(declarations.map((node) => [node.name, node])),
    items: [],
    loc,
  };
}

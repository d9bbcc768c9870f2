/** `$m.nmae` prints the whole map and then ".nmae", since a key that the map lacks is text. `bag.length` fails. */
import { keysOf, stepsOf } from "../../genson/members.js";
import type { Member, Node } from "../../genson/nodes.js";
import type { VariableBinding } from "../../genson/scope.js";
import { walk } from "../../genson/walk.js";
import { Suggester } from "../../suggest.js";
import { cached, type Facts, known, type Unit } from "../facts.js";
import { LIST, MAP, STR, type Type, type Types } from "../types.js";
import { memoized } from "./sources.js";

/** Every key that a map may have, with the values that it may hold there. `undefined` stands for any value. */
type Keys = Map<string, (Node | undefined)[]>;

/** The keys of a value that is one of these, if all are known. */
function union(parts: (Keys | undefined)[]): Keys | undefined {
  if (parts.length === 1) return parts[0];
  const all: Keys = new Map();
  for (const part of parts) {
    if (!part) return undefined;
    for (const [key, values] of part) for (const value of new Set(values)) cached(all, key, () => []).push(value);
  }
  return all;
}

/** Finds the keys of what is surely a map. */
class Maps {
  constructor(private readonly facts: Facts) {}

  private readonly ofVariable = memoized(undefined, (variable: VariableBinding): Keys | undefined => {
    const { writes, type, arguments: passed } = this.facts.variable(variable);
    if (type || this.facts.isInput(variable) || variable.declaration?.once) return undefined;
    const given = variable.declaration?.value;
    const first = given || passed.length === 0 ? [given, ...passed] : passed;
    return union([...first.map(this.of), ...writes.map((write) => this.addedBy(write))]);
  });

  private addedBy(write: Node): Keys | undefined {
    const place = write.type === "set" ? this.facts.places.get(write) : this.facts.applications.get(write)?.place;
    const key = place?.indexes[0];
    if (key) return key.type === "text" ? new Map([[key.text, [undefined]]]) : undefined;
    return write.type === "set" && !write.op ? this.of(write.value) : undefined;
  }

  private readonly of = memoized(undefined, (node: Node | undefined): Keys | undefined => {
    if (!node) return undefined;
    if (node.type === "map") return new Map(node.items.map(({ key, value }) => [key, [value]]));
    if (node.type === "expression" && node.op === "hold") return this.of(node.left);
    if (node.type === "expression" && node.op === "?:") return this.ofAny([node.then, node.else]);
    const meaning = this.facts.meanings.get(node);
    return meaning?.kind === "variable" && meaning.members.length === 0 ? this.ofVariable(meaning.variable) : undefined;
  });

  private readonly ofAny = memoized(undefined, (nodes: (Node | undefined)[]): Keys | undefined =>
    union(nodes.map(this.of)),
  );

  missingKey(member: Member): { step: string; keys: Keys } | undefined {
    let keys = this.of(member.of);
    for (const step of stepsOf(member)) {
      const held = keys;
      if (!held) return undefined;
      const found = keysOf(step).find(({ key }) => held.has(key));
      if (!found) return { step, keys: held };
      keys = found.length === step.length ? this.ofAny(known(held, found.key)) : undefined;
    }
    return undefined;
  }
}

/** The type of `x` in `x.length` or `$x.length`, where those stand in code. */
function typeMeasured(facts: Facts, types: Types, node: Node): Type | undefined {
  if (node.type === "expression" && node.op === "index")
    return node.right.type === "text" && node.right.text === "length" ? types.of(node.left) : undefined;
  const meaning = facts.meanings.get(node);
  return meaning?.kind === "variable" && meaning.members[0] === "length"
    ? types.ofVariable(meaning.variable)
    : undefined;
}

function warnOfLengths(facts: Facts, types: Types, { scopes, reporter }: Unit): void {
  const { text } = reporter.file;
  if (!text.includes("length")) return;
  walk(scopes.module, (node) => {
    const type = node.type === "expression" || node.type === "ref" ? typeMeasured(facts, types, node) : undefined;
    if (type !== LIST && type !== STR) return;
    const written = /^(.{1,60})\.length$/.exec(text.slice(node.loc.start, node.loc.end))?.[1] ?? "…";
    const message = `a ${type === LIST ? "list" : "string"} has no member "length", so reading it fails`;
    reporter.warning("UNKNOWN_MEMBER", message, node.loc, `write len(${written})`);
  });
}

function warnOfMissingKeys(maps: Maps, { scopes, reporter }: Unit): void {
  const suggester = new Suggester();
  walk(scopes.module, (node) => {
    const missing = node.type === "member" && maps.missingKey(node);
    if (!missing) return;
    const message = `this map has no key "${missing.step}", so all of it prints, and then ".${missing.step}"`;
    const hint = suggester.hint(missing.step, missing.keys.keys()) ?? 'write "\\." for a plain dot';
    reporter.warning("UNKNOWN_MEMBER", message, node.loc, hint);
  });
}

export function warnOfUnknownMembers(facts: Facts, types: Types, units: Unit[]): void {
  // A faulty line may be the one that adds the key.
  if (facts.units.some(({ reporter }) => reporter.diagnostics.some(({ severity }) => severity === "error"))) return;
  const hasMaps = [...facts.variables.keys()].some((variable) => types.ofVariable(variable) & MAP);
  const maps = new Maps(facts);
  for (const unit of units) {
    if (hasMaps) warnOfMissingKeys(maps, unit);
    warnOfLengths(facts, types, unit);
  }
}

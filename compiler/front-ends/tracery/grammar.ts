/** Reads the symbols of a Tracery grammar, and notes which of them call, push and pop which. */

import type { Loc } from "../../genson/nodes.js";
import { describeJson, type Json, type JsonObject } from "../../json/parse.js";
import type { Reporter } from "../../source.js";
import { forEachPart, type Part, type PartOf, parseRule } from "./rules.js";

export interface Rule {
  parts: Part[];
  loc: Loc;
}

export interface Definition {
  name: string;
  rules: Rule[];
  /** From the key to the end of its rules. */
  loc: Loc;
}

/** Everything that names one symbol. */
export interface Mentions {
  readers: Set<Definition>;
  /** The definitions that push or pop it. */
  writers: Set<Definition>;
  actions: PartOf<"push" | "pop">[];
}

export interface Grammar {
  definitions: Map<string, Definition>;
  /** Only the stacks need these, so a grammar without a push or a pop has none. */
  mentions: Map<string, Mentions>;
  /** How many parts its rules have in all. */
  size: number;
}

function readRule(json: Json, reporter: Reporter): Rule {
  if (json.kind === "string") return { parts: parseRule(json, reporter), loc: json.loc };
  const message = `a rule is a string, but this is ${describeJson(json)}, so it prints nothing`;
  reporter.warning("TRACERY_QUIRK", message, json.loc, "value" in json ? "put it in quotes" : undefined);
  return { parts: [], loc: json.loc };
}

export function readGrammar(json: JsonObject, reporter: Reporter): Grammar {
  const grammar: Grammar = { definitions: new Map(), mentions: new Map(), size: 0 };
  const last = new Map(json.members.map((member) => [member.key.value, member]));
  let hasActions = false;
  const countPart = ({ kind }: Part): void => {
    grammar.size++;
    hasActions ||= kind === "push" || kind === "pop";
  };
  for (const member of json.members) {
    const { key, value } = member;
    if (last.get(key.value) !== member) {
      const message = `"${key.value}" is defined again further down, so these rules are never used`;
      reporter.warning("DUPLICATE_NAME", message, key.loc, "join the two lists, or rename one");
      continue;
    }
    const rules = (value.kind === "array" ? value.items : [value]).map((rule) => readRule(rule, reporter));
    const definition = { name: key.value, rules, loc: { start: key.loc.start, end: value.loc.end } };
    grammar.definitions.set(key.value, definition);
    for (const { parts } of rules) forEachPart(parts, countPart);
    grammar.size += rules.length;
  }
  if (!hasActions) return grammar;
  for (const definition of grammar.definitions.values())
    for (const { parts } of definition.rules) forEachPart(parts, (part) => notePart(grammar, definition, part));
  return grammar;
}

function notePart(grammar: Grammar, definition: Definition, part: Part): void {
  if (!("symbol" in part)) return;
  const mentions: Mentions = grammar.mentions.get(part.symbol) ?? {
    readers: new Set(),
    writers: new Set(),
    actions: [],
  };
  grammar.mentions.set(part.symbol, mentions);
  if (part.kind === "read") mentions.readers.add(definition);
  else {
    mentions.writers.add(definition);
    mentions.actions.push(part);
  }
}

/** The names of the definitions that can run when `name` is read. */
export function reachableFrom(grammar: Grammar, name: string): Set<string> {
  const reached = new Set([name]);
  for (const next of reached)
    for (const { parts } of grammar.definitions.get(next)?.rules ?? [])
      forEachPart(parts, (part) => part.kind === "read" && reached.add(part.symbol));
  return reached;
}

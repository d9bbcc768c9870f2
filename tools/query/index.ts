/** ReizQL over Genson: single queries, and files of named queries that serve as lint rules. */

import type { Module } from "../../compiler/genson/nodes.js";
import { Refusal, reportRefusal } from "../../compiler/refusal.js";
import type { Reporter, SourceFile } from "../../compiler/source.js";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import { SearchLimit } from "../matching/search.js";
import { unquote } from "../matching/unquote.js";
import { type View, viewOf } from "../matching/view.js";
import { findMatches, nodesOf } from "./match.js";
import { parseQuery, parseRules } from "./parse.js";
import { type Query, resolveQuery } from "./resolve.js";

export interface Rule {
  /** The code of its diagnostics. */
  name: string;
  severity: Diagnostic["severity"];
  message: string;
  hint?: string;
  query: Query;
}

/** Reads the reporter's file as one query, or reports why it is none. */
export function readQuery(reporter: Reporter): Query | undefined {
  return reportRefusal(reporter, () => resolveQuery(parseQuery(reporter.file.text)));
}

/** The nodes of a module that match, in source order. It throws `SearchLimit`. */
export function runQuery(query: Query, module: Module, file: SourceFile): View[] {
  return findMatches(query, nodesOf(viewOf(module)), file);
}

/** Reads the reporter's file as rules. It reports the faulty ones and leaves them out. */
export function readRules(reporter: Reporter): Rule[] {
  const rules = new Map<string, Rule>();
  for (const { severity, name, texts, query } of reportRefusal(reporter, () => parseRules(reporter.file.text)) ?? []) {
    reportRefusal(reporter, () => {
      if (rules.has(name.text)) throw new Refusal("DUPLICATE_NAME", `two rules are named "${name.text}"`, name.loc);
      const [message, hint] = texts.map(({ text, loc }) => unquote(text, loc.start));
      const level = severity.text as Rule["severity"];
      rules.set(name.text, { name: name.text, severity: level, message, hint, query: resolveQuery(query) });
    });
  }
  return [...rules.values()];
}

/** Reports each match of each rule in a module, which was read from the reporter's file. */
export function applyRules(rules: Rule[], module: Module, reporter: Reporter): void {
  const nodes = nodesOf(viewOf(module));
  for (const { name, severity, message, hint, query } of rules) {
    try {
      for (const { loc } of findMatches(query, nodes, reporter.file)) reporter[severity](name, message, loc, hint);
    } catch (error) {
      if (!(error instanceof SearchLimit)) throw error;
      reporter.error(error.code, `rule ${name}: ${error.message}`, { start: 0, end: 0 }, error.hint);
    }
  }
}

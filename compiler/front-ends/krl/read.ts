/** Reads a KRL ruleset into Genson. Its rules become functions, as go-json's do, and its default entry answers the host. */
import { RULESET_KEY } from "../../../runtime-lib/krl/state.js";
import { sampleKey } from "../../../runtime-lib/random.js";
import { checkpoint } from "../../checkpoint.js";
import type { Module } from "../../genson/nodes.js";
import type { Environment } from "../../genson/scope.js";
import type { Reporter } from "../../source.js";
import { Code } from "../go-json/code.js";
import { metaValues, type RuleSelect, type Ruleset } from "./ast.js";
import { answering } from "./dispatch.js";
import { declareGlobals } from "./globals.js";
import { declareModules } from "./modules.js";
import { parseKrl } from "./parse.js";
import { type LoweredRule, lowerRule } from "./rules.js";
import { RulesUnit } from "./unit.js";

/** No source can spell it. */
const MAIN = "the ruleset";

/** It changes with what a rule selects, and not with where or how that is written. */
function digestOf(select: RuleSelect): string {
  const tree = JSON.stringify(select, (key, part) => (key === "loc" ? undefined : part));
  return [...sampleKey(tree, 0).subarray(2)].map((word) => (word >>> 0).toString(16).padStart(8, "0")).join("");
}

function lowerRules(unit: RulesUnit, selections: [string, string][]): LoweredRule[] {
  const names = new Set<string>();
  return unit.ruleset.rules.flatMap((rule) => {
    checkpoint();
    const { name, select, rule_state: state } = rule;
    if (names.has(name.value)) unit.error("DUPLICATE_NAME", `there are two rules named "${name.value}"`, name.loc);
    names.add(name.value);
    if (state === "inactive") return [];
    if (!select) {
      unit.reporter.warning(
        "UNREACHABLE",
        "this rule selects no event, so it never runs",
        name.loc,
        'add "select when"',
      );
      return [];
    }
    selections.push([name.value, digestOf(select)]);
    return lowerRule(unit, rule, select);
  });
}

function lowerRuleset(ruleset: Ruleset, reporter: Reporter, environment: Environment): Module {
  const unit = new RulesUnit(reporter, ruleset);
  const code = new Code(ruleset.rid.loc);
  const { loc } = code;
  declareModules(unit, environment);
  // No other ruleset can configure this one, so each setting is a global with its default.
  const settings = metaValues(ruleset, "configure").flatMap(({ declarations }) => declarations);
  declareGlobals(unit, [...settings, ...ruleset.global]);
  const selections: [string, string][] = [];
  const rules = lowerRules(unit, selections);
  const description = code.map([
    [RULESET_KEY, unit.name],
    ["selections", code.map(selections)],
    ["events", code.list([...new Set(rules.flatMap(({ events = [] }) => events.map((event) => event.join(":"))))])],
    ["entities", code.list([...unit.entities])],
  ]);
  unit.functions.push({
    type: "function",
    name: MAIN,
    params: [],
    value: answering(unit, code, rules, description),
    loc,
  });
  return {
    type: "module",
    name: unit.name,
    default: { type: "call", path: MAIN, args: [], loc },
    decl: Object.fromEntries([...unit.declared, ...unit.functions].map((node) => [node.name, node])),
    items: [],
    loc: ruleset.loc,
  };
}

/** Gives nothing when the file has errors of syntax, or is imported. */
export function readKrl(reporter: Reporter, environment: Environment, isImported: boolean): Module | undefined {
  const ruleset = parseKrl(reporter);
  if (ruleset && isImported) {
    const hint = 'build the ruleset, and link the other file from it by "use module"';
    reporter.error("IMPORT_ERROR", "a ruleset cannot be imported", ruleset.rid.loc, hint);
  }
  return ruleset && !isImported ? lowerRuleset(ruleset, reporter, environment) : undefined;
}

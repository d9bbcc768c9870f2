/** The function that answers the host: it takes each event in turn to the rules that name it, or else runs a query. */
import type { Node, Ref } from "../../genson/nodes.js";
import { escapeName } from "../../genson/path.js";
import type { Code } from "../go-json/code.js";
import { metaValues } from "./ast.js";
import { applyClosure } from "./calls.js";
import { globalValue } from "./globals.js";
import type { LoweredRule } from "./rules.js";
import { RulesBody, type RulesUnit } from "./unit.js";

/** Rules in one function share its variables. Each event clears all variables, so there must not be one for each rule. */
const RULES_IN_A_FUNCTION = 64;

/** Runs the step whose place is `selector`, found by halving. Each step stands for `stride` places. */
function byHalving(code: Code, selector: Ref, steps: Node[], first: number, stride: number): Node {
  if (steps.length <= 1) return steps[0] ?? code.node(null);
  const half = steps.length >> 1;
  const middle = first + half * stride;
  const [low, high] = [
    byHalving(code, selector, steps.slice(0, half), first, stride),
    byHalving(code, selector, steps.slice(half), middle, stride),
  ];
  return code.when(code.builtin("<", selector, middle), low, high);
}

function runRule(unit: RulesUnit, code: Code, number: Ref, rules: LoweredRule[]): Node {
  const { loc } = code;
  const calls: Node[] = [];
  for (let first = 0; first < rules.length; first += RULES_IN_A_FUNCTION) {
    const name = `rules from ${first}`;
    const steps = rules.slice(first, first + RULES_IN_A_FUNCTION).map(({ step }) => step);
    const value = code.run([byHalving(code, code.variable("the rule"), steps, first, 1)], null);
    unit.functions.push({ type: "function", name, params: [{ name: "$the rule", loc }], value, loc });
    calls.push(code.invoke("function", escapeName(name), [number]));
  }
  return byHalving(code, number, calls, 0, RULES_IN_A_FUNCTION);
}

/** The numbers of the rules that see each event, by domain and type, and of those that see them all. */
function candidates(code: Code, rules: LoweredRule[]): Node {
  const byDomain = new Map<string, Map<string, Set<number>>>();
  for (const [number, { events = [] }] of rules.entries()) {
    for (const [domain, type] of events) {
      const byType = byDomain.get(domain) ?? new Map<string, Set<number>>();
      byDomain.set(domain, byType.set(type, (byType.get(type) ?? new Set<number>()).add(number)));
    }
  }
  const table = [...byDomain].map(([domain, byType]): [string, Node] => [
    domain,
    code.map([...byType].map(([type, numbers]) => [type, code.list([...numbers])])),
  ]);
  return code.krl(
    "turn.candidates",
    code.map(table),
    code.list(rules.flatMap(({ events }, number) => (events ? [] : number))),
  );
}

function runEvents(body: RulesBody, code: Code, rules: LoweredRule[]): Node {
  const [numbers, index, number] = [0, 1, 2].map(() => body.temporary(code));
  const hasMore = code.builtin("<", index, code.builtin("len", numbers));
  const eachRule = code.loop("rules", code.when(hasMore, code.builtin("not", code.krl("turn.isEnded")), false), [
    code.set(number, code.builtin("index", numbers, index)),
    runRule(body.unit, code, number, rules),
    code.increment(index),
  ]);
  return code.loop("events", code.krl("turn.advance"), [
    code.set(numbers, candidates(code, rules)),
    code.set(index, 0),
    eachRule,
  ]);
}

function runQuery(body: RulesBody, code: Code, name: Ref): Node {
  const { unit } = body;
  const ids = metaValues(unit.ruleset, "shares").flatMap((shares) => shares.ids);
  const shared = ids.filter(({ value, loc }) => {
    if (unit.globals.has(value)) return true;
    // pico-engine defines this one for its own test page.
    if (value !== "__testing")
      unit.error("UNDEFINED_NAME", `no global is named "${value}"`, loc, unit.suggest(value, unit.globals.keys()));
    return false;
  });
  const [value, args] = [body.temporary(code), body.temporary(code)];
  const found = shared.map(({ value: key }): [Node, Node] => [code.builtin("==", name, key), globalValue(code, key)]);
  const isList = code.builtin("isList", args);
  const called = applyClosure(
    body,
    code,
    value,
    code.when(isList, args, code.list([])),
    code.when(isList, null, args),
    false,
  );
  return code.run([
    code.set(value, code.first(found, code.krl("query.unknown", code.list(shared.map((id) => id.value))))),
    code.set(args, code.krl("query.arguments")),
    code.krl("query.answer", code.when(code.library("call.isClosure", value), called, value)),
  ]);
}

/** `description` is the constant from which saved state learns the names of the ruleset. */
export function answering(unit: RulesUnit, code: Code, rules: LoweredRule[], description: Node): Node {
  const body = new RulesBody(unit);
  const query = body.temporary(code);
  const answer = code.when(code.builtin("isNil", query), runEvents(body, code, rules), runQuery(body, code, query));
  return code.run([code.set(query, code.krl("turn.begin", description)), answer], "");
}

/** Lowers calls of filters, functions, matchers, domains and the host, however they were spelt. */

import { FILTERS } from "../callables.js";
import type { Node } from "../genson/nodes.js";
import { builtin, constant, sequence } from "../tree/build.js";
import type { Expression, Step } from "../tree/nodes.js";
import { available } from "./available.js";
import { type Application, type Callee, isGenerating, known, type Place } from "./facts.js";
import { lowerFunction } from "./functions.js";
import { callGenerator } from "./generators.js";
import type { Lowering } from "./lowering.js";
import { callIndirectly, callMatcher, matcherValue } from "./matchers.js";
import { recordsOf } from "./records/lower.js";
import { after, capture, NIL_VALUE } from "./shapes.js";
import { print, printUnlessNil, step } from "./steps.js";
import { drawableRows } from "./tables.js";
import { ANY, DOMAIN, isFilteredMarkup } from "./types.js";
import { value, values } from "./values.js";
import { convert, locate, store, update } from "./variables.js";

/** The engines know these by one name only. */
const SYNONYMS = new Map([["rand_int", "randint"]]);

export function callStep(lowering: Lowering, node: Node): Step {
  const application = known(lowering.facts.applications, node);
  const { callee, args, place } = application;
  if (callee.kind === "update" && callee.name === "append") return callEffect(lowering, node);
  if (!place && callee.kind === "matcher" && !lowering.facts.valued.has(callee.binding)) {
    return callMatcher(lowering, callee.binding, values(lowering, args), node);
  }
  if (!place && callee.kind === "host" && callee.role === "hook") {
    return printUnlessNil(lowering, callValue(lowering, node), node);
  }
  return filterStep(lowering, application, node) ?? print(lowering, callValue(lowering, node), node);
}

export function callValue(lowering: Lowering, node: Node): Expression {
  const application = known(lowering.facts.applications, node);
  const { callee, args, place } = application;
  if (place) return change(lowering, application, place, node, true);
  if (callee.kind === "at") return recordsOf(lowering).at(callee.record, value(lowering, args[1]), node);
  if (callee.kind === "available") {
    const counted = known(lowering.facts.meanings, args[0]);
    if (counted.kind === "table") return drawableRows(lowering, counted, node);
    return isGenerating(counted) ? available(lowering, counted, node) : constant(0);
  }
  const filtered = isFilteredMarkup(node, lowering.facts) && filterStep(lowering, application, node);
  return filtered ? capture(filtered, true) : apply(lowering, callee, values(lowering, args), node);
}

/** A call that changes a variable, where its value is not needed. */
export function callEffect(lowering: Lowering, node: Node): Step {
  const application = known(lowering.facts.applications, node);
  const changed = change(lowering, application, application.place as Place, node, false);
  return changed.kind === "after" ? changed.step : sequence([]);
}

/** A filter rewrites text where it lies, when its further arguments are known. */
function filterStep(lowering: Lowering, { callee, args, place }: Application, node: Node): Step | undefined {
  if (place || callee.kind !== "builtin" || !FILTERS.has(callee.name)) return undefined;
  const [subject, ...rest] = args;
  const texts = rest.flatMap((arg) => (arg.type === "text" ? [arg.text] : []));
  if (texts.length < rest.length) return undefined;
  return { kind: "filter", name: callee.name, args: texts, body: step(lowering, subject), at: lowering.site(node) };
}

function apply(lowering: Lowering, callee: Callee, args: Expression[], node: Node): Expression {
  const at = lowering.site(node);
  switch (callee.kind) {
    case "matcher":
      return matcherValue(lowering, callee.binding, args, node);
    case "generator": {
      const { args: nodes } = known(lowering.facts.applications, node);
      const given = args.map((value, i) => ({ value, type: lowering.types.of(nodes[i]), node: nodes[i] }));
      return { ...capture(callGenerator(lowering, callee, given, node), true), at };
    }
    case "function":
      return lowering.facts.procedures.call(callee.binding, args, at, {
        references: lowering.references,
        storage: lowering.storage,
        matcherValue: (...call) => matcherValue(lowering, ...call),
      });
    case "indirect":
      return callIndirectly(lowering, callee, args, node);
    case "domain":
      return convert(lowering, args[0], ANY, callee.binding, node);
    case "host": {
      const [first, ...rest] = args;
      // A filter is written for text, so it is not handed a number that the text happened to spell.
      const isText = callee.role === "filter" && first?.kind === "capture";
      const given = isText ? [{ ...first, numeric: false }, ...rest] : args;
      return { kind: "host", role: callee.role, path: callee.path, args: given, at };
    }
    case "library":
      return lowerFunction(lowering, callee.name, args, node);
    case "available":
    case "at":
      throw new Error(`${callee.kind} takes a name, and no value`);
    case "builtin":
    case "update":
      return builtin(SYNONYMS.get(callee.name) ?? callee.name, args, at);
  }
}

/** `append`, `pop` and `->`. Without `isValued`, it does not work out what they give. */
function change(
  lowering: Lowering,
  { callee, args }: Application,
  place: Place,
  node: Node,
  isValued: boolean,
): Expression {
  const at = lowering.site(node);
  const { steps, path, current } = locate(lowering, place, node);
  if (callee.kind === "update") {
    const last = builtin("index", [current, builtin("-", [builtin("len", [current]), constant(1)])], at);
    const result = isValued && callee.name === "pop" ? lowering.keep(last, steps) : NIL_VALUE;
    return after([...steps, update(lowering, place, callee.name, path, values(lowering, args.slice(1)), node)], result);
  }

  const position = callee.kind === "indirect" ? 1 : 0;
  const keepsDomain = Boolean(lowering.types.of(args[position]) & DOMAIN);
  const isConverted = path.length === 0 && lowering.facts.variable(place.variable).type;
  const old = keepsDomain && !isConverted ? lowering.keep(current, steps) : current;
  const given = values(lowering, args.toSpliced(position, 1)).toSpliced(position, 0, old);
  const applied = apply(lowering, callee, given, node);
  const result = old === current ? applied : builtin("keepDomain", [old, applied], at);
  const stored =
    path.length > 0
      ? update(lowering, place, "set", path, [result], node)
      : store(lowering, place.variable, result, lowering.types.ofResult(node, callee, args), node);
  return after([...steps, stored], current);
}

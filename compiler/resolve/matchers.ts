/** Lowers matchers and their patterns. */

import { NEW_FUNCTIONS } from "../callables.js";
import type { Node, Pattern } from "../genson/nodes.js";
import { variableName } from "../genson/path.js";
import type { MatcherBinding, Scope, VariableBinding } from "../genson/scope.js";
import { assign, builtin, constant, read, sequence } from "../tree/build.js";
import type { Expression, Routine, Step, Variable } from "../tree/nodes.js";
import { type Callee, known } from "./facts.js";
import { lowerFunction } from "./functions.js";
import { type Lowering, newLocal } from "./lowering.js";
import { after, allOf, anyOf, type Case, firstOf, NIL_VALUE, TRUE } from "./shapes.js";
import { step } from "./steps.js";
import { ANY, DOMAIN, isOnly, NUM, parameterCount, type Type } from "./types.js";
import { condition, value } from "./values.js";
import { clear, store } from "./variables.js";

type Indirect = Extract<Callee, { kind: "indirect" }>;

const COMPARISONS = { eq: "==", ne: "!=", lt: "<", le: "<=", gt: ">", ge: ">=" };

/** A variable that is called holds the name of a matcher. */
export const matcherName = (matcher: MatcherBinding): Expression => constant(matcher.name);

/** A matcher whose result is never needed as a value has no `result`, and prints instead. */
function lowered(lowering: Lowering, matcher: MatcherBinding): { routine: Routine; result?: Variable } {
  return lowering.once("matcher", matcher, () => {
    const { owner, name, loc } = matcher;
    const result = lowering.facts.valued.has(matcher) ? lowering.storage.unnamed() : undefined;
    const parameters = Array.from({ length: parameterCount(matcher) }, newLocal);
    const body = () => matcherBody(lowering, matcher, parameters, result);
    return { routine: lowering.routine(lowering.paths.prefix(owner) + name, owner, loc, body, parameters), result };
  });
}

function matcherBody(lowering: Lowering, matcher: MatcherBinding, parameters: Variable[], result?: Variable): Step {
  const cases = matcher.node.branch.map((branch): Case => {
    const patterns = new Patterns(lowering, matcher.owner.scopes.of(branch));
    const tests = branch.req.map((pattern, i) =>
      patterns.test(pattern, read(parameters[i]), lowering.types.ofParameter(matcher, i)),
    );
    if (branch.guard) tests.push(condition(lowering, branch.guard));
    const body = result ? assign(result, value(lowering, branch.to)) : step(lowering, branch.to);
    return { condition: after(patterns.preparation, allOf(tests)), body };
  });
  const unchanged = read(parameters[0]);
  return firstOf(
    cases,
    result ? assign(result, unchanged) : { kind: "print", value: unchanged, at: lowering.site(matcher) },
  );
}

/** Arguments that the routine does not take are evaluated and dropped, and missing ones are nil. */
function call(lowering: Lowering, routine: Routine, given: Expression[], node: Node): Step {
  const steps: Step[] = [];
  const { length } = routine.parameters;
  const kept = given.length > length ? given.map((arg) => lowering.keep(arg, steps)) : given;
  const args = Array.from({ length }, (_, i) => kept[i] ?? NIL_VALUE);
  return sequence([...steps, { kind: "call", routine, args, at: lowering.site(node) }]);
}

export const callMatcher = (lowering: Lowering, matcher: MatcherBinding, args: Expression[], node: Node): Step =>
  call(lowering, lowered(lowering, matcher).routine, args, node);

export function matcherValue(lowering: Lowering, matcher: MatcherBinding, args: Expression[], node: Node): Expression {
  return after([callMatcher(lowering, matcher, args, node)], read(lowered(lowering, matcher).result as Variable));
}

/** Calls the matcher that the first argument names, looking from `scope` outwards. */
export function callIndirectly(lowering: Lowering, callee: Indirect, args: Expression[], node: Node): Expression {
  const { scope, otherwise: hidden = "" } = callee;
  const { routine, result } = lowering.once(`dispatch ${args.length} ${hidden}`, scope, () => {
    const result = lowering.storage.unnamed();
    const parameters = args.map(newLocal);
    const body = () => {
      const [name, ...rest] = parameters.map(read);
      const matchers = [...scope.functions.values()].filter((binding) => binding.kind === "matcher");
      const cases = matchers.map((matcher) => ({
        condition: builtin("==", [name, matcherName(matcher)]),
        body: assign(result, matcherValue(lowering, matcher, rest, node)),
      }));
      const [fewest, most] = NEW_FUNCTIONS.get(hidden) ?? [1, 0];
      const last = () =>
        fewest <= rest.length && rest.length <= most
          ? lowerFunction(lowering, hidden, rest, node)
          : builtin("notCallable", [name]);
      const otherwise = scope.parent
        ? callIndirectly(lowering, { ...callee, scope: scope.parent }, [name, ...rest], node)
        : last();
      return firstOf(cases, assign(result, otherwise));
    };
    return { routine: lowering.routine(lowering.paths.of(scope), scope, node.loc, body, parameters), result };
  });
  return after([call(lowering, routine, args, node)], read(result));
}

/** The patterns of one branch. */
class Patterns {
  /** What has to run before they are tried. */
  readonly preparation: Step[] = [];
  private readonly bound = new Set<VariableBinding>();
  private alternatives = 0;

  constructor(
    private readonly lowering: Lowering,
    private readonly scope: Scope,
  ) {
    for (const variable of scope.variables.values()) lowering.own(variable);
  }

  /** Whether a value matches. `given` is evaluated at most once, unless it is a plain read. */
  test(pattern: Pattern, given: Expression, givenType: Type): Expression {
    const { lowering } = this;
    const tests: Expression[] = [];
    let [subject, type] = [given, givenType];
    const become = (next: Expression, nextType: Type): void => {
      const steps: Step[] = [];
      [subject, type] = [lowering.keep(next, steps), nextType];
      tests.push(after(steps, TRUE));
    };

    if (pattern.index !== undefined) become(builtin("element", [subject, constant(pattern.index)]), ANY);
    else if (given.kind !== "read") become(given, type);
    const domain = lowering.facts.patternDomains.get(pattern);
    if (domain) {
      become(builtin("inDomain", [subject, constant(lowering.storage.lowest(domain))]), DOMAIN);
      tests.push(builtin("not", [builtin("isNil", [subject])]));
    }
    if (pattern.expr) tests.push(this.compare(pattern.expr, subject, type));
    if (pattern.range) {
      const [low, high] = pattern.range.map(constant);
      if (!isOnly(type, NUM | DOMAIN)) tests.push(builtin("comparable", [subject, low]));
      tests.push(builtin(">=", [subject, low]), builtin("<=", [subject, high]));
    }
    if (pattern.any) {
      this.alternatives++;
      tests.push(anyOf(pattern.any.map((alternative) => this.test(alternative, subject, type))));
      this.alternatives--;
    }
    if (pattern.items) tests.push(builtin("hasLength", [subject, constant(pattern.items.length)]));
    if (pattern.entries) tests.push(builtin("hasKeys", [subject, ...pattern.entries.map(({ key }) => constant(key))]));
    const member = (key: number | string, inner: Pattern) =>
      tests.push(this.test(inner, builtin("index", [subject, constant(key)]), ANY));
    for (const [position, item] of pattern.items?.entries() ?? []) member(position, item);
    for (const entry of pattern.entries ?? []) member(entry.key, entry.value);
    if (pattern.bind !== undefined) tests.push(this.bind(pattern.bind, subject, pattern));
    return allOf(tests);
  }

  /** What cannot be put in order does not match, rather than fail. */
  private compare([op, node]: NonNullable<Pattern["expr"]>, subject: Expression, type: Type): Expression {
    const { lowering } = this;
    const at = lowering.site(node);
    const isSafe = op === "eq" || op === "ne" || isOnly(type | lowering.types.of(node), NUM | DOMAIN);
    if (isSafe) return builtin(COMPARISONS[op], [subject, value(lowering, node)], at);
    const steps: Step[] = [];
    const operands = [subject, lowering.keep(value(lowering, node), steps)];
    return after(steps, allOf([builtin("comparable", operands), builtin(COMPARISONS[op], operands, at)]));
  }

  /** A name that is met a second time must meet the same value. One in an alternative may stay nil. */
  private bind(name: string, subject: Expression, pattern: Pattern): Expression {
    const { lowering } = this;
    const variable = known(this.scope.variables, variableName(name));
    if (this.bound.has(variable)) return builtin("==", [read(lowering.storage.of(variable).value), subject]);
    if (this.alternatives > 0) this.preparation.push(clear(lowering, variable));
    else this.bound.add(variable);
    return after([store(lowering, variable, subject, ANY, pattern)], TRUE);
  }
}

import type { Node } from "../../genson/nodes.js";
import { variableName } from "../../genson/path.js";
import type { MatcherBinding, VariableBinding } from "../../genson/scope.js";
import { cached, type Facts } from "../facts.js";

/** Deeper than this a search gives up, so that a long chain of variables or generators needs no deep stack. */
const DEEPEST = 100;

/** Remembers an answer for each key. A key that is met within its own answer, or too deep, gets `unknown`. */
export function memoized<Key, Answer>(unknown: Answer, find: (key: Key) => Answer): (key: Key) => Answer {
  const answers = new Map<Key, Answer>();
  let depth = 0;
  return (key) => {
    if (answers.has(key)) return answers.get(key) as Answer;
    if (depth === DEEPEST) return unknown;
    answers.set(key, unknown);
    depth++;
    const answer = find(key);
    depth--;
    answers.set(key, answer);
    return answer;
  };
}

/** Where the values of variables and of matchers' arguments come from. */
export class Sources {
  /** For each matcher, what its calls pass at each position. */
  private readonly passed = new Map<MatcherBinding, Node[][]>();
  private readonly parameters = new Map<VariableBinding, [MatcherBinding, number]>();

  constructor(private readonly facts: Facts) {
    for (const { callee, args } of facts.applications.values()) {
      if (callee.kind !== "matcher") continue;
      const positions = cached(this.passed, callee.binding, () => []);
      for (const [position, argument] of args.entries()) {
        positions[position] ??= [];
        positions[position].push(argument);
      }
    }
    for (const matcher of this.passed.keys()) {
      for (const branch of matcher.node.branch) {
        for (const [position, { bind, index }] of branch.req.entries()) {
          const variable =
            bind && index === undefined && matcher.owner.scopes.of(branch).variables.get(variableName(bind));
          if (variable) this.parameters.set(variable, [matcher, position]);
        }
      }
    }
  }

  /** What the calls that name a matcher pass it at a position. */
  ofArgument(matcher: MatcherBinding, position: number): Node[] {
    return this.passed.get(matcher)?.[position] ?? [];
  }

  /** The matcher whose argument a variable is bound to. */
  matcherOf(variable: VariableBinding): MatcherBinding | undefined {
    return this.parameters.get(variable)?.[0];
  }

  /** What a variable is given as a whole, in groups. A matcher's arms share one group, so it need be read only once. */
  ofVariable(variable: VariableBinding): Node[][] {
    const parameter = this.parameters.get(variable);
    const given = variable.declaration?.value;
    const assigned = this.facts
      .variable(variable)
      .writes.flatMap((write) => (write.type === "set" && !write.op && !write.index?.length ? write.value : []));
    const groups = [
      parameter ? this.ofArgument(...parameter) : this.facts.variable(variable).arguments,
      given ? [given] : [],
      assigned,
    ];
    return groups.filter((group) => group.length > 0);
  }
}

/** `hour == "nite"` is never true when the domain of `hour` has no such label, and neither is that pattern. */
import { parseNumber } from "../../../runtime-lib/printing.js";
import type { Node, Pattern } from "../../genson/nodes.js";
import { variableName } from "../../genson/path.js";
import type { DomainBinding, MatcherBinding, Scope, VariableBinding } from "../../genson/scope.js";
import { Suggester } from "../../suggest.js";
import type { Facts, Operation } from "../facts.js";
import { memoized, Sources } from "./sources.js";

const MOST_LABELS_SHOWN = 8;

/** The one domain that all these are, if they agree. */
const sole = (domains: (DomainBinding | undefined)[]): DomainBinding | undefined =>
  domains.every((domain) => domain === domains[0]) ? domains[0] : undefined;

/** Whether an operator moves a value within its domain. With text on its right, `+` joins instead. */
const isShift = (op: string, right: Node): boolean => op === "-" || (op === "+" && right.type === "literal");

const mayLeaveDomain = (write: Node): boolean => write.type === "set" && !!write.op && !isShift(write.op, write.value);

class Labels {
  private readonly sources: Sources;
  private readonly suggester = new Suggester();
  /** The variables that a pattern such as `Time($t)` binds. */
  private readonly bound = new Map<VariableBinding, DomainBinding>();

  constructor(private readonly facts: Facts) {
    this.sources = new Sources(facts);
  }

  private readonly labelsOf = memoized(
    new Set<string>(),
    ({ node }: DomainBinding) => new Set(node.branch.map(({ string }) => string)),
  );

  private readonly ofVariable = memoized(undefined, (variable: VariableBinding): DomainBinding | undefined => {
    const { type, writes } = this.facts.variable(variable);
    if (type) return typeof type === "object" ? type : undefined;
    if (this.facts.isInput(variable) || writes.some(mayLeaveDomain)) return undefined;
    const matcher = this.sources.matcherOf(variable);
    if (this.bound.has(variable) || (matcher && this.isOpen(matcher))) return this.bound.get(variable);
    return sole(this.sources.ofVariable(variable).map(this.shared));
  });

  /** The domain that every value of a node lies in, if there is one. */
  private readonly domainOf = memoized(undefined, (node: Node): DomainBinding | undefined => {
    const meaning = this.facts.meanings.get(node);
    if (meaning?.kind === "variable")
      return meaning.members.length === 0 ? this.ofVariable(meaning.variable) : undefined;
    const callee = this.facts.applications.get(node)?.callee;
    if (callee?.kind === "domain") return callee.binding;
    if (node.type !== "expression") return undefined;
    if (node.op === "hold") return this.domainOf(node.left);
    if (node.op === "?:") return this.shared([node.then, node.else]);
    return (node.op === "+" || node.op === "-") && isShift(node.op, node.right) ? this.domainOf(node.left) : undefined;
  });

  private readonly shared = memoized(undefined, (nodes: Node[]): DomainBinding | undefined =>
    sole(nodes.map(this.domainOf)),
  );

  /** Whether calls that are not in sight may pass it other values: through a variable, or from another program. */
  private isOpen(matcher: MatcherBinding): boolean {
    return this.facts.indirect.has(matcher) || matcher.owner.scopes !== this.facts.root.scopes;
  }

  private check(node: Node, domain: DomainBinding | undefined, scope: Scope): void {
    if (!domain || node.type !== "text" || parseNumber(node.text) !== undefined) return;
    const labels = this.labelsOf(domain);
    if (labels.has(node.text)) return;
    const shown = domain.node.branch.slice(0, MOST_LABELS_SHOWN).map(({ string }) => `"${string}"`);
    const list = `its labels are ${[...new Set(shown)].join(", ")}${labels.size > MOST_LABELS_SHOWN ? " and more" : ""}`;
    const message = `the domain ${domain.name} has no label "${node.text}", so no value of it equals this`;
    this.facts
      .reporter(scope)
      .warning("UNKNOWN_LABEL", message, node.loc, this.suggester.hint(node.text, labels) ?? list);
  }

  comparison({ node, scope }: Operation): void {
    if (node.type !== "expression" || (node.op !== "==" && node.op !== "!=")) return;
    this.check(node.right, this.domainOf(node.left), scope);
    this.check(node.left, this.domainOf(node.right), scope);
  }

  matcher(matcher: MatcherBinding): void {
    const isOpen = this.isOpen(matcher);
    const given = (position: number) => (isOpen ? undefined : this.shared(this.sources.ofArgument(matcher, position)));
    for (const branch of matcher.node.branch) {
      const scope = matcher.owner.scopes.of(branch);
      for (const [position, pattern] of branch.req.entries()) this.pattern(pattern, given(position), scope);
    }
  }

  private pattern(pattern: Pattern, given: DomainBinding | undefined, scope: Scope): void {
    const { expr, any = [], items = [], entries = [], bind } = pattern;
    const stated = this.facts.patternDomains.get(pattern);
    const variable = bind && scope.variables.get(variableName(bind));
    if (stated && variable) this.bound.set(variable, stated);
    if (expr?.[0] === "eq" || expr?.[0] === "ne") this.check(expr[1], stated ?? given, scope);
    for (const alternative of any) this.pattern(alternative, stated ?? given, scope);
    for (const inner of [...items, ...entries.map(({ value }) => value)]) this.pattern(inner, undefined, scope);
  }
}

export function warnOfUnknownLabels(facts: Facts, operations: Operation[]): void {
  const functions = facts.units.flatMap(({ scopes }) =>
    [...scopes.all.values()].flatMap((scope) => [...scope.functions.values()]),
  );
  if (!functions.some(({ kind }) => kind === "domain")) return;
  const labels = new Labels(facts);
  for (const binding of functions) if (binding.kind === "matcher") labels.matcher(binding);
  for (const operation of operations) labels.comparison(operation);
}

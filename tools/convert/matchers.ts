/** Writes `#match` and `#domain` blocks. */
import type { Domain, Match, Node, Pattern } from "../../compiler/genson/nodes.js";
import type { MatchBranch } from "../../compiler/genson/scope.js";
import { namedLayerLine, optionLines, within } from "./blocks.js";
import { type Context, hasEffects, type Line, refuse } from "./context.js";
import { expression } from "./expressions.js";
import { templateOf } from "./markup.js";
import { numeral, quoted } from "./spelling.js";

const OPERATORS = { eq: "==", ne: "!=", lt: "<", le: "<=", gt: ">", ge: ">=" };

export function domainLines({ branch }: Domain): Line[] {
  const spell = ([low, high]: [number, number]) => (low === high ? numeral(low) : `${numeral(low)}-${numeral(high)}`);
  return branch
    .filter(({ range }) => range.length > 0)
    .map(({ string, range }) => ({ source: `${range.map(spell).join(", ")} = ${quoted(string)}` }));
}

const isConstant = (node: Node): boolean => node.type === "text" || node.type === "literal";

/** One arm. What its patterns cannot say, it binds to a variable and says in its guard. */
class Arm {
  readonly conditions: string[] = [];

  constructor(private readonly context: Context) {}

  pattern(pattern: Pattern, isAlternative = false): string {
    const { index, domain, ...rest } = pattern;
    if (index !== undefined) return this.element(index, { ...rest, domain }, isAlternative);
    if (domain === undefined) return this.plain(rest, isAlternative);
    const { steps, rest: more } = this.context.naming.spell(domain, "function", this.context, true);
    return `${[...steps, ...more].join(".")}(${this.plain(rest, isAlternative)})`;
  }

  private plain({ expr, range, any, items, entries, bind, loc }: Pattern, isAlternative: boolean): string {
    const inner = (part: Pattern) => this.pattern(part, isAlternative);
    const forms: (() => string)[] = [];
    if (range) forms.push(() => range.map(numeral).join(".."));
    if (any) forms.push(() => any.map((part) => this.pattern(part, true)).join(" | "));
    if (items) forms.push(() => `[${items.map(inner).join(", ")}]`);
    if (entries) forms.push(() => `{${entries.map(({ key, value }) => `${quoted(key)}: ${inner(value)}`).join(", ")}}`);
    const name = bind && `$${this.context.naming.spell(bind, "variable", this.context).steps[0]}`;
    if (forms.length === 0 && !expr) return name ?? "_";
    if (forms.length === 1 && !expr && !name && any?.length !== 0) return forms[0]();
    if (forms.length === 0 && !name && expr?.[0] === "eq" && isConstant(expr[1]))
      return expression(expr[1], this.context);
    if (isAlternative || any || items || entries)
      return refuse(this.context, "a pattern with these tests together", loc);

    const variable = name ?? `$${this.context.naming.fresh("value")}`;
    if (range) this.conditions.push(`${variable}.${this.test({ type: "pattern", range, loc })}()`);
    if (expr) {
      const comparison = `${variable} ${OPERATORS[expr[0]]} ${expression(expr[1], this.context, "+")}`;
      // A pattern just fails to match where an operator would be an error.
      this.conditions.push(expr[0] === "eq" || expr[0] === "ne" ? comparison : `(${comparison} else false)`);
    }
    return variable;
  }

  /** Indexing fails for what is no list, and the pattern then applies to the argument itself. */
  private element(index: number, pattern: Pattern, isAlternative: boolean): string {
    const { domain, expr, range, bind, any, items, entries, loc } = pattern;
    // A list that is too short stands in for its element too, so the pattern must be one that no list matches.
    const refusesLists = domain !== undefined || range || (expr && expr[0] !== "ne");
    if (isAlternative || !refusesLists || bind || any || items || entries || (expr && !isConstant(expr[1])))
      return refuse(
        this.context,
        "this pattern with an index",
        loc,
        "match the whole list, with a pattern for each element",
      );
    const variable = `$${this.context.naming.fresh("value")}`;
    this.conditions.push(`(${variable}[${index}] else ${variable}).${this.test(pattern)}()`);
    return variable;
  }

  /** Declares a matcher that says whether a value matches, and gives its name. */
  test(pattern: Pattern): string {
    const { context } = this;
    const name = context.naming.fresh(`is_${pattern.domain ?? "wanted"}`);
    const arm = new Arm(context);
    const children = [{ source: `${arm.head([pattern])} => 1` }, { source: "_ => 0" }];
    context.members.push({ source: `#match ${name}`, children });
    return name;
  }

  head(patterns: Pattern[], guard?: Node): string {
    const sources = patterns.map((pattern) => this.pattern(pattern));
    if (guard) this.conditions.push(expression(guard, this.context, this.conditions.length > 0 ? "not" : "else"));
    return (sources.join(", ") || "_") + (this.conditions.length > 0 ? ` if ${this.conditions.join(" and ")}` : "");
  }
}

/** Declares a matcher that says whether a value fits a pattern, and gives its name. */
export const testOf = (pattern: Pattern, context: Context): string => new Arm(context).test(pattern);

const isWording = (node: Node): boolean => node.type === "text" && node.text !== "";

/** Quotes make a result text, and `#[…]` keeps its type. */
function result(node: Node, context: Context): string {
  if (node.type === "text") return `"${templateOf(node, '"', context)}"`;
  if (node.type === "literal" && Number.isSafeInteger(node.value)) return String(node.value);
  if (node.type === "sequence" && (hasEffects(node) || node.items.some(isWording)))
    return `"${templateOf(node, '"', { ...context, pure: false })}"`;
  return `#[${expression(node, context)}]`;
}

/** The lines under an arm whose result is a pick. */
function optionsOf(arm: MatchBranch, outer: Context): Line[] | undefined {
  const { to } = arm;
  if (to.type === "layer" && to.name === undefined && !to.params) return namedLayerLine(to, outer.stem, outer).children;
  if (to.type !== "option" && to.type !== "roulette") return undefined;
  const context = within(outer.naming.scopes.of(arm), outer.stem, outer);
  return [...optionLines(to, context), ...context.members];
}

export function matcherLines({ branch }: Match, outer: Context): Line[] {
  return branch.map((arm) => {
    const scope = outer.naming.scopes.of(arm);
    const children = optionsOf(arm, outer);
    // A helper stands outside the matcher, where it could not see what the patterns bind.
    const context = { ...outer, scope, pure: true, helpers: scope.variables.size > 0 ? undefined : outer.helpers };
    const head = new Arm(context).head(arm.req, arm.guard);
    return children ? { source: `${head} =>`, children } : { source: `${head} => ${result(arm.to, context)}` };
  });
}

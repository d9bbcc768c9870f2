/** Checks a query's matchers, fields and references, and gives it the form that is run. Faults are a `Refusal`. */
import type { Loc } from "../../compiler/genson/nodes.js";
import { Refusal } from "../../compiler/refusal.js";
import { didYouMean } from "../../compiler/suggest.js";
import { splitAtGaps } from "../matching/sequence.js";
import { unquote } from "../matching/unquote.js";
import { FIELDS, type ViewType } from "../matching/view.js";
import type { Argument, Syntax, Word } from "./syntax.js";

const ATTRIBUTES = ["lineno", "col_offset", "end_lineno", "end_col_offset", "start", "end"] as const;

export type Attribute = (typeof ATTRIBUTES)[number];

export const isAttribute = (name: string): name is Attribute => (ATTRIBUTES as readonly string[]).includes(name);

export type Pattern = { loc: Loc } & (
  | { kind: "ignore" }
  | { kind: "atom"; value: string | number | boolean | null }
  | { kind: "reference"; name: string }
  | { kind: "attribute"; name: Attribute }
  | { kind: "length"; min: number; max: number }
  | { kind: "not" | "all" | "any"; operand: Pattern }
  | { kind: "and" | "or"; items: Pattern[] }
  | { kind: "sequence"; runs: Pattern[][] }
  | { kind: "node"; type: ViewType; fields: [string, Pattern][] }
);

export interface Query {
  pattern: Pattern;
  /** For each reference, the offset from which it is no longer needed. */
  lastMentions: Map<string, number>;
}

type Matcher = Extract<Syntax, { kind: "matcher" }>;

const NODE_MATCHERS = new Map(
  (Object.keys(FIELDS) as ViewType[]).map((type) => [type[0].toUpperCase() + type.slice(1), type]),
);
const MATCHER_NAMES = [...NODE_MATCHERS.keys(), "ALL", "ANY", "LEN", "ATTR"];

function unknown(code: string, message: string, { text, loc }: Word, known: readonly string[]): Refusal {
  const extended = known.find((name) => text.length > 2 && name.toLowerCase().startsWith(text.toLowerCase()));
  const suggestion = extended ? `did you mean "${extended}"?` : didYouMean(text, known);
  return new Refusal(code, message, loc, suggestion ?? `use one of ${known.join(", ")}`);
}

/** Pairs each argument with its field, in the order written. */
function nameArguments(
  { name, args }: Matcher,
  positional: string[],
  others: readonly string[] = [],
): Map<string, Syntax> {
  const named = new Map<string, Syntax>();
  const known = [...positional, ...others];
  for (const [index, argument] of args.entries()) {
    const { loc } = argument.name ?? argument.value;
    const field = argument.name?.text ?? positionalField(argument, index);
    if (argument.name && !known.includes(field)) {
      throw unknown("UNKNOWN_FIELD", `${name.text} has no field "${field}"`, argument.name, known);
    }
    if (named.has(field)) throw new Refusal("SYNTAX", `the field "${field}" is given twice`, loc, 'join both with "&"');
    named.set(field, argument.value);
  }
  return named;

  function positionalField({ value: { loc } }: Argument, index: number): string {
    if (args[index - 1]?.name) throw new Refusal("SYNTAX", "an argument without a name follows one with a name", loc);
    if (index < positional.length) return positional[index];
    throw new Refusal("SYNTAX", `too many arguments for ${name.text}`, loc, `it takes ${positional.join(", ")}`);
  }
}

function onlyArgument({ name, args, loc }: Matcher, example: string): Syntax {
  if (args.length === 1 && !args[0].name) return args[0].value;
  throw new Refusal("SYNTAX", `${name.text} takes one argument`, loc, `write ${name.text}(${example})`);
}

function resolveLength(matcher: Matcher): Pattern {
  const { loc } = matcher;
  const bounds = nameArguments(matcher, ["min", "max"]);
  const [min = 0, max = Number.POSITIVE_INFINITY] = [bounds.get("min"), bounds.get("max")].map((bound) => {
    if (!bound) return undefined;
    const value = bound.kind === "number" ? Number(bound.text) : Number.NaN;
    if (Number.isInteger(value) && value >= 0) return value;
    throw new Refusal("SYNTAX", "a length is a whole number from 0 up", bound.loc);
  });
  if (bounds.size === 0) throw new Refusal("SYNTAX", "LEN needs a bound", loc, "write LEN(min=2), LEN(max=5) or both");
  if (min > max) throw new Refusal("SYNTAX", `no length is at least ${min} and at most ${max}`, loc);
  return { kind: "length", min, max, loc };
}

function resolveAttribute(matcher: Matcher): Pattern {
  const argument = onlyArgument(matcher, "end_lineno");
  const isName = argument.kind === "matcher" && argument.args.length === 0;
  if (!isName) throw new Refusal("SYNTAX", "ATTR takes the name of a position", argument.loc, "write ATTR(end_lineno)");
  const { text } = argument.name;
  if (isAttribute(text)) return { kind: "attribute", name: text, loc: matcher.loc };
  throw unknown("UNKNOWN_FIELD", `no position is named "${text}"`, argument.name, ATTRIBUTES);
}

class Resolver {
  readonly lastMentions = new Map<string, number>();
  /** Where each reference is first written, and the end of the innermost `not` around that place. */
  private readonly firstMentions = new Map<string, { loc: Loc; negatedUntil: number }>();
  private negatedUntil = Number.POSITIVE_INFINITY;
  /** The end of the outermost `ALL`, which needs its references again for each item. */
  private repeatedUntil = 0;

  resolve(syntax: Syntax): Pattern {
    const { loc } = syntax;
    switch (syntax.kind) {
      case "ignore":
      case "gap":
        return { kind: "ignore", loc };
      case "string":
        return { kind: "atom", value: unquote(syntax.text, loc.start).normalize(), loc };
      case "number":
        return { kind: "atom", value: Number(syntax.text), loc };
      case "constant": {
        const word = syntax.text.toLowerCase();
        return { kind: "atom", value: word === "true" || word === "false" ? word === "true" : null, loc };
      }
      case "reference":
        return this.reference(syntax.text, loc);
      case "not": {
        const outer = this.negatedUntil;
        this.negatedUntil = loc.end;
        const operand = this.resolve(syntax.operand);
        this.negatedUntil = outer;
        return { kind: "not", operand, loc };
      }
      case "and":
      case "or":
        return { kind: syntax.kind, items: syntax.items.map((item) => this.resolve(item)), loc };
      case "sequence": {
        const runs = splitAtGaps(syntax.items, (item) => item.kind === "gap");
        return { kind: "sequence", runs: runs.map((run) => run.map((item) => this.resolve(item))), loc };
      }
      case "matcher":
        return this.matcher(syntax);
    }
  }

  private reference(name: string, loc: Loc): Pattern {
    const first = this.firstMentions.get(name) ?? { loc, negatedUntil: this.negatedUntil };
    this.firstMentions.set(name, first);
    if (loc.end > first.negatedUntil) {
      const hint = `put first the part that gives ~${name} its value`;
      throw new Refusal("SYNTAX", `~${name} has no value yet, and cannot get one within "not"`, first.loc, hint);
    }
    this.lastMentions.set(name, Math.max(loc.end, this.repeatedUntil));
    return { kind: "reference", name, loc };
  }

  private matcher(matcher: Matcher): Pattern {
    const { name, loc } = matcher;
    if (name.text === "LEN") return resolveLength(matcher);
    if (name.text === "ATTR") return resolveAttribute(matcher);
    if (name.text === "ALL") this.repeatedUntil = Math.max(this.repeatedUntil, loc.end);
    if (name.text === "ALL" || name.text === "ANY") {
      return { kind: name.text === "ALL" ? "all" : "any", operand: this.resolve(onlyArgument(matcher, "Text()")), loc };
    }
    const type = NODE_MATCHERS.get(name.text);
    if (!type) throw unknown("UNKNOWN_MATCHER", `no matcher is named "${name.text}"`, name, MATCHER_NAMES);
    const fields = [...nameArguments(matcher, FIELDS[type].flat() as string[], ATTRIBUTES)];
    return { kind: "node", type, fields: fields.map(([field, value]) => [field, this.resolve(value)]), loc };
  }
}

/** A query that could match no node would fail in silence. */
function requireNode(pattern: Pattern): void {
  if (pattern.kind === "node") return;
  if (pattern.kind === "not") requireNode(pattern.operand);
  else if (pattern.kind === "and" || pattern.kind === "or") pattern.items.forEach(requireNode);
  else throw new Refusal("SYNTAX", "a query starts with a node matcher", pattern.loc, 'write one such as Text("word")');
}

export function resolveQuery(syntax: Syntax): Query {
  const resolver = new Resolver();
  const pattern = resolver.resolve(syntax);
  requireNode(pattern);
  return { pattern, lastMentions: resolver.lastMentions };
}

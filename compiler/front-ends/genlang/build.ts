/** The actions of the grammar, which build Genson. The parser also runs them on dead ends, so none changes its input. */
import type * as Genson from "../../genson/nodes.js";
import type { Loc, Node, Pattern } from "../../genson/nodes.js";
import { escapeName, normalName } from "../../genson/path.js";
import type { Token } from "./cursor.js";

/** A list that shares its start with the shorter ones that it grew from. */
export type List<Element> = { before: List<Element>; last: Element } | undefined | null;

export const append = <Element>(before: List<Element>, last: Element): List<Element> => ({ before, last });

export const first = <Element>([only]: [Element]): List<Element> => append(undefined, only);

export function toArray<Element>(list: List<Element>): Element[] {
  const elements = [];
  for (let rest = list; rest; rest = rest.before) elements.push(rest.last);
  return elements.reverse();
}

export const text = ({ value, loc }: Pick<Token, "value" | "loc">): Genson.Text => ({ type: "text", text: value, loc });

export const number = ({ value, loc }: Pick<Token, "value" | "loc">): Genson.Literal => ({
  type: "literal",
  value: Number(value.replaceAll("_", "")),
  loc,
});

export const constant = ({ value, loc }: Token): Genson.Literal => ({
  type: "literal",
  value: value === "nil" ? null : value === "true",
  loc,
});

export const ref = ({ value, loc }: Token): Genson.Ref => ({ type: "ref", to: value, loc });

/** The reads that were written without `$`. That makes no difference, unless one is all that a variable is given. */
const bareNames = new WeakSet<Node>();

/** A name in code. */
export function variable(name: Token): Node {
  const read = ref({ ...name, value: `$${withoutSigil(name)}` });
  if (read.to !== name.value) bareNames.add(read);
  return read;
}

export const generator = ({ value, loc }: Token): Genson.Ref => ({ type: "ref", to: value, generator: true, loc });

/** The generator in `*name`. */
export const referent = (name: Token): Genson.Ref =>
  generator({ ...name, value: name.type === "string" ? escapeName(normalName(name.value)) : withoutSigil(name) });

const withoutSigil = ({ value }: Token): string => (value.startsWith("$") ? value.slice(1) : value);

/** Parts that print in turn. */
function sequence(items: Node[], loc: Loc): Node {
  if (items.length === 0) return text({ value: "", loc });
  return items.length === 1 ? items[0] : { type: "sequence", items, loc };
}

/** Parts whose value is text, whatever they hold. */
export const template = (items: Node[], loc: Loc): Node =>
  items.length === 1 && items[0].type !== "text" ? { type: "sequence", items, loc } : sequence(items, loc);

/** One of the things that a choice picks among. */
export interface Alternative {
  weight?: Node;
  value: Node;
  loc: Loc;
}

export function alternative(weight: Node | null, parts: Node[], loc: Loc): Alternative {
  if (!weight) return { value: sequence(parts, loc), loc };
  const start = Math.min(parts[0]?.loc.start ?? loc.start, loc.end);
  return { weight, value: sequence(parts, { start, end: loc.end }), loc };
}

export function choice(alternatives: Alternative[], loc: Loc): Genson.Option | Genson.Roulette {
  if (!alternatives.some(({ weight }) => weight)) {
    return { type: "option", items: alternatives.map(({ value }) => value), loc };
  }
  const items = alternatives.map(({ weight, value, loc }) => ({
    weight: weight ?? number({ value: "1", loc: { start: loc.start, end: loc.start } }),
    value,
    loc,
  }));
  return { type: "roulette", items, loc };
}

export const inlineChoice = (written: { weight: Node | null; parts: List<Node>; loc: Loc }[], loc: Loc): Node =>
  choice(
    written.map((each) => alternative(each.weight, toArray(each.parts), each.loc)),
    loc,
  );

/** `$p=#name`: it sets the variable, which the line's own layer declares, and prints it. */
export const binding = (name: Token, value: Node, loc: Loc): Node => ({
  type: "sequence",
  items: [{ type: "set", path: name.value, value, loc }, ref(name)],
  loc,
});

export const member = (of: Node, keys: Token, loc: Loc, value?: Node, otherwise?: Node): Genson.Member => ({
  type: "member",
  of,
  path: keys.value,
  ...(value && { value, else: otherwise }),
  loc,
});

export const repetition = (times: number | Node, value: Node, loc: Loc): Node => ({
  type: "repetition",
  times,
  value,
  loc,
});

/** The repetition that `node` is, with any filters that follow it moved onto each of its passes. */
function filteringEachPass(node: Node): Genson.Repetition | undefined {
  if (node.type === "repetition") return node.separator ? undefined : node;
  if (node.type !== "expression" || node.op !== "|") return undefined;
  const inner = filteringEachPass(node.left);
  return inner && { ...inner, value: { ...node, left: inner.value } };
}

export function filter(left: Node, name: Token, args: Node[], loc: Loc): Node {
  const joined = name.value === "join" && args.length >= 1 && args.length <= 2 && filteringEachPass(left);
  if (!joined) return { type: "expression", op: "|", left, right: [ref(name), ...args], loc };
  const { type, times, value } = joined;
  return { type, times, value, separator: args[0], ...(args[1] && { lastSeparator: args[1] }), loc };
}

export const call = (name: Token, args: Node[], loc: Loc, kind?: Genson.Call["kind"]): Node => ({
  type: "call",
  path: withoutSigil(name),
  args,
  ...(kind && { kind }),
  loc,
});

export const draw = (table: Token, where: Genson.Draw["where"], column: Token | null, loc: Loc): Node => ({
  type: "draw",
  table: table.value,
  where,
  ...(column && { column: column.value }),
  loc,
});

export const method = (left: Node, sign: Token, name: Token, args: Node[], loc: Loc): Node => ({
  type: "expression",
  op: sign.type === "." ? "match" : "match_mut",
  left,
  right: ref(name),
  args,
  loc,
});

export const binary = (op: Genson.BinaryOperator, left: Node, right: Node, loc: Loc): Node => ({
  type: "expression",
  op,
  left,
  right,
  loc,
});

export const infix = ([left, operator, right]: [Node, Token, Node], loc: Loc): Node =>
  binary(operator.type as Genson.BinaryOperator, left, right, loc);

export const unary = (op: Genson.UnaryOperator, left: Node, loc: Loc): Node => ({ type: "expression", op, left, loc });

export const negative = (operand: Node, loc: Loc): Node =>
  operand.type === "literal" && typeof operand.value === "number"
    ? { type: "literal", value: 0 - operand.value, loc }
    : unary("neg", operand, loc);

export const conditional = (cond: Node, then: Node, otherwise: Node, loc: Loc): Node => ({
  type: "expression",
  op: "?:",
  cond,
  then,
  else: otherwise,
  loc,
});

/** What a variable is given: a bare name is held, so that each read generates anew. */
export const stored = (value: Node): Node =>
  value.type === "ref" && bareNames.has(value) ? unary("hold", { ...value, to: value.to.slice(1) }, value.loc) : value;

interface Target {
  name: Token;
  index: Node[];
}

export function assignment({ name, index }: Target, sign: Token, value: Node, loc: Loc): Node {
  const op = sign.type === "=" ? undefined : (sign.type[0] as Genson.Assignment["op"]);
  return {
    type: "set",
    path: `$${withoutSigil(name)}`,
    ...(index.length > 0 && { index }),
    ...(op && { op }),
    value: op || index.length > 0 ? value : stored(value),
    loc,
  };
}

/** `x++` and `x--`. */
export const step = (target: Target, sign: Token, loc: Loc): Node =>
  assignment(target, sign, number({ value: "1", loc: sign.loc }), loc);

export const pattern = (fields: Partial<Pattern>, loc: Loc): Pattern => ({ type: "pattern", ...fields, loc });

function anyOf(choices: List<Pattern>): Pattern {
  const any = toArray(choices);
  return any.length === 1 ? any[0] : pattern({ any }, { start: any[0].loc.start, end: any[any.length - 1].loc.end });
}

export const listPattern = (items: List<Pattern>[], loc: Loc): Pattern => pattern({ items: items.map(anyOf) }, loc);

export const mapPattern = (entries: { key: string; value: List<Pattern> }[], loc: Loc): Pattern =>
  pattern({ entries: entries.map(({ key, value }) => ({ key, value: anyOf(value) })) }, loc);

export function domainPattern(name: Token, choices: List<Pattern>, loc: Loc): Pattern {
  const inner = choices ? anyOf(choices) : undefined;
  return { ...pattern({ domain: name.value }, loc), ...(inner?.domain ? { any: [inner] } : inner), loc };
}

/** A matcher's result. A lone number is that number. The string in `#["2"]`, which starts later, is not. */
export function result(parts: Node[], loc: Loc): Node {
  const [only] = parts;
  const isNumber =
    parts.length === 1 &&
    only.type === "text" &&
    only.loc.start === loc.start &&
    /^-?(?:0|[1-9]\d{0,20})(?:\.\d+)?$/.test(only.text);
  return isNumber ? number({ value: only.text, loc }) : sequence(parts, loc);
}

export const branch = (
  req: List<Pattern>[],
  guard: Node | null,
  to: Node,
  loc: Loc,
): Genson.Match["branch"][number] => ({
  req: req.map(anyOf),
  ...(guard && { guard }),
  to,
  loc,
});

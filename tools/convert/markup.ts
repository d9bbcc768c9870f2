/** Writes nodes that stand where text is wanted, within one line. */

import { FILTERS } from "../../compiler/callables.js";
import { BUILT_IN_FILTERS } from "../../compiler/front-ends/genlang/names.js";
import { parametersOf } from "../../compiler/genson/lookup.js";
import type { Delegate, Expression, If, Node, Ref, Repetition } from "../../compiler/genson/nodes.js";
import { isRecord } from "../../compiler/genson/records.js";
import { generatorFor, weightOf } from "./blocks.js";
import { type Context, hasEffects, isEffect, refuse } from "./context.js";
import { calledGenerator, callOf, drawOf, expression, isSteady, statements } from "./expressions.js";
import { memberMarkup } from "./members.js";
import { wantedBy } from "./naming.js";
import { guardStart, isWord, type Markup, numeral, type Piece, quoted, template } from "./spelling.js";

/** `marks` are the characters that would end the markup around the text. */
export const templateOf = (node: Node, marks: string, context: Context): string =>
  template(piecesOf(node, marks, context), marks, context.naming);

const computed = (source: string): Markup => ({ source: `#[${source}]` });

function flattened(node: Node): Node[] {
  return node.type === "sequence" ? node.items.flatMap(flattened) : [node];
}

function piecesOf(root: Node, marks: string, context: Context): Piece[] {
  const pieces: Piece[] = [];
  let effects: string[] = [];
  const endEffects = () => {
    if (effects.length > 0) pieces.push({ source: `#{${effects.join("; ")}}` });
    effects = [];
  };
  for (const node of flattened(root)) {
    const isImpure = ["expression", "call", "draw", "vec", "map"].includes(node.type) && hasEffects(node);
    const scratch = isImpure ? context.naming.useScratch() : undefined;
    // `#[…]` can have no effects, so such a value passes through a variable.
    if (scratch) effects.push(`${scratch} = ${expression(node, { ...context, pure: false })}`);
    else if (isEffect(node)) {
      for (const statement of statements(node, context)) effects.push(statement);
      continue;
    }
    endEffects();
    pieces.push(scratch ? { source: scratch, closed: `#[${scratch}]` } : pieceOf(node, marks, context));
  }
  endEffects();
  return pieces;
}

function pieceOf(node: Node, marks: string, context: Context): Piece {
  switch (node.type) {
    case "text":
      return node.text;
    case "literal":
      if (typeof node.value === "boolean" || Number.isSafeInteger(node.value)) return String(node.value);
      break;
    case "ref":
      return reference(node, context);
    case "member":
      return memberMarkup(node, marks, context);
    case "option":
    case "roulette":
      return choice(node, marks, context);
    case "if":
      return hasEffects(node) ? helper(node, context) : computed(conditional(node, { ...context, pure: true }));
    case "repetition":
    case "delegate":
      // Within a choice, the bar of `|join` would start the next alternative.
      if (marks.includes("|") && isJoined(node)) return computed(expression(node, { ...context, pure: true }));
      return repetition(node, context);
    case "layer":
      return helper(node, context);
    case "call":
      if (node.kind || calledGenerator(node, context)) return { source: callOf(node, { ...context, pure: true }) };
      break;
    case "draw": {
      const source = drawOf(node, { ...context, pure: true });
      // The text is read back without its imports, and then only code says that this is a draw.
      const isLocal = context.naming.spell(node.table, "generator", context).target?.kind === "table";
      return isLocal ? { source, closed: `#[${source}]` } : computed(source);
    }
    case "expression":
      return filtered(node, marks, context) ?? computed(expression(node, { ...context, pure: true }));
    default:
      // Any other node prints as its value.
      break;
  }
  return computed(expression(node, { ...context, pure: true }));
}

export function generatorMarkup(steps: string[]): Markup {
  const path = steps.length > 1 ? steps.map((step) => (isWord(step) ? step : quoted(step))).join(".") : steps[0];
  if (steps.length > 1) return { source: `#${path}`, closed: `#[#${path}]` };
  const closed = `#${quoted(path)}`;
  return isWord(path) ? { source: `#${path}`, closed, name: path } : { source: closed };
}

/** A reference to a generator that is made of the node. */
export const helper = (node: Node, context: Context): Markup => generatorMarkup([generatorFor(node, context)]);

export function reference(node: Ref, context: Context): Markup {
  const { target, steps, rest } = context.naming.spell(node.to, wantedBy(node), context);
  const path = [...steps, ...rest];
  if (path.length === 0) return { source: "#~", closed: "#[#~]" };
  if (!target && path.join(".") === "i") return { source: "#i", closed: "#[#i]", name: "i" };
  const isVariable = target ? target.kind === "variable" && !node.generator : !node.generator;
  // Even after quotes, a parenthesis would open arguments, and a dot would lead to a column.
  if (target && (target.kind === "table" || target.kind === "import" || parametersOf(target))) {
    const { source } = generatorMarkup(path);
    return { source, closed: `#[${source}]` };
  }
  if (target?.kind === "generator" && isRecord(target.scope)) return { ...generatorMarkup(path), isRecord: true };
  if (!isVariable)
    return target || path.length > 1
      ? generatorMarkup(path)
      : { source: `#${quoted(/^[\p{L}\p{N}_]/u.test(path[0]) ? path[0] : `_${path[0]}`)}` };
  const source = expression(node, context);
  return target && path.length === 1 ? { source, closed: `#[${source}]`, name: path[0] } : computed(source);
}

export function choice(node: Node & { type: "option" | "roulette" }, marks: string, context: Context): Markup {
  const options = node.type === "roulette" ? node.items : node.items.map((value) => ({ value, weight: undefined }));
  // Only a block can hold a conditional option.
  if (options.length < 2 || options.some(({ value }) => value.type === "if")) return helper(node, context);
  const alternatives = options.map(({ weight, value }, i) => {
    const share = weight ? weightOf(weight, context) : 1;
    const source = guardStart(templateOf(value, `${marks}|()\``, context));
    // A weight shows that an alternative such as `plural` is no filter of the markup before it.
    const seemsFilter =
      i > 0 && options[i - 1].value.type !== "text" && BUILT_IN_FILTERS.has(/^\w*/.exec(source)?.[0] ?? "");
    return share === 1 && !seemsFilter ? source : `^${typeof share === "number" ? numeral(share) : share} ${source}`;
  });
  return { source: `#(${alternatives.join("|")})` };
}

function conditional({ branch }: If, context: Context): string {
  const last = branch.findIndex(({ cond }) => !cond);
  const tested = branch.slice(0, last < 0 ? undefined : last);
  const cases = tested.map(
    ({ cond, value }) => `${expression(cond as Node, context, "or")} ? ${expression(value, context, "or")} : `,
  );
  return cases.join("") + (last < 0 ? '""' : expression(branch[last].value, context, "or"));
}

const isJoined = (node: Repetition | Delegate): boolean =>
  node.separator !== undefined || (node.type === "repetition" && node.lastSeparator !== undefined);

export function repetition(node: Repetition | Delegate, context: Context): Markup {
  const pure = { ...context, pure: true };
  const times = node.type === "repetition" ? node.times : node.weight;
  if (node.type === "delegate" && !isSteady(node.weight, context))
    refuse(
      context,
      "a delegate whose weight may change from pass to pass",
      node.loc,
      "a repetition reads its count once",
    );
  const count = typeof times === "number" ? numeral(times) : expression(times, pure);
  const source = `#*${/^\d+$/.test(count) ? count : `[${count}]`}{${templateOf(node.value, "{}`", context)}}`;
  if (!isJoined(node)) return { source };
  const last = node.type === "repetition" ? node.lastSeparator : undefined;
  const separators = [node.separator ? expression(node.separator, pure) : '""'];
  if (last) separators.push(expression(last, pure));
  return { source: `${source}|join(${separators.join(", ")})` };
}

/** `#name|upper`, where that can be written. */
function filtered(node: Expression, marks: string, context: Context): Markup | undefined {
  const names: string[] = [];
  let inner: Node = node;
  for (; inner.type === "expression" && inner.op === "|" && inner.right.length === 1; inner = inner.left) {
    const { target, steps, rest } = context.naming.spell(inner.right[0].to, "function", context);
    const path = [...steps, ...rest];
    if (path.length > 1 || !(target || (FILTERS.has(path[0]) && !path[0].startsWith("tracery_")))) return undefined;
    names.unshift(path[0]);
  }
  // Within a choice, a bar starts the next alternative.
  if (names.length === 0 || marks.includes("|") || inner.type !== "ref") return undefined;
  const { source } = reference(inner, context);
  return { source: [source, ...names].join("|"), closed: `#[${[source, ...names].join(" | ")}]` };
}

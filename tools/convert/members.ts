/** Writes `$m.key`. */
import { binary, text } from "../../compiler/genson/build.js";
import { foundIn, stepsOf } from "../../compiler/genson/members.js";
import type { Member, Node, Pattern } from "../../compiler/genson/nodes.js";
import { normalName } from "../../compiler/genson/path.js";
import { walk } from "../../compiler/genson/walk.js";
import { type Context, refuse } from "./context.js";
import { expression } from "./expressions.js";
import { templateOf } from "./markup.js";
import { testOf } from "./matchers.js";
import { wantedBy } from "./naming.js";
import type { Markup } from "./spelling.js";

const KEYS = /^[\p{L}\p{N}_](?:[\p{L}\p{M}\p{N}_]|[.-](?=[\p{L}\p{N}_])){0,999}$/u;

/** A variable and its indexes, as text spells them. */
function subjectOf(node: Node, context: Context): string | undefined {
  if (node.type === "expression" && node.op === "index") {
    const left = subjectOf(node.left, context);
    return left && `${left}[${expression(node.right, context)}]`;
  }
  if (node.type !== "ref") return undefined;
  const { target, steps, rest } = context.naming.spell(node.to, wantedBy(node), context);
  const source = target?.kind === "import" ? `$${[...steps, ...rest].join(".")}` : expression(node, context);
  return source[0] === "$" ? source : undefined;
}

/** The filters that `node` applies to a `found`, if none has arguments. */
function filtersOf(node: Node, context: Context): string | undefined {
  if (node.type === "found") return "";
  if (node.type !== "expression" || node.op !== "|" || node.right.length > 1) return undefined;
  const inner = filtersOf(node.left, context);
  const { steps, rest } = context.naming.spell(node.right[0].to, "function", context, true);
  return inner === undefined ? undefined : `${inner}|${[...steps, ...rest].join(".")}`;
}

/** Whether reading it twice is the same as reading it once. */
function isRepeatable(root: Node, context: Context): boolean {
  let repeatable = true;
  walk(root, (node) => {
    if (node.type === "ref") {
      const { target } = context.naming.spell(node.to, wantedBy(node), context);
      const value = target?.kind === "variable" ? target.declaration?.value : undefined;
      repeatable &&= (!target || target.kind === "variable") && !(value?.type === "expression" && value.op === "hold");
    } else if (node.type === "expression") repeatable &&= ["index", "+", "-", "*", "/", "%", "neg"].includes(node.op);
    else repeatable &&= node.type === "text" || node.type === "literal";
  });
  return repeatable;
}

function withLeftmost(node: Node, leftmost: Node): Node {
  if (node.type === "member") return { ...node, of: withLeftmost(node.of, leftmost) };
  return node.type === "expression" && "left" in node ? { ...node, left: withLeftmost(node.left, leftmost) } : leftmost;
}

/** In GenLang, what follows the keys is its own text for when they are missing. Any other pair needs a test of them. */
function tested(node: Member, subject: string, context: Context): Markup {
  const { of, path, value, loc } = node;
  if (!isRepeatable(of, context)) return { source: refuse(context, "a filtered member of a value that is drawn", loc) };
  const keys = stepsOf(node).map(normalName);
  const anything: Pattern = { type: "pattern", loc };
  const pattern = keys.reduceRight(
    (inner, key): Pattern => ({ ...anything, entries: [{ key, value: inner }] }),
    anything,
  );
  const member = keys.reduce((map: Node, key) => binary("index", map, text(key, loc), loc), of);
  const whole = value && foundIn(node) ? withLeftmost(value, member) : (value ?? member);
  const items: Node[] = [{ type: "member", of, path, loc }, node.else ?? text("", loc)];
  const branches = [whole, { type: "sequence" as const, items, loc }].map((each) => expression(each, context, "or"));
  return { source: `#[${subject}.${testOf(pattern, context)}() ? ${branches.join(" : ")}]` };
}

export function memberMarkup(node: Member, marks: string, outer: Context): Markup {
  const context = { ...outer, pure: true };
  const { of, path, value, loc } = node;
  const subject = subjectOf(of, context);
  if (!subject && of.type === "ref") {
    // What a generator gives is text, which has no members.
    const items = [of, text(`.${path}`, loc), node.else ?? text("", loc)];
    return { source: `#[\`${templateOf({ type: "sequence", items, loc }, "`", context)}\`]` };
  }
  if (!subject || !KEYS.test(path)) return { source: refuse(context, "this member, since it is no $name.key", loc) };
  const filters = value ? filtersOf(value, context) : "";
  const otherwise = node.else ?? text("", loc);
  const isAsWritten = otherwise.type === "text" && otherwise.text === filters && !(filters && marks.includes("|"));
  if (!isAsWritten) return tested(node, subject, context);
  const source = `${subject}.${path}${filters}`;
  return { source, closed: `#[\`${source}\`]` };
}

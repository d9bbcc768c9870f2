/** Warns of `#greet("Sir #name")`, and of such a string in a column. A string holds no markup, though the text around the call does. */
import { IN_TEXT } from "../../genson/boundary.js";
import { parametersOf } from "../../genson/lookup.js";
import type { Cursor, Token } from "./cursor.js";
import { locate } from "./layout.js";

/** An escape, or else a choice, an expression, a repetition, or a sign and what may be a name. */
const MARKUP =
  /\\.|#\([^()|]{0,200}\|[^()]{0,200}\)|#\[[^\][]{1,200}\]|#\*\d+|([#$])([\p{L}_][\p{L}\p{M}\p{N}_.-]{0,200})/gu;

function markupIn(written: string, { names }: Cursor): string | undefined {
  for (const [found, sign, run] of written.matchAll(MARKUP)) {
    if (found[0] === "\\") continue;
    if (!sign) return found;
    const name = names.longest(run, sign === "$" ? "variable" : "generator", IN_TEXT);
    if (name) return found.slice(0, 1 + name.length);
  }
  return undefined;
}

/** Whether the parenthesis after this token holds what a generator or a matcher will print or test. */
function takesText({ names }: Cursor, { type, value }: Token): boolean {
  if (type === "table" || type === "definition") return true;
  if (type !== "callee" && type !== "name") return false;
  const target = names.generator(value);
  return (target !== undefined && parametersOf(target) !== undefined) || names.isMatcher(value);
}

/** The token of the call whose arguments are being scanned. */
function enclosingCall(tokens: Token[]): Token | undefined {
  let depth = 0;
  for (let i = tokens.length - 1; i > 0; i--) {
    if (tokens[i].type === ")") depth++;
    else if (tokens[i].type.endsWith("(") && depth-- === 0) return tokens[i].type === "(" ? tokens[i - 1] : undefined;
  }
  return undefined;
}

/** The cursor is past a string in code, which began at `start`. */
export function warnOfQuotedMarkup(cursor: Cursor, start: number): void {
  const inner = cursor.text.slice(start + 1, cursor.position - 1);
  const markup = /[#$]/.test(inner) && markupIn(inner, cursor);
  if (!markup) return;
  const call = enclosingCall(cursor.tokens);
  if (call ? !takesText(cursor, call) : !cursor.names.isInRecord) return;
  const hint = `write \`${inner.length <= 40 ? inner : "…"}\` in backticks, or "\\${markup[0]}" if the text is meant`;
  const loc = locate(cursor.line, start, cursor.position);
  cursor.warn("MARKUP_AS_TEXT", `a string holds no markup, so ${markup} stays as it is typed`, loc, hint);
}

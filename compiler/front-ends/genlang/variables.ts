/** Reads `[extern] $name [: [const] [once] [TYPE]] [= expr]`, and tells it from text that merely starts alike. */
import type { Node, Var } from "../../genson/nodes.js";
import { escapeName, normalName } from "../../genson/path.js";
import { MODIFIERS } from "../../keywords.js";
import { stored } from "./build.js";
import { matchAt, NAME, NAME_RUN } from "./characters.js";
import type { Cursor } from "./cursor.js";
import { readExpression } from "./lines.js";
import { scanMarkup } from "./scan-markup.js";
import { readQuoted } from "./scan-strings.js";

const BUILT_IN_TYPES = new Set(["num", "str", "bool", "list"]);
const START = new RegExp(String.raw`^(?:extern\s+\$${NAME}\s*(?:[:：=＝]|$)|\$${NAME}\s*[:：=＝])`, "u");
const VARIABLE_NAME = new RegExp(NAME, "uy");
const MODIFIER = new RegExp(String.raw`(?:${MODIFIERS.join("|")})(?![\p{L}\p{M}\p{N}_-])`, "uy");
const FORM = "write $name = value, $name : type, or $name : type = value";

export const mayDeclareVariable = (text: string): boolean => (text[0] === "$" || text[0] === "e") && START.test(text);

/** Takes a symbol or keyword, and the space after it, if it stands next. */
function accept(cursor: Cursor, symbol: string): boolean {
  if (!cursor.code.startsWith(symbol, cursor.position)) return false;
  cursor.emit(symbol);
  cursor.skipSpace();
  return true;
}

function scanType(cursor: Cursor): string | undefined {
  const sigil = cursor.peek() === "#" ? 1 : 0;
  const run = cursor.match(NAME_RUN, sigil);
  const quoted =
    sigil && cursor.peek(1) === '"' && cursor.text.includes('"', cursor.position + 2) && readQuoted(cursor, 1);
  if (!run && !quoted) return undefined;
  const path = normalName(quoted ? escapeName(quoted.value) : (run ?? ""));
  cursor.emit("type", sigil + (quoted ? quoted.length : (run?.length ?? 0)), path);
  cursor.skipSpace();
  return path;
}

const COMPOUND_TYPE = /(?:decimal|list)\s*\([^=＝]*\)/y;

/** Such as `decimal(2)` or `list(str)`. */
function scanCompoundType(cursor: Cursor): string | undefined {
  const written = matchAt(COMPOUND_TYPE, cursor.code, cursor.position);
  if (!written) return undefined;
  const { value } = cursor.emit("type", written.length, normalName(written.replace(/[\s#]/g, "")));
  cursor.skipSpace();
  return value;
}

/** Reads all that comes before the `=`. */
export function readHead(cursor: Cursor, isInRecord = false): Var {
  const isExtern = accept(cursor, "extern");
  const written = cursor.match(VARIABLE_NAME, 1) ?? "";
  const name = `$${normalName(written)}`;
  cursor.emit("binding", 1 + written.length, name);
  cursor.skipSpace();
  const modifiers = new Set<string>();
  let varType: string | undefined;
  if (accept(cursor, ":")) {
    for (let word = cursor.match(MODIFIER); word; word = cursor.match(MODIFIER)) {
      modifiers.add(word);
      accept(cursor, word);
    }
    varType = (isInRecord ? scanCompoundType(cursor) : undefined) ?? scanType(cursor);
  }
  return {
    type: "var",
    name,
    ...(varType !== undefined && { varType }),
    ...(modifiers.has("const") && { const: true }),
    ...(modifiers.has("once") && { once: true }),
    ...(isExtern && { extern: true }),
    loc: cursor.line.loc,
  };
}

const isAtValue = (cursor: Cursor): boolean => matchAt(/=(?![=>])/y, cursor.code, cursor.position) !== undefined;

const isKnownType = ({ names }: Cursor, path: string): boolean =>
  BUILT_IN_TYPES.has(path) || names.has(path, "generator") || names.has(path, "function");

/** Whether a line that starts `$p=#…` goes on as text. The cursor is at the `=`. */
function bindsInline(cursor: Cursor): boolean {
  cursor.emit("=");
  const isName = !cursor.match(/#[[(*@!]/y);
  if (!scanMarkup(cursor, { isText: true, barSeparates: false }) || cursor.isAtEnd) return false;
  // After any other operand, an operator goes on with the value, as in `$hp=#(1|2)*10`.
  return isName || !cursor.match(/\s*[-+*/%]\s*[\d$#(]/y);
}

/**
 * Whether a line that `mayDeclareVariable` does so. At the top level nearly all do. An outline knows no types yet, so
 * it takes any word for one. This uses up the cursor.
 */
export function declaresVariable(cursor: Cursor, isTopLevel: boolean, isOutline: boolean): boolean {
  const { extern, varType } = readHead(cursor);
  const colon = cursor.tokens.find(({ type }) => type === ":")?.value;
  if (extern || (isTopLevel && !colon)) return true;
  if (isAtValue(cursor)) {
    const isTight = !colon && cursor.peek(1) === "#" && cursor.peek() === "=" && !cursor.match(/\s/y, -1);
    return !isTight || !bindsInline(cursor);
  }
  if (isTopLevel && colon === ":") return true;
  if (!cursor.isAtEnd || varType === undefined) return false;
  // Chinese dialogue is written `$名字：台词`, so after that colon the name of a generator is still text.
  if (colon === "：") return BUILT_IN_TYPES.has(varType) || cursor.names.has(varType, "function");
  return !cursor.text.includes("#") && (isOutline || isKnownType(cursor, varType));
}

/** Reads what follows the head of a declaration, and returns the value if there is one. */
export function readValue(cursor: Cursor, { name }: Var, takesAnyType: boolean): Node | undefined {
  if (!cursor.isAtEnd && !isAtValue(cursor)) {
    const hint = `${FORM}; to print a line that starts like this, put "\\" before its ":" or "="`;
    cursor.fail(`the declaration of ${name} cannot go on like this`, cursor.span(cursor.text.length), hint);
  }
  const type = cursor.tokens.find((token) => token.type === "type");
  if (type && !takesAnyType && !isKnownType(cursor, type.value)) {
    cursor.fail(`"${type.value}" is not a type`, type.loc, "a type is num, str, bool, list, a domain or a generator");
  }
  return accept(cursor, "=") ? stored(readExpression(cursor)) : undefined;
}

/** Reads each kind of line: scans it, parses the tokens, and checks the result. A fault is thrown as a `Problem`. */
import type { Domain, Loc, Match, Node, Pattern, Var } from "../../genson/nodes.js";
import { walk } from "../../genson/walk.js";
import * as build from "./build.js";
import { type Cursor, closingSquareBracket } from "./cursor.js";
import { checkStatement, checkTree, parseLine } from "./line-parser.js";
import type { Names } from "./names.js";
import { scanBracketedCode, scanCodeToEnd } from "./scan-code.js";
import { quotedLength, scanString } from "./scan-strings.js";
import { scanBranch, scanDomainEntries } from "./scan-tables.js";
import { scanText, scanWeight } from "./scan-text.js";
import { readSimpleOption } from "./simple-options.js";

export interface OptionLine extends build.Alternative {
  /** The text of a line that holds no markup. */
  plain?: string;
  /** That text stands in quotes that mark a name. */
  isQuoted?: boolean;
  /** The plain text that a template starts with. */
  leading?: string;
  /** The variables that the line binds. */
  bound?: Var[];
}

const MAY_HOLD_MARKUP = /^[\^"“]|[#＃＄$\\]/;

/** Most lines are plain text, and need neither the lexer nor the parser. */
export const isPlainText = (text: string): boolean => !MAY_HOLD_MARKUP.test(text);

function boundVariables({ bindings }: Cursor): Var[] | undefined {
  if (!bindings) return undefined;
  return Array.from(bindings, ([bare, { loc, isReadEarlier }]) => {
    const name = `$${bare}`;
    // Until the binding is reached, the name must still mean what it does outside the line.
    return { type: "var", name, ...(isReadEarlier && { value: { type: "ref", to: name, loc } }), loc };
  });
}

/** `inner` holds the names that the line's text can see, which its weight cannot. */
export function readOption(cursor: Cursor, inner: Names, isTopLevel: boolean): OptionLine {
  const { tokens, line } = cursor;
  scanWeight(cursor);
  cursor.names = inner;
  const weightLength = tokens.length;
  const hasChildren = line.children.length > 0;
  if (hasChildren) cursor.skipSpace();
  const rest = cursor.text.length - cursor.position;
  const mayBeQuoted =
    cursor.peek() === '"' ? hasChildren || isTopLevel || rest === 2 : hasChildren && cursor.peek() === "“";
  const isQuoted = mayBeQuoted && quotedLength(cursor) === rest;
  if (isQuoted) scanString(cursor, "text");
  else scanText(cursor);

  const leading = tokens[weightLength]?.type === "text" ? tokens[weightLength] : undefined;
  const plain = tokens.length === weightLength + (leading ? 1 : 0) ? (leading?.value ?? "") : undefined;
  if (plain !== undefined && weightLength <= 1) {
    const weight = weightLength === 1 ? build.number(tokens[0]) : null;
    const { value, loc } = build.alternative(weight, leading ? [build.text(leading)] : [], line.loc);
    return { weight: weight ?? undefined, value, loc, plain, isQuoted };
  }
  const option = readSimpleOption(cursor) ?? parseLine("OptionLine", cursor);
  checkTree(option.weight, cursor);
  checkTree(option.value, cursor);
  const { weight, value, loc } = option;
  return { weight, value, loc, plain, isQuoted, leading: leading?.value, bound: boundVariables(cursor) };
}

/** Reads the rest of the line as an expression. */
export function readExpression(cursor: Cursor): Node {
  const from = cursor.tokens.length;
  scanCodeToEnd(cursor);
  const expression = parseLine("ExpressionLine", cursor, from);
  checkTree(expression, cursor);
  return expression;
}

export function readStatements(cursor: Cursor): Node[] {
  if (cursor.text.startsWith("#{")) scanBracketedCode(cursor, "#{");
  scanCodeToEnd(cursor);
  const statements = parseLine("StatementLine", cursor);
  for (const statement of statements) {
    checkStatement(statement);
    checkTree(statement, cursor);
  }
  return statements;
}

function checkRange(cursor: Cursor, [low, high]: [number, number], loc: Loc): void {
  if (low > high) cursor.fail(`the range from ${low} to ${high} is empty`, loc, "put the lower number first");
}

function checkRanges(cursor: Cursor, root: Pattern): void {
  walk(root, (node) => (node.type === "pattern" && node.range ? checkRange(cursor, node.range, node.loc) : undefined));
}

/** Whether a result is a lone `$name`, `#name`, draw or `#[…]`, and so keeps its type. */
function keepsType({ tokens }: Cursor, result: Node): boolean {
  const start = tokens.findIndex(({ type }) => type === "=>") + 1;
  if (start >= tokens.length - 1 || result.type === "sequence" || result.type === "draw") return true;
  return tokens[start].type === "#[" && closingSquareBracket(tokens, start) === tokens.length - 1;
}

export function readBranch(cursor: Cursor): { branch: Match["branch"][number]; bound?: Var[]; hasResult: boolean } {
  scanBranch(cursor);
  const branch = parseLine("BranchLine", cursor);
  for (const pattern of branch.req) checkRanges(cursor, pattern);
  checkTree(branch.guard, cursor);
  checkTree(branch.to, cursor);
  if (!keepsType(cursor, branch.to)) branch.to = build.template([branch.to], branch.to.loc);
  return { branch, bound: boundVariables(cursor), hasResult: cursor.tokens.at(-1)?.type !== "=>" };
}

/** Reads the rest of the line as entries of a domain. */
export function readDomainEntries(cursor: Cursor): Domain["branch"] {
  const from = cursor.tokens.length;
  scanDomainEntries(cursor);
  const entries = parseLine("DomainLine", cursor, from);
  for (const { range, loc } of entries) for (const interval of range) checkRange(cursor, interval, loc);
  return entries;
}

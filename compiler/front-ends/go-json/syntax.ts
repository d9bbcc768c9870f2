/** The tree of one go-json expression, and the pieces from which the grammar builds it. */
import moo from "moo";
import type { Loc } from "../../genson/nodes.js";
import type { Json } from "../../json/parse.js";

export interface Word {
  name: string;
  loc: Loc;
}

export type Syntax = { loc: Loc } & (
  | { kind: "constant"; value: string | number | boolean | null }
  /** JSON that is taken as it stands. */
  | { kind: "data"; json: Json }
  /** `#`, `#index` and `#acc` are names too. */
  | { kind: "name"; name: string }
  | { kind: "group"; inner: Syntax }
  | { kind: "list"; items: Syntax[] }
  | { kind: "map"; entries: { key: Syntax; value: Syntax }[] }
  | { kind: "unary"; operator: string; operand: Syntax }
  | { kind: "binary"; operator: string; left: Syntax; right: Syntax }
  | { kind: "conditional"; test: Syntax; yes: Syntax; no: Syntax }
  | { kind: "member"; holder: Syntax; key: Syntax; optional?: boolean }
  | { kind: "slice"; holder: Syntax; from: Syntax | null; to: Syntax | null }
  /** A step may name its arguments, and `new` insists on a struct. */
  | { kind: "call"; callee: Syntax; args: Syntax[]; names?: Word[]; constructs?: boolean }
  | { kind: "lambda"; name: Word | null; params: Word[]; body: Syntax }
  | { kind: "let"; name: Word; value: Syntax; body: Syntax }
);

export type SyntaxOf<Kind extends Syntax["kind"]> = Extract<Syntax, { kind: Kind }>;

/** A token with its place in the file, and its meaning if it is a literal. */
export interface Token {
  type: string;
  text: string;
  value: string | number;
  loc: Loc;
}

const NAME = /[\p{L}_$][\p{L}\p{M}\p{N}_$]*/u;
const WHOLE_NAME = new RegExp(`^${NAME.source}$`, "u");

export const isName = (text: string): boolean => WHOLE_NAME.test(text);

/** Other words of the language are told from names by where they stand, so `fn` or `matches` can name a variable. */
export const lexer = moo.compile({
  space: { match: /\s+|\/\/[^\n]*|\/\*[\s\S]*?\*\//u, lineBreaks: true },
  number: /0[xX][\da-fA-F_]+|0[oO][0-7_]+|0[bB][01_]+|(?:\d[\d_]*(?:\.\d[\d_]*)?|\.\d[\d_]*)(?:[eE][+-]?\d+)?/u,
  // The rest of a string is scanned by hand, since a pattern for a long one overflows the regular expression stack.
  quote: /["'`]/u,
  name: { match: NAME, type: moo.keywords({ not: "not", constant: ["true", "false", "nil", "null"] }) },
  pointer: /#[a-z]*/u,
  mark: /\?\.(?!\d)|\?\?|\.\.|\*\*|&&|\|\||=>|[=!<>]=|[-+*/%^<>!?:|.,;=()[\]{}]/u,
  stray: moo.error,
});

export const spanning = (first: { loc: Loc }, last: { loc: Loc }): Loc => ({
  start: first.loc.start,
  end: last.loc.end,
});

export const wordOf = ({ text, loc }: Token): Word => ({ name: text, loc });

/** The expressions directly within one. */
export function partsOf(syntax: Syntax): Syntax[] {
  if (syntax.kind === "map") return syntax.entries.flatMap(({ key, value }) => [key, value]);
  const fields = Object.values(syntax).flat() as (Syntax | null)[];
  return fields.filter((field): field is Syntax => typeof field?.kind === "string");
}

/** The names of `a.b.c`, if the expression is no more than that. */
export function dottedPath(syntax: Syntax): Word[] | undefined {
  const words: Word[] = [];
  let inner = syntax;
  for (; inner.kind === "member"; inner = inner.holder) {
    if (inner.key.kind !== "constant" || typeof inner.key.value !== "string") return undefined;
    words.push({ name: inner.key.value, loc: inner.key.loc });
  }
  return inner.kind === "name" ? [inner, ...words.reverse()] : undefined;
}

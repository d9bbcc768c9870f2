/** The tree of a ReizQL query as it is written, and the tokens and constructors that `grammar.ne` uses. */
import moo from "moo";
import type { Loc } from "../../compiler/genson/nodes.js";

export interface Word {
  text: string;
  loc: Loc;
}

export interface Argument {
  name?: Word;
  value: Syntax;
}

export type Syntax = { loc: Loc } & (
  | { kind: "ignore" | "gap" }
  | { kind: "string" | "number" | "constant" | "reference"; text: string }
  | { kind: "not"; operand: Syntax }
  | { kind: "and" | "or" | "sequence"; items: Syntax[] }
  | { kind: "matcher"; name: Word; args: Argument[] }
);

export interface RuleSyntax {
  severity: Word;
  name: Word;
  /** The message, and perhaps a hint, still in their quotes. */
  texts: Word[];
  query: Syntax;
}

const CONSTANT_NAMES = ["None", "True", "False", "true", "false", "null", "nil"];

export const lexer = moo.compile({
  space: { match: /\s+/, lineBreaks: true },
  comment: /#[^\n\r]*/,
  string: /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'/,
  number: /[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?/,
  name: {
    match: /[A-Za-z_\u3041-\ud7ff\u00c0-\u1fff][\w\u3041-\ud7ff\u00c0-\u1fff-]*/,
    type: moo.keywords({ not: "not", severity: ["error", "warning"], constant: CONSTANT_NAMES }),
  },
  mark: ["*...", "...", "(", ")", "[", "]", ",", "=", "|", "&", "~", ":"],
  stray: moo.error,
});

export const wordOf = ({ text, offset }: moo.Token): Word => ({
  text,
  loc: { start: offset, end: offset + text.length },
});

export const between = (first: { loc: Loc }, last: { loc: Loc }): Loc => ({
  start: first.loc.start,
  end: last.loc.end,
});

/** A list that is built backwards. Nearley keeps every start of a list, so arrays would cost quadratic time. */
export type Chain<Item> = [last: Item, rest?: Chain<Item>];

export function unchain<Item>(chain: Chain<Item> | null): Item[] {
  const items = [];
  for (let link = chain ?? undefined; link; link = link[1]) items.push(link[0]);
  return items.reverse();
}

/** The operands of `&` or `|`. Nearley asks for this at every operand, so the list is made only when it is read. */
export function operator(kind: "and" | "or", first: Syntax, rest: Chain<Syntax>): Syntax {
  return {
    kind,
    loc: between(first, rest[0]),
    get items() {
      return [first, ...unchain(rest)];
    },
  };
}

/** The Moo lexers. They cut characters into lexemes; the scanners decide, by what is in scope, what each one means. */
import moo from "moo";

/** Text never holds a line break. These patterns do without the `u` flag, under which a very long run overflows. */
export const textLexer = moo.compile({
  characters: /[^\\#＃＄$()|"`{}\n]+/,
  escape: /\\u\{[0-9a-fA-F]{1,8}\}|\\[\ud800-\udbff][\udc00-\udfff]|\\[^\n]?/,
  markup: /[#＃＄]/,
  variable: "$",
  delimiter: ["(", ")", "|", '"', "`", "{", "}"],
});

export const codeLexer = moo.compile({
  space: /[^\S\n]+/,
  number: /(?:0[xX][0-9a-fA-F]+|(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?)(?!\w)/,
  quote: /["'“”‘’「]/,
  markup: "#",
  template: "`",
  opener: ["(", "[", "{"],
  closer: [")", "]", "}"],
  separator: [",", ";"],
  // Elsewhere these are two signs, as in `5--3`.
  step: /(?:\+\+|--)(?=\s*(?:[;)\]}]|$))/,
  foreign: /&&|\|\||[=!]==|\*\*|!(?!=)/,
  operator: /[=!<>]=|=>|->|\.\./,
  assignment: /[-+*/]?=/,
  sign: /[-+*/%<>?:|&.]/,
  // A name, which the scanner measures, or else a stray character.
  other: /[^\n]/,
});

export interface Lexeme {
  type?: string;
  text: string;
}

/** The lexeme at `position`. Names end where scope says, so each read starts afresh. */
export const lexemeAt = (lexer: moo.Lexer, text: string, position: number): Lexeme | undefined =>
  lexer.reset(text.slice(position)).next();

/** Cuts KRL into tokens. No word is a keyword here, since nearly all of them may also be names. */
import moo from "moo";
import { checkpoint } from "../../checkpoint.js";
import type { Loc } from "../../genson/nodes.js";
import { Refusal } from "../../refusal.js";

export interface Token {
  /** `text` is a stretch of a chevron, and `reserved` a word that cannot name a variable. */
  type: "name" | "reserved" | "number" | "string" | "regexp" | "text" | "mark" | "stray" | "fault" | "end";
  /** What the grammar's literals match. It is empty for quoted things, so that `"if"` is never taken for `if`. */
  text: string;
  /** What a quoted thing stands for. */
  value: string;
  loc: Loc;
  /** Why a `fault` cannot be read. */
  refusal?: Refusal;
}

const RESERVED = new Set(["defaction", "function", "return", "not", "setting", "null", "true", "false"]);

/** Quoted text comes in short stretches, since one match of a long one overflows the regular expression stack. */
const stretch = (match: RegExp) => ({ match, lineBreaks: true });

const compileLexer = () =>
  moo.states({
    code: {
      space: stretch(/\s{1,999}/u),
      lineComment: { match: /\/\//u, push: "lineComment" },
      comment: { match: /\/\*/u, push: "comment" },
      string: { match: /"/u, push: "string" },
      regexp: { match: /re#/u, push: "regexp" },
      name: /[\p{L}_$][\p{L}\p{M}\p{N}_$]{0,9999}/u,
      number: /\d*\.\d+|\d+/u,
      chevron: { match: /<</u, push: "chevron" },
      brace: { match: /\{/u, push: "code" },
      closingBrace: { match: /\}/u, pop: 1 },
      mark: /<=>|[<>=!:]=|=>|><|&&|\|\||[-+*/%<>=|:;,.()[\]]/u,
      stray: stretch(/[\s\S]/u),
    },
    lineComment: { close: { match: /[\r\n]/u, lineBreaks: true, pop: 1 }, stretch: /[^\r\n]{1,999}/u },
    comment: { close: { match: /\*\//u, pop: 1 }, stretch: stretch(/[^*]{1,999}|\*/u) },
    string: { close: { match: /"/u, pop: 1 }, stretch: stretch(/[^"\\]{1,999}|\\[\s\S]?/u) },
    regexp: { close: { match: /#[gim]{0,9}/u, pop: 1 }, stretch: stretch(/[^#\\]{1,999}|\\[\s\S]?/u) },
    chevron: {
      closingChevron: { match: />>/u, pop: 1 },
      beesting: { match: /#\{/u, push: "code" },
      stretch: stretch(/[^>#\\]{1,999}|\\#\{|\\[\s\S]?|[>#]/u),
    },
  });

/** As in pico-engine, any other backslash stands for itself: `"\d"` and `"\n"` are two characters each. */
const ESCAPES: Record<string, string[] | undefined> = {
  string: ['\\"', "\\\\"],
  regexp: ["\\#"],
  text: ["\\>", "\\#{", "\\\\"],
};

const UNCLOSED: Record<string, [what: string, closer: string]> = {
  string: ["string", '"'],
  regexp: ["regular expression", "#"],
  comment: ["comment", "*/"],
};

const tokenOf = (type: Token["type"], text: string, loc: Loc, value = text): Token => ({ type, text, value, loc });

const fault = (message: string, loc: Loc, hint?: string): Token => ({
  ...tokenOf("fault", "", loc),
  refusal: new Refusal("SYNTAX", message, loc, hint),
});

function regExpToken(pattern: string, flags: string, loc: Loc): Token {
  try {
    return tokenOf("regexp", "", loc, String(new RegExp(pattern, flags)));
  } catch (error) {
    const reason = (error as Error).message.split(": ").at(-1) as string;
    return fault(`this regular expression is not valid: ${reason[0].toLowerCase()}${reason.slice(1)}`, loc);
  }
}

let lexer: moo.Lexer | undefined;

/** The tokens of a file, of which the last is `end`. */
export function tokenize(source: string): Token[] {
  lexer ??= compileLexer();
  const pieces = lexer.reset(source);
  const tokens: Token[] = [];
  let piece = pieces.next();

  const readStretches = (kind: string): string => {
    let body = "";
    for (; piece?.type === "stretch"; piece = pieces.next()) {
      body += ESCAPES[kind]?.includes(piece.text) ? piece.text.slice(1) : piece.text;
    }
    // Text that spans lines must not depend on how the file was saved.
    return body.replace(/\r\n?/g, "\n");
  };

  const readEnclosed = (kind: string, opening: Loc): void => {
    const body = readStretches(kind);
    if (piece) {
      const loc = { start: opening.start, end: piece.offset + piece.text.length };
      if (kind === "string") tokens.push(tokenOf("string", "", loc, body));
      if (kind === "regexp") tokens.push(regExpToken(body, piece.text.slice(1), loc));
      piece = pieces.next();
    } else if (kind in UNCLOSED) {
      const [what, closer] = UNCLOSED[kind];
      tokens.push(fault(`this ${what} is never closed`, opening, `end it with ${closer}`));
    }
  };

  while (piece) {
    checkpoint();
    const { type, text, offset: start } = piece;
    if (type === "stretch") {
      const body = readStretches("text");
      tokens.push(tokenOf("text", "", { start, end: piece?.offset ?? source.length }, body));
      continue;
    }
    piece = pieces.next();
    if (type === "space") continue;
    const loc = { start, end: start + text.length };
    if (type === "string" || type === "regexp" || type === "comment" || type === "lineComment") readEnclosed(type, loc);
    else if (type === "name") tokens.push(tokenOf(RESERVED.has(text) ? "reserved" : "name", text, loc));
    else if (type === "number" && Number(text) === Infinity) tokens.push(fault("this number is out of range", loc));
    else tokens.push(tokenOf(type === "number" || type === "stray" ? type : "mark", text, loc));
  }
  tokens.push(tokenOf("end", "", { start: source.length, end: source.length }));
  return tokens;
}

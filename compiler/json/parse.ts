/** Reads JSON, JSON with comments and JSON5 into a tree that keeps every position and every repeated key. */

import { MAX_NESTING } from "../../runtime-lib/limits.js";
import { checkpoint } from "../checkpoint.js";
import type { Loc } from "../genson/nodes.js";
import { Refusal, reportRefusal, tooDeep } from "../refusal.js";
import type { Reporter } from "../source.js";
import { Lexer, type Token } from "./lexer.js";
import { type Json, type JsonArray, type JsonObject, type JsonString, jsonFormat } from "./tree.js";

export * from "./tree.js";

/** One level of GenLang takes several levels of JSON, so Genson's reader counts its nodes instead. */
const MAX_GENSON_LEVELS = 10 * MAX_NESTING;

const NUMBER = /^[+-]?(?:(?:0|[1-9]\d*)(?:\.\d*)?(?:e[+-]?\d+)?|\.\d+(?:e[+-]?\d+)?|0x[\da-f]+)$/i;
const NOT_IN_IDENTIFIER = /^[^\p{ID_Start}$_]|[^\p{ID_Continue}$]/u;
const CONSTANTS = new Map(Object.entries({ true: true, false: false, null: null }));
const ESCAPES = new Map(Object.entries({ b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v", 0: "\0" }));
const LOOKALIKES = new Map([..."“”„＂‘’＇，、：｛｝［］【】"].map((mark, i) => [mark, `""""''',,:{}[][]`[i]]));

const opensString = ({ type }: Token): boolean => type === "plainString" || type === "quote";

/** An array or an object that is being read, and the key of its next member. */
interface Open {
  value: JsonArray | JsonObject;
  key?: JsonString;
}

const closerOf = ({ value }: Open): string => (value.kind === "array" ? "]" : "}");

class Parser {
  /** The first place that is too deep for any format but Genson. */
  pastNesting?: Loc;
  private readonly lexer: Lexer;
  private token: Token;

  constructor(private readonly text: string) {
    this.lexer = new Lexer(text);
    this.token = this.significant();
  }

  document(): Json {
    const root = this.value();
    if (this.token.type !== "end") throw this.unexpected("the end of the file", "a file holds one value");
    return root;
  }

  private significant(): Token {
    let token = this.lexer.next();
    while (token.type === "space") token = this.lexer.next();
    return token;
  }

  private advance(): Loc {
    const { start, end } = this.token;
    this.token = this.significant();
    return { start, end };
  }

  private unexpected(wanted: string, hint?: string): Refusal {
    const { type, text, start, end } = this.token;
    if (type === "end") return new Refusal("SYNTAX", `expected ${wanted}, but the file ends`, { start, end });
    if (text.startsWith("/*"))
      return new Refusal("SYNTAX", "this comment is never closed", { start, end: start + 2 }, "add */");
    const isString = opensString(this.token);
    const shown = type === "other" || isString ? text[0] : [...text.slice(0, 80)].slice(0, 40).join("");
    const mark = [...shown].find((character) => LOOKALIKES.has(character));
    if (mark) {
      const at = start + shown.indexOf(mark);
      const advice = `JSON's punctuation is ASCII: write ${LOOKALIKES.get(mark)} for ${mark}`;
      return new Refusal("SYNTAX", `expected ${wanted}, but found ${mark}`, { start: at, end: at + 1 }, advice);
    }
    const found = isString ? "a string" : `"${shown}"`;
    return new Refusal("SYNTAX", `expected ${wanted}, but found ${found}`, { start, end: start + shown.length }, hint);
  }

  /** Keeps its own stack, since Genson may nest deeper than the machine's allows. */
  private value(): Json {
    const open: Open[] = [];
    for (;;) {
      checkpoint();
      let outer = open.at(-1);
      let value: Json;
      if (outer && this.token.text === closerOf(outer)) {
        value = outer.value;
        // The copy has none of the spare room that `push` leaves.
        if (value.kind === "array") value.items = value.items.slice();
        value.loc.end = this.advance().end;
        open.pop();
        outer = open.at(-1);
      } else {
        if (outer) this.startElement(outer);
        if (this.token.text === "[" || this.token.text === "{") {
          open.push({ value: this.opening(open.length + 1) });
          continue;
        }
        value = this.scalar();
      }
      if (!outer) return value;
      this.endElement(outer, value);
    }
  }

  private opening(depth: number): Open["value"] {
    const isArray = this.token.text === "[";
    const loc = this.advance();
    if (depth > MAX_NESTING) this.pastNesting ??= { ...loc };
    if (depth > MAX_GENSON_LEVELS) throw tooDeep(this.pastNesting ?? loc);
    return isArray ? { kind: "array", items: [], loc } : { kind: "object", members: [], loc };
  }

  private startElement(outer: Open): void {
    const { kind, loc } = outer.value;
    if (this.token.type === "end")
      throw new Refusal("SYNTAX", `this ${this.text[loc.start]} is never closed`, loc, `add ${closerOf(outer)}`);
    if (kind === "array") return;
    outer.key = opensString(this.token) ? this.string() : this.bareKey();
    if (this.token.text !== ":") throw this.unexpected('":" after the key');
    this.advance();
  }

  private endElement(outer: Open, value: Json): void {
    if (outer.value.kind === "array") outer.value.items.push(value);
    else outer.value.members.push({ key: outer.key as JsonString, value });
    const closer = closerOf(outer);
    const { type, text } = this.token;
    if (text === ",") this.advance();
    else if (text !== closer && type !== "end")
      throw this.unexpected(`"," or "${closer}"`, separatorHint(this.token, closer, this.text));
  }

  private scalar(): Json {
    const { type, text } = this.token;
    if (opensString(this.token)) return this.string();
    const constant = CONSTANTS.get(text);
    if (constant === null) return { kind: "null", value: null, loc: this.advance() };
    if (constant !== undefined) return { kind: "boolean", value: constant, loc: this.advance() };
    if (NUMBER.test(text) || /^[+-]?(?:Infinity|NaN)$/.test(text)) {
      const size = Number(text.replace(/^[+-]/, ""));
      return { kind: "number", value: text[0] === "-" ? -size : size, loc: this.advance() };
    }
    if (text.startsWith("```")) throw this.unexpected("a value", "remove the Markdown fence around the JSON");
    throw this.unexpected("a value", type === "word" ? "text goes in quotes" : undefined);
  }

  private bareKey(): JsonString {
    const value = this.token.text.replace(/\\u([\da-f]{4})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
    if (this.token.type !== "word") throw this.unexpected("a key");
    if (NOT_IN_IDENTIFIER.test(value)) throw this.unexpected("a key", "put this key in quotes");
    return { kind: "string", value, loc: this.advance() };
  }

  private string(): JsonString {
    const { type, start, text: quote } = this.token;
    if (type === "plainString") return { kind: "string", value: quote.slice(1, -1), loc: this.advance() };
    let value = "";
    let anchors: number[] | undefined;
    let piece = this.lexer.next();
    for (; piece.type !== "close"; piece = this.lexer.next()) {
      if (piece.type === "characters") value += piece.text;
      else if (piece.type === "escape") {
        value += unescaped(piece);
        anchors ??= [];
        anchors.push(value.length, piece.end);
      } else {
        const curly = /[”’＂]/.exec(value)?.[0];
        const hint = curly ? `close it with ${quote}, not ${curly}` : `add ${quote}, or write \\n for a line break`;
        throw new Refusal("SYNTAX", "this string is not closed on its line", { start, end: piece.start }, hint);
      }
    }
    this.advance();
    return { kind: "string", value, loc: { start, end: piece.end }, anchors };
  }
}

function separatorHint(token: Token, closer: string, text: string): string {
  if (token.type === "word" && /["']/.test(text[token.start - 1]))
    return "a quote within a string needs a \\ before it";
  return /[\]}:]/.test(token.text) ? `is a ${closer} missing before this?` : "is a comma missing before this?";
}

function unescaped({ text, start, end }: Token): string {
  const body = text.slice(1);
  if (/^[\r\n\u2028\u2029]/.test(body)) return "";
  if (body.length > 2) return String.fromCharCode(parseInt(body.slice(1), 16));
  if (/^[ux1-9]|^0\d/.test(body))
    throw new Refusal(
      "SYNTAX",
      `${text} is not an escape`,
      { start, end },
      "write \\\\ for a backslash, or \\u and four hex digits",
    );
  return ESCAPES.get(body) ?? body;
}

/** Where the comments of a well-formed file are. */
export function jsonComments(text: string): Loc[] {
  const comments: Loc[] = [];
  const lexer = new Lexer(text);
  for (let token = lexer.next(); token.type !== "end"; token = lexer.next())
    if (token.type === "space" && token.text[0] === "/") comments.push({ start: token.start, end: token.end });
  return comments;
}

/** The file's one value, or nothing after a fault has been reported. */
export function parseJson(reporter: Reporter): Json | undefined {
  return reportRefusal(reporter, () => {
    const parser = new Parser(reporter.file.text);
    const root = parser.document();
    if (parser.pastNesting && jsonFormat(root) !== "genson") throw tooDeep(parser.pastNesting);
    return root;
  });
}

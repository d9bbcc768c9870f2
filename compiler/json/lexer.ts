/** Cuts JSON, with its comments and the looser forms of JSON5, into tokens. */
import type { Loc } from "../genson/nodes.js";

export interface Token extends Loc {
  /** `other` is all that follows a place where no token starts. */
  type: "space" | "mark" | "plainString" | "quote" | "word" | "characters" | "escape" | "close" | "other" | "end";
  text: string;
}

const MARKS = "{}[]:,";
const SPACE = /\s+|\/\/[^\r\n]*|\/\*[\s\S]*?\*\//y;
const PLAIN_STRING = /"[^"\\\r\n]*"/y;
const WORD = /[^\s{}[\]:,"'/]+/y;

// A string with escapes is lexed in pieces, since one pattern for a long one overflows the regular expression stack.
const CHARACTERS = { '"': /[^"\\\r\n]+/y, "'": /[^'\\\r\n]+/y };
const ESCAPE = /\\(?:u[\da-fA-F]{4}|x[\da-fA-F]{2}|0\d|\r\n|[\s\S])/y;

export class Lexer {
  private position = 0;
  /** The quote that opened the string being read. */
  private quote: keyof typeof CHARACTERS | undefined = undefined;

  constructor(private readonly text: string) {}

  next(): Token {
    const { text, position, quote } = this;
    if (position === text.length) return this.take("end", position);
    const first = text[position];
    const token = quote ? this.withinString(first, quote) : this.betweenStrings(first);
    return token ?? this.take("other", text.length);
  }

  private betweenStrings(first: string): Token | undefined {
    if (MARKS.includes(first)) return this.take("mark", this.position + 1);
    if (first !== '"' && first !== "'") return this.match("space", SPACE) ?? this.match("word", WORD);
    const plain = this.match("plainString", PLAIN_STRING);
    if (plain) return plain;
    this.quote = first;
    return this.take("quote", this.position + 1);
  }

  private withinString(first: string, quote: keyof typeof CHARACTERS): Token | undefined {
    if (first !== quote) return this.match("characters", CHARACTERS[quote]) ?? this.match("escape", ESCAPE);
    this.quote = undefined;
    return this.take("close", this.position + 1);
  }

  private match(type: Token["type"], pattern: RegExp): Token | undefined {
    pattern.lastIndex = this.position;
    return pattern.test(this.text) ? this.take(type, pattern.lastIndex) : undefined;
  }

  private take(type: Token["type"], end: number): Token {
    const start = this.position;
    this.position = end;
    return { type, text: this.text.slice(start, end), start, end };
  }
}

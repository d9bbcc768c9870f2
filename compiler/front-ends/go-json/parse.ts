/** Parses the expression that a JSON string holds. Every place is one in the file, whatever escapes the string has. */
import nearley from "nearley";
import { MAX_NESTING } from "../../../runtime-lib/limits.js";
import { type JsonString, locWithin } from "../../json/parse.js";
import { Refusal, reportRefusal, tooDeep } from "../../refusal.js";
import type { Reporter } from "../../source.js";
import grammar from "./grammar.generated.js";
import { lexer, partsOf, type Syntax, type Token } from "./syntax.js";

const ESCAPE = /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|u\{([\da-fA-F]{1,6})\}|U([\da-fA-F]{8})|([0-3][0-7]{2})|.)/gsu;
const ESCAPES = new Map(Array.from("abfnrtv\\'\"`?", (letter, i) => [`\\${letter}`, "\x07\b\f\n\r\t\v\\'\"`?"[i]]));
const NOT_NODES = new Set([...".,:;()]}"]);
const QUOTING_HINT = `this string is an expression: text within it goes in quotes, as in "'some text'"`;

/** An escape that means nothing stays as it is, which is what a regular expression wants. */
function unescaped(body: string): string {
  const text = body.replace(ESCAPE, (whole, byte, short, braced, long, octal) => {
    const point = octal ? parseInt(octal, 8) : parseInt(byte ?? short ?? braced ?? long, 16);
    return point <= 0x10ffff ? String.fromCodePoint(point) : (ESCAPES.get(whole) ?? whole);
  });
  return text.replace(/\p{Cs}/gu, "\ufffd");
}

/** Hands Nearley the tokens that matter, counts them, and follows the brackets. */
class Tokens implements nearley.Lexer {
  nodes = 0;
  refusal?: Refusal;
  private last?: Token;
  private readonly open: Token[] = [];
  private previous?: Token;
  /** Where the text that the lexer was given starts. */
  private base = 0;

  constructor(
    private readonly source: JsonString,
    private readonly maxNodes: number,
  ) {}

  reset(text: string): void {
    lexer.reset(text);
  }

  /** Nearley would bury a fault that is thrown here in a long message of its own, so the tokens just end. */
  next(): nearley.Token | undefined {
    try {
      return this.counted() as nearley.Token | undefined;
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal;
      this.refusal = refusal;
      return undefined;
    }
  }

  private counted(): Token | undefined {
    const token = this.lex();
    if (!token) return undefined;
    if (token.type === "mark" && ")]}".includes(token.text)) this.open.pop();
    if (token.type === "mark" && "([{".includes(token.text) && this.open.push(token) > MAX_NESTING) {
      throw tooDeep(token.loc);
    }
    const isNode = !NOT_NODES.has(token.text) || (token.text === "(" && this.last?.text === ")");
    if (isNode && ++this.nodes > this.maxNodes) {
      const message = `this expression has more than ${this.maxNodes} nodes`;
      throw new Refusal("NODE_LIMIT", message, token.loc, "split it over several steps");
    }
    this.previous = this.last;
    this.last = token;
    return token;
  }

  private lex(): Token | undefined {
    let token = lexer.next();
    while (token?.type === "space") token = lexer.next();
    if (!token) return undefined;
    const start = this.base + token.offset;
    if (token.type === "quote") return this.string(start);
    const type = token.type ?? "stray";
    const [text] = type === "stray" ? token.text : [token.text];
    const loc = locWithin(this.source, start, start + text.length);
    const value = type === "number" ? Number(text.replaceAll("_", "")) : text;
    if (typeof value === "number" && !Number.isFinite(value))
      throw new Refusal("SYNTAX", "this number is out of range", loc);
    return { type, text, value, loc };
  }

  private string(start: number): Token {
    const whole = this.source.value;
    const quote = whole[start];
    let end = start + 1;
    while (end < whole.length && whole[end] !== quote) end += whole[end] === "\\" && quote !== "`" ? 2 : 1;
    if (end >= whole.length) {
      throw new Refusal(
        "SYNTAX",
        "this string is never closed",
        locWithin(this.source, start, start + 1),
        `add ${quote}`,
      );
    }
    this.base = end + 1;
    lexer.reset(whole.slice(this.base));
    const body = whole.slice(start + 1, end);
    const value = quote === "`" ? body : unescaped(body);
    return { type: "string", text: quote, value, loc: locWithin(this.source, start, this.base) };
  }

  save(): nearley.LexerState {
    return {};
  }

  /** Nearley calls this on a token that it cannot take, before it works out a long message of its own. */
  formatError(): never {
    const { type, text, loc } = this.last as Token;
    const isProse = type === "stray" || (type === "name" && this.previous?.type === "name");
    const hint = text === "=" ? "compare with ==, or assign with a set step" : isProse ? QUOTING_HINT : undefined;
    throw new Refusal(
      "SYNTAX",
      `did not expect ${type === "string" ? "a string" : `"${text.slice(0, 40)}"`} here`,
      loc,
      hint,
    );
  }

  /** Why the expression cannot end here. */
  unfinished(): Refusal {
    const bracket = this.open.at(-1);
    if (bracket) return new Refusal("SYNTAX", `this ${bracket.text} is never closed`, bracket.loc);
    if (this.last) return new Refusal("SYNTAX", "something must follow this", this.last.loc);
    return new Refusal("SYNTAX", "this expression is empty", this.source.loc, `empty text is written "''"`);
  }
}

/** A long sum leans to the left, but nobody would call it nested. The limit on nodes bounds it. */
function checkNesting(syntax: Syntax, depth: number): void {
  if (depth > MAX_NESTING) throw tooDeep(syntax.loc);
  for (const part of partsOf(syntax)) {
    const isFlat = syntax.kind === "binary" && part === syntax.left && /^[-+*/]$/.test(syntax.operator);
    checkNesting(part, isFlat ? depth : depth + 1);
  }
}

let rules: nearley.Grammar | undefined;

/** Every reading of the expression, of which there is one, and its size. There is none after a fault was reported. */
export function parseExpression(source: JsonString, maxNodes: number, reporter: Reporter): [Syntax[], number] {
  const tokens = new Tokens(source, maxNodes);
  const readings = reportRefusal(reporter, () => {
    rules ??= nearley.Grammar.fromCompiled(grammar);
    const { results } = new nearley.Parser(rules, { lexer: tokens }).feed(source.value);
    if (tokens.refusal || results.length === 0) throw tokens.refusal ?? tokens.unfinished();
    checkNesting(results[0], 0);
    return results;
  });
  return readings ? [readings, tokens.nodes] : [[], 0];
}

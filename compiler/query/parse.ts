/** Reads the text of a query, or of a file of rules. Faults are thrown as a `Refusal`. */
import type moo from "moo";
import nearley from "nearley";
import { MAX_NESTING } from "../../runtime-lib/limits.js";
import { Refusal } from "../matching/syntax.js";
import grammar from "./grammar.generated.js";
import { type Chain, lexer, type RuleSyntax, type Syntax, unchain, wordOf } from "./syntax.js";

const QUERY_HINT = "a query looks like Repetition(times=3)";
const RULE_HINT = 'a rule looks like warning LONG_LIST "split this list": Roulette(items=LEN(min=50))';

/** Hands Nearley the tokens that matter, and follows the brackets, so that a fault is placed where it opens. */
class Tokens implements nearley.Lexer {
  last?: moo.Token;
  /** The open brackets, and each `not` that still waits for the end of its operand. */
  readonly open: moo.Token[] = [];

  reset(text: string): void {
    lexer.reset(text);
  }

  next(): moo.Token | undefined {
    let token = lexer.next();
    while (token?.type === "space" || token?.type === "comment") token = lexer.next();
    if (!token) return undefined;
    if (token.type === "severity" || [",", "|", "&", ")", "]"].includes(token.text)) {
      while (this.open.at(-1)?.type === "not") this.open.pop();
    }
    if ([")", "]"].includes(token.text)) this.open.pop();
    if (["(", "[", "not"].includes(token.text) && this.open.push(token) > MAX_NESTING) {
      throw new Refusal("NESTING_LIMIT", `the query nests deeper than ${MAX_NESTING}`, wordOf(token).loc);
    }
    this.last = token;
    return token;
  }

  save(): nearley.LexerState {
    return {};
  }

  /** Nearley calls this on a token that it cannot take, before it works out a long message of its own. */
  formatError(): never {
    throw unexpected(this.last as moo.Token);
  }
}

function unexpected(token: moo.Token): Refusal {
  const [text] = token.type === "stray" ? token.text : [token.text];
  const { loc } = wordOf({ ...token, text });
  if (text === '"' || text === "'") return new Refusal("SYNTAX", "this string never closes", loc);
  const shown = token.type === "string" ? "a string" : `"${text}"`;
  const hint = text.startsWith("*") ? '"*..." stands for any number of items, within [ and ]' : undefined;
  return new Refusal("SYNTAX", `did not expect ${shown} here`, loc, hint);
}

function parse<Result>(text: string, start: "query" | "rules"): Result {
  const tokens = new Tokens();
  const rules = nearley.Grammar.fromCompiled({ ...grammar, ParserStart: start });
  try {
    const [result] = new nearley.Parser(rules, { lexer: tokens }).feed(text).results;
    if (result) return result;
    const bracket = tokens.open.findLast(({ type }) => type === "mark");
    if (bracket) throw new Refusal("SYNTAX", `this "${bracket.text}" never closes`, wordOf(bracket).loc);
    if (!tokens.last)
      throw new Refusal("SYNTAX", `there is no ${start === "query" ? start : "rule"} here`, { start: 0, end: 0 });
    throw new Refusal("SYNTAX", "something must follow this", wordOf(tokens.last).loc);
  } catch (error) {
    if (!(error instanceof Refusal) || error.code !== "SYNTAX" || error.hint) throw error;
    throw new Refusal(error.code, error.message, error.loc, start === "query" ? QUERY_HINT : RULE_HINT);
  }
}

export const parseQuery = (text: string): Syntax => parse(text, "query");

export const parseRules = (text: string): RuleSyntax[] => unchain(parse<Chain<RuleSyntax>>(text, "rules"));

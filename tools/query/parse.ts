/** Reads the text of a query, or of a file of rules. Faults are thrown as a `Refusal`. */
import type moo from "moo";
import nearley from "nearley";
import { Refusal } from "../../compiler/refusal.js";
import { MAX_NESTING } from "../../runtime-lib/limits.js";
import grammar from "./grammar.generated.js";
import { type Chain, lexer, type RuleSyntax, type Syntax, unchain, wordOf } from "./syntax.js";

const HINTS = {
  query: "a query looks like Repetition(times=3)",
  rules: 'a rule looks like warning LONG_LIST "split this list": Roulette(items=LEN(min=50))',
};

/** The tokens that matter, and the innermost bracket that is still open after them. */
function tokenize(text: string): { tokens: moo.Token[]; unclosed?: moo.Token } {
  const tokens = [...lexer.reset(text)].filter(({ type }) => type !== "space" && type !== "comment");
  // A `not` counts as open until its operand ends.
  const open: moo.Token[] = [];
  for (const token of tokens) {
    if (token.type === "severity" || [",", "|", "&", ")", "]"].includes(token.text)) {
      while (open.at(-1)?.type === "not") open.pop();
    }
    if ([")", "]"].includes(token.text)) open.pop();
    if (["(", "[", "not"].includes(token.text) && open.push(token) > MAX_NESTING) {
      throw new Refusal("NESTING_LIMIT", `the query nests deeper than ${MAX_NESTING}`, wordOf(token).loc);
    }
  }
  return { tokens, unclosed: open.findLast(({ type }) => type === "mark") };
}

function unexpected(token: moo.Token, usualHint: string): Refusal {
  const [text] = token.type === "stray" ? token.text : [token.text];
  const { loc } = wordOf({ ...token, text });
  if (text === '"' || text === "'") return new Refusal("SYNTAX", "this string never closes", loc);
  const shown = token.type === "string" ? "a string" : `"${text}"`;
  const hint = text.startsWith("*") ? '"*..." stands for any number of items, within [ and ]' : usualHint;
  return new Refusal("SYNTAX", `did not expect ${shown} here`, loc, hint);
}

function parse<Result>(text: string, start: keyof typeof HINTS): Result {
  const { tokens, unclosed } = tokenize(text);
  const hint = HINTS[start];
  let taken = 0;
  const replay: nearley.Lexer = {
    reset: () => {},
    save: () => ({}),
    next: () => tokens[taken++],
    // Nearley calls this for a token that it cannot take, before it works out a long message of its own.
    formatError: () => {
      throw unexpected(tokens[taken - 1], hint);
    },
  };
  const rules = nearley.Grammar.fromCompiled({ ...grammar, ParserStart: start });
  const [result] = new nearley.Parser(rules, { lexer: replay }).feed(text).results;
  if (result) return result;
  if (unclosed) throw new Refusal("SYNTAX", `this "${unclosed.text}" never closes`, wordOf(unclosed).loc);
  const last = tokens.at(-1);
  if (last) throw new Refusal("SYNTAX", "something must follow this", wordOf(last).loc, hint);
  throw new Refusal("SYNTAX", `there is no ${start === "query" ? start : "rule"} here`, { start: 0, end: 0 }, hint);
}

export const parseQuery = (text: string): Syntax => parse(text, "query");

export const parseRules = (text: string): RuleSyntax[] => unchain(parse<Chain<RuleSyntax>>(text, "rules"));

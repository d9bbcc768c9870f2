/** Runs the Nearley grammar over the tokens of one line. Its time on a whole file would grow with the square. */

import nearley from "nearley";
import { MAX_NESTING } from "../../../runtime-lib/limits.js";
import { checkpoint } from "../../checkpoint.js";
import type { AnyNode, Domain, Loc, Match, Node } from "../../genson/nodes.js";
import { children } from "../../genson/walk.js";
import type { Alternative } from "./build.js";
import { type Cursor, nestingProblem, Problem, type Token } from "./cursor.js";
import compiled from "./grammar.generated.js";
import { explainMismatch } from "./mismatch.js";

/** What each of the grammar's rules for a whole line gives. */
interface Lines {
  OptionLine: Alternative;
  ExpressionLine: Node;
  StatementLine: Node[];
  BranchLine: Match["branch"][number];
  DomainLine: Domain["branch"];
}

/** Hands Nearley tokens that are already made. Parsing never nests, so one serves for every line. */
const feed = {
  tokens: [] as Token[],
  /** How many the parser has taken. */
  taken: 0,
  next(): Token | undefined {
    checkpoint();
    return feed.tokens[feed.taken++];
  },
  reset() {},
  save: () => ({}),
  formatError: () => "",
};

/** The place of the tokens from `first` to the one just taken. */
function placeFrom(first: number): Loc {
  const { tokens, taken } = feed;
  const { start } = tokens[first].loc;
  return { start, end: first < taken ? tokens[taken - 1].loc.end : start };
}

type Action = (data: unknown[], loc: Loc) => unknown;

const rules = compiled.ParserRules.map(({ name, symbols, postprocess }) => {
  const action = postprocess as Action | undefined;
  return {
    name,
    symbols: symbols.map((symbol) =>
      typeof symbol === "object" && "literal" in symbol ? { type: symbol.literal } : symbol,
    ),
    postprocess: action?.length === 2 ? (data: unknown[], first = 0) => action(data, placeFrom(first)) : postprocess,
  } as nearley.ParserRule;
});

const grammars = new Map<keyof Lines, nearley.Grammar>();

/** The parts of Nearley's parser that its typings leave out. */
interface Chart {
  current: number;
  table: { scannable: { dot: number; rule: { symbols: { type: string }[] } }[] }[];
  reportError(): string;
}

/** Every parse of the tokens that follow the first `from`. The grammar allows at most one. */
export function allParses<Rule extends keyof Lines>(rule: Rule, cursor: Cursor, from = 0): Lines[Rule][] {
  const grammar = grammars.get(rule) ?? nearley.Grammar.fromCompiled({ ParserRules: rules, ParserStart: rule });
  grammars.set(rule, grammar);
  const { end } = cursor.line.loc;
  feed.tokens = cursor.tokens.slice(from);
  feed.tokens.push({ type: "end", value: "", loc: { start: end, end } });
  feed.taken = 0;
  const parser = new nearley.Parser(grammar, { lexer: feed as unknown as nearley.Lexer });
  const chart = parser as unknown as Chart;
  // Nearley's own report traces every rule that was open, which is slow and means nothing to an author.
  chart.reportError = () => "";
  try {
    return parser.feed("").results;
  } catch (thrown) {
    if (!(thrown instanceof Error && "token" in thrown)) throw thrown;
    const expected = new Set(chart.table[chart.current].scannable.map(({ rule, dot }) => rule.symbols[dot].type));
    throw explainMismatch(cursor, from + chart.current, expected, rule);
  } finally {
    feed.tokens = [];
  }
}

export const parseLine = <Rule extends keyof Lines>(rule: Rule, cursor: Cursor, from = 0): Lines[Rule] =>
  allParses(rule, cursor, from)[0];

const MAY_HAVE_EFFECT = new Set(["match", "match_mut", "else", "?:", "and", "or", "|", "deref"]);

/** Refuses a statement that can only compute a value, such as `#{name}` where `#[name]` was meant. */
export function checkStatement(node: Node): void {
  const isIdle =
    node.type === "expression"
      ? !MAY_HAVE_EFFECT.has(node.op)
      : node.type === "ref"
        ? !node.generator
        : ["text", "literal", "vec", "map"].includes(node.type);
  if (!isIdle) return;
  const hint =
    node.type === "expression" && node.op === "==" ? 'to assign, write "="' : 'to print a value, write "#[…]"';
  throw new Problem("SYNTAX", "this statement does nothing", node.loc, hint);
}

/** Checks what the grammar cannot: that statements do something, and that operators do not nest too deep. */
export function checkTree(root: AnyNode | undefined, cursor: Cursor): void {
  const { tokens, text } = cursor;
  if (!root || (tokens.length <= MAX_NESTING && !text.includes("#{"))) return;
  const pending = [{ node: root, depth: 0 }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node } = next;
    const depth = next.depth + (node.type === "expression" ? 1 : 0);
    if (depth > MAX_NESTING) throw nestingProblem(node.loc);
    if (node.type === "effect") node.items.forEach(checkStatement);
    for (const child of children(node)) pending.push({ node: child, depth });
  }
}

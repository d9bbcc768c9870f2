/** Runs Nearley over one piece of a file, such as a rule, so that its work on each piece is dropped before the next. */
import nearley from "nearley";
import { MAX_NESTING } from "../../../runtime-lib/limits.js";
import { Refusal, tooDeep } from "../../refusal.js";
import type { Declaration, Rule, RulesetID, RulesetMeta, StringLiteral } from "./ast.js";
import type { Token } from "./lexer.js";
import { mismatch } from "./mismatch.js";
import { ahead, position } from "./position.js";
import { Predictions, type Terminal } from "./predictions.js";

export interface Pieces {
  opening: RulesetID;
  section: StringLiteral | RulesetMeta | Declaration[] | Rule;
}

/** What Nearley's types leave out. */
interface Chart {
  table: { scannable: { rule: nearley.Rule; dot: number }[] }[];
  current: number;
}

const OPENERS = new Set(["(", "[", "{", "#{", "<<"]);
const CLOSERS = new Set([")", "]", "}", ">>"]);
const STUCK = Symbol("stuck");

let predictions: Predictions | undefined;

/** Feeds Nearley the tokens from `position.first` until `isDone`, or until one does not fit. */
function run(start: keyof Pieces, isDone: () => boolean, tableAhead: (all: Predictions) => Predictions["all"]) {
  predictions ??= new Predictions();
  const tables = predictions;
  const { grammar } = tables;
  position.next = position.first;
  grammar.start = start;
  grammar.byName = tableAhead(tables);
  const lexer = {
    reset() {},
    save: () => ({}),
    next() {
      if (isDone()) return undefined;
      const token = position.tokens[position.next++];
      grammar.byName = tableAhead(tables);
      return token;
    },
    // Nearley calls this on a token that it cannot take, before it works out a long message of its own.
    formatError(): never {
      throw STUCK;
    },
  };
  const parser = new nearley.Parser(grammar, { lexer });
  try {
    parser.feed("");
  } catch (error) {
    if (error !== STUCK) throw error;
    position.next--;
  }
  return parser as nearley.Parser & Chart;
}

/** What could stand at the token that did not fit. It is read as a semicolon meanwhile, before which anything may end. */
function expectedAt(start: keyof Pieces, stuck: number): Terminal[] {
  const { tokens } = position;
  const token = tokens[stuck];
  const { table, current } = run(
    start,
    () => position.next === stuck,
    (tables) => {
      if (position.next < stuck) return tables.at(ahead());
      tokens[stuck] = { ...token, type: "mark", text: ";" };
      return tables.all;
    },
  );
  tokens[stuck] = token;
  return table[current].scannable.map(({ rule, dot }) => rule.symbols[dot]);
}

/**
 * Every reading of the piece at `position.next`, of which there is one. That position moves past the piece, or to the
 * token for which it is refused.
 */
export function readPiece<Start extends keyof Pieces>(start: Start): Pieces[Start][] {
  position.first = position.next;
  const open: Token[] = [];
  const isDone = (): boolean => {
    if (position.next === position.first) return false;
    const taken = ahead(-1);
    if (start === "opening") return taken.text === "{";
    if (OPENERS.has(taken.text)) return open.push(taken) > MAX_NESTING;
    if (CLOSERS.has(taken.text)) open.pop();
    return open.length === 0 && (taken.text === "}" || taken.type === "string");
  };
  const { results } = run(start, isDone, (tables) => tables.at(ahead()));
  if (open.length > MAX_NESTING) throw tooDeep(ahead(-1).loc);
  if (results?.length > 0) return results;
  const bracket = open.at(-1);
  if (bracket && ahead().type === "end")
    throw new Refusal("SYNTAX", `this ${bracket.text} is never closed`, bracket.loc);
  const stuck = position.next;
  throw mismatch(ahead(), position.tokens[stuck - 1], expectedAt(start, stuck));
}

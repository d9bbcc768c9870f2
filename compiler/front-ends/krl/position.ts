/**
 * Where the parser stands among the tokens. Nearley tells a rule neither where it ends nor what comes next, and the
 * grammar needs both: the first for `loc`, and the second to be unambiguous without semicolons.
 */
import type { Loc } from "../../genson/nodes.js";
import type { Token } from "./lexer.js";

export const position = {
  tokens: [] as Token[],
  /** The token at which Nearley began, and from which it counts. */
  first: 0,
  /** The first token that Nearley has not taken. */
  next: 0,
};

/** A token that has not been taken yet, or with -1 the last that has. */
export const ahead = (distance = 0): Token =>
  position.tokens[Math.min(position.next + distance, position.tokens.length - 1)];

/** The place of the rule that has just been matched, given Nearley's number for its first token. */
export const locFrom = (reference: number): Loc => ({
  start: position.tokens[position.first + reference].loc.start,
  end: ahead(-1).loc.end,
});

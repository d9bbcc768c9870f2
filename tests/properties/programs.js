/** The random programs. A program's number settles its style, and which positions it must hold. */
import fc from "fast-check";
import { Built } from "./generator/dice.js";
import { genLangProgram, recordsProgram, sharingProgram } from "./genlang/program.js";
import { finishingProgram } from "./genlang/recursion.js";
import { CALLS, POSITIONS as GENSON_POSITIONS } from "./genson/positions.js";
import { gensonProgram } from "./genson/program.js";
import { goJsonProgram } from "./go-json/program.js";
import { POSITIONS as TREE_POSITIONS } from "./tree/positions.js";
import { treeProgram } from "./tree/program.js";

/** The programs of one sweep hold every position between them. */
export const SWEEP = 390;

const genLang = (features) => (dice) => genLangProgram(dice, features);

/** A program's share of the positions. `turn` counts the programs of its style, of which a sweep has `turns`. */
const shareOf = (positions, turn, turns) => positions.filter((_, place) => place % turns === turn % turns);

const STYLES = {
  // The optimiser does most with a grammar that has no variables.
  plain: genLang({}),
  logic: genLang({ hasLogic: true, hasImports: true }),
  module: genLang({ hasLogic: true, hasModule: true }),
  sharing: sharingProgram,
  records: recordsProgram,
  finishing: finishingProgram,
  "go-json": goJsonProgram,
  genson: (dice, turn, turns) =>
    gensonProgram(dice, [...shareOf(GENSON_POSITIONS, turn, turns), ...shareOf(CALLS, turn, 13)]),
  tree: (dice, ...turn) => treeProgram(dice, shareOf(TREE_POSITIONS, ...turn)),
};

const ROUND = [
  "logic",
  "genson",
  "plain",
  "sharing",
  "logic",
  "go-json",
  "logic",
  "tree",
  "genson",
  "module",
  "sharing",
  "records",
  "finishing",
];

export const styleOf = (number) => ROUND[number % ROUND.length];

/** It gives the `inputs`, with a `tree` or else the `filename` and `source` of a program and the `files` it imports. */
export function programNumbered(number) {
  const style = styleOf(number);
  const countBelow = (end) =>
    Math.floor(end / ROUND.length) * ROUND.filter((one) => one === style).length +
    ROUND.slice(0, end % ROUND.length).filter((one) => one === style).length;
  return new Built((dice) => STYLES[style](dice, countBelow(number), countBelow(SWEEP)));
}

/** One file of GenLang that needs no host. */
export const anyProgram = fc.oneof(new Built(STYLES.plain), new Built(genLang({ hasLogic: true })));

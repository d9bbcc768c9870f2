/**
 * The library: functions that are written as trees, and linked only into the programs that call them. Up to the code
 * generator a call is a `builtin` node, which the passes fold like any other. A name with a dot is the library's own.
 */

import type { Value } from "../../runtime-lib/values.js";
import { constant, read } from "../tree/build.js";
import type { Step, Variable } from "../tree/nodes.js";
import { CELLS } from "./cells.js";
import { Code, type Definition, type Evaluate } from "./code.js";
import { COLUMNS } from "./columns.js";
import { DATES } from "./dates/functions.js";
import { DECIMALS } from "./decimals.js";
import { DISTRIBUTIONS } from "./distributions.js";
import { KEYS } from "./keys.js";
import { LISTS } from "./lists.js";
import { MATHS } from "./maths.js";
import { NUMERALS } from "./numerals.js";
import { TEXT } from "./text.js";

export const DEFINITIONS = new Map<string, Definition>(
  Object.entries({
    ...DECIMALS,
    ...NUMERALS,
    ...MATHS,
    ...TEXT,
    ...LISTS,
    ...DATES,
    ...DISTRIBUTIONS,
    ...CELLS,
    ...COLUMNS,
    ...KEYS,
  }),
);

/** `round` with one argument is the engines' own. */
export const definitionOf = (name: string, count: number): Definition | undefined =>
  DEFINITIONS.get(name === "round" && count === 2 ? "decimal.round" : name);

export interface Written {
  /** One for each argument that was not known. */
  parameters: Variable[];
  locals: Variable[];
  body: Step;
  result: Variable;
}

/** Writes a definition's code for these arguments, of which those that only a sample knows are undefined. */
export function write(definition: Definition, args: (Value | undefined)[], evaluate: Evaluate): Written {
  const code = new Code(evaluate);
  const parameters: Variable[] = [];
  const terms = args.map((known) =>
    known === undefined ? read(parameters[parameters.push(code.newVariable()) - 1]) : constant(known),
  );
  const body = code.body(() => definition.write(code, ...terms));
  return { parameters, locals: code.locals, body, result: code.result };
}

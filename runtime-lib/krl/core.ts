import type { Functions } from "../go-json/define.js";
import { CALL_SUPPORT } from "./calls.js";
import { EVENT_SUPPORT } from "./events.js";
import { OPERATORS } from "./operators.js";
import { PATH_OPERATORS } from "./paths.js";
import { SELECTING } from "./selecting.js";

/** All of the library that needs no large package. */
export const CORE: Functions = { ...EVENT_SUPPORT, ...CALL_SUPPORT, ...OPERATORS, ...PATH_OPERATORS, ...SELECTING };

/** The functions that run regular expressions. They are listed apart so that the compiler need not load the engine. */
export const MATCHING_ARITIES = {
  pattern: [2, 2],
  captures: [2, 2],
  like: [2, 2],
} satisfies Record<string, [number, number]>;

export const arityOf = (name: string): number[] | undefined =>
  Object.hasOwn(CORE, name) ? CORE[name].arity : new Map(Object.entries(MATCHING_ARITIES)).get(name);

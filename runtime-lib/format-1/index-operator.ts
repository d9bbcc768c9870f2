import type { Builtin } from "../context.js";
import { memberOf } from "../operators.js";

/** In format 1, `x[i]` fails on text. */
export const FORMAT_1_INDEX: Builtin = {
  arity: [2, 2],
  borrows: true,
  run: ([target, index], context) => memberOf(target, index, context),
};

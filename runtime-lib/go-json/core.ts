import { CALL_SUPPORT } from "./calls.js";
import type { Functions } from "./define.js";
import { EXECUTION_SUPPORT } from "./execution.js";
import { FUNCTIONS } from "./functions.js";
import { COMBINERS } from "./lists.js";
import { OPERATORS } from "./operators.js";
import { TYPE_SUPPORT } from "./types.js";

/** All of the library that needs no large package. */
export const CORE: Functions = {
  ...FUNCTIONS,
  ...OPERATORS,
  ...COMBINERS,
  ...TYPE_SUPPORT,
  ...CALL_SUPPORT,
  ...EXECUTION_SUPPORT,
};

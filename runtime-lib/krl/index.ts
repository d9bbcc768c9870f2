/** The functions that the bytecode of a ruleset calls. It also calls go-json's. */
import type { Builtin } from "../context.js";
import { CORE, MATCHING_ARITIES } from "./core.js";
import { MATCHING } from "./matching.js";

export const KRL_BUILTINS: Record<string, Builtin> = { ...CORE };
for (const [name, arity] of Object.entries(MATCHING_ARITIES))
  KRL_BUILTINS[name] = { arity, run: MATCHING[name as keyof typeof MATCHING] };

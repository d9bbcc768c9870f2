/** The functions that the bytecode of a ruleset calls. It also calls go-json's. */
import type { Builtin } from "../context.js";
import { CORE, HEAVY_ARITIES } from "./core.js";
import { HASHING, IDENTIFIERS } from "./crypto.js";
import { MATCHING } from "./matching.js";

type HeavyName = keyof typeof HEAVY_ARITIES;

const HEAVY: Record<HeavyName, Builtin["run"]> = { ...MATCHING, ...HASHING, ...IDENTIFIERS };

export const KRL_BUILTINS: Record<string, Builtin> = { ...CORE };
for (const [name, run] of Object.entries(HEAVY))
  KRL_BUILTINS[name] = { arity: HEAVY_ARITIES[name as HeavyName], run, random: name in IDENTIFIERS };

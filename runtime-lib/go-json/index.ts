/** `genvm/go-json`: what a program that holds go-json needs at run time. Pass it to `load` in `libraries`. */
import type { Builtin } from "../context.js";
import { CORE } from "./core.js";
import { digest, sign, uuid } from "./crypto.js";
import { HEAVY_ARITIES } from "./functions.js";
import { find, findAll, replace } from "./regex.js";

type HeavyName = keyof typeof HEAVY_ARITIES;

const matches: Builtin["run"] = (args, context) => find(args, context) !== null;

const HEAVY: Record<HeavyName, Builtin["run"]> = {
  matches,
  strMatches: matches,
  "regex.match": matches,
  "regex.find": find,
  "regex.findAll": findAll,
  "regex.replace": replace,
  "crypto.md5": digest("md5"),
  "crypto.sha256": digest("sha256"),
  "crypto.sha512": digest("sha512"),
  "crypto.hmac": sign,
  "crypto.uuid": uuid,
};

const builtins: Record<string, Builtin> = { ...CORE };
for (const [name, run] of Object.entries(HEAVY)) {
  builtins[name] = { arity: HEAVY_ARITIES[name as HeavyName], run, random: run === uuid };
}

export const goJson = { name: "go-json", builtins };

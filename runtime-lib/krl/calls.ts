/** How arguments reach a KRL function or action, which is one of go-json's closures. */
import { Fault } from "../fault.js";
import { type Functions, fieldOf, quick } from "../go-json/define.js";
import { ABSENT, Closure } from "../go-json/objects.js";
import { List, type Value } from "../values.js";
import { asEntries, asItems, asString, expected } from "./checks.js";

/** One value for each parameter. One that is left out is null, or absent if it has a default. */
function arrange([callee, positional, named, wantsAction]: Value[]): List {
  const signature = callee instanceof Closure ? callee.signature : null;
  if (!signature || (wantsAction !== null && Boolean(fieldOf(signature, "isAction")) !== wantsAction)) {
    if (!signature) throw expected(wantsAction ? "an action" : "a function", callee);
    const hint = wantsAction
      ? "call a function in pre or in the postlude"
      : "an action runs only in a rule's action block";
    const [is, wanted] = wantsAction ? ["a function", "an action"] : ["an action", "a function"];
    throw new Fault("TYPE_MISMATCH", `${fieldOf(signature, "name")} is ${is}, and not ${wanted}`, { hint });
  }
  const names = asItems(fieldOf(signature, "params")).map(asString);
  const optional = asItems(fieldOf(signature, "optional") ?? new List([]));
  const byName = named === null ? undefined : asEntries(named);
  const values = names.map((name, i) => {
    const given = byName?.has(name) ? byName.get(name) : asItems(positional)[i];
    // An operator has no defaults, and may tell null from an argument that is left out.
    if (given === ABSENT && fieldOf(signature, "isOperator")) return null;
    return given !== undefined && given !== ABSENT ? given : optional.includes(name) ? ABSENT : null;
  });
  return new List(values);
}

export const CALL_SUPPORT: Functions = {
  /** The last argument says whether the callee must be an action or a function. Null allows either. */
  "call.arrange": quick(4, 4, arrange),
  "call.orAbsent": quick(1, 1, ([value]) => value ?? ABSENT),
};

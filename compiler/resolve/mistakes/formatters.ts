/** Finds the functions that make text of a number, where a sum then takes that text: `10 + #n|fixed(1)` joins. */
import type { Node } from "../../genson/nodes.js";
import type { VariableBinding } from "../../genson/scope.js";
import type { Facts } from "../facts.js";
import { memoized, Sources } from "./sources.js";

/** These give amounts, which nobody glues to a number. */
const AMOUNTS = ["fixed", "grouped"];

/** These may well be glued to one, as in `year + pad(month, 2)`. But as filters they look as if they took the sum. */
const SPELLINGS = ["pad", "words", "ordinal", "roman", "chinese"];

/** Finds the function that made text of a number, when that is all that a node gives. */
export function formatterFinder(facts: Facts): (node: Node) => string | undefined {
  let sources: Sources | undefined;
  const ofVariable = memoized(undefined, (variable: VariableBinding): string | undefined => {
    sources ??= new Sources(facts);
    const names = facts.variable(variable).type ? [] : sources.ofVariable(variable).flat().map(find);
    return names.every((name) => name && AMOUNTS.includes(name)) ? names[0] : undefined;
  });
  function find(node: Node): string | undefined {
    const callee = facts.applications.get(node)?.callee;
    if (callee?.kind === "library") {
      const isPiped = node.type === "expression" && node.op === "|";
      return AMOUNTS.includes(callee.name) || (isPiped && SPELLINGS.includes(callee.name)) ? callee.name : undefined;
    }
    if (node.type === "expression" && node.op === "hold") return find(node.left);
    const meaning = facts.meanings.get(node);
    return meaning?.kind === "variable" && meaning.members.length === 0 ? ofVariable(meaning.variable) : undefined;
  }
  return find;
}

/** The function whose text a sum joins to a number, given that of each side. */
export function joinedFormatter(
  [left, right]: (string | undefined)[],
  isNumeric: (side: number) => boolean,
): string | undefined {
  const isAmount = (name?: string) => name !== undefined && AMOUNTS.includes(name);
  if (isAmount(left)) return isAmount(right) || (!right && isNumeric(1)) ? left : undefined;
  return !left && right && isNumeric(0) ? right : undefined;
}

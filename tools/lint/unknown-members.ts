/** `$m.nmae` prints the whole map and then ".nmae", since a key that the map lacks is text. */
import { keysOf, stepsOf } from "../../compiler/genson/members.js";
import type { Member, Node } from "../../compiler/genson/nodes.js";
import { walk } from "../../compiler/genson/walk.js";
import type { Facts } from "../../compiler/resolve/facts.js";
import { Suggester } from "../../compiler/suggest.js";
import type { Lint } from "./subject.js";

/** What a variable is written as, if nothing can change it. */
function fixedValue(facts: Facts, node: Node): Node | undefined {
  const meaning = facts.meanings.get(node);
  if (meaning?.kind !== "variable" || meaning.members.length > 0) return undefined;
  const { variable } = meaning;
  const { writes, type } = facts.variable(variable);
  const isFixed = writes.length === 0 && !type && !facts.isInput(variable) && !variable.declaration?.once;
  return isFixed ? variable.declaration?.value : undefined;
}

function missingKey(facts: Facts, member: Member): { step: string; keys: string[] } | undefined {
  let reached = fixedValue(facts, member.of);
  for (const step of stepsOf(member)) {
    if (reached?.type !== "map") return undefined;
    const members = new Map(reached.items.map(({ key, value }) => [key, value]));
    const found = keysOf(step).find(({ key }) => members.has(key));
    if (!found) return { step, keys: [...members.keys()] };
    reached = found.length === step.length ? members.get(found.key) : undefined;
  }
  return undefined;
}

export const unknownMembers: Lint = (subject) => {
  const suggester = new Suggester();
  for (const { scopes, reporter } of subject.grammars) {
    walk(scopes.module, (node) => {
      const missing = node.type === "member" && missingKey(subject.analysis.facts, node);
      if (!missing) return;
      const message = `this map has no key "${missing.step}", so all of it prints, and then ".${missing.step}"`;
      const hint = suggester.hint(missing.step, missing.keys) ?? 'write "\\." for a plain dot';
      subject.warning("UNKNOWN_MEMBER", message, reporter.file, node.loc, hint);
    });
  }
};

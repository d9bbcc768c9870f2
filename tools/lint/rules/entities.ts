/** `ent:` variables need no declaration, so a misspelt one is silently another. */
import type { DomainIdentifier } from "../../../compiler/front-ends/krl/ast.js";
import { Suggester } from "../../../compiler/suggest.js";
import { nodesOfType } from "../../events/syntax.js";
import type { RulesLint } from "./flow.js";

const namesOf = (uses: DomainIdentifier[]) => new Set(uses.map(({ value }) => value));
const withoutDigits = (name: string): string => name.replace(/\d/g, "");

export const entities: RulesLint = (subject, ruleset, file) => {
  const uses = nodesOfType(ruleset, "DomainIdentifier").filter(({ domain }) => domain === "ent");
  const writes = new Set(nodesOfType(ruleset, "PersistentVariableAssignment").map(({ left }) => left));
  const clears = new Set(nodesOfType(ruleset, "ClearPersistentVariable").map(({ variable }) => variable));
  const written = namesOf([...writes]);
  const read = namesOf(uses.filter((use) => !writes.has(use) && !clears.has(use)));
  const sound = [...read].filter((name) => written.has(name));
  const families = new Set(sound.map(withoutDigits));
  const suggester = new Suggester();
  const reported = new Set<string>();
  for (const { value: name, loc } of uses) {
    if (reported.size === reported.add(name).size) continue;
    if (!written.has(name)) {
      const hint = suggester.hint(name, written) ?? `set it in a postlude, as in ent:${name} := 1`;
      subject.warning("UNSET_VARIABLE", `nothing sets ent:${name}, so it is always null`, file, loc, hint);
    } else if (!read.has(name) && name.length > 3 && !families.has(withoutDigits(name))) {
      // The host may read it, so only a likely slip is reported.
      const near = suggester.hint(name, sound);
      if (near) subject.warning("UNUSED_VARIABLE", `nothing reads ent:${name}`, file, loc, near);
    }
  }
};

/** A `#pick` under the import of a word list belongs to that import alone, so the import gets a module of its own. */
import { type ImportBinding, Scopes } from "../genson/scope.js";
import type { Unit } from "./facts.js";

/** The units with those copies, and without the lists that nothing else imports. */
export function withPickedImports(units: Unit[]): Unit[] {
  const importsOf = new Map<Scopes | undefined, ImportBinding[]>(units.map(({ scopes }) => [scopes, []]));
  for (const { scopes } of units)
    for (const binding of scopes.imports) importsOf.get(binding.module?.scopes)?.push(binding);
  return units.flatMap((unit) => {
    const { module, environment } = unit.scopes;
    const imports = importsOf.get(unit.scopes) ?? [];
    const picked = unit.format === "words" ? imports.filter(({ node }) => node.pick) : [];
    const copies = picked.map((binding) => {
      const scopes = new Scopes({ ...module, pick: binding.node.pick }, environment);
      binding.module = scopes.top;
      return { ...unit, scopes };
    });
    return copies.length > 0 && copies.length === imports.length ? copies : [unit, ...copies];
  });
}

import { cached } from "../../../compiler/resolve/facts.js";
import type { Model, Process, Term } from "./model.js";

/**
 * The terms that cannot end. It works up from those that do, visiting each once. A call that leaves its cycle counts as
 * ending, so that the blame stays with the cycle that earns it.
 */
export function endlessTerms({ processes }: Model): Set<Term> {
  /** How many more parts of each term must be known to end. */
  const needed = new Map<Term, number>();
  const dependents = new Map<Term, Term[]>();
  const ending = new Set<Term>();
  for (const process of processes) {
    for (const term of process.terms) {
      const parts = innerParts(term, process);
      needed.set(term, term.kind === "all" ? parts.length : Math.min(parts.length, 1));
      for (const part of parts) cached(dependents, part, () => []).push(term);
    }
  }
  for (const term of [...needed.keys(), ...dependents.keys()]) if (!needed.get(term)) ending.add(term);
  for (const term of ending) {
    for (const dependent of dependents.get(term) ?? []) {
      needed.set(dependent, (needed.get(dependent) as number) - 1);
      if (needed.get(dependent) === 0) ending.add(dependent);
    }
  }
  return new Set([...needed.keys()].filter((term) => !ending.has(term)));
}

function innerParts({ callee, parts }: Term, { component }: Process): Term[] {
  return callee?.component === component ? [callee.body] : parts;
}

/** The chance of passing the depth limit, worked out one level of depth at a time. */
import type { Model, Process, Term } from "./model.js";

/** A sample makes at most ten million calls by default, so a chance this small for each cannot add up to much. */
const NEGLIGIBLE = 1e-14;
const SETTLED = 1e-13;

/** Arithmetic on numbers near the bottom of a double's range is very slow. */
const TINY = 1e-200;

/** The chance that at least one of two independent things happens, exact even when both are tiny. */
export const eitherOf = (one: number, other: number): number => one + other - one * other;

function chanceOf({ kind, parts, factors }: Term, chances: Float64Array): number {
  let chance = kind === "either" ? 1 : 0;
  for (let i = 0; i < parts.length; i++) {
    const part = chances[parts[i].index];
    if (kind === "pick") chance += factors[i] * part;
    else if (kind === "either") chance = Math.min(chance, part);
    else chance = eitherOf(chance, factors[i] === 1 ? part : -Math.expm1(factors[i] * Math.log1p(-part)));
  }
  return chance < TINY ? 0 : Math.min(chance, 1);
}

/**
 * For each process, the chance that a sample which starts there passes the limit. With `isConfined`, only the calls
 * within its own cycle are followed.
 */
export function depthChances(model: Model, limit: number, isConfined: boolean): (process: Process) => number {
  // With no depth left, every recursive call fails. Each round works out one more level from the round before.
  let deeper = new Float64Array(model.terms.length).fill(1);
  let chances = new Float64Array(model.terms.length);
  for (let depth = 0; ; depth++) {
    chances[0] = 0;
    let [largest, isSettled] = [0, true];
    for (const { terms, component, body } of model.processes) {
      for (const term of terms) {
        const { callee } = term;
        if (!callee) chances[term.index] = chanceOf(term, chances);
        else if (isConfined && callee.component !== component) chances[term.index] = 0;
        else chances[term.index] = (callee.component.isCycle ? deeper : chances)[callee.body.index];
      }
      if (!component.isCycle) continue;
      largest = Math.max(largest, chances[body.index]);
      isSettled &&= deeper[body.index] - chances[body.index] <= SETTLED * chances[body.index];
    }
    if (largest < NEGLIGIBLE) return () => 0;
    if (isSettled || depth === limit) return ({ body }) => chances[body.index];
    [deeper, chances] = [chances, deeper];
  }
}

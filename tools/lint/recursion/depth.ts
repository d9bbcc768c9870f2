/** The chance of passing the depth limit, worked out one level of depth at a time. */
import type { Model, Process } from "./model.js";

/** A sample makes at most ten million calls by default, so a chance this small for each cannot add up to much. */
const NEGLIGIBLE = 1e-14;
const SETTLED = 1e-13;

/** Arithmetic on numbers near the bottom of a double's range is very slow. */
const TINY = 1e-200;

const [ALL, PICK, EITHER] = [0, 1, 2];

/** The chance that at least one of two independent things happens, exact even when both are tiny. */
export const eitherOf = (one: number, other: number): number => one + other - one * other;

/**
 * The terms as flat arrays, since they are gone through once for each level. Each has a slot for its chance. So has each
 * recursive process, for its chance with one level less to spare. A call is just the slot that it reads.
 */
function layOut({ terms, processes }: Model, isConfined: boolean) {
  const recursive = processes.filter(({ component }) => component.isCycle);
  const deeper = new Map(recursive.map((process, i) => [process, i + 1]));
  const slots = new Int32Array(terms.length);
  const [kinds, ends, parts, factors]: number[][] = [[], [], [], []];
  const first = recursive.length + 1;
  for (const { terms: own, component } of processes) {
    for (const term of own) {
      const { callee, kind, index } = term;
      if (callee) {
        if (!isConfined || callee.component === component)
          slots[index] = deeper.get(callee) ?? slots[callee.body.index];
        continue;
      }
      for (const part of term.parts) parts.push(slots[part.index]);
      for (const factor of term.factors) factors.push(factor);
      slots[index] = first + kinds.length;
      kinds.push(kind === "all" ? ALL : kind === "pick" ? PICK : EITHER);
      ends.push(parts.length);
    }
  }
  return {
    slots,
    first,
    bodies: Int32Array.from(recursive, ({ body }) => slots[body.index]),
    kinds: Uint8Array.from(kinds),
    ends: Int32Array.from(ends),
    parts: Int32Array.from(parts),
    factors: Float64Array.from(factors),
  };
}

function workOut({ first, kinds, ends, parts, factors }: ReturnType<typeof layOut>, chances: Float64Array): void {
  for (let term = 0, i = 0; term < kinds.length; term++) {
    const kind = kinds[term];
    let chance = kind === EITHER ? 1 : 0;
    for (const end = ends[term]; i < end; i++) {
      const part = chances[parts[i]];
      if (kind === PICK) chance += factors[i] * part;
      else if (kind === EITHER) chance = Math.min(chance, part);
      else chance = eitherOf(chance, factors[i] === 1 ? part : -Math.expm1(factors[i] * Math.log1p(-part)));
    }
    chances[first + term] = chance < TINY ? 0 : Math.min(chance, 1);
  }
}

/**
 * For each process, the chance that a sample which starts there passes the limit. With `isConfined`, only the calls
 * within its own cycle are followed.
 */
export function depthChances(model: Model, limit: number, isConfined: boolean): (process: Process) => number {
  const layout = layOut(model, isConfined);
  const { slots, first, bodies, kinds } = layout;
  // With no depth to spare, every recursive call fails. Slot 0 is for what ends.
  const chances = new Float64Array(first + kinds.length).fill(1, 1, first);
  const latest = new Float64Array(bodies.length);
  for (let depth = 0; ; depth++) {
    workOut(layout, chances);
    let isNegligible = true;
    let isSettled = true;
    for (let i = 0; i < bodies.length; i++) {
      const chance = chances[bodies[i]];
      latest[i] = chance;
      if (chance >= NEGLIGIBLE) isNegligible = false;
      if (chances[i + 1] - chance > SETTLED * chance) isSettled = false;
    }
    if (isNegligible) return () => 0;
    if (isSettled || depth === limit) return ({ body }) => chances[slots[body.index]];
    chances.set(latest, 1);
  }
}

/** Settles the figures at which a program starts to finish. */
import type { Module } from "../genson/nodes.js";
import type { Finish } from "./index.js";

const MEASURES = ["depth", "calls"] as const;

function check(given: Finish): void {
  const isFigure = (value: unknown) => value === undefined || (Number.isSafeInteger(value) && (value as number) >= 0);
  const isValid = ([key, value]: [string, unknown]) => MEASURES.some((name) => name === key) && isFigure(value);
  if (typeof given !== "object" || given === null || !Object.entries(given).every(isValid))
    throw new TypeError("finish must be { depth, calls }, with a whole number from 0 up for either or both");
}

/** Each figure is the caller's, or else the root's, or else the lowest that an import states. */
export function figuresFor(root: Module, modules: Module[], given: Finish = {}): Finish {
  check(given);
  const [depth, calls] = MEASURES.map((measure) => {
    const stated = modules.flatMap(({ finish }) => finish?.[measure] ?? []);
    return given[measure] ?? root.finish?.[measure] ?? stated.sort((one, other) => one - other).at(0);
  });
  return { depth, calls };
}

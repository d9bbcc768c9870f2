/** Questions about what a path was found to mean. */
import { type Found, isHostModule, type Target } from "../genson/lookup.js";
import type { PathStep } from "../genson/path.js";

export const dotted = (steps: PathStep[]): string => steps.map((step) => step.name).join(".");

export const last = ({ trail }: Found): Target => trail[trail.length - 1];

/** An import that failed has been reported, so what is sought in it is not. */
export const isBroken = (target: Target): boolean =>
  target.kind === "import" && !target.module && !isHostModule(target);

export function hostPath(found: Found): string[] | undefined {
  const target = last(found);
  if (target.kind !== "import" || !isHostModule(target) || found.rest.length === 0) return undefined;
  return [target.node.path.slice("ext:".length), ...found.rest.map((step) => step.name)];
}

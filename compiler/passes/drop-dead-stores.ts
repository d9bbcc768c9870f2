/**
 * Removes assignments that neither the program nor its host can read. Routines that nothing can reach need no pass,
 * since every walk starts from the entries.
 *
 *   #{unused = 1}  →
 */
import { NOTHING } from "../tree/build.js";
import type { Pass } from "./pass.js";
import { countWrites, readVariables } from "./variables.js";

export const dropDeadStores: Pass = ({ routines }) => {
  // Other passes add variables as the walk goes on, so only those seen now can be known to be dead.
  const dead = new Set(countWrites(routines).keys());
  for (const variable of readVariables(routines)) dead.delete(variable);
  return (node) => {
    if (node.kind !== "assign" || !dead.has(node.variable)) return node;
    const { variable, value } = node;
    if (variable.lifetime !== "local" && (variable.lifetime !== "sample" || variable.name)) return node;
    return value.kind === "constant" || value.kind === "read" ? NOTHING : { kind: "evaluate", value };
  };
};

/**
 * Removes assignments that neither the program nor its host can read. Routines that nothing can reach need no pass,
 * since every walk starts from the entries.
 *
 *   #{unused = 1}  →
 */
import { NOTHING } from "../tree/build.js";
import type { Pass } from "./pass.js";
import { readVariables } from "./variables.js";

export const dropDeadStores: Pass = ({ routines }) => {
  const read = readVariables(routines);
  return (node) => {
    if (node.kind !== "assign" || read.has(node.variable)) return node;
    const { variable, value } = node;
    if (variable.lifetime !== "local" && (variable.lifetime !== "sample" || variable.name)) return node;
    return value.kind === "constant" || value.kind === "read" ? NOTHING : { kind: "evaluate", value };
  };
};

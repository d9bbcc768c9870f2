/**
 * Removes the marks around each generator's text. A trace finds them in the plain code instead.
 *
 *   span(name, a)  →  a
 */
import type { Pass } from "./pass.js";

export const dropSpans: Pass = () => (node) => (node.kind === "span" ? node.body : node);

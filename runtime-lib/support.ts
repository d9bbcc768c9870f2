import type { Builtin } from "./context.js";

/** What the resolver's own code calls: type checks, patterns and domains. */
export const SUPPORT: Record<string, Builtin> = {};

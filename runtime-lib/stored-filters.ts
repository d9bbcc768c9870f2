/** Every filter that a file can call, by the name that it stores. Each can be called as a function too. */
import { filterAsBuiltin } from "./builtins.js";
import type { Builtin, Filter } from "./context.js";
import { ENGLISH_FILTERS } from "./english/filters.js";
import { FILTERS } from "./filters.js";
import { FORMAT_1_FILTERS } from "./format-1/filters.js";

export const STORED_FILTERS = new Map<string, Filter>([
  ...FILTERS,
  ...Object.entries({ ...FORMAT_1_FILTERS, ...ENGLISH_FILTERS }),
]);

/** For a function whose callable holds all of the filter's arguments, so that a call passes only the text. */
export function findFilterFunction(name: string, args: string[]): Builtin | undefined {
  const filter = STORED_FILTERS.get(name);
  if (filter?.arity !== args.length) return undefined;
  return filterAsBuiltin({ arity: 0, apply: (text, _, context) => filter.apply(text, args, context) });
}

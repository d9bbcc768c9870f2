/** The functions that run regular expressions, on go-json's engine. */
import type { Builtin } from "../context.js";
import { asString } from "../go-json/define.js";
import { matcherFor } from "../go-json/regex.js";
import { List } from "../values.js";
import type { MATCHING_ARITIES } from "./core.js";
import { Pattern, toText } from "./values.js";

export const MATCHING: Record<keyof typeof MATCHING_ARITIES, Builtin["run"]> = {
  pattern: ([source, flags]) => new Pattern(asString(source), asString(flags)),
  like: ([value, pattern], context) =>
    MATCHING.captures([value, pattern instanceof Pattern ? pattern : new Pattern(toText(pattern), "")], context) !==
    null,
  /** The groups of the first match in a value's text, or null if there is none. A group that took no part is null. */
  captures([value, pattern], context) {
    const { source, flags } = pattern as Pattern;
    const matcher = matcherFor(toText(value), flags.includes("i") ? `(?i)${source}` : source, context);
    if (!matcher.find()) return null;
    return new List(Array.from({ length: matcher.groupCount() }, (_, i) => matcher.group(i + 1) ?? null));
  },
};

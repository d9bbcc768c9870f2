/**
 * The filters and functions by the names that source uses. Most are stored under the same name. The English filters
 * are stored under others, with their tables, since files of format 1 have taken the plain names.
 */
import {
  BUILTINS as COMMON_BUILTINS,
  FUNCTION_NAMES as COMMON_NAMES,
  filterAsBuiltin,
} from "../runtime-lib/builtins.js";
import type { Builtin, Filter } from "../runtime-lib/context.js";
import { ENGLISH_FILTERS } from "../runtime-lib/english/filters.js";
import { FILTERS as COMMON_FILTERS } from "../runtime-lib/filters.js";
import { ARTICLES } from "./english/articles.js";
import { PLURALS } from "./english/plurals.js";
import { PRESENT_TENSES } from "./english/present.js";
import {
  BEFORE_CAPITAL,
  BEFORE_NOUN,
  type Preamble,
  settlesArticle,
  settlesCapital,
  settlesNoun,
  settlesVerb,
} from "./english/reach.js";
import { PAST_TENSES } from "./english/verbs.js";
import { CELLS } from "./library/cells.js";
import { COLUMNS } from "./library/columns.js";
import { definitionOf } from "./library/definitions.js";
import { evaluate } from "./library/evaluate.js";
import { KEYS } from "./library/keys.js";
import { KIND_CONVERSIONS } from "./value-kinds.js";

export interface SourceFilter extends Filter {
  preamble?: Preamble;
}

interface English extends Pick<SourceFilter, "settles" | "preamble"> {
  name: keyof typeof ENGLISH_FILTERS;
  args: string[];
}

const ENGLISH = new Map<string, English>([
  ["title", { name: "english_title", args: [] }],
  ["capitalize", { name: "english_capitalize", args: [], settles: settlesCapital, preamble: BEFORE_CAPITAL }],
  ["a", { name: "english_article", args: [ARTICLES], settles: settlesArticle }],
  ["plural", { name: "english_noun", args: [PLURALS], settles: settlesNoun, preamble: BEFORE_NOUN }],
  ["past", { name: "english_verb", args: [PAST_TENSES], settles: settlesVerb }],
  // Source calls it `present`, which is one of `NEW_FUNCTIONS`.
  ["english_present", { name: "english_verb", args: [PRESENT_TENSES], settles: settlesVerb }],
]);

/** The name and the arguments that a file holds for a filter or function. */
export const storedForm = (name: string, args: string[]): { name: string; args: string[] } =>
  ENGLISH.get(name) ?? { name, args };

const englishFilters = [...ENGLISH].map(([sourceName, { name, args, settles, preamble }]): [string, SourceFilter] => {
  const apply: Filter["apply"] = (text, _, context) => ENGLISH_FILTERS[name].apply(text, args, context);
  return [sourceName, { arity: 0, apply, reach: settles ? "first" : "whole", settles, preamble }];
});

export const FILTERS = new Map<string, SourceFilter>([...COMMON_FILTERS, ...englishFilters]);

/** Those that an author may call. */
export const FUNCTION_NAMES = new Set(
  [...COMMON_NAMES, ...ENGLISH.keys()].filter((name) => name !== "english_present"),
);

/**
 * The functions that format 2 added, with their fewest and most arguments. Each is also a filter on its first argument.
 * Older source may use these names for its own, so a name that a program defines or that its host supplies hides one.
 * `round` is older, but its second argument and its use as a filter are new.
 */
export const NEW_FUNCTIONS = new Map<string, Builtin["arity"]>(
  Object.entries({
    round: [1, 2],
    fixed: [2, 2],
    grouped: [1, 2],
    pad: [2, 3],
    words: [1, 1],
    ordinal: [1, 1],
    roman: [1, 1],
    chinese: [1, 1],
    sqrt: [1, 1],
    pow: [2, 2],
    exp: [1, 1],
    log: [1, 1],
    sum: [1, 2],
    slice: [2, 3],
    replace: [3, 3],
    split: [2, 2],
    contains: [2, 2],
    starts_with: [2, 2],
    ends_with: [2, 2],
    ascii: [1, 1],
    slug: [1, 1],
    tidy: [1, 1],
    json: [1, 1],
    quantity: [2, 2],
    present: [1, 1],
    row: [0, 0],
    unique_int: [2, 2],
    normal: [2, 2],
    lognormal: [2, 2],
    exponential: [1, 1],
    poisson: [1, 1],
    zipf: [2, 2],
    uuid: [0, 0],
    pattern: [1, 1],
    date: [2, 2],
    timestamp: [2, 2],
    add_days: [2, 2],
    add_seconds: [2, 2],
    days_between: [2, 2],
    seconds_between: [2, 2],
    format_date: [2, 2],
  } satisfies Record<string, Builtin["arity"]>),
);

/** What each `builtin` node of the tree gives. The library's functions are here too, so that calls of them fold. */
export const BUILTINS = new Map<string, Builtin>([
  ...COMMON_BUILTINS,
  ...englishFilters.map(([name, filter]) => [name, filterAsBuiltin(filter)] as const),
]);
const conversions = Object.values(KIND_CONVERSIONS).map((name): [string, Builtin["arity"]] => [name, [1, 1]]);
const ofRecords = Object.keys({ ...CELLS, ...COLUMNS, ...KEYS }).map((name): [string, Builtin["arity"]] => [
  name,
  [1, 4],
]);
for (const [name, arity] of [...NEW_FUNCTIONS, ...conversions, ...ofRecords]) {
  const definition = definitionOf(name, arity[1]);
  const run: Builtin["run"] = (args, context) => evaluate(name, args, context);
  if (definition) BUILTINS.set(name, { arity, random: definition.draws, run });
}

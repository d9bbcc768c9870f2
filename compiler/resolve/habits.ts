/** Hints for unknown names that are no misspelling: the words of other languages, and blocks in the wrong form. */
import { BLOCK_WORDS, BLOCKS } from "../keywords.js";

const table = (hints: Record<string, string>) => new Map(Object.entries(hints));

export const BLOCK_HINTS = table({
  ...Object.fromEntries(BLOCK_WORDS.map((word) => [word, BLOCKS[word].hint])),
  elseif: 'write "#elif"',
  endif: "a block ends with its indent, so remove this",
});

export const USUAL_TYPES = table({
  int: "num",
  integer: "num",
  float: "num",
  number: "num",
  string: "str",
  text: "str",
  boolean: "bool",
  array: "list",
});

export const USUAL_COLUMN_TYPES = table({
  ...Object.fromEntries(USUAL_TYPES),
  int: "int",
  integer: "int",
  bigint: "int",
  double: "num",
  varchar: "str",
  datetime: "timestamp",
  dict: "map",
});

export const USUAL_FUNCTIONS = table({
  push: "append",
  length: "len",
  size: "len",
  rand: "randint",
  choice: "choose",
  int: "floor",
  string: "str",
  float: "num",
  toFixed: "fixed",
  formatNumber: "grouped",
  padLeft: "pad",
  padStart: "pad",
  zfill: "pad",
  substring: "slice",
  substr: "slice",
  take: "slice",
  truncate: "slice",
  replaceAll: "replace",
  strContains: "contains",
  includes: "contains",
  strStartsWith: "starts_with",
  hasPrefix: "starts_with",
  strEndsWith: "ends_with",
  hasSuffix: "ends_with",
  slugify: "slug",
  kebabCase: "slug",
  toJSON: "json",
  randomInt: "randint",
  randomFloat: "random",
  ln: "log",
  gauss: "normal",
  gaussian: "normal",
  uuid4: "uuid",
  uuidv4: "uuid",
  guid: "uuid",
  regex: "pattern",
  regexify: "pattern",
  datetime: "timestamp",
  date_between: "date",
  datediff: "days_between",
  date_diff: "days_between",
  date_add: "add_days",
  add_hours: "add_seconds",
  add_minutes: "add_seconds",
  strftime: "format_date",
});

/** The functions of go-json that GenLang spells as something other than one name. */
export const OTHER_FUNCTIONS = table({
  mod: "write a % b",
  first: "write x[0]",
  last: "write x[len(x) - 1]",
  drop: "write slice(x, n)",
  takeRight: "write slice(x, -n)",
  lines: 'write split(text, "\\n")',
  snakeCase: 'write replace(slug(text), "-", "_")',
  formatPercent: 'write fixed(100 * x, places) + "%"',
  format: "write a template, such as `#[fixed(x, 2)] for $name`",
  sprintf: "write a template, such as `#[fixed(x, 2)] for $name`",
  repeat: "write a repetition, such as #*3{…}",
  concat: "write a + b",
  get: "write m[key] else fallback",
  isNil: "write x == nil",
  isEmpty: "write len(x) == 0",
});

export const USUAL_VALUES = table({
  True: "true",
  TRUE: "true",
  False: "false",
  FALSE: "false",
  None: "nil",
  Nil: "nil",
  null: "nil",
  Null: "nil",
  NULL: "nil",
  undefined: "nil",
});

export const colourHint = (name: string): string | undefined =>
  /^(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/i.test(name) ? `if this is a colour, write \\#${name}` : undefined;

export const usual = (words: Map<string, string>, word: string): string | undefined =>
  words.has(word) ? `did you mean "${words.get(word)}"?` : undefined;

/** The line `greet(who)` has no `$`, so it declares a generator of that whole name. Gives the hint, if `line` is such a name. */
export function hintForBareParameters(line: string): string | undefined {
  const [, name, list] = /^(.{1,200}?) ?[(（]([^()（）]{1,200})[)）][:：]?$/.exec(line) ?? [];
  const meant = list?.replace(/(^|[,，])(\s*)(?=[\p{L}_])/gu, "$1$2$$");
  return name && `the line "${line}" declares no parameters, since each needs a "$": write ${name}(${meant})`;
}

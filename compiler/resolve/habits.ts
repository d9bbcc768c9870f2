/** Hints for unknown names that are no misspelling: the words of other languages, and blocks in the wrong form. */

const table = (hints: Record<string, string>) => new Map(Object.entries(hints));

const CONDITION = "a block starts its line, has a condition such as #if hp > 0, and has lines under it";

export const BLOCK_HINTS = table({
  if: CONDITION,
  elif: CONDITION,
  else: '"#else" stands alone on its line',
  elseif: 'write "#elif"',
  endif: "a block ends with its indent, so remove this",
  before: '"#before" stands alone on its line',
  prop: '"#prop" stands alone on its line',
  pick: 'write "#pick" and then deck, cycle or fresh, and perhaps once',
  spacing: 'write "#spacing drop" or "#spacing keep"',
  match: "write #match and one name, with the patterns under it",
  domain: "a domain looks like #domain Color 1=red 2=green",
  import: 'write #import "./names.gl" as names',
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

export const USUAL_FUNCTIONS = table({
  push: "append",
  length: "len",
  size: "len",
  rand: "randint",
  choice: "choose",
  int: "floor",
  string: "str",
});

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

export const USUAL_FUNCTIONS = table({
  push: "append",
  length: "len",
  size: "len",
  rand: "randint",
  choice: "choose",
  int: "floor",
  string: "str",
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

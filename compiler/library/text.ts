/** The functions on text that are made of the primitives. */
import type { List } from "../../runtime-lib/values.js";
import { any, call, type Definition, either, equal, minus } from "./code.js";
import { asciiTable, slugTable, tidyTable } from "./spellings.js";

const translating = (table: () => List, separator: string): Definition => ({
  gives: "value",
  write: (code, text) => code.give(call("translate", text, table(), separator)),
});

export const TEXT: Record<string, Definition> = {
  ascii: translating(asciiTable, ""),
  slug: translating(slugTable, "-"),
  tidy: translating(tidyTable, " "),
  replace: {
    gives: "value",
    write(code, text, old, replacement) {
      const replaced = call("join", call("split", text, old), replacement);
      code.give(either(equal(old, ""), call("str", text), replaced));
    },
  },
  starts_with: {
    gives: "value",
    settings: [1],
    write(code, text, start) {
      const part = code.let(call("str", start));
      code.give(equal(call("slice", call("str", text), 0, call("len", part)), part));
    },
  },
  ends_with: {
    gives: "value",
    settings: [1],
    write(code, text, end) {
      const part = code.let(call("str", end));
      code.give(any(equal(part, ""), equal(call("slice", call("str", text), minus(0, call("len", part))), part)));
    },
  },
};

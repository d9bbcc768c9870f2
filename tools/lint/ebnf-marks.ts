/** The Fuzzing Book also has grammars in EBNF, which it converts before use. Read as they are, their marks are text. */
import { parseJson } from "../../compiler/json/parse.js";
import { type Json, type JsonString, locWithin } from "../../compiler/json/tree.js";
import { Reporter } from "../../compiler/source.js";
import type { Lint } from "./subject.js";

/** `?`, `*` or `+` after a name or a group that ends in one, with no operand to follow as in `<term>+<sum>`. */
const MARKED = /(<[^<>]+>)\)?[?*+](?=$|\()|^(<[^<>]+>)\?(?=<)/g;

/** A list of tokens has no EBNF. */
const stringOf = (json: Json): JsonString | undefined => {
  const first = json.kind === "array" && json.items[1]?.kind === "object" ? json.items[0] : json;
  return first.kind === "string" ? first : undefined;
};

export const ebnfMarks: Lint = (subject) => {
  for (const { format, reporter } of subject.grammars) {
    const root = format === "fuzzer" ? parseJson(new Reporter(reporter.file)) : undefined;
    if (root?.kind !== "object") continue;
    const rules = new Set(root.members.map(({ key }) => key.value));
    const strings = root.members.flatMap(({ value }) => (value.kind === "array" ? value.items : [value]).map(stringOf));
    for (const string of strings.filter((each) => each !== undefined)) {
      for (const { 0: found, 1: inner, 2: opening, index } of string.value.matchAll(MARKED)) {
        if (!rules.has(inner ?? opening)) continue;
        const end = index + found.length;
        const message = `this ${found.at(-1)} is printed as text, and is not read as EBNF`;
        const hint = "save the result of convert_ebnf_grammar, or write a list of tokens if text is meant";
        subject.warning("EBNF_MARK", message, reporter.file, locWithin(string, end - 1, end), hint);
      }
    }
  }
};

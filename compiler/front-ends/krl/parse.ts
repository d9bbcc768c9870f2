/** Parses a KRL file into the tree of `ast.ts`. */
import { checkpoint } from "../../checkpoint.js";
import { Refusal, reportRefusal } from "../../refusal.js";
import type { Reporter } from "../../source.js";
import type { Declaration, Rule, Ruleset } from "./ast.js";
import { tokenize } from "./lexer.js";
import { describe } from "./mismatch.js";
import { checkNesting } from "./nesting.js";
import { readPiece } from "./piece.js";
import { ahead, position } from "./position.js";

type Head = Pick<Ruleset, "version" | "meta"> & { global?: Declaration[] };

const atRule = (): boolean =>
  ahead().text === "rule" && ahead(1).text !== "" && (ahead(2).text === "{" || ahead(2).text === "is");
const atSection = (): boolean => atRule() || (["meta", "global"].includes(ahead().text) && ahead(1).text === "{");

/** Moves on from a fault. A rule that lacks its last brace is refused within the first words of the next one. */
function skipToSection(): void {
  position.next = Math.max(position.first + 1, position.next - 2);
  while (ahead().type !== "end" && !atSection()) position.next++;
}

function readSection(head: Head, rules: Rule[]): true {
  const { text, loc } = ahead();
  const [section] = readPiece("section");
  checkNesting(section);
  if (Object.hasOwn(head, text)) throw new Refusal("SYNTAX", `a ruleset has only one ${text}`, loc);
  if (Array.isArray(section)) head.global = section;
  else if (section.type === "Rule") rules.push(section);
  else if (section.type === "String") head.version = section;
  else head.meta = section;
  return true;
}

function readRuleset(reporter: Reporter): Ruleset | undefined {
  const { start } = ahead().loc;
  const rid = reportRefusal(reporter, () => readPiece("opening")[0]);
  if (!rid) return undefined;
  const brace = ahead(-1);
  const head: Head = {};
  const rules: Rule[] = [];
  let isSound = true;
  while (ahead().text !== "}" && ahead().type !== "end") {
    checkpoint();
    if (ahead().text === ";") position.next++;
    else if (!reportRefusal(reporter, () => readSection(head, rules))) {
      isSound = false;
      skipToSection();
    }
  }
  if (!isSound) return undefined;
  if (ahead().type === "end") reporter.error("SYNTAX", "this { is never closed", brace.loc);
  else if (ahead(1).type !== "end") {
    const hint = "a file holds one ruleset; look for a } too many";
    reporter.error("SYNTAX", `the ruleset has ended, but ${describe(ahead(1))} follows it`, ahead(1).loc, hint);
  } else {
    const { global = [], ...stated } = head;
    return { type: "Ruleset", rid, ...stated, global, rules, loc: { start, end: ahead().loc.end } };
  }
  return undefined;
}

/** Gives nothing if the syntax has faults, and has then reported the first in each rule, in `meta` and in `global`. */
export function parseKrl(reporter: Reporter): Ruleset | undefined {
  position.tokens = tokenize(reporter.file.text);
  position.next = 0;
  try {
    return readRuleset(reporter);
  } finally {
    position.tokens = [];
  }
}

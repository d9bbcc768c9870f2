/** Parses one Tracery rule. Where tracery-grammar reads a rule in a way that nobody means, this does too, and warns. */

import { MAX_NESTING } from "../../../runtime-lib/limits.js";
import { checkpoint } from "../../checkpoint.js";
import type { Loc } from "../../genson/nodes.js";
import { type JsonString, locWithin } from "../../json/parse.js";
import type { Reporter } from "../../source.js";
import { type Fragment, type Section, sectionsOf, split } from "./sections.js";

/** A tag becomes its actions, then a `read`, then a `pop` for each push among the actions. */
export type Part = { loc: Loc } & (
  | { kind: "text"; escaped: string }
  | { kind: "read"; symbol: string; modifiers: Modifier[] }
  | { kind: "push"; symbol: string; rules: Part[][] }
  | { kind: "pop"; symbol: string }
  /** `[#set#]`, whose text is dropped. */
  | { kind: "run"; parts: Part[] }
);

export type PartOf<Kind extends Part["kind"]> = Extract<Part, { kind: Kind }>;

export interface Modifier {
  name: string;
  args: string[];
  loc: Loc;
}

/** The lists of parts that a part holds, in the order in which they run. */
export function innerLists(part: Part): Part[][] {
  if (part.kind === "push") return part.rules;
  return part.kind === "run" ? [part.parts] : [];
}

export function forEachPart(parts: Part[], visit: (part: Part) => void): void {
  for (const part of parts) {
    if (part.kind !== "text" && part.kind !== "read") for (const list of innerLists(part)) forEachPart(list, visit);
    visit(part);
  }
}

/** The commonest tag, which has no action, modifier or escape to look for. */
const BARE_SYMBOL = /^[^[\]#\\.]+$/;
const NO_MODIFIERS: Modifier[] = [];

class RuleParser {
  constructor(
    private readonly rule: JsonString,
    private readonly reporter: Reporter,
  ) {}

  parts(fragment: Fragment, depth: number): Part[] {
    checkpoint();
    const parts: Part[] = [];
    for (const section of this.sections(fragment)) {
      if (section.kind === "text") parts.push({ kind: "text", escaped: section.text, loc: this.locOf(section) });
      else if (section.kind === "action") parts.push(this.action(section, depth));
      else this.tag(section, depth, parts);
    }
    // The copy has none of the spare room that `push` leaves.
    return parts.slice();
  }

  private sections(fragment: Fragment): Section[] {
    return sectionsOf(fragment, ({ message, hint, at }) => this.quirk(message, locWithin(this.rule, at, at + 1), hint));
  }

  private locOf({ kind, start, end }: Section): Loc {
    const mark = kind === "text" ? 0 : 1;
    return locWithin(this.rule, start - mark, end + mark);
  }

  private quirk(message: string, loc: Loc, hint: string): void {
    this.reporter.warning("TRACERY_QUIRK", message, loc, hint);
  }

  private action(section: Section, depth: number): Part {
    const loc = this.locOf(section);
    if (depth >= MAX_NESTING) {
      this.reporter.error("NESTING_LIMIT", `actions are nested more than ${MAX_NESTING} levels deep`, loc);
      return { kind: "run", parts: [], loc };
    }
    const [target, rules, dropped] = split(section, ":");
    if (!rules) {
      const parts = this.parts(target, depth + 1);
      if (parts.every((part) => part.kind === "text"))
        this.quirk(
          "Tracery takes these brackets for an action, and prints nothing",
          loc,
          "write \\\\[ and \\\\] for brackets",
        );
      return { kind: "run", parts, loc };
    }
    const hint = "move the text with the colon into a symbol of its own";
    if (dropped) {
      const rest = locWithin(this.rule, dropped.start - 1, section.end);
      this.quirk("Tracery drops everything after an action's second colon", rest, hint);
    } else if (target.text.includes("["))
      this.quirk("Tracery takes all that stands before the first colon for the name of a symbol", loc, hint);
    const symbol = target.text;
    if (rules.text === "POP") return { kind: "pop", symbol, loc };
    return { kind: "push", symbol, rules: split(rules, ",").map((rule) => this.parts(rule, depth + 1)), loc };
  }

  private tag(tag: Section, depth: number, parts: Part[]): void {
    checkpoint();
    const loc = this.locOf(tag);
    if (BARE_SYMBOL.test(tag.text)) {
      parts.push({ kind: "read", symbol: tag.text, modifiers: NO_MODIFIERS, loc });
      return;
    }
    const sections = this.sections(tag);
    const [main, second] = sections.filter((section) => section.kind === "text");
    if (second) {
      this.quirk("Tracery fails on a tag with text on both sides of an action", loc, "put the actions first");
      return;
    }
    if (!main) {
      const hint = sections.length > 0 ? "to keep the actions, remove the # on both sides" : "write \\\\# for a #";
      this.quirk("this tag names no symbol, so Tracery prints ((undefined))", loc, hint);
    }
    const actions = sections.filter((section) => section !== main).map((section) => this.action(section, depth));
    const [name, ...modifiers] = split(main ?? { text: "undefined", start: tag.start }, ".");
    if (modifiers.length > MAX_NESTING) {
      this.reporter.error("NESTING_LIMIT", `this tag has more than ${MAX_NESTING} modifiers`, loc);
      return;
    }
    for (const action of actions) parts.push(action);
    parts.push({ kind: "read", symbol: name.text, modifiers: modifiers.map((text) => this.modifier(text)), loc });
    for (const action of actions)
      if (action.kind === "push") parts.push({ kind: "pop", symbol: action.symbol, loc: action.loc });
  }

  private modifier({ text, start }: Fragment): Modifier {
    const loc = locWithin(this.rule, start, start + text.length);
    const open = text.indexOf("(");
    // Cutting at the last ")" keeps the search linear.
    const list = open > 0 ? /\(([^)]+)\)/.exec(text.slice(0, text.lastIndexOf(")") + 1)) : null;
    return list ? { name: text.slice(0, open), args: list[1].split(","), loc } : { name: text, args: [], loc };
  }
}

export function parseRule(rule: JsonString, reporter: Reporter): Part[] {
  return new RuleParser(rule, reporter).parts({ text: rule.value, start: 0 }, 0);
}

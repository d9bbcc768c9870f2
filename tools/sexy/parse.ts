/** Reads the text of a Sexy pattern. */
import moo from "moo";
import type { Loc } from "../../compiler/genson/nodes.js";
import { Refusal, reportRefusal } from "../../compiler/refusal.js";
import type { Reporter } from "../../compiler/source.js";
import { MAX_NESTING } from "../../runtime-lib/limits.js";
import { unquote } from "../matching/unquote.js";
import type { Atom } from "./data.js";

export interface Entry {
  key: string;
  loc: Loc;
  value: Pattern;
}

type Shape =
  | Atom
  | { kind: "ellipsis" }
  | { kind: "reference"; name: string }
  | { kind: "list"; items: Pattern[]; meta: Entry[] }
  | { kind: "array"; items: Pattern[] }
  /** `open` stands for a final `...`. */
  | { kind: "set"; items: Pattern[]; open: boolean }
  | { kind: "map"; entries: Entry[]; open: boolean };

export type Pattern = Shape & { loc: Loc; label?: string };

const lexer = moo.compile({
  space: { match: /\s+/, lineBreaks: true },
  comment: /;[^\n\r\u2028\u2029]*/,
  string: { match: /"[^"\\]*(?:\\[\s\S][^"\\]*)*"/, lineBreaks: true },
  number: /[+-]?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/,
  label: /#[^\s#=(){}[\]";,:^]+[#=]/,
  mark: ["...", "^{", "(", ")", "[", "]", "{", "}", ":", ","],
  symbol: /[^\s#=(){}[\]";,:^.]+/,
  stray: moo.error,
});

const isSymbol = (text: string): boolean => /^\p{L}/u.test(text) && !/[^\p{L}\p{M}\d_-]/u.test(text);

const locOf = ({ offset, text }: moo.Token): Loc => ({ start: offset, end: offset + text.length });

class Parser {
  private readonly tokens: moo.Token[];
  private position = 0;
  private readonly labels = new Set<string>();
  private readonly references: { name: string; loc: Loc }[] = [];

  constructor(private readonly text: string) {
    this.tokens = [...lexer.reset(text)].filter(({ type }) => type !== "space" && type !== "comment");
  }

  whole(): Pattern {
    const pattern = this.datum(0, { start: 0, end: 0 });
    const extra = this.tokens[this.position];
    if (extra) throw new Refusal("SYNTAX", "a pattern is one datum, but more follows it", locOf(extra));
    const unknown = this.references.find(({ name }) => !this.labels.has(name));
    if (!unknown) return pattern;
    const hint = `write #${unknown.name}= before the datum that it stands for`;
    throw new Refusal("UNKNOWN_LABEL", `nothing has the label "${unknown.name}"`, unknown.loc, hint);
  }

  /** `opening` is the place to blame if the text ends here. */
  private next(opening: Loc): moo.Token {
    const token = this.tokens[this.position++];
    if (token) return token;
    const opened = this.text.slice(opening.start, opening.end);
    throw new Refusal("SYNTAX", opened ? `the pattern ends within this "${opened}"` : "the pattern is empty", opening);
  }

  private take(mark: string): boolean {
    const found = this.tokens[this.position]?.text === mark;
    if (found) this.position += 1;
    return found;
  }

  private datum(depth: number, opening: Loc): Pattern {
    let token = this.next(opening);
    const { start } = locOf(token);
    let label: string | undefined;
    if (token.type === "label" && token.text.endsWith("=")) {
      label = this.labelName(token);
      if (this.labels.has(label))
        throw new Refusal("DUPLICATE_NAME", `two data have the label "${label}"`, locOf(token));
      this.labels.add(label);
      token = this.next(locOf(token));
    }
    const shape = this.shape(token, depth + 1);
    return { ...shape, label, loc: { start, end: locOf(this.tokens[this.position - 1]).end } };
  }

  private labelName(token: moo.Token): string {
    const name = token.text.slice(1, -1);
    if (isSymbol(name) || /^\d+$/.test(name)) return name;
    throw new Refusal("SYNTAX", "a label is a symbol or a whole number", locOf(token));
  }

  private shape(token: moo.Token, depth: number): Shape {
    const { type, text } = token;
    const loc = locOf(token);
    if (depth > MAX_NESTING) throw new Refusal("NESTING_LIMIT", `the pattern nests deeper than ${MAX_NESTING}`, loc);
    if (type === "string") return { kind: "string", value: unquote(text, loc.start) };
    if (type === "number") return { kind: "number", value: Number(text) };
    if (type === "symbol" && isSymbol(text)) return { kind: "symbol", value: text };
    if (type === "label" && text.endsWith("#")) {
      const name = this.labelName(token);
      this.references.push({ name, loc });
      return { kind: "reference", name };
    }
    if (text === "...") return { kind: "ellipsis" };
    if (text === "(") return this.list(depth, loc);
    if (text === "[") return { kind: "array", items: this.items("]", depth, loc) };
    if (text === "{") return this.tokens[this.position + 1]?.text === ":" ? this.map(depth, loc) : this.set(depth, loc);
    if (text.startsWith('"')) throw new Refusal("SYNTAX", "this string never closes", { ...loc, end: loc.start + 1 });
    const [shown] = type === "stray" ? text : [text];
    const hint = text.startsWith("^") ? "metadata is written ^{key: value}, within a list" : undefined;
    throw new Refusal("SYNTAX", `no datum starts with "${shown}"`, { ...loc, end: loc.start + shown.length }, hint);
  }

  private items(closing: string, depth: number, opening: Loc): Pattern[] {
    const items = [];
    while (!this.take(closing)) items.push(this.item(depth, opening));
    return items;
  }

  private item(depth: number, opening: Loc): Pattern {
    const item = this.datum(depth, opening);
    if (item.kind !== "ellipsis" || item.label === undefined) return item;
    throw new Refusal("SYNTAX", `"..." stands for any number of items here, so it cannot have a label`, item.loc);
  }

  private list(depth: number, opening: Loc): Shape {
    const items = [];
    const meta = [];
    while (!this.take(")")) {
      if (!this.take("^{")) items.push(this.item(depth, opening));
      else for (const entry of this.map(depth + 1, locOf(this.tokens[this.position - 1])).entries) meta.push(entry);
    }
    return { kind: "list", items, meta };
  }

  private set(depth: number, opening: Loc): Shape {
    const items = this.items("}", depth, opening);
    const open = items.at(-1)?.kind === "ellipsis";
    if (open) items.pop();
    const early = items.find((item) => item.kind === "ellipsis");
    if (early) throw new Refusal("SYNTAX", `"..." may only end a set`, early.loc);
    return { kind: "set", items, open };
  }

  private map(depth: number, opening: Loc): Extract<Shape, { kind: "map" }> {
    const entries = new Map<string, Entry>();
    let open = false;
    while (!this.take("}")) {
      const separated = entries.size === 0 || this.take(",");
      const token = this.next(opening);
      const { text: key } = token;
      const loc = locOf(token);
      if (open) throw new Refusal("SYNTAX", `"..." may only end a map`, loc);
      open = key === "...";
      if (open) continue;
      if (!separated) throw new Refusal("SYNTAX", `expected "," or "}"`, loc);
      if (!isSymbol(key) || !this.take(":")) throw new Refusal("SYNTAX", `expected "key: value"`, loc);
      if (entries.has(key)) throw new Refusal("DUPLICATE_NAME", `this map has the key "${key}" twice`, loc);
      entries.set(key, { key, loc, value: this.datum(depth, opening) });
    }
    return { kind: "map", entries: [...entries.values()], open };
  }
}

/** Reads the reporter's file as one pattern, or reports why it is none. */
export function parseSexy(reporter: Reporter): Pattern | undefined {
  return reportRefusal(reporter, () => new Parser(reporter.file.text).whole());
}

/** Sexy data: what trees are rendered as, so that patterns can be matched against them. */
import type { Loc } from "../../compiler/genson/nodes.js";
import type { SourceFile } from "../../compiler/source.js";

export type Atom = { kind: "symbol" | "string"; value: string } | { kind: "number"; value: number };

export type Fields = Map<string, Datum>;

export interface List {
  kind: "list";
  items: Datum[];
  meta: Fields;
  /** Marks a declaration, which links point to and which equals nothing but itself. Printing makes labels unique. */
  label?: string;
}

export type Datum =
  | Atom
  | List
  | { kind: "array" | "set"; items: Datum[] }
  | { kind: "map"; entries: Fields }
  | { kind: "link"; target: List };

type Optional = Record<string, Datum | undefined>;

const present = (fields: Optional): Fields =>
  new Map(Object.entries(fields).filter((entry): entry is [string, Datum] => entry[1] !== undefined));

export const symbol = (value: string): Datum => ({ kind: "symbol", value });

export const string = (value: string): Datum => ({ kind: "string", value });

/** Rounded as GenLang prints it, so that a pattern need not spell out the error of a sum. */
export function number(value: number): Datum {
  if (!Number.isFinite(value)) return string(String(value));
  return { kind: "number", value: Number.isSafeInteger(value) ? value : Number(value.toPrecision(15)) };
}

export function atom(value: string | number | boolean | null): Datum {
  if (typeof value === "string") return string(value);
  return typeof value === "number" ? number(value) : symbol(String(value ?? "nil"));
}

export const array = (items: Datum[]): Datum => ({ kind: "array", items });

export const set = (items: Datum[]): Datum => ({ kind: "set", items });

export const map = (fields: Optional): Datum => ({ kind: "map", entries: present(fields) });

/** Leaves out the items and the metadata that are undefined. */
export function list(head: string, items: (Datum | undefined)[], meta: Optional = {}): List {
  return { kind: "list", items: [symbol(head), ...items.filter((item) => item !== undefined)], meta: present(meta) };
}

/** The metadata of a place: `main.gl:3:5`, `main.gl:3:5-9` or `main.gl:3:5-4:2`, with the last character included. */
export function place(file: SourceFile, loc: Loc): Optional {
  const first = file.span(loc);
  const lastWidth = (file.text.codePointAt(loc.end - 2) ?? 0) > 0xffff ? 2 : 1;
  const last = file.span({ start: Math.max(loc.start, loc.end - lastWidth), end: loc.end });
  const lastLine = last.line === first.line ? "" : `${last.line}:`;
  const range = last.start === first.start ? "" : `-${lastLine}${last.column}`;
  return { loc: string(`${file.name}:${first.line}:${first.column}${range}`), line: number(first.line) };
}

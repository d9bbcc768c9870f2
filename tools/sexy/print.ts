/** Writes Sexy data as text that, read as a pattern, matches it. */
import type { Datum, Fields, List } from "./data.js";

const WIDTH = 100;
const HEAD_ATOMS = 3;
const BRACKETS = { list: "()", array: "[]", set: "{}", map: "{}" };

/** A datum as text, or as its parts between brackets. Parts are made on demand, since trees share subtrees. */
type Layout = string | { open: string; parts: (() => Layout)[]; separator: string; close: string };

export class Printer {
  private readonly labels = new Map<List, string>();
  private readonly timesUsed = new Map<string, number>();

  /** `metaKeys` names the metadata to show. */
  constructor(private readonly metaKeys: ReadonlySet<string> = new Set()) {}

  /** On one line, cut short with `…` past `width`. */
  brief(datum: Datum, width = 60): string {
    const text = flatten(this.layout(datum), width);
    return text.length > width ? `${text.slice(0, width).replace(/[\ud800-\udbff]$/, "")}…` : text;
  }

  /** On as many lines as it needs, cut short with `…` past `maxLines`. */
  print(datum: Datum, maxLines = Number.POSITIVE_INFINITY): string {
    const lines: string[] = [];
    const write = (layout: Layout, lead: string, suffix: string): void => {
      const room = WIDTH - lead.length;
      const flat = flatten(layout, room);
      if (typeof layout === "string" || flat.length <= room || layout.parts.length === 0) {
        lines.push(lead + flat + suffix);
        return;
      }
      // The atoms that start a list stay with its bracket. Otherwise the first part does.
      const parts = layout.parts.slice(0, maxLines + HEAD_ATOMS + 1).map((part) => part());
      const head = [];
      while (layout.close === ")" && head.length < HEAD_ATOMS && parts.length > 1 && typeof parts[0] === "string") {
        head.push(parts.shift());
      }
      if (head.length > 0) lines.push(lead + layout.open + head.join(" "));
      const indent = " ".repeat(lead.length + (head.length > 0 ? 2 : layout.open.length));
      for (const [index, part] of parts.entries()) {
        if (lines.length > maxLines) return;
        const ending = index === parts.length - 1 ? layout.close + suffix : layout.separator;
        write(part, index === 0 && head.length === 0 ? lead + layout.open : indent, ending);
      }
    };
    write(this.layout(datum), "", "");
    return (lines.length > maxLines ? [...lines.slice(0, maxLines), "…"] : lines).join("\n");
  }

  private labelOf(declaration: List): string {
    const known = this.labels.get(declaration);
    if (known) return known;
    // A stem has no hyphen, so a numbered label never equals another stem.
    const [head] = declaration.items;
    const words = `${declaration.label} ${head?.kind === "symbol" ? head.value : ""}`;
    const stem = words.match(/\p{L}[\p{L}\d_]{0,30}/u)?.[0] ?? "x";
    const count = (this.timesUsed.get(stem) ?? 0) + 1;
    const label = count === 1 ? stem : `${stem}-${count}`;
    this.timesUsed.set(stem, count);
    this.labels.set(declaration, label);
    return label;
  }

  private layout(datum: Datum, prefix = ""): Layout {
    switch (datum.kind) {
      case "string":
        return prefix + JSON.stringify(datum.value);
      case "symbol":
      case "number":
        return prefix + datum.value;
      case "link":
        return `${prefix}#${this.labelOf(datum.target)}#`;
      case "map":
        return this.fields(datum.entries, prefix);
      case "list":
      case "array":
      case "set":
        break;
    }
    const [open, close] = BRACKETS[datum.kind];
    const parts = datum.items.map((item) => () => this.layout(item));
    if (datum.kind !== "list") return { open: prefix + open, parts, separator: "", close };
    const meta = new Map([...datum.meta].filter(([key]) => this.metaKeys.has(key)));
    if (meta.size > 0) parts.push(() => this.fields(meta, "^"));
    const label = datum.label === undefined ? "" : `#${this.labelOf(datum)}=`;
    return { open: prefix + label + open, parts, separator: "", close };
  }

  private fields(fields: Fields, prefix: string): Layout {
    const parts = [...fields].map(([key, value]) => this.layout.bind(this, value, `${key}: `));
    return { open: `${prefix}{`, parts, separator: ",", close: "}" };
  }
}

/** The layout on one line, or some start of that line that is longer than `room`. */
function flatten(layout: Layout, room: number): string {
  if (typeof layout === "string") return layout;
  let text = layout.open;
  for (const [index, part] of layout.parts.entries()) {
    if (text.length > room) return text;
    if (index > 0) text += `${layout.separator} `;
    text += flatten(part(), room - text.length);
  }
  return text + layout.close;
}

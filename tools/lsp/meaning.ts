/** What each line of a program prints and refers to, with the names left out. A safe rename changes none of it. */
import type { Binding } from "../../compiler/genson/scope.js";
import { walk } from "../../compiler/genson/walk.js";
import { statedEntry } from "../../compiler/resolve/entries.js";
import { cached } from "../../compiler/resolve/facts.js";
import type { SourceFile } from "../../compiler/source.js";
import type { Page } from "./page.js";
import { lineKey } from "./positions.js";

export function meaningOf(program: Page[]): Map<string, string> {
  const { analysis } = program[0];
  const lines = new Map<string, string>();
  const note = (key: string, what: string) => lines.set(key, `${lines.get(key) ?? ""}${what}\n`);
  const noteAt = (file: SourceFile, start: number, what: string) => note(lineKey(file, start), what);

  // A declaration goes by its line, and by its turn among those on it.
  const places = new Map<Binding, string>();
  const turns = new Map<string, Binding[]>();
  for (const { file, bindings } of program) {
    for (const binding of bindings) {
      const key = lineKey(file, binding.loc.start);
      places.set(binding, `${key} ${binding.kind} ${cached(turns, key, () => []).push(binding)}`);
      note(key, binding.kind);
    }
  }
  for (const { at, binding } of analysis.uses) noteAt(at.file, at.start, `use ${places.get(binding)}`);
  for (const { severity, code, span } of analysis.diagnostics) {
    if (severity === "error" && span) note(`${span.file}:${span.line}`, code);
  }

  // The string in `&"name"` is a name, and so is the key in `m.price`.
  const names = new Set(analysis.uses.map(({ at }) => `${at.file.name}:${at.start}:${at.end}`));
  for (const { file, unit, keyUses } of program) {
    for (const { column, within } of keyUses) {
      if (!column) continue;
      const place = column.kind === "column" ? `${column.position} of ${places.get(column.table)}` : places.get(column);
      noteAt(file, within.start, `column ${place}`);
      names.add(`${file.name}:${within.start}:${within.end}`);
    }
    const entry = statedEntry(unit.scopes.top);
    if (entry) noteAt(file, entry.loc.start, "entry");
    walk(unit.scopes.module, (node) => {
      const { start, end } = node.loc;
      if (node.type === "expression") noteAt(file, start, node.op);
      if (node.type === "text" && !names.has(`${file.name}:${start}:${end}`)) noteAt(file, start, `text ${node.text}`);
    });
  }
  return lines;
}

/** The lines that mean something else in one than in the other. */
export const differences = (before: Map<string, string>, after: Map<string, string>): string[] =>
  [...new Set([...before.keys(), ...after.keys()])].filter((key) => before.get(key) !== after.get(key));

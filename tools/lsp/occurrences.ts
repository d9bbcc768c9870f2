/** Finds where each name is written. The compiler knows only the construct that holds it, such as a whole path or call. */
import type { Highlight, HighlightKind } from "../../compiler/front-ends/genlang/highlight.js";
import { lookUp, type Wanted } from "../../compiler/genson/lookup.js";
import type { Loc } from "../../compiler/genson/nodes.js";
import { parsePath, variableName } from "../../compiler/genson/path.js";
import type { Binding, TableBinding } from "../../compiler/genson/scope.js";
import { walk } from "../../compiler/genson/walk.js";
import { countUpTo } from "../../compiler/source.js";
import { columnsIn, type KeyUse, type Named } from "./columns.js";
import type { Page } from "./page.js";

/** A name, without its sigil and quotes. */
export interface Occurrence extends Loc {
  binding: Named;
  isDeclaration: boolean;
  /** The stretch that it is part of, such as all of `#hero."last name"`. */
  token: Loc & { kind?: HighlightKind };
}

const NAMING: Partial<Record<HighlightKind, Wanted>> = {
  reference: "generator",
  variable: "variable",
  function: "function",
  type: "function",
};

const WORD_CHARACTER = /[\p{L}\p{M}\p{N}_]/u;

/** How far into a JSON construct its name is sought. */
const LONGEST_SEARCH = 2000;

class Finder {
  readonly found = new Map<number, Occurrence>();
  private readonly text: string;
  private readonly ends: number[];

  constructor(private readonly page: Page) {
    this.text = page.file.text;
    this.ends = page.highlights.map(({ end }) => end);
  }

  declaration(binding: Binding): void {
    const { loc, kind } = binding;
    const isHeaded = this.page.unit.format === "genlang" && kind !== "variable";
    if (isHeaded && (kind !== "generator" || binding.scope)) {
      for (const token of this.tokensIn(loc)) {
        if (token.kind !== "definition") continue;
        const quotes = /^["“].*["”]$/s.test(this.text.slice(token.start, token.end)) ? 1 : 0;
        this.add({ start: token.start + quotes, end: token.end - quotes, binding, isDeclaration: true, token });
        return;
      }
    }
    this.search(binding, isHeaded ? [loc] : this.places(loc), loc.start, true);
  }

  columns(table: TableBinding): void {
    const columns = columnsIn(table);
    const isGenLang = this.page.unit.format === "genlang";
    if (!isGenLang) for (const column of columns) this.search(column, this.places(table.loc), table.loc.start, true);
    let position = 0;
    for (const token of this.tokensIn(table.loc)) {
      if (position === columns.length) return;
      if (token.kind === "column")
        this.add({ start: token.start, end: token.end, binding: columns[position++], isDeclaration: true, token });
    }
  }

  key({ column, within }: KeyUse): void {
    const name = column && [...this.matches(column.name, within)].at(-1);
    if (!name) return;
    const [token = name] = this.tokensIn(name);
    this.add({ ...name, binding: column, isDeclaration: false, token });
  }

  /** Gives the end of the name, from which the next step of its path is sought. */
  use(binding: Binding, site: Loc, from: number): number | undefined {
    return (
      this.search(binding, this.places(site), from, false) ?? this.search(binding, this.places(site), site.start, false)
    );
  }

  /** A faulty line has no tree, but its names were scanned, and can still be looked up. */
  faulty(token: Highlight): void {
    const wanted = NAMING[token.kind];
    if (!wanted) return;
    const { steps } = parsePath(this.text.slice(token.start, token.end).replace(/^#|["“”]/g, ""));
    let from = token.start;
    for (const target of lookUp(this.page.scopeAt(token.start), steps, wanted)?.trail ?? []) {
      if (target.kind !== "line") from = this.search(target, [token], from, false) ?? from;
    }
  }

  private add(occurrence: Occurrence): void {
    if (!this.found.has(occurrence.start)) this.found.set(occurrence.start, occurrence);
  }

  private *tokensIn({ start, end }: Loc): Generator<Highlight> {
    const { highlights } = this.page;
    for (let i = countUpTo(this.ends, start); highlights[i]?.start < end; i++) yield highlights[i];
  }

  /** The stretches of a construct that may hold a name. A string does only when it is all of it, as in `&"name"`. */
  private *places(site: Loc): Generator<Occurrence["token"]> {
    if (this.page.unit.format !== "genlang")
      yield { start: site.start, end: Math.min(site.end, site.start + LONGEST_SEARCH) };
    for (const token of this.tokensIn(site)) {
      if (NAMING[token.kind] || (token.kind === "string" && token.start <= site.start)) yield token;
    }
  }

  private search(binding: Named, tokens: Iterable<Occurrence["token"]>, from: number, isDeclaration: boolean) {
    for (const token of tokens) {
      for (const name of this.matches(binding.name, token)) {
        const owner = this.found.get(name.start)?.binding ?? binding;
        if (name.start < from || owner !== binding || !this.isName(name, token, isDeclaration)) continue;
        this.add({ ...name, binding, isDeclaration, token: token.kind ? token : name });
        return name.end;
      }
    }
    return undefined;
  }

  /** Where a name stands as a whole word, however it is spelt. */
  private *matches(name: string, token: Loc): Generator<Loc> {
    const written = this.text.slice(token.start, token.end);
    for (const spelling of new Set([name, name.normalize("NFD"), JSON.stringify(name).slice(1, -1)])) {
      for (let at = written.indexOf(spelling); at >= 0 && spelling; at = written.indexOf(spelling, at + 1)) {
        const around = (written[at - 1] ?? "") + (written[at + spelling.length] ?? "");
        if (!WORD_CHARACTER.test(around)) yield { start: token.start + at, end: token.start + at + spelling.length };
      }
    }
  }

  /** In JSON the same word may also be a key, a type, a modifier or text. */
  private isName({ start, end }: Loc, token: Loc, isDeclaration: boolean): boolean {
    const { format } = this.page.unit;
    if (format === "genlang" || format === "go-json") return true;
    if (format === "krl") return /:\s*$/.test(this.text.slice(token.start, start));
    const before = this.text.slice(token.start, start);
    if (format === "fuzzer") return this.text[start - 1] === "<" || (isDeclaration && before.length <= 1);
    if (format !== "tracery")
      return !/^["']?\s*:/.test(this.text.slice(end, end + 8)) && !/type["']?\s*:\s*["']$/.test(before);
    return (isDeclaration && before.length <= 1) || /^[#[]$|^#\[.*\]$/s.test(before);
  }
}

export function findOccurrences(page: Page): Occurrence[] {
  const finder = new Finder(page);
  const { file, faultyLines } = page;
  if (page.isRuleset) {
    // The ruleset's own bindings are generated code, which leaves the members of its modules.
    for (const { at, binding } of page.analysis.uses)
      if (at.file === file && binding.owner.scopes !== page.unit.scopes) finder.use(binding, at, at.start);
    return [...finder.found.values()].sort((a, b) => a.start - b.start);
  }
  for (const binding of page.bindings) finder.declaration(binding);
  for (const binding of page.bindings) if (binding.kind === "table") finder.columns(binding);
  for (const use of page.keyUses) finder.key(use);
  for (const { node, variables } of page.unit.scopes.all.values()) {
    // Patterns may bind one name more than once, and the compiler counts none of those as a use.
    for (const pattern of "req" in node ? node.req : []) {
      walk(pattern, (part) => {
        const variable = part.type === "pattern" && part.bind !== undefined && variables.get(variableName(part.bind));
        if (variable) finder.use(variable, part.loc, part.loc.start);
      });
    }
  }
  // The steps of a path are uses in a row that share one site.
  let last: { site: Loc; end?: number } | undefined;
  for (const { at, binding } of page.analysis.uses) {
    if (at.file !== file) continue;
    const from = (last?.site.start === at.start && last.site.end === at.end && last.end) || at.start;
    last = { site: at, end: finder.use(binding, at, from) };
  }
  for (const token of faultyLines.size > 0 ? page.highlights : []) {
    if (faultyLines.has(file.span(token).line)) finder.faulty(token);
  }
  return [...finder.found.values()].sort((a, b) => a.start - b.start);
}

/** Suggests names. The line being typed seldom parses, so only the text before the cursor is looked at. */
import { type CompletionItem, CompletionItemKind, type CompletionList } from "vscode-languageserver";
import { FUNCTION_NAMES, NEW_FUNCTIONS } from "../../compiler/callables.js";
import { endsInCode } from "../../compiler/front-ends/genlang/comments.js";
import { BUILT_IN_FILTERS, servesAsFilter } from "../../compiler/front-ends/genlang/names.js";
import { MODIFIERS } from "../../compiler/front-ends/tracery/read.js";
import { inside, lookUp, tableOf } from "../../compiler/genson/lookup.js";
import { parsePath } from "../../compiler/genson/path.js";
import { isColumn } from "../../compiler/genson/records.js";
import type { Binding, Scope } from "../../compiler/genson/scope.js";
import { BLOCK_WORDS, BLOCKS } from "../../compiler/keywords.js";
import { RowTables } from "../../compiler/resolve/mistakes/row-tables.js";
import { isIdentifier, isWord, quoted } from "../convert/spelling.js";
import { lineBefore, openCall, scopeOfLine, signatureOf } from "./calls.js";
import { columnsIn, type Named } from "./columns.js";
import { declaredIn, type Page } from "./page.js";
import { rangeOf } from "./positions.js";
import { expectsColumnType, namesRecord, recordTypeOf, rowBefore, TYPE_WORDS } from "./records.js";

const KINDS: Record<Named["kind"] | "filter" | "block" | "keyword" | "type" | "method", CompletionItemKind> = {
  generator: CompletionItemKind.Class,
  table: CompletionItemKind.Struct,
  column: CompletionItemKind.Field,
  variable: CompletionItemKind.Variable,
  matcher: CompletionItemKind.Function,
  function: CompletionItemKind.Function,
  filter: CompletionItemKind.Function,
  domain: CompletionItemKind.Enum,
  import: CompletionItemKind.Module,
  keyword: CompletionItemKind.Keyword,
  block: CompletionItemKind.Keyword,
  type: CompletionItemKind.Keyword,
  method: CompletionItemKind.Method,
};

type Word = "filter" | "block" | "keyword" | "function" | "type" | "method";

type Candidate = Named | { name: string; kind: Word };

const MOST_ITEMS = 500;

const WORD = String.raw`[\p{L}\p{M}\p{N}_-]`;

/** What leads the name, the steps of its path that are complete, and what has been typed of the last. */
const TYPING = new RegExp(
  String.raw`(#\*\d+|[#$|]|\| |->)?((?:(?:${WORD}+|[~^]|"[^"]*")\.)*)((?<=[#.\d])"[^"#]*|${WORD}*)$`,
  "u",
);

const named = (names: Iterable<string>, kind: Word): Candidate[] => [...names].map((name) => ({ name, kind }));

function visibleFrom(from: Scope): Binding[] {
  const scopes = [];
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) scopes.push(scope);
  return scopes.flatMap(declaredIn);
}

/** What a path leads into. Of a generator's variables, only props can be reached from outside. */
function membersOf(path: string, from: Scope): Binding[] | undefined {
  const found = lookUp(from, parsePath(path.slice(0, -1).replaceAll('"', "")).steps, "generator");
  const target = found?.rest.length === 0 ? found.trail.at(-1) : undefined;
  const scope = target && inside(target);
  const isHidden = (binding: Binding) =>
    binding.kind === "variable" && target?.kind === "generator" && !binding.declaration?.public;
  return scope && declaredIn(scope).filter((binding) => !isHidden(binding));
}

/** The columns that may be meant after `#metal.`, `$m.`, `#metal(…).`, or at the start of a condition. */
function columnCandidates(
  { analysis }: Page,
  scope: Scope,
  lead: string,
  path: string,
  before: string,
): Candidate[] | undefined {
  if (path) {
    const { steps } = parsePath(path.slice(0, -1).replaceAll('"', ""));
    const found = lookUp(scope, steps, lead.startsWith("#") ? "generator" : "variable");
    const target = found?.rest.length === 0 ? found.trail.at(-1) : undefined;
    const table =
      target?.kind === "variable" ? new RowTables(analysis.facts).ofVariable(target) : target && tableOf(target);
    return table && columnsIn(table);
  }
  const isAfterDraw = /[)）]\.$/.test(before);
  const call = openCall(isAfterDraw ? before.slice(0, -2) : before, scope);
  const table = call && (isAfterDraw || call.typed.trim() === "") ? tableOf(call.target) : undefined;
  return table && columnsIn(table);
}

/** The types that may follow `$name :` in a record, or what may follow the dot after a record or one of its rows. */
function recordCandidates(
  page: Page,
  scope: Scope,
  path: string,
  before: string,
  isCode: boolean,
): Candidate[] | undefined {
  if (expectsColumnType(scope, before)) {
    const isType = (binding: Binding) =>
      namesRecord(binding)
        ? binding !== scope.generator
        : binding.kind === "import" || (binding.kind === "domain" && !/[(（]/.test(before));
    const declared = (path ? membersOf(path, scope) : visibleFrom(scope))?.filter(isType) ?? [];
    return [...(path ? [] : named(TYPE_WORDS, "type")), ...declared];
  }
  const row = rowBefore(page.analysis.facts, scope, before, isCode);
  return row && [...(row.hasAt ? named(["at"], "method") : []), ...row.columns];
}

/** How a candidate is marked in the list. */
function describe({ analysis }: Page, candidate: Candidate): Pick<CompletionItem, "kind" | "detail"> {
  const { kind } = candidate;
  if (kind === "variable" && isColumn(candidate))
    return { kind: KINDS.column, detail: recordTypeOf(analysis.facts, candidate) ?? "column" };
  if (kind === "method") return { kind: KINDS.method, detail: "at(index): the row with that index" };
  if (kind !== "generator") return { kind: KINDS[kind], detail: kind };
  return namesRecord(candidate)
    ? { kind: KINDS.table, detail: "record" }
    : { kind: KINDS.generator, detail: kind + signatureOf(analysis, candidate) };
}

function candidates(scope: Scope, lead: string, path: string, before: string, isCode: boolean): Candidate[] {
  const block = BLOCK_WORDS.find((word) => before.trimStart().startsWith(`#${word} `));
  const settings = block && BLOCKS[block].settings;
  if (settings) return named(settings, "keyword");
  const filters = named(
    [...BUILT_IN_FILTERS, ...[...NEW_FUNCTIONS.keys()].filter(servesAsFilter), ...scope.scopes.environment.filters],
    "filter",
  );
  const isApplied = ({ kind }: Binding) => kind === "matcher" || kind === "domain" || kind === "function";
  const members = path ? membersOf(path, scope) : visibleFrom(scope);
  if (!members)
    return isCode ? [...visibleFrom(scope).filter(isApplied), ...filters, ...named(["append", "pop"], "function")] : [];

  if (lead.startsWith("#")) {
    const isReachable = (binding: Binding) =>
      binding.kind === "variable" ? binding.declaration?.public : !isApplied(binding);
    return [...members.filter(isReachable), ...(/^\s*#$/.test(before) ? named(BLOCK_WORDS, "block") : [])];
  }
  if (lead === "$")
    return members
      .filter((binding) => !isApplied(binding))
      .sort((a, b) => +(b.kind === "variable") - +(a.kind === "variable"));
  if (lead === "|" || (lead && isCode)) {
    return [...members.filter((binding) => isApplied(binding) || binding.kind === "import"), ...(path ? [] : filters)];
  }
  return isCode
    ? [...members, ...(path ? [] : named([...FUNCTION_NAMES, ...NEW_FUNCTIONS.keys(), "available"], "function"))]
    : [];
}

function traceryCandidates({ unit }: Page, lead: string, path: string): Candidate[] {
  if (lead !== "#") return [];
  return path
    ? named(MODIFIERS, "filter")
    : [...unit.scopes.top.generators.values()].filter((binding) => "item" in binding && binding.item);
}

export function complete(page: Page, offset: number): CompletionList {
  const { file, unit } = page;
  const line = lineBefore(page, offset);
  const [, lead = "", path, typed] = TYPING.exec(line) as RegExpExecArray;
  const before = line.slice(0, line.length - typed.length);
  const isComment = page.highlights.some(
    ({ kind, start, end }) => kind === "comment" && start < offset && offset <= end,
  );
  let all: Candidate[] = [];
  if (unit.format === "tracery") all = traceryCandidates(page, lead, path);
  else if (unit.format === "genlang" && !isComment) {
    const scope = scopeOfLine(page, offset, line);
    const isCode = endsInCode(file.text.slice(0, offset), scope);
    const columns = lead || isCode || !path ? columnCandidates(page, scope, lead, path, before) : undefined;
    all =
      recordCandidates(page, scope, path, before, isCode) ?? columns ?? candidates(scope, lead, path, before, isCode);
  }

  const isQuoted = typed.startsWith('"');
  const end = isQuoted && file.text[offset] === '"' ? offset + 1 : offset;
  const range = rangeOf(file, { start: offset - typed.length, end });
  const start = typed.slice(isQuoted ? 1 : 0).toLowerCase();
  const items = new Map<string, CompletionItem>();
  for (const candidate of all.length > MOST_ITEMS
    ? all.filter(({ name }) => name.toLowerCase().includes(start))
    : all) {
    const { name, kind } = candidate;
    const isBare =
      unit.format === "tracery" ||
      (!isQuoted && (KINDS[kind] === CompletionItemKind.Keyword || isWord(name) || isIdentifier(name)));
    // Only a reference and a draw can take quotes.
    const takesQuotes = lead.startsWith("#") || (kind === "column" && !path);
    if (items.has(name) || (!isBare && !takesQuotes)) continue;
    items.set(name, {
      label: name,
      ...describe(page, candidate),
      sortText: String(items.size).padStart(6, "0"),
      filterText: isQuoted ? `"${name}` : name,
      textEdit: { range, newText: kind === "method" ? `${name}(` : isBare ? name : quoted(name) },
    });
  }
  return { isIncomplete: all.length > MOST_ITEMS, items: [...items.values()].slice(0, MOST_ITEMS) };
}

/**
 * Where a name ends depends on every name in sight, so no rule of spelling is safe everywhere. A rename is therefore
 * tried out: the edited program is analysed again, and names are fenced off on each line whose meaning changed.
 */
import { LSPErrorCodes, ResponseError, type WorkspaceEdit } from "vscode-languageserver";
import { parametersOf } from "../../compiler/genson/lookup.js";
import type { Loc } from "../../compiler/genson/nodes.js";
import { normalName } from "../../compiler/genson/path.js";
import { isColumn, isRecord } from "../../compiler/genson/records.js";
import type { Binding, VariableBinding } from "../../compiler/genson/scope.js";
import { walk } from "../../compiler/genson/walk.js";
import { statedEntry } from "../../compiler/resolve/entries.js";
import { cellText, heading, isIdentifier, isQuotable, isWord, quoted, wordOrQuoted } from "../convert/spelling.js";
import { isNamedByText } from "../lint/unused-generators.js";
import { type Column, columnsIn, type Named } from "./columns.js";
import { differences, meaningOf } from "./meaning.js";
import type { Occurrence } from "./occurrences.js";
import type { Page } from "./page.js";
import { lineKey, rangeOf } from "./positions.js";
import { namesRecord } from "./records.js";
import { distinctPages, naming, programsSeeing } from "./references.js";
import type { Workspace } from "./workspace.js";

type Edit = Loc & { text: string };

/** How much is fenced off on a line: nothing, the new name, or every name, since the new one may swallow another. */
const [PLAIN, OWN, EVERY] = [0, 1, 2];

const refusal = (message: string) => new ResponseError(LSPErrorCodes.RequestFailed, message);

export function requireRenamable({ analysis }: Page, binding: Named): void {
  if (analysis.facts.suppliers.has(binding.owner.scopes)) throw refusal(`"${binding.name}" is a name of Faker's`);
  if (binding.kind === "generator" && !binding.scope)
    throw refusal(`"${binding.name}" is the text that this line prints`);
  if (binding === statedEntry(binding.owner.scopes.top))
    throw refusal(`"${binding.name}" is where every sample starts`);
}

function requireFree(binding: Named, name: string): void {
  const { kind, owner, name: old } = binding;
  const isHeading = kind === "generator" && !namesRecord(binding);
  const isSpellable = isHeading ? name !== "" && name === name.trim() && isQuotable(name) : isIdentifier(name);
  if (!isSpellable) throw refusal(`"${name}" cannot be the name of this ${namesRecord(binding) ? "record" : kind}`);
  if (kind === "variable" && isRecord(owner) && name.startsWith("_") !== old.startsWith("_"))
    throw refusal(
      `a name that starts with "_" is no column, so this would ${isColumn(binding) ? "remove" : "add"} one`,
    );
  if (kind === "column" && name !== old && columnsIn(binding.table).some((column) => column.name === name))
    throw refusal(`this table already has a column "${name}"`);
  if (kind === "column") return;
  const names =
    kind === "variable"
      ? owner.variables
      : kind === "generator" || kind === "import" || kind === "table"
        ? owner.generators
        : owner.functions;
  if (name !== old && names.has(name)) throw refusal(`"${name}" is already a name at this level`);
}

/** A faulty line is read only up to its fault, so a use beyond that would be left behind. */
function requireAllFound(page: Page, name: string): void {
  const { file, faultyLines, occurrences } = page;
  for (const { span } of page.analysis.diagnostics) {
    if (span?.file !== file.name || !faultyLines.has(span.line)) continue;
    const known = occurrences.filter((found) => found.binding.name === name && file.span(found).line === span.line);
    const words = file.line(span.line).matchAll(/(?<=[#$|[.]"?)[\p{L}\p{N}_-]+|(?<=[(,] ?)[\p{L}\p{N}_-]+(?= ?=)/gu);
    const written = [...words].filter(([word]) => word.startsWith(name) && !/^\w/.test(word.slice(name.length)));
    if (written.length > known.length)
      throw refusal(`mend the error at ${file.name}:${span.line} first, since that line may use "${name}"`);
  }
}

/** Text can name a generator or a matcher while a sample runs, and then nothing says which texts are names. */
function requireNotNamedByText({ analysis }: Page, binding: Binding): void {
  const { name, owner } = binding;
  const isExposed =
    binding.kind === "matcher"
      ? analysis.facts.indirect.has(binding)
      : binding.kind === "generator" && isNamedByText(analysis, owner);
  for (const { scopes, reporter } of isExposed ? analysis.facts.units : []) {
    walk(scopes.module, (node) => {
      const isLabel = node.type === "domain" && node.branch.some(({ string }) => string === name);
      if (isLabel || (node.type === "text" && node.text === name)) {
        throw refusal(
          `the text "${name}" at ${lineKey(reporter.file, node.loc.start)} may name it while a sample runs`,
        );
      }
    });
  }
}

/** A row is a map, so its keys can be read in ways that no search finds. */
function requireOnlyKnownUses(pages: Page[], binding: Column | VariableBinding): void {
  const { name, owner } = binding;
  const holder = binding.kind === "column" ? binding.table : owner.generator;
  for (const { file, unit, keyUses } of pages) {
    const isHere = unit.scopes.all.has(owner.node) || keyUses.some(({ column }) => column?.name === name);
    if (isHere && unit.format !== "genlang")
      throw refusal(`the columns of "${holder?.name}" are written in ${file.name}, which is not GenLang`);
    const refuse = ({ start }: Loc) => refusal(`"${name}" at ${lineKey(file, start)} may or may not be this column`);
    const unknown = keyUses.find((use) => use.name === name && !use.column);
    if (unknown) throw refuse(unknown.within);
    const known = new Set(keyUses.map(({ within }) => within.start));
    let isKeyComputed = false;
    let spelt: Loc | undefined;
    walk(unit.scopes.module, (node) => {
      isKeyComputed ||=
        node.type === "expression" && node.op === "index" && !["text", "literal"].includes(node.right.type);
      if (node.type === "text" && node.text === name && !known.has(node.loc.start)) spelt ??= node.loc;
    });
    if (isKeyComputed && spelt) throw refuse(spelt);
  }
}

/** The offsets of the spaces that only mark the end of a name. */
function droppedSpaces({ file, unit }: Page): Set<number> {
  const dropped = new Set<number>();
  walk(unit.scopes.module, (node) => {
    if (node.type !== "sequence") return;
    for (const [i, { loc }] of node.items.entries()) {
      if (file.text[loc.end] === " " && node.items[i + 1]?.loc.start === loc.end + 1) dropped.add(loc.end);
    }
  });
  return dropped;
}

/** The edits that write `name` at an occurrence. With `isFenced`, nothing around it can change where it ends. */
function respell(page: Page, found: Occurrence, name: string, isFenced: boolean, dropped: Set<number>): Edit[] {
  const { start, end, token, binding } = found;
  const { text } = page.file;
  if (page.unit.format !== "genlang") return [{ start, end, text: JSON.stringify(name).slice(1, -1) }];
  if (token.kind === "definition" && binding.kind === "generator")
    return [{ ...token, text: parametersOf(binding) ? wordOrQuoted(name) : heading(name) }];
  if (token.kind === "definition") return [{ ...token, text: name }];
  if (binding.kind === "column" && found.isDeclaration) return [{ start, end, text: cellText(name) }];
  if (start > token.start && /["'“]/.test(text[start - 1])) return [{ start, end, text: quoted(name).slice(1, -1) }];
  const needsQuotes = !isWord(name) && !isIdentifier(name);
  if (token.kind === "reference" && (isFenced || needsQuotes)) {
    return [{ start, end: dropped.has(end) ? end + 1 : end, text: quoted(name) }];
  }
  const isRead = text[token.start] === "$" && end === token.end && !found.isDeclaration;
  if (isRead && needsQuotes && start === token.start + 1) return [{ ...token, text: `#${quoted(name)}` }];
  const isRunOn = isFenced && isRead && /^[\p{L}\p{N}_.-]/u.test(text.slice(end, end + 2));
  return isRunOn ? [{ ...token, text: `#[${text.slice(token.start, start)}${name}]` }] : [{ start, end, text: name }];
}

function applyEdits(text: string, edits: Edit[]): string {
  const pieces = edits.map(
    ({ start, text: replacement }, i) => text.slice(edits[i - 1]?.end ?? 0, start) + replacement,
  );
  return pieces.join("") + text.slice(edits.at(-1)?.end ?? 0);
}

export function rename(workspace: Workspace, from: Page, binding: Named, given: string): WorkspaceEdit {
  const name = normalName(binding.kind === "variable" ? given.replace(/^\$/, "") : given);
  requireRenamable(from, binding);
  requireFree(binding, name);
  if (binding.kind !== "column") requireNotNamedByText(from, binding);
  const isRenamed = naming(from, binding);
  const programs = programsSeeing(workspace, from, binding);
  const pages = distinctPages(programs);
  for (const page of pages) requireAllFound(page, binding.name);
  if (binding.kind === "column" || (binding.kind === "variable" && isColumn(binding)))
    requireOnlyKnownUses(pages, binding);
  const meanings = programs.map(meaningOf);
  const care = new Map<string, number>();

  const editsOf = (page: Page): Edit[] => {
    const dropped = droppedSpaces(page);
    const edits = page.occurrences.flatMap((found) => {
      const level = care.get(lineKey(page.file, found.start)) ?? PLAIN;
      if (isRenamed(page, found)) return respell(page, found, name, level >= OWN, dropped);
      const isFenced = level === EVERY && !found.isDeclaration && found.end === found.token.end;
      return isFenced ? respell(page, found, found.binding.name, true, dropped) : [];
    });
    return edits.filter(({ start }, i) => i === 0 || edits[i - 1].end <= start);
  };

  for (;;) {
    const edited = pages
      .map((page) => ({ file: page.file, edits: editsOf(page) }))
      .filter(({ edits }) => edits.length > 0);
    const overlay = new Map(edited.map(({ file, edits }) => [file.name, applyEdits(file.text, edits)]));
    const changed = new Set(
      programs.flatMap(([{ file }], i) => differences(meanings[i], meaningOf(workspace.analyze(file.name, overlay)))),
    );
    if (changed.size === 0) {
      const changes = edited.map(({ file, edits }) => [
        workspace.uriOf(file.name),
        edits.map((edit) => ({ range: rangeOf(file, edit), newText: edit.text })),
      ]);
      return { changes: Object.fromEntries(changes) };
    }
    for (const line of changed) {
      if (care.get(line) === EVERY) throw refusal(`the name "${name}" would change the meaning of ${line}`);
      care.set(line, (care.get(line) ?? PLAIN) + 1);
    }
  }
}

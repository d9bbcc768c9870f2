/**
 * Comments that silence diagnostics:
 *
 *   // genvm-ignore CODE, CODE: why        its own line, or the next if it stands alone, and all that is indented below
 *   // genvm-ignore-file CODE              the whole file
 */

import type { Diagnostic } from "../runtime-lib/diagnostic.js";
import { readLines } from "./front-ends/genlang/comments.js";
import { columnAfter } from "./front-ends/genlang/layout.js";
import { commentsBetween } from "./front-ends/krl/comments.js";
import { tokenize } from "./front-ends/krl/lexer.js";
import type { Loc } from "./genson/nodes.js";
import { jsonComments } from "./json/parse.js";
import { cached, type Unit } from "./resolve/facts.js";
import { Reporter } from "./source.js";

const MARK = "genvm-ignore";
const DIRECTIVE = new RegExp(String.raw`^/[/*]+\s*${MARK}(-file)?(?![\w-])([^:：*\r\n]*)`);

/** Stands for every code, when a comment names none. */
const EVERY_CODE = "*";

/** The codes that are silenced from one line on, for as long as the lines are indented further. */
interface Silence {
  codes: Set<string>;
  column: number;
  outer?: Silence;
}

function commentsOf({ format, reporter: { file }, scopes }: Unit): Loc[] {
  if (!format || format === "words" || !file.text.includes(MARK)) return [];
  if (format === "krl") return commentsBetween(tokenize(file.text), file.text);
  return format === "genlang" ? readLines(new Reporter(file), scopes.environment).comments : jsonComments(file.text);
}

/** What is silenced on each line, by its number. */
function readSilences(unit: Unit): Silence[] {
  const { file } = unit.reporter;
  const everywhere: Silence = { codes: new Set(), column: -1 };
  const written = new Map<number, string[]>();
  let bare = "";
  for (const comment of commentsOf(unit)) {
    const text = file.text.slice(comment.start, comment.end);
    bare += file.text.slice(bare.length, comment.start) + text.replace(/[^\r\n]/g, " ");
    const [directive, isForFile, list] = DIRECTIVE.exec(text) ?? [];
    if (!directive) continue;
    for (const code of list.match(/[\p{L}\p{N}_-]+/gu) ?? [EVERY_CODE]) {
      if (isForFile) everywhere.codes.add(code);
      else cached(written, file.span(comment).line, () => []).push(code);
    }
  }
  if (written.size + everywhere.codes.size === 0) return [];

  const silences = [everywhere];
  let current = everywhere;
  let waiting = new Set<string>();
  for (const line of (bare + file.text.slice(bare.length)).split(/\r\n?|\n/)) {
    for (const code of written.get(silences.length) ?? []) waiting.add(code);
    if (/\S/.test(line)) {
      const column = columnAfter(/^\s*/.exec(file.line(silences.length))?.[0] ?? "");
      while (current.outer && current.column >= column) current = current.outer;
      if (waiting.size > 0) [current, waiting] = [{ codes: waiting, column, outer: current }, new Set()];
    }
    silences.push(current);
  }
  return silences;
}

/** Makes a test of whether a comment silences a diagnostic. A file's comments are read only if it has one. */
export function silencer(units: Unit[]): (diagnostic: Diagnostic) => boolean {
  const byName = new Map(units.map((unit) => [unit.reporter.file.name, unit]));
  const silences = new Map<Unit, Silence[]>();
  const isSilenced = (code: string, unit: Unit, line: number): boolean => {
    let silence: Silence | undefined = cached(silences, unit, () => readSilences(unit))[line];
    while (silence && !silence.codes.has(code) && !silence.codes.has(EVERY_CODE)) silence = silence.outer;
    return silence !== undefined;
  };
  // A spreadsheet can hold no comment, so one at its import speaks for it.
  const isSilencedAtImport = (code: string, sheet: Unit): boolean =>
    units.some((unit) =>
      unit.scopes.imports.some(
        ({ module, node }) =>
          module === sheet.scopes.top && isSilenced(code, unit, unit.reporter.file.span(node.loc).line),
      ),
    );
  return ({ code, span }) => {
    const unit = span && byName.get(span.file);
    if (!unit) return false;
    return unit.format === "table" ? isSilencedAtImport(code, unit) : isSilenced(code, unit, span.line);
  };
}

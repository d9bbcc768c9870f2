/**
 * Tells a comment from a `//` or `/*` within quotes in code. Only the scanners know what is code, and they come after
 * layout. So a doubtful line is read on trial as a draft, with its comments still in it, and the tokens decide.
 */
import type { Loc } from "../../genson/nodes.js";
import { normalName } from "../../genson/path.js";
import type { Environment, Scope } from "../../genson/scope.js";
import { Reporter, SourceFile } from "../../source.js";
import { blockWord } from "./blocks.js";
import type { Token } from "./cursor.js";
import { blockCommentEnd, type Draft, type Layout, type Line, readLayout } from "./layout.js";
import { LineReader } from "./line-reader.js";
import { ModuleBuilder, outlineOf } from "./module-builder.js";
import { type Name, Names } from "./names.js";

/** Stands in for the names of a file whose outline is not yet known. Whatever is written is taken to name something. */
class AssumedNames extends Names {
  override longest(run: string): Name {
    const name = run.replace(/[.-]+$/, "");
    return { length: name.length, path: normalName(name) };
  }
}

class AssumingReader extends LineReader {
  override names(): Names {
    return new AssumedNames(() => undefined);
  }
}

const lineOf = (text: string, children: Line[] = []): Line => ({ text, loc: { start: 0, end: text.length }, children });

/** The tokens of a line as far as its first fault. Unless it is known, only a block has lines under it. */
function scanDraft(text: string, parent: Line | undefined, scope?: Scope, isParent = !!blockWord(text)): Token[] {
  const line = lineOf(text, isParent ? [lineOf("x")] : []);
  const root = parent ? lineOf(blockWord(parent.text) ? parent.text : "x", [line]) : line;
  let tokens: Token[] = [];
  const reporter = new Reporter(new SourceFile("", text));
  const reader = new (scope ? LineReader : AssumingReader)(
    reporter,
    () => scope,
    (cursor) => {
      if (cursor.line === line) tokens = cursor.tokens;
    },
  );
  new ModuleBuilder(reader, () => undefined).build([root]);
  return tokens;
}

const QUOTABLE = new Set(["string", "reference", "callee", "table", "type"]);

/** The stretches that quotes in code enclose: strings, quoted names, quoted alternatives and `` `templates` ``. */
function quotedStretches(tokens: Token[]): Loc[] {
  const stretches: Loc[] = [];
  const open: Token[] = [];
  for (const token of tokens) {
    const { type, loc } = token;
    if (QUOTABLE.has(type)) stretches.push(loc);
    else if (/^[)\]}]$|End$/.test(type) || (type === "quote" && open.at(-1)?.type === "quote")) {
      const opener = open.pop();
      if (opener?.value === '"' || opener?.value === "`") stretches.push({ start: opener.loc.start, end: loc.end });
    } else if (/[([{]$|^template$|^quote$/.test(type)) open.push(token);
  }
  return stretches;
}

function holdsOnlyComments(text: string, from: number): boolean {
  const mark = /\s*(?:$|\/[/*])/y;
  for (let end = from; end >= 0; end = blockCommentEnd(text, mark.lastIndex - 2)) {
    mark.lastIndex = end;
    const found = mark.exec(text)?.[0];
    if (!found?.endsWith("*")) return found !== undefined;
  }
  return true;
}

/** How many places are tried for the end of a matcher's result. Only quotes within comments make it more than one. */
const MOST_ENDINGS = 20;

function quotesIn(draft: Draft, scope?: Scope, isParent?: boolean): Loc[] {
  const text = draft.text.trimEnd();
  const scan = (end: number) => scanDraft(text.slice(0, end), draft.path.at(-1), scope, isParent);
  const tokens = scan(text.length);
  if (tokens.some(({ type }) => type === "=>") && tokens.at(-1)?.type !== "quote") {
    // The quotes around a matcher's result count only if they end the line, so its last comments must be left off.
    for (const { index } of [...text.matchAll(/(?<=")\s+\/[/*]/g)].slice(0, MOST_ENDINGS)) {
      const shorter = holdsOnlyComments(text, index) ? scan(index) : [];
      if (shorter.at(-1)?.type === "quote") return quotedStretches(shorter);
    }
  }
  return quotedStretches(tokens);
}

const parentStarts = (lines: Line[]): number[] =>
  lines.flatMap(({ loc, children }) => (children.length > 0 ? [loc.start, ...parentStarts(children)] : []));

/**
 * The lines and comments of a file. What is code can depend on the names in scope, as in `#x|mine(" // ")`, so a file
 * with a doubtful line is laid out twice: first for its outline, and then with the names that the outline declares.
 */
export function readLines(reporter: Reporter, environment: Environment): Layout {
  const first = new Reporter(reporter.file);
  let isDoubtful = false;
  const layout = readLayout(first, (draft) => {
    isDoubtful = true;
    return quotesIn(draft);
  });
  if (!isDoubtful && first.diagnostics.length === 0) return layout;
  const asMarkup = outlineOf(layout.lines, reporter.file, environment);
  const scopeWithin = outlineOf(layout.lines, reporter.file, environment, asMarkup);
  const parents = new Set(parentStarts(layout.lines));
  return readLayout(reporter, (draft) =>
    quotesIn(draft, scopeWithin([...draft.path, draft]), parents.has(draft.loc.start)),
  );
}

/** Whether a name that is typed at the end of `source` would be read as code. */
export function endsInCode(source: string, scope: Scope): boolean {
  const reporter = new Reporter(new SourceFile("", `${source}x`));
  let parent: Line | undefined;
  let line = readLines(reporter, scope.scopes.environment).lines.at(-1);
  while (line?.children.length) [parent, line] = [line, line.children.at(-1)];
  const last = line && scanDraft(line.text, parent, scope).at(-1);
  return last?.type === "name" && last.loc.end === line?.text.length;
}

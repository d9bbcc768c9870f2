import type { Diagnostic, SourceSpan } from "../../runtime-lib/diagnostic.js";
import { printable } from "../../tools/display.js";
import type { Finding } from "../../tools/testing/suite.js";
import { type Painter, plain } from "./colours.js";

/** How much of a long line is shown, in UTF-16 units: in all, and before the span where the line must be cut. */
const WINDOW = 120;
const LEAD = 40;
const TAB_WIDTH = 4;
const LONGEST_MESSAGE = 600;

type Measure = (text: string) => number;

/** The part of a source line around a span. */
interface Excerpt {
  before: string;
  marked: string;
  after: string;
}

/** Reads the source only near the span, so that thousands of findings on one huge line stay cheap. */
function excerptOf(source: string, { start, end }: SourceSpan): Excerpt {
  let before = source.slice(Math.max(0, start - WINDOW), start);
  before = before.slice(Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r")) + 1);
  let [rest] = source.slice(start, start + WINDOW + 1).split(/[\r\n]/, 1);
  if (before.length > WINDOW - LEAD && before.length + rest.length >= WINDOW) {
    before = `...${before.slice(-LEAD).replace(/^[\udc00-\udfff]/, "")}`;
  }
  const isCut = before.length + rest.length > WINDOW;
  if (isCut) rest = rest.slice(0, WINDOW - before.length).replace(/[\ud800-\udbff]$/, "");
  return { before, marked: rest.slice(0, end - start), after: rest.slice(end - start) + (isCut ? "..." : "") };
}

/** Appends source text to a line on the screen. Tabs become spaces, since the gutter would shift their stops. */
function extend(line: string, text: string, measure: Measure): string {
  const [first, ...others] = text.split("\t").map(printable);
  return others.reduce((done, part) => done + " ".repeat(TAB_WIDTH - (measure(done) % TAB_WIDTH)) + part, line + first);
}

async function measureFor({ before, marked, after }: Excerpt): Promise<Measure> {
  const isNarrow = /^[\t -~]*$/.test(before + marked + after);
  return isNarrow ? (text) => text.length : (await import("string-width")).default;
}

function shortened(text: string): string {
  const half = LONGEST_MESSAGE / 2;
  return printable(text.length > LONGEST_MESSAGE ? `${text.slice(0, half)}...${text.slice(-half)}` : text);
}

/** The lines that show a diagnostic. With the `source` of its file they include the faulty line. */
export async function formatDiagnostic(diagnostic: Diagnostic, source?: string, paint: Painter = plain) {
  const { severity, code, message, span, hint } = diagnostic;
  const place = span ? `${paint("bold", `${printable(span.file)}:${span.line}:${span.column}:`)} ` : "";
  const heading = `${place}${paint(severity, `${severity}[${printable(code)}]`)}: ${shortened(message)}\n`;
  if (!span || source === undefined) return hint ? `${heading}  hint: ${shortened(hint)}\n` : heading;

  const excerpt = excerptOf(source, span);
  const measure = await measureFor(excerpt);
  const upToSpan = extend("", excerpt.before, measure);
  const throughSpan = extend(upToSpan, excerpt.marked, measure);
  const indent = measure(upToSpan);
  const carets = "^".repeat(Math.max(1, measure(throughSpan) - indent));
  const number = String(span.line).padStart(4);
  return (
    `${heading}${paint("dim", `${number} |`)} ${extend(throughSpan, excerpt.after, measure)}\n` +
    `${paint("dim", `${" ".repeat(number.length)} |`)} ${" ".repeat(indent)}` +
    `${paint(severity, hint ? `${carets} ${shortened(hint)}` : carets)}\n`
  );
}

/** The lines that show why a test in the Markdown `text` failed. */
export async function formatFinding({ diagnostic, details }: Finding, text: string, paint?: Painter): Promise<string> {
  const indented = (details?.split("\n") ?? []).map((line) => `  ${printable(line)}\n`);
  return (await formatDiagnostic(diagnostic, text, paint)) + indented.join("");
}

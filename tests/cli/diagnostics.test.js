import { suite } from "uvu";
import * as assert from "uvu/assert";
import { coloured } from "../../cli/terminal/colours.ts";
import { formatDiagnostic } from "../../cli/terminal/diagnostics.ts";
import { SourceFile } from "../../compiler/source.ts";

const test = suite("printing diagnostics");

async function linesFor(source, marked, { name = "q.gl", paint, ...fields } = {}) {
  const start = source.indexOf(marked);
  const span = new SourceFile(name, source).span({ start, end: start + marked.length });
  const diagnostic = { code: "CODE", severity: "warning", message: "message", span, ...fields };
  return (await formatDiagnostic(diagnostic, source, paint)).trimEnd().split("\n");
}

test("shows the place, the line, carets and the hint", async () => {
  assert.equal(await linesFor(`${"\r\n".repeat(11)}    Find #wepon here\r\nnext`, "#wepon", { hint: "a hint" }), [
    "q.gl:12:10: warning[CODE]: message",
    "  12 |     Find #wepon here",
    "     |          ^^^^^^ a hint",
  ]);
});

test("carets line up under wide characters, accents and tabs", async () => {
  const [, line, carets] = await linesFor("\t找到e\u0301😀\t#武器了", "#武器");
  assert.is(line, "   1 |     找到e\u0301😀 #武器了");
  assert.is(carets, `     | ${" ".repeat(12)}^^^^^`);
});

test("a span is cut at the end of its line, and an empty one gets a caret", async () => {
  assert.is((await linesFor("a #(b\nc)", "#(b\nc)"))[2], "     |   ^^^");
  assert.is((await linesFor("", ""))[2], "     | ^");
});

test("a long line is shown around the span, without splitting a character", async () => {
  const [, line, carets] = await linesFor(`${"😀".repeat(1e5)}a#x${"😀".repeat(1e5)}`, "#x");
  assert.match(line, /^ {3}1 \| \.\.\.(😀){19}a#x(😀){30,40}\.\.\.$/u);
  assert.is(carets, `     | ${" ".repeat(3 + 38 + 1)}^^`);
});

test("nothing that a terminal would act on gets through", async () => {
  const hostile = "\x1b[2J\x07\x9b\u202e";
  const lines = await linesFor(`${hostile}#x`, "#x", { name: hostile, message: `${hostile}\n`, hint: hostile });
  assert.is(lines.length, 3);
  for (const line of lines) assert.match(line, /^[ -~]+$/);
  assert.is(lines[1].indexOf("#x"), lines[2].indexOf("^^"));
});

test("colour adds nothing but colour", async () => {
  const [painted, bare] = [await linesFor("a #x", "#x", { paint: coloured }), await linesFor("a #x", "#x")];
  assert.not.equal(painted, bare);
  assert.equal(
    painted.map((line) => line.replace(/\p{Cc}\[[\d;]+m/gu, "")),
    bare,
  );
});

test("a diagnostic with no place still shows its hint", async () => {
  const diagnostic = { code: "CODE", severity: "error", message: "message", hint: "a hint" };
  assert.is(await formatDiagnostic(diagnostic), "error[CODE]: message\n  hint: a hint\n");
});

test.run();

// What the tests of the GenLang front end share.
import * as assert from "uvu/assert";
import { parseGenLang } from "../../compiler/front-ends/genlang/parse.ts";
import { Reporter, SourceFile } from "../../compiler/source.ts";

export function parse(source, environment) {
  const reporter = new Reporter(new SourceFile("test.gl", source));
  return { module: parseGenLang(reporter, environment), diagnostics: reporter.diagnostics };
}

const UNLABELLED = new Set(["items", "left", "right", "value", "args", "branch", "req", "then", "else"]);

/** Genson in short: text in quotes, a reference as it is written, and any other node in parentheses. */
export function show(node) {
  if (Array.isArray(node)) return node.map(show).join(" ");
  if (node === null || typeof node !== "object") return String(node);
  if (node.type === "text") return JSON.stringify(node.text);
  if (node.type === "literal") return String(node.value);
  if (node.type === "ref") return (node.generator ? "#" : "") + node.to;
  const { type, loc: _, ...fields } = node;
  const shown = Object.entries(fields).map(([key, value]) => {
    if (key === "prop" || key === "decl") return show(Object.values(value));
    if (UNLABELLED.has(key) || ["op", "name", "path"].includes(key)) return show(value);
    return value === true ? key : `${key}:${show(value)}`;
  });
  return `(${[type === "expression" ? "" : type, ...shown].filter(Boolean).join(" ")})`;
}

/** The names that the lines of `within` can use. */
const PRELUDE = `x
  A
o-lantern
  A
名字
  A
two words
  kid
    A
$v = [1]
#match m
  _ => a
main
`;

export const FIRST_LINE = PRELUDE.split("\n").length;

/** A file whose last generator holds these lines. */
export const within = (lines) => PRELUDE + lines.replace(/^(?=.)/gm, "  ");

/** The last item of a file that has no diagnostics. */
export function lastItem(source) {
  const { module, diagnostics } = parse(source);
  assert.equal(diagnostics, []);
  return module.items.at(-1).value;
}

/** The options that these lines make. */
export const optionsOf = (lines) => show(lastItem(within(lines)).items.items);

/** Registers a test for each row of lines and the options that they make. */
export function testOptions(test, rows) {
  for (const [lines, expected] of rows) test(lines, () => assert.is(optionsOf(lines), expected));
}

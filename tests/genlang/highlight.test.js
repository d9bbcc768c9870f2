import { suite } from "uvu";
import * as assert from "uvu/assert";
import { highlight } from "../../compiler/front-ends/genlang/highlight.ts";

const test = suite("GenLang highlighting");

/** The source, with each stretch but punctuation written as ‹kind stretch›. */
function marked(source) {
  let result = "";
  let from = 0;
  for (const { kind, start, end } of highlight(source).filter(({ kind }) => kind !== "punctuation")) {
    result += `${source.slice(from, start)}‹${kind} ${source.slice(start, end)}›`;
    from = end;
  }
  return result + source.slice(from);
}

for (const expected of [
  "‹definition 名字›\n  ‹reference #名字›说‹escape \\n›$5 ‹comment // note›",
  "‹weight ^2› ‹definition pet›\n  #(‹weight ^3› a|b)|‹function upper›",
  "‹weight ^[›‹variable w›] ‹definition pet›\n  a",
  '‹keyword extern› ‹variable $hp› : ‹keyword once› ‹type num› ‹operator =› ‹function min›(‹number 1›, ‹string "a"›)',
  "‹keyword #if› ‹keyword not› ‹variable a›\n  ‹function #@ring›()",
  "‹keyword #match› ‹definition m›\n  ‹string cat›, ‹variable $n› ‹operator =>› ‹variable $n›!",
  '‹keyword #import› ‹string "a.gl"› ‹keyword as› ‹definition a›',
  "#[‹number 1› ‹comment /* a\nb */› ‹operator +› \\\n  ‹number 2›]",
  "‹definition old ›‹comment /* a */›‹definition  sword›\n  b",
  '#(‹reference #a›|#[‹number 1› ‹operator +› "broken\n‹variable $b› ‹comment /* open›',
]) {
  test(expected, () => assert.is(marked(expected.replace(/‹\w+ |›/g, "")), expected));
}

test.run();

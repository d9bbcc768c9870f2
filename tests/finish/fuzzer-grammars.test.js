import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyze } from "../../compiler/link.js";
import { convert } from "../../tools/convert/convert.js";
import { findings } from "../lint/checking.js";
import { programOf } from "../vm/engines.js";

const filename = "grammar.json";

/** Each finding as its code and the source that it marks. */
function marked(grammar) {
  const source = typeof grammar === "string" ? grammar : JSON.stringify(grammar);
  return findings(source, { filename }).map(({ code, span }) => `${code} ${source.slice(span.start, span.end)}`);
}

const textsOf = (source, options) => [...new Set(programOf(source, options).sampler({ seed: 1 }).take(400))].sort();

const formatOf = (grammar) => analyze(JSON.stringify(grammar), { filename }).facts.units[0].format;

test("the keys tell it from Tracery", () => {
  assert.is(formatOf({ "<a>": ["x"] }), "fuzzer");
  assert.is(formatOf({ "<Start>": [["steps"]], steps: [["type"]], type: [["x"]] }), "fuzzer");
  assert.is(formatOf({ origin: ["#<a>#"], "<a>": ["x"] }), "tracery");
  assert.is(formatOf({ a: ["#b#"], b: ["#<c>#"], "<c>": ["x"] }), "tracery");
});

test("it converts to GenLang with the same texts, whatever its names and tokens hold", () => {
  const source = JSON.stringify({
    "<start>": [["<main>", "<a.b>", "<symbol-1>", "main"]],
    "<main>": [["#$^ "], ["\r\n\u0000"], ["// \\"]],
    main: [["<i>"]],
    "<a.b>": [[" <i>;", { prob: 0.25 }], ""],
    "<i>": ["{é}"],
    "<symbol-1>": [[], ["|upper", "<symbol-1>"]],
  });
  const finish = { depth: 2 };
  const { module, files } = analyze(source, { filename });
  const texts = textsOf(source, { filename, finish });
  assert.is(texts.length, 12);
  assert.ok(texts.includes("#$^  {é};|upper{é}"));
  assert.equal(textsOf(convert({ ...module, finish }, files.get(filename))), texts);
});

test("a fault is marked where it stands", () => {
  assert.equal(marked({ "<a>": [["x", 65]] }), ["SYNTAX 65"]);
  assert.equal(marked({ "<a>": [null, "x"] }), ["SYNTAX null"]);
  assert.equal(marked({ "<a>": [["x", { prob: 2 }], "y"] }), ["SYNTAX 2"]);
  assert.equal(marked({ "<a>": [["x", { prob: 0.2 }]] }), ['SYNTAX "<a>"']);
  assert.equal(marked({ "<a>": [["x", { order: [1] }]] }), ['UNKNOWN_FIELD "order"']);
  assert.equal(marked('{"<a>": ["x"], "<a>": ["y"]}'), ['DUPLICATE_NAME "<a>"']);
});

test("check takes a repeat for a weight, and tells EBNF from operators", () => {
  const withSum = (...alternatives) => marked({ "<start>": alternatives, "<n>": ["1", "1", "2"] });
  assert.equal(withSum("<n>+<n>", "(<n>)*<n>", ["<n>", "*"], "<b>+"), []);
  assert.equal(withSum("<n>+", "<n>(.<n>)?", "<n>?<n>"), ["EBNF_MARK +", "EBNF_MARK ?", "EBNF_MARK ?"]);
});

test.run();

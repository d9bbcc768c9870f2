import fc from "fast-check";
import JSON5 from "json5";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { jsonFormat, locWithin, parseJson } from "../../compiler/json/parse.js";
import { Reporter, SourceFile } from "../../compiler/source.js";

function parse(text) {
  const reporter = new Reporter(new SourceFile("test.json", text));
  return { json: parseJson(reporter), fault: reporter.diagnostics[0] };
}

function plain(json) {
  if (json.kind === "array") return json.items.map(plain);
  if (json.kind !== "object") return json.value;
  return Object.fromEntries(json.members.map(({ key, value }) => [key.value, plain(value)]));
}

test("it reads what JSON.stringify writes", () => {
  const property = fc.property(fc.json({ stringUnit: "binary" }), (text) => {
    assert.is(JSON.stringify(plain(parse(text).json)), JSON.stringify(JSON.parse(text)));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("it accepts and refuses what the json5 package does", () => {
  const pieces = String.raw`{ } [ ] , , : ' " a 名 1 0 . - + e 0x1F \ \n \u00e9 \x4 \0 // /* */ null Infinity {a: "k": 'x'`;
  const piece = fc.constantFrom(...pieces.split(" "), " ", "\n", "\ufeff");
  const property = fc.property(
    fc.array(piece, { maxLength: 6 }),
    fc.constantFrom("%", "[%]", "{%}", "'%'"),
    (parts, frame) => {
      const text = frame.replace("%", parts.join(""));
      let expected;
      try {
        expected = JSON5.parse(text);
      } catch {
        return assert.is(parse(text).fault.code, "SYNTAX");
      }
      assert.equal(plain(parse(text).json), expected);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test("repeated keys are kept, with their places", () => {
  const { members } = parse("{type: 'var', \"type\": 1}").json;
  assert.equal(
    members.map(({ key }) => [key.value, key.loc.start, key.loc.end]),
    [
      ["type", 1, 5],
      ["type", 14, 20],
    ],
  );
});

test("a place within a string is found past its escapes", () => {
  const text = String.raw` "a\n\u00e9 word\t!"`;
  const sourceOf = (from, to) => {
    const { start, end } = locWithin(parse(text).json, from, to);
    return text.slice(start, end);
  };
  assert.equal([sourceOf(0, 1), sourceOf(2, 3), sourceOf(4, 8), sourceOf(9, 10)], ["a", "\\u00e9", "word", "!"]);
});

for (const [text, column, message, hint] of [
  ["", 1, "the file ends"],
  ['{"a": [1, 2', 7, "[ is never closed", "add ]"],
  ['["a" "b"]', 6, "found a string", "comma"],
  ['["a"，"b"]', 5, "found ，", "write , for ，"],
  ["{“a”: 1}", 2, "found “", 'write " for “'],
  ['{"a"："b"}', 5, "found ：", "write : for ："],
  ['["a”]', 2, "not closed", "not ”"],
  ['["say "hi""]', 8, 'found "hi"', "needs a \\"],
  ["```json\n{}\n```", 1, "expected a value", "Markdown fence"],
  ["[hello]", 2, "expected a value", "quotes"],
  ['"C:\\users"', 4, "not an escape", "backslash"],
  ["[1 /* x", 4, "comment is never closed", "*/"],
  ["1 2", 3, "the end of the file", "one value"],
])
  test(`${text} is refused at column ${column}`, () => {
    const { json, fault } = parse(text);
    assert.equal([json, fault.code, fault.span.column], [undefined, "SYNTAX", column]);
    assert.match(fault.message, message);
    if (hint) assert.match(fault.hint, hint);
  });

test("nesting is limited", () => {
  const nested = (depth) => `{"steps":${"[".repeat(depth - 1)}${"]".repeat(depth - 1)}}`;
  assert.is(parse(nested(200)).fault, undefined);
  assert.is(parse(nested(201)).fault.code, "NESTING_LIMIT");
  assert.is(parse("[".repeat(100_000)).fault.code, "NESTING_LIMIT");
  assert.is(parse('{"type":"seq","items":['.repeat(10_000)).fault.code, "NESTING_LIMIT");
});

test("a long string or comment is read", () => {
  const long = "字x".repeat(3_000_000);
  assert.is(parse(`/*${long}*/"${long}"`).json.value.length, long.length);
});

test("the formats are told apart", () => {
  const cases = {
    genson: [
      '"hi"',
      "[1]",
      '{op: "+", left: 1, right: 2}',
      '{type: "text", text: "a"}',
      '{type: "rulette", items: []}',
      '{type: "module"}',
    ],
    tracery: [
      '{origin: "#type#", type: "text", text: "a"}',
      '{origin: "a", steps: []}',
      '{steps: ["a"]}',
      "{origin: 1}",
    ],
    "go-json": ['{name: "a"}', "{steps: []}", '{name: "a", functions: {}}', '{go_json: "1"}', "{constants: {A: 1}}"],
  };
  for (const [format, texts] of Object.entries(cases))
    for (const text of texts) assert.is(jsonFormat(parse(text).json), format, text);
});

test.run();

import { readFileSync } from "node:fs";
import JSON5 from "json5";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { gensonSchema } from "../../compiler/genson/schema.js";
import { SHAPES } from "../../compiler/genson/shapes.js";
import { walk } from "../../compiler/genson/walk.js";
import { writeGenson } from "../../compiler/genson/write.js";
import { analyze } from "../../compiler/link.js";
import { read, SCHEMA, schemaFaults, withoutLocs } from "./helpers.js";

const PAIR = /^```(genlang|genson|tracery|go-json)\n([^`]*)```\n\n```json5\n([^`]*)```/gm;

const page = readFileSync(new URL("../../docs/genson.md", import.meta.url), "utf8");
const pairs = [...page.matchAll(PAIR)].map(([, format, source, tree]) => ({ format, source, tree: JSON5.parse(tree) }));

for (const { format, source, tree } of pairs)
  test(`the ${tree.type} node of ${JSON.stringify(source)}`, () => {
    const { module, diagnostics } = analyze(source, { format });
    assert.equal(
      diagnostics.filter(({ code }) => code !== "NO_ENTRY"),
      [],
    );
    let first;
    walk(module, (node) => {
      if (node.type === tree.type) first ??= node;
    });
    assert.equal(withoutLocs(first), tree);
    const written = writeGenson(module);
    assert.equal(schemaFaults(written), []);
    assert.equal(withoutLocs(read(written).module), withoutLocs(module));
  });

test("the page shows every type of node, and each of its trees is checked", () => {
  assert.equal([...new Set(pairs.map(({ tree }) => tree.type))].sort(), [...Object.keys(SHAPES), "expression"].sort());
  assert.is(pairs.length, page.split("```json5").length - 1);
});

test("genson.schema.json is what `npm run schema` writes", () => {
  assert.equal(SCHEMA, JSON.parse(JSON.stringify(gensonSchema())));
});

test("the schema refuses what is not canonical", () => {
  const loc = { start: 0, end: 0 };
  const faults = (node) => schemaFaults(JSON.stringify({ type: "module", default: node, items: [], loc })).length;
  const text = { type: "text", text: "a", loc };
  assert.is(faults(text), 0);
  for (const node of [
    "a",
    { ...text, loc: undefined },
    { ...text, note: 1 },
    { type: "seq", items: [], loc },
    { type: "option", items: [{ ...text, text: 1 }], loc },
    { type: "expression", op: "+", left: text, loc },
  ])
    assert.ok(faults(node) > 0, JSON.stringify(node));
});

test.run();

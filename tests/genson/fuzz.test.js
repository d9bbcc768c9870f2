import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ITEM, OPERATIONS, PICKING, SHAPES } from "../../compiler/genson/shapes.js";
import { writeGenson } from "../../compiler/genson/write.js";
import { analyze } from "../../compiler/link.js";
import { SCALE } from "../fuzzing.js";
import { read, schemaFaults, withoutLocs } from "./helpers.js";

/** Any source ends in a tree or in errors, and every diagnostic has a place in it. */
function survives(source, format) {
  const { module, tree, diagnostics } = analyze(source, { format });
  for (const { span } of diagnostics) assert.ok(span.start >= 0 && span.start <= span.end && span.end <= source.length);
  assert.is(
    tree === undefined,
    diagnostics.some(({ severity }) => severity === "error"),
  );
  if (!tree) return;
  const written = writeGenson(module);
  assert.equal(schemaFaults(written), []);
  assert.equal(withoutLocs(read(written).module), withoutLocs(module));
}

const jumble = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((parts) => parts.join(""));

const OPERATORS = [...OPERATIONS.flatMap(({ operators }) => operators), "get", "set", "?", ":", "eq"];
const word = fc.oneof(
  fc.constantFrom("a", "a", "b", "$a", "i", "", "$0", "upper", "num", "deck", "__proto__", "ext:a", "0x1"),
  fc.constantFrom(...OPERATORS),
  jumble([..."a$.[]()\\,1'~", "->", "len("], 6),
);

const scalar = fc.oneof(word, word, fc.constantFrom(0, 1, -1, 2.5, true, null));

/** Objects with about the right keys for their type, holding anything. */
const { value: genson } = fc.letrec((tie) => {
  const value = tie("value");
  const fitting = ({ holds }) => {
    if (holds.rows) return fc.array(objectOf(holds.rows), { maxLength: 2 });
    if (holds.record) return objectOf(holds.record);
    if (holds === "pick") return objectOf(PICKING);
    if (holds === "figure") return fc.nat(3);
    if (holds === "strings") return fc.array(word, { minLength: 1, maxLength: 2 });
    if (holds === "cells") return fc.array(fc.array(scalar, { minLength: 1, maxLength: 2 }), { maxLength: 2 });
    if (holds.oneOf) return fc.constantFrom(...holds.oneOf);
    if (["string", "text", "function"].includes(holds)) return word;
    if (["variables", "declarations"].includes(holds)) return fc.dictionary(word, value, { maxKeys: 2 });
    if (holds === "boolean") return fc.boolean();
    return /s$/.test(holds) ? fc.array(value, { maxLength: 2 }) : value;
  };
  const objectOf = (shape, fixed = {}) => {
    const fields = Object.entries(shape).map(([key, field]) => [
      key,
      fc.oneof(
        { arbitrary: fitting(field), weight: 20 },
        { arbitrary: value, weight: 1 },
        { arbitrary: fc.constant(undefined), weight: field.optional ? 40 : 1 },
      ),
    ]);
    return fc.record(Object.fromEntries(fields)).map((object) => ({ ...fixed, ...object }));
  };
  const nodes = [
    ...Object.entries(SHAPES).map(([type, shape]) => objectOf(shape, { type })),
    ...OPERATIONS.map(({ operators, shape }) => objectOf({ op: { holds: { oneOf: operators } }, ...shape })),
    objectOf({ expr: { holds: "nodes" } }),
    objectOf({ ...SHAPES.module, path: SHAPES.import.path }, { type: "module" }),
    objectOf(ITEM),
  ];
  return {
    value: fc.oneof(
      { maxDepth: 3, depthIdentifier: "json" },
      scalar,
      fc.array(value, { maxLength: 3 }),
      fc.oneof(...nodes),
      fc.oneof(...nodes),
    ),
  };
});

test("the Genson reader survives any tree", () => {
  const property = fc.property(genson, (value) => survives(JSON.stringify(value), "genson"));
  fc.assert(property, { seed: 1, numRuns: 600 * SCALE });
});

test("a layer where a name is wanted is a diagnostic, whatever the layer holds", () => {
  const layer = { type: "layer", prop: { a: 0 }, before: [0], items: "x" };
  const { diagnostics } = analyze(JSON.stringify({ op: "ref", left: layer }), { format: "genson" });
  assert.equal(
    diagnostics.map(({ code }) => code),
    ["TYPE_MISMATCH"],
  );
  for (const op of ["hold", "deref", "match", "match_mut", "|"])
    for (const sides of [{ left: layer }, { left: layer, right: layer }, { left: 1, right: [layer] }])
      survives(JSON.stringify({ op, ...sides }), "genson");
});

test("it survives any cut and any stray character", () => {
  const property = fc.property(
    genson,
    fc.nat(200),
    fc.nat(3),
    jumble([...'{}[]",:\\/*0\n“\ud800'], 1),
    (value, at, cut, stray) => {
      const source = JSON.stringify(value);
      survives(source.slice(0, at % source.length) + stray + source.slice((at % source.length) + cut), "genson");
    },
  );
  fc.assert(property, { seed: 2, numRuns: 150 * SCALE });
});

test("the Tracery reader survives any grammar", () => {
  const rule = jumble([..."##[]:,.\\()a名$ ", "#a#", "[a:", "[b:1,2]", "[a:POP]", ".replace(", ".s", "__proto__"], 8);
  const rules = fc.oneof(rule, fc.array(rule, { maxLength: 3 }), fc.jsonValue({ maxDepth: 1 }));
  const name = fc.oneof(fc.constantFrom("origin", "origin", "a", "b", "__proto__", "type", "loc", "a_saved"), rule);
  const property = fc.property(fc.dictionary(name, rules, { maxKeys: 4 }), (grammar) =>
    survives(JSON.stringify(grammar), "tracery"),
  );
  fc.assert(property, { seed: 3, numRuns: 200 * SCALE });
});

test("the reader of fuzzers' grammars survives any grammar", () => {
  const string = jumble([..."<>a#$.\\名 \ud800", "<a>", "<start>", "<>", "<__proto__>"], 5);
  const options = fc.record({ prob: fc.constantFrom(0, 0.5, 1, 2, null, "1") });
  const any = fc.jsonValue({ maxDepth: 1 });
  const alternative = fc.oneof(string, fc.array(string, { maxLength: 3 }), fc.tuple(string, options));
  const rules = fc.oneof({ arbitrary: fc.array(alternative, { maxLength: 3 }), weight: 8 }, any, fc.array(any));
  const name = fc.oneof(fc.constantFrom("<start>", "<START>", "<a>", "a", "<__proto__>", "<$a>", "<i>"), string);
  const property = fc.property(fc.dictionary(name, rules, { maxKeys: 4 }), (grammar) =>
    survives(JSON.stringify(grammar), "fuzzer"),
  );
  fc.assert(property, { seed: 4, numRuns: 300 * SCALE });
});

test.run();

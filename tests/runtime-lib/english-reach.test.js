// The optimiser's claims about which piece of a text decides an English filter.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { FILTERS } from "../../compiler/callables.js";
import { foldFilters } from "../../compiler/passes/fold-filters.js";
import { choice, sequence, text } from "../../compiler/tree/build.js";
import { call } from "./values.js";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 4000);

const ATOMS = [
  ..."       ----ofaxuhysNFÉ18'’.,:()[]{}<>/&;#+=“@🐂𐐨",
  ..."wolf man ox go ly slow of in at errant x2 11 000 one hour uni PC <b> </b> [b] [/b] &lt; \x1b[ 1m".split(" "),
  ...["of ", " of ", "-at-", "red ", " elf", " - ", "cat", "cat", "cat"],
];
const piece = fc.array(fc.constantFrom(...ATOMS), { maxLength: 3 }).map((atoms) => atoms.join(""));
const tables = fc.array(fc.array(piece, { minLength: 1, maxLength: 2 }), { minLength: 2, maxLength: 4 });

const tableOf = (texts) => choice(texts.map((body, picks) => ({ weight: 1, body: text(body), picks })));
const joinAll = (lists) =>
  lists.reduce((texts, list) => texts.flatMap((start) => list.map((end) => start + end)), [""]);

function textsOf(step) {
  if (step.kind === "text") return [step.text];
  if (step.kind === "choice") return step.options.flatMap(({ body }) => textsOf(body));
  if (step.kind === "filter") return textsOf(step.body).map((body) => call(step.name, body));
  return joinAll(step.items.map(textsOf));
}

/** With too few bytes to fuse anything, a filter moves only where its reach allows. */
function fold(name, lists, mayFuse) {
  const budget = { repays: () => true, spendNodes: () => true, spendBytes: () => true };
  return foldFilters({ budget })(
    { kind: "filter", name, args: [], body: sequence(lists.map(tableOf)) },
    mayFuse ? 1 : -1,
  );
}

const distinct = (texts) => [...new Set(texts)].sort();

for (const name of ["a", "plural", "past", "capitalize"]) {
  test(`moving ${name} changes no text`, () => {
    let moved = 0;
    for (const [turn, lists] of fc.sample(tables, { seed: 1, numRuns: RUNS }).entries()) {
      const mayFuse = turn % 4 === 0;
      const folded = fold(name, lists, mayFuse);
      if (!mayFuse && folded.kind === "sequence") moved++;
      const expected = joinAll(lists).map((whole) => call(name, whole));
      assert.equal(distinct(textsOf(folded)), distinct(expected), JSON.stringify(lists));
    }
    assert.ok(moved > RUNS / 50, `it moved only ${moved} times`);
  });

  test(`a piece that settles ${name} decides it, whatever follows`, () => {
    const { settles } = FILTERS.get(name);
    for (const [one, two, rest] of fc.sample(fc.tuple(piece, piece, piece), { seed: 2, numRuns: RUNS })) {
      const start = one + two;
      if (settles(start)) assert.is(call(name, start + rest), call(name, start) + rest, JSON.stringify([start, rest]));
    }
  });
}

test("everyday phrases fold without fusing", () => {
  const adjectives = ["red", "out-of-date", "odd", "wit's"];
  const nouns = ["wolf", "wit", "potion of healing", "sword +1", "man-at-arms", "xorn"];
  const shapes = [
    ["plural", adjectives, [" "], nouns],
    ["plural", adjectives, nouns.map((noun) => ` ${noun}`)],
    ["plural", adjectives, [", "], adjectives, [" "], nouns],
    ["plural", ["half", "dire"], ["-"], nouns],
    ["plural", ["ring of ", "elf with "], nouns],
    ["a", ["red", "odd", "st", "ha"], nouns],
    ["capitalize", ["“", "<b>"], adjectives, [" "], nouns],
    ["past", ["go ", "pick up "], nouns],
  ];
  for (const [name, ...lists] of shapes)
    assert.not.match(JSON.stringify(fold(name, lists, false)), '"filter"', JSON.stringify(lists));
});

test.run();

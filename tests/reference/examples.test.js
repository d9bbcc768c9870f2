// The evaluators are the yardstick of the property tests, so the language's own examples check them in turn.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { optionReaderFor } from "../../cli/test-options.js";
import { analyze } from "../../compiler/link.js";
import { Reporter, SourceFile } from "../../compiler/source.js";
import { readCases } from "../../tools/testing/cases.js";
import { importerFor } from "../../tools/testing/importer.js";
import { differences } from "./explore.js";
import { analysisDistribution, sourceDistribution } from "./index.js";
import { treeDistribution } from "./tree.js";

const folder = join(import.meta.dirname, "../language");

/** The odds that a case states, as a distribution. */
function stated({ chances, open }) {
  const texts = new Map(Array.from(chances, ([text, { chance }]) => [text, chance]));
  const listed = [...texts.values()].reduce((sum, chance) => sum + chance);
  return { texts, errors: new Map(), unexplored: open ? 1 - listed : 0 };
}

for (const name of readdirSync(folder).filter((name) => name.endsWith(".md"))) {
  const path = join(folder, name);
  for (const example of readCases(
    new Reporter(new SourceFile(name, readFileSync(path, "utf8"))),
    optionReaderFor(path),
  )) {
    const { format, main, files, flags, expectations } = example;
    if (!expectations.odds || flags.set || flags.module) continue;
    test(`both evaluators give the odds of "${example.name}"`, () => {
      const options = {
        filename: main,
        format,
        importer: importerFor(example),
        entry: flags.entry,
        finish: flags.finish,
        maxRuns: 500,
      };
      const analysis = analyze(files.get(main).body.text, options);
      for (const found of [analysisDistribution(analysis, options), treeDistribution(analysis.tree, options)]) {
        assert.equal(differences(found, stated(expectations.odds)), []);
      }
    });
  }
}

test("errors are outcomes, and ways are counted apart from texts", () => {
  assert.equal(sourceDistribution("#(a|a|b|#[1 / 0])"), {
    texts: new Map([
      ["a", 0.5],
      ["b", 0.25],
    ]),
    errors: new Map([["DIVISION_BY_ZERO", 0.25]]),
    ways: 4,
    unexplored: 0,
  });
});

test("what recursion leaves unexplored is accounted for", () => {
  const { texts, unexplored } = sourceDistribution("main\n  x#main\n  .", { rarest: 0.2 });
  assert.equal([...texts].sort(), [
    [".", 0.5],
    ["x.", 0.25],
    ["xx.", 0.125],
  ]);
  assert.is(unexplored, 0.125);
});

test("a later sample sees the state, the inputs and the host", () => {
  const source = '#import "ext:game" as game\nextern $by = 1\n$n : once num\nmain\n  #{n += by}#[game.twice(n)]';
  const options = { index: 2, inputs: { by: 5 }, modules: { game: { twice: (number) => 2 * number } } };
  assert.equal([...sourceDistribution(source, options).texts], [["30", 1]]);
  assert.equal([...treeDistribution(analyze(source).tree, options).texts], [["30", 1]]);
});

test("a small difference between distributions is found", () => {
  assert.is(differences(sourceDistribution("#(a|b)"), sourceDistribution("#(a|^1.000001 b)")).length, 2);
});

test.run();

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { optionReaderFor } from "../../cli/test-options.js";
import { analyze } from "../../compiler/link.js";
import { optimize } from "../../compiler/passes/index.js";
import { Reporter, SourceFile } from "../../compiler/source.js";
import { findMismatch } from "../../tools/sexy/match.js";
import { parseSexy } from "../../tools/sexy/parse.js";
import { Printer } from "../../tools/sexy/print.js";
import { renderGenson } from "../../tools/sexy/render-genson.js";
import { renderTree, renderTypes } from "../../tools/sexy/render-tree.js";
import { readCases } from "../../tools/testing/cases.js";

const folder = join(import.meta.dirname, "../language");

test("every tree of the language tests prints as a pattern that matches it", () => {
  for (const name of readdirSync(folder).filter((name) => name.endsWith(".md"))) {
    const markdown = new SourceFile(name, readFileSync(join(folder, name), "utf8"));
    for (const { name, main, format, files } of readCases(new Reporter(markdown), optionReaderFor(markdown.name))) {
      const file = new SourceFile(main, files.get(main).body.text);
      const { module, tree } = analyze(file.text, { filename: main, format });
      const resolved = tree ? [renderTree(tree), renderTypes(tree), renderTree(optimize(tree))] : [];
      for (const datum of [renderGenson(module, file), ...resolved]) {
        const reporter = new Reporter(new SourceFile(name, new Printer(new Set(["loc"])).print(datum)));
        const pattern = parseSexy(reporter);
        assert.equal(reporter.diagnostics, [], name);
        assert.is(findMismatch(pattern, datum), undefined, name);
      }
    }
  }
});

test.run();

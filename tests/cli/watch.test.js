import { match, strictEqual } from "node:assert";
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "uvu";
import { load } from "../../vm/with-wasm.ts";
import { folderWith, genvm, start } from "./genvm.js";

test("--watch follows imports, errors, missing files and saves by rename", async () => {
  const folder = folderWith({ "q.gl": "main\n  one" });
  const child = start(folder, "build q.gl --watch");
  const lines = createInterface({ input: child.stderr })[Symbol.asyncIterator]();
  const save = (name, text) => {
    writeFileSync(join(folder, "saving"), text);
    renameSync(join(folder, "saving"), join(folder, name));
  };
  async function expectBuild(report, text) {
    let said = "";
    while (!said.includes("waiting for changes")) {
      const { value, done } = await lines.next();
      if (done) break;
      said += value;
    }
    match(said, report);
    strictEqual(
      load(readFileSync(join(folder, "q.glbc")))
        .sampler()
        .next(),
      text,
    );
  }

  try {
    await expectBuild(/built q\.glbc/, "one");
    save("q.gl", '#import "./words.txt" as words\nmain\n  #words');
    await expectBuild(/IMPORT_ERROR/, "one");
    save("words.txt", "two");
    await expectBuild(/built/, "two");
    save("words.txt", "six");
    await expectBuild(/built/, "six");
    rmSync(join(folder, "q.gl"));
    await expectBuild(/READ_ERROR/, "six");
    save("q.gl", "main\n  ten");
    await expectBuild(/built/, "ten");
  } finally {
    child.kill();
  }
});

test("standard input cannot be watched", () => {
  strictEqual(genvm(folderWith(), "build - --watch -o q.glbc", { input: "a" }).code, 2);
});

test.run();

import { readFileSync } from "node:fs";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { surface } from "./surface.js";

const test = suite("the public surface");

const listed = readFileSync(new URL("surface.txt", import.meta.url), "utf8")
  .trim()
  .split("\n");

test("nothing that was released has gone", async () => {
  const present = new Set(await surface());
  assert.equal(
    listed.filter((name) => !present.has(name)),
    [],
  );
});

test("nothing has become public without being listed in surface.txt", async () => {
  assert.equal(
    (await surface()).filter((name) => !listed.includes(name)),
    [],
  );
});

test.run();

import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Fault } from "../../runtime-lib/fault.js";
import { fromHost, toHost } from "../../runtime-lib/host-values.js";
import { applyUpdate, UPDATES } from "../../runtime-lib/updates.js";
import { attempt, list, makeContext, outcome } from "./values.js";

const update = (name, target, path, ...args) =>
  outcome(() => toHost(applyUpdate(name, fromHost(target), path, args, false, makeContext(100))));

test("an update reaches along its path", () => {
  assert.equal(update("set", [[1, 2], 3], [0, 1], "x"), [[1, "x"], 3]);
  assert.equal(update("set", { a: 1 }, ["b"], 2), { a: 1, b: 2 });
  assert.equal(update("append", { bag: [1] }, ["bag"], 2), { bag: [1, 2] });
  assert.equal(update("pop", [1, 2], []), [1]);
});

test("a bad update is a fault", () => {
  assert.is(update("set", [1], [1], 0), "INDEX_OUT_OF_BOUNDS");
  assert.is(update("pop", [], []), "INDEX_OUT_OF_BOUNDS");
  assert.is(update("set", "text", [0], 0), "TYPE_MISMATCH");
  assert.is(update("append", {}, [], 0), "TYPE_MISMATCH");
  assert.is(update("append", [], [], "x".repeat(100)), "OUTPUT_SIZE_LIMIT");
});

test("a list that is owned grows and shrinks without copying", () => {
  const context = makeContext();
  let rows = list();
  for (let count = 0; count < 1000; count++) rows = applyUpdate("append", rows, [], [list(count)], true, context);
  for (let count = 0; count < 999; count++) rows = applyUpdate("pop", rows, [], [], true, context);
  assert.equal(toHost(rows), [[0]]);
  assert.is(context.charged, 0);
});

test("a list never comes to hold itself", () => {
  const numbers = list(1);
  assert.equal(toHost(applyUpdate("append", numbers, [], [numbers], true, makeContext())), [1, [1]]);
  assert.equal(toHost(applyUpdate("set", numbers, [0], [numbers], true, makeContext())), [[1]]);
});

test("changing in place gives the value, size and depth that copying gives", () => {
  const member = fc.constantFrom(1, "text", [], [[2], 3], { 0: [] }, [[[]]]);
  const change = fc.tuple(fc.constantFrom(...UPDATES), fc.array(fc.nat(1), { maxLength: 2 }), member);
  const agrees = (start, changes) => {
    let [owned, shared] = [fromHost(start), fromHost(start)];
    for (const [name, path, data] of changes) {
      if (name === "set" && path.length === 0) continue;
      const run = (target) =>
        attempt(() => applyUpdate(name, target, path, [fromHost(data)], target === owned, makeContext()));
      const before = toHost(shared);
      const [changed, copied] = [run(owned), run(shared)];
      deepStrictEqual(changed, copied);
      deepStrictEqual(toHost(shared), before);
      if (!(copied instanceof Fault)) [owned, shared] = [changed, copied];
    }
  };
  fc.assert(fc.property(member, fc.array(change, { size: "medium" }), agrees), { seed: 1, numRuns: 200 });
});

test.run();

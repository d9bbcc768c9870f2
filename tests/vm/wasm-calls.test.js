// The short cuts that WebAssembly takes at calls and jumps, against the VM, which takes none.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { checkShortCuts, ENGINES, engineUsed, generator, outcomeOf, programOf, range } from "./engines.js";

test("a jump by comparisons takes the entry that the table gives, whatever the weights", () => {
  const tables = [
    [1, 1],
    [1, 3],
    [3, 1],
    [1, 1, 1],
    [6, 1, 2],
    [1, 9, 1, 4],
    [1, 1, 40, 1, 9, 1, 1],
    range(16, (i) => 1 + i),
  ];
  for (const weights of tables) {
    const options = weights.map((weight, i) => `^${weight} ${i}#[#again]`);
    const program = programOf(generator("main", options) + generator("again", ["^30 .", "#main"]));
    assert.is(engineUsed(program, { engine: "wasm" }), "wasm");
    const [onVm, onWasm] = ENGINES.map((engine) => program.sampler({ seed: 1, engine }).take(5000).join());
    assert.ok(onVm === onWasm, `the engines differ for the weights ${weights}`);
  }
});

test("calls that are written in place meet each limit where the VM does", () => {
  const program = programOf("#finish depth 5\nmain\n  #s\ns\n  ^4 <#s#t>\n  .\nt\n  ^2 ab#t\n  -\n");
  for (const seed of range(12)) {
    const text = checkShortCuts(program, { seed });
    assert.is(outcomeOf(program, { seed, limits: { maxOutput: text.length } }), text);
    if (text.length > 1)
      assert.is(outcomeOf(program, { seed, limits: { maxOutput: text.length - 1 } }), "OUTPUT_SIZE_LIMIT");
    for (const maxDepth of [1, 2, 3, 4])
      assert.ok([text, "DEPTH_LIMIT"].includes(outcomeOf(program, { seed, limits: { maxDepth } })));
  }
});

test.run();

import { suite } from "uvu";
import * as assert from "uvu/assert";
import { Assembler } from "../../bytecode/assembler.js";
import { writeBytecode } from "../../bytecode/writer.js";
import { load } from "../../vm/with-wasm.js";
import { outcomeOf, thrownBy } from "../vm/engines.js";

const test = suite("the verifier");

/** A file with one function, the string "x", an input in register 0, a free register 1 and the constant 3. */
function fileOf(listing, isRecursive = false) {
  const assembler = new Assembler();
  for (const [name, ...operands] of listing.split("; ").map((line) => line.split(" ")))
    assembler.emit(name, operands.map(Number));
  const variables = [{ name: "given", lifetime: "input" }];
  return writeBytecode({
    manifest: { entries: [], references: [], variables, decks: [], domains: [], limits: {} },
    fast: {
      frame: { registers: 2, constants: [3], callables: [], looseStrings: 1 },
      code: Int32Array.from(assembler.code),
      functions: Int32Array.of(Number(isRecursive)),
      roots: Int32Array.of(-1, 0),
      tables: new Int32Array(0),
      numbers: new Float64Array(0),
      lengths: Uint8Array.of(1),
      pool: Uint8Array.of(120),
    },
  });
}

const REFUSED = {
  "a string that is not there": ["Text 1; Return", "out of range"],
  "a write to a constant": ["Move 2 1; Return", "out of range"],
  "a write to an input": ["Move 0 1; Return", "out of range"],
  "a jump backwards": ["Text 0; Jump 0; Return", "backwards"],
  "a jump into an instruction": ["Jump 2; Move 1 2; Return", "does not end properly"],
  "a jump into a loop": ["Jump 2; Loop; Text 0; Next 1; Return", "crosses the edge"],
  "a jump out of a capture": ["Begin; Jump 3; Capture 1; Return", "crosses the edge"],
  "a jump into a capture": ["Jump 2; Begin; Capture 1; Return", "crosses the edge"],
  "a loop that goes back past its head": ["Text 0; Loop; Next 0; Return", "wrong head"],
  "regions that overlap": ["Begin; Try 1 5; Capture 1; EndTry; Return", "do not nest"],
  "a return from inside a region": ["Begin; Return; Capture 1; Return", "returns from inside"],
  "running off the end": ["Text 0", "does not end properly"],
  "recursion that would not count as depth": ["Call 0; Return", "disagree"],
};

for (const [name, [listing, fault]] of Object.entries(REFUSED)) {
  test(`refuses ${name}`, () => {
    assert.match(thrownBy(() => load(fileOf(listing))).message, fault);
  });
}

test("accepts a loop with an exit, and the limits stop one without", () => {
  assert.is(outcomeOf(load(fileOf("Repeat 1 2 5; Text 0; Next 0; Return"))), "xxx");
  assert.is(outcomeOf(load(fileOf("Loop; Next 0; Return")), { limits: { maxSteps: 1000 } }), "STEP_LIMIT");
  assert.is(outcomeOf(load(fileOf("Call 0; Return", true))), "DEPTH_LIMIT");
});

test.run();

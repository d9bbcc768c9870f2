import { suite } from "uvu";
import * as assert from "uvu/assert";
import { assemble, signed, signedInt, unsigned } from "../../vm/wasm/encoder.js";
import { ENGINES, engineUsed, programOf, range } from "./engines.js";

const test = suite("the WebAssembly module");

test("integers are written in LEB128", () => {
  assert.equal([127, 128, 16_383, 624_485, 2 ** 32 - 1].map(unsigned), [
    [0x7f],
    [0x80, 0x01],
    [0xff, 0x7f],
    [0xe5, 0x8e, 0x26],
    [0xff, 0xff, 0xff, 0xff, 0x0f],
  ]);
  assert.equal([...assemble(signedInt(-123_456))], [0xc0, 0xbb, 0x78]);
  for (const value of range(32, (bit) => [2 ** bit - 1, -(2 ** bit), ~(2 ** bit), (2 ** bit) | 0]).flat())
    assert.equal([...assemble(signedInt(value))], signed(BigInt(value)), `${value}`);
});

/** The size of the module for a Markov chain, and its samples on each engine. */
function runChain(length) {
  const rules = range(length, (i) => `w${i}\n  a${i} #w${(i + 1) % length}\n  b #w${(7 * i + 3) % length}\n  .\n`);
  const starts = range(50, (i) => `  #w${(i * 997) % length}\n`);
  const program = programOf(`main\n${starts.join("")}${rules.join("")}`);
  const { Module } = WebAssembly;
  let size;
  WebAssembly.Module = function measured(bytes) {
    size = bytes.length;
    return new Module(bytes);
  };
  try {
    assert.is(engineUsed(program, { engine: "wasm" }), "wasm");
  } finally {
    WebAssembly.Module = Module;
  }
  return { size, samples: ENGINES.map((engine) => program.sampler({ seed: 1, engine }).take(2000)) };
}

test("of thousands of small rules only a part is translated, and the VM runs the rest", () => {
  const { size, samples } = runChain(5000);
  assert.ok(size < 1_000_000, `${size} bytes`);
  assert.equal(samples[1], samples[0]);
});

test.run();

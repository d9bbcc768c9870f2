import { readFileSync } from "node:fs";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { checksum } from "../../bytecode/checksum.js";
import { disassemble } from "../../bytecode/disassembler.js";
import { Header, Section, UNIT_SECTIONS } from "../../bytecode/format.js";
import { readBytecode } from "../../bytecode/reader.js";
import { compile } from "../../compiler/compile.js";
import { asJsonLines } from "../../vm/json-lines.js";
import { Runner } from "../../vm/runner.js";
import { BytecodeError, load } from "../../vm/with-wasm.js";
import { SCALE } from "../fuzzing.js";
import { ENGINES, range, thrownBy } from "../vm/engines.js";

const test = suite("damaged bytecode");

const EVERY_OPCODE = readFileSync(new URL("../fixtures/format-1/opcodes.gl", import.meta.url), "utf8");
const SMALL = compile("main\n  #(a|^2 好) #[1 + randint(1, 2)]\n").bytecode;

function isRefused(bytes) {
  return thrownBy(() => load(bytes)) instanceof BytecodeError;
}

function repair(bytes) {
  const words = new Int32Array(bytes.buffer);
  words[Header.checksum] = checksum(words.subarray(Header.checksum + 1));
  return bytes;
}

test("the checksum is CRC-32", () => {
  assert.is(checksum(new Int32Array(new TextEncoder().encode("12345678").buffer)) >>> 0, 0x9ae0daaf);
});

test("every truncation is refused, and so is an addition", () => {
  for (let length = 0; length < SMALL.length; length++) assert.ok(isRefused(SMALL.slice(0, length)));
  assert.ok(isRefused(Uint8Array.from([...SMALL, ...new Uint8Array(8)])));
});

test("every changed byte is refused", () => {
  for (let at = 0; at < SMALL.length; at++)
    for (const flip of [1, 0x10, 0x80, 0xff]) assert.ok(isRefused(SMALL.with(at, SMALL[at] ^ flip)), `at ${at}`);
});

test("an unknown version is refused with the version found and the range known", () => {
  const error = thrownBy(() => load(SMALL.with(4, 9)));
  assert.is(error.code, "UNKNOWN_VERSION");
  assert.match(error.message, /version 9.* versions 1 to 2/);
});

test("anything else is not bytecode", () => {
  for (const given of ["GLBC", null, undefined, {}, new TextEncoder().encode("GLBC is a word\n")])
    assert.is(thrownBy(() => load(given)).code, "NOT_BYTECODE");
});

test("bytes at any alignment load, and changing them afterwards does nothing", () => {
  const shifted = Buffer.concat([Buffer.alloc(3), SMALL]).subarray(3);
  const program = load(shifted);
  shifted.fill(0xff);
  assert.equal(program.sampler({ seed: 1 }).take(20), load(SMALL.slice().buffer).sampler({ seed: 1 }).take(20));
});

test("a function that claims to end beyond the code is refused", () => {
  const stored = readBytecode(compile("a\n  x#b\nb\n  y\n", { strip: true }).bytecode).fast.functions;
  stored[1] = 2 ** 30;
  assert.match(thrownBy(() => load(repair(new Uint8Array(stored.buffer)))).message, "misplaced");
});

/** Where each section lies, with the code and tables that run listed several times, to be changed more often. */
function targetsIn(bytes) {
  const words = new Int32Array(bytes.buffer);
  const favoured = ["code", "code", "code", "code", "tables", "functions"].map((name) => UNIT_SECTIONS.indexOf(name));
  return range(words[Header.sections], (i) => words.slice(Header.words + 3 * i, Header.words + 3 * i + 3))
    .filter(([, , length]) => length >= 4)
    .flatMap((section) => range(1 + 4 * favoured.filter((i) => section[0] === Section.fast + i).length, () => section));
}

function mutate(original, targets, below) {
  const bytes = original.slice();
  for (let changes = 1 + below(3); changes > 0; changes--) {
    const [, start, length] = targets[below(targets.length)];
    const word = () => start + 4 * below(length >> 2);
    const mutations = [
      () => bytes.fill(below(256), start + below(length)).set(original.subarray(start + length), start + length),
      () => bytes.set([below(256)], start + below(length)),
      () => bytes.set([below(56)], word()),
      () => bytes.set([below(24)], word() + 1),
      () => bytes.set([48 + below(10)], start + below(length)),
      (from = word()) => bytes.copyWithin(word(), from, from + 4),
      (at = word() + below(2)) => bytes.set([bytes[at] + below(3) - 1], at),
    ];
    mutations[below(40) === 0 ? 0 : 1 + below(mutations.length - 1)]();
  }
  return repair(bytes);
}

function behaviourOf(program, engine, framing) {
  const limits = { maxDepth: 30, maxSteps: 2000, maxOutput: 3000 };
  const runner = new Runner(program, { seed: 1, engine, limits, modules: { game: { weather: () => "sun" } } });
  return range(6, (i) => {
    const chunk = runner.fill(undefined, 3 * i, 3, framing);
    const text = new TextDecoder("utf-8", { fatal: true }).decode(chunk.bytes);
    return [text, chunk.count, chunk.failure?.().message];
  });
}

test("a mutated file with a right checksum is refused, or runs alike on both engines", () => {
  const runs = 400 * SCALE;
  const random = xoroshiro128plusFromState([Number(process.env.FUZZ_SEED ?? 1), 0x2545f491, 0x1b873593, 0x5bd1e995]);
  const below = (bound) => (random.next() >>> 8) % bound;
  const originals = [{}, { strip: true }, { optimize: false, strip: true }].map(
    (options) => compile(EVERY_OPCODE, options).bytecode,
  );
  let accepted = 0;
  for (let run = 0; run < runs; run++) {
    const original = originals[run % originals.length];
    const bytes = mutate(original, targetsIn(original), below);
    let program;
    try {
      program = load(bytes);
    } catch (error) {
      assert.instance(error, BytecodeError, `run ${run}: ${error.stack}`);
      continue;
    }
    accepted++;
    assert.type(disassemble(bytes), "string");
    const framing = ["text", asJsonLines][run % 2];
    const [onVm, onWasm] = ENGINES.map((engine) => {
      try {
        return behaviourOf(program, engine, framing);
      } catch (error) {
        assert.is(error.code, "NO_ENTRY", `run ${run}: ${error.stack}`);
        return error.code;
      }
    });
    assert.equal(onWasm, onVm, `run ${run}`);
  }
  assert.ok(accepted > runs / 20 && accepted < runs, `${accepted} of ${runs} were accepted`);
});

test.run();

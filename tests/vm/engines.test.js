import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../compiler/compile.js";
import { load as loadLean } from "../../vm/index.js";
import { asJsonLines } from "../../vm/json-lines.js";
import { Runner } from "../../vm/runner.js";
import { wasm } from "../../vm/wasm/index.js";
import { ENGINES, engineUsed, generator, outcomeOf, programOf, range, thrownBy } from "./engines.js";

const test = suite("the two engines");

function written(program, engine, start, count, framing) {
  const runner = new Runner(program, { seed: 5, engine });
  let text = "";
  for (let done = 0; done < count; ) {
    const chunk = runner.fill(undefined, start + done, count - done, framing);
    assert.is(chunk.engine, engine);
    text += Buffer.from(chunk.bytes).toString();
    done += chunk.count;
  }
  return text;
}

const AWKWARD = String.raw`#(plain|"a\"b"|tab\t|back\\|\u{1}|好😀|\u{FEFF}|)`;

for (const [kind, source] of [
  ["copied text", `${AWKWARD}${AWKWARD}`],
  ["computed text", `#[upper(${AWKWARD}) + randint(1, 9)]`],
]) {
  test(`every framing of ${kind} holds the samples that \`at\` gives`, () => {
    const program = programOf(source);
    const sampler = program.sampler({ seed: 5 });
    for (const start of [0, 999_900, 2 ** 32 - 600, 2 ** 53 - 1200]) {
      const texts = range(1200, (i) => sampler.at(start + i));
      const records = texts.map((text, i) => `${JSON.stringify({ index: start + i, text })}\n`);
      for (const engine of ENGINES) {
        assert.is(written(program, engine, start, 1200, asJsonLines), records.join(""));
        assert.is(written(program, engine, start, 1200, "text"), `${texts.join("\n")}\n`);
        assert.is(written(program, engine, start, 1200, "nul"), `${texts.join("\0")}\0`);
      }
    }
  });
}

test("next, take and at give the same strings, in any script", () => {
  for (const source of ["#(a|bb|) #(c|dddddddd)", "#(é|ß|Ω)#(abcdefg|好|)#(😀|𠀀|\\u{FEFF}|\\u{FFFF}|翻)"]) {
    const program = programOf(source);
    const expected = range(3000, (i) => program.sampler({ seed: 1 }).at(i));
    for (const engine of ENGINES) {
      const sampler = program.sampler({ seed: 1, engine });
      assert.equal(
        [...range(700, () => sampler.next()), ...sampler.take(2000), ...range(300, () => sampler.next())],
        expected,
      );
    }
  }
});

test("escapes in jsonl do not count towards the output limit", () => {
  const runner = new Runner(programOf(String.raw`\n\n\n#(a|b)`), { seed: 1, limits: { maxOutput: 4 } });
  assert.match(Buffer.from(runner.fill(undefined, 0, 1, asJsonLines).bytes).toString(), /"\\n\\n\\n[ab]"/);
});

test("strings of every length are copied whole", () => {
  const texts = [...range(300, (i) => "abcdefg".repeat(50).slice(0, i + 1)), "z".repeat(20_000)];
  const program = programOf(`main\n  $p=#word|$p\n${generator("word", texts)}`);
  for (const engine of ENGINES) {
    const seen = new Set(program.sampler({ seed: 1, engine }).take(4000));
    assert.equal([...seen].sort(), texts.map((text) => `${text}|${text}`).sort());
  }
});

test("arithmetic and comparison agree at the edges of the short cuts", () => {
  const operands = [0, -0, 1, -1, 7, 0.5, 999, 1000, 999_999, 1e6, 2 ** 31 - 1, 2 ** 31, -(2 ** 31), 1e308, Number.NaN];
  const others = [true, false, null, "", "7", "x".repeat(16), `${"x".repeat(15)}y`, "x".repeat(17), [1]];
  const expressions = [
    "a + b",
    "a - b",
    "a * b",
    "a / b",
    "a % b",
    "a < b",
    "a >= b",
    "a == b",
    "a != b",
    "not a",
    "-a",
  ];
  expressions.push("min(a, b)", "max(a, b)", "floor(a)", "abs(a)", "randint(a, b)", "#(^[a]x|^[b]y)", "a ? 1 : 2");
  const line = expressions.map((expression) => `#[(${expression}) else "!"]`).join(" ");
  const guarded = programOf(`extern $a\nextern $b\n${line}`);
  const bare = expressions.map((expression) => programOf(`extern $a\nextern $b\n#[${expression}]`));
  for (const a of [...operands, ...others]) {
    for (const b of [...operands, ...others]) {
      const texts = [...bare, guarded].map((program) => {
        const outcomes = ENGINES.map((engine) => {
          const chunk = new Runner(program, { seed: 1, engine, inputs: { a, b } }).fill(undefined, 0, 1, "raw");
          return chunk.failure ? "!" : Buffer.from(chunk.bytes).toString();
        });
        assert.is(outcomes[1], outcomes[0], `with ${a} and ${b}`);
        return outcomes[0];
      });
      assert.is(texts.slice(0, 15).join(" "), texts.at(-1).slice(0, texts.slice(0, 15).join(" ").length));
    }
  }
});

test("a filter's remembered results are right, for more texts than it can keep and for any length", () => {
  const texts = [...range(6000, (i) => `é${i.toString(36)}y`), ...range(70, (i) => "ß".repeat(i)), "a\\u{0}", "a"];
  const program = programOf(
    `$w = #word\nmain\n  $w|plural $w|a $w|upper $w|reverse\n${generator("word", texts.filter(Boolean))}`,
  );
  const [onVm, onWasm] = ENGINES.map((engine) => program.sampler({ seed: 1, engine }).take(30_000).join("\n"));
  assert.ok(onVm === onWasm);
});

test("long choices with computed weights draw alike", () => {
  for (const count of [40, 255, 256]) {
    const options = range(count, (i) => `^[${["w", "w - 2", "w > 1", "3"][i % 4]}] ${i}`);
    const program = programOf(`$w = randint(0, 3)\n${generator("main", options)}`);
    const [onVm, onWasm] = ENGINES.map((engine) => program.sampler({ seed: 1, engine }).take(500));
    assert.equal(onWasm, onVm);
  }
});

test("captured text outgrows the arena without harm", () => {
  const program = programOf("main\n  #{first = `<#i>`}#*3000{#{x = `#i #*40{.}`}}$first $x\n");
  assert.is(outcomeOf(program), `<> 3000 ${".".repeat(40)}`);
});

test("auto uses the VM for a small job and WebAssembly for a large one", () => {
  const program = programOf("#(a|b)");
  assert.is(engineUsed(program, {}, 10), "vm");
  assert.is(engineUsed(program, {}, 1_000_000), "wasm");
});

test("the VM runs where WebAssembly is forbidden", () => {
  const { Module } = WebAssembly;
  WebAssembly.Module = function forbidden() {
    throw new WebAssembly.CompileError("refused by the page's policy");
  };
  try {
    assert.is(engineUsed(programOf("#(a|b)"), { engine: "wasm" }), "vm");
  } finally {
    WebAssembly.Module = Module;
  }
});

test("genvm/vm has WebAssembly only when it is given the engine", () => {
  const { bytecode } = compile("#(a|b)");
  assert.is(engineUsed(loadLean(bytecode), {}, 1_000_000), "vm");
  assert.is(thrownBy(() => loadLean(bytecode).sampler({ engine: "wasm" })).code, "INVALID_OPTION");
  assert.is(engineUsed(loadLean(bytecode, { wasm }), {}, 1_000_000), "wasm");
});

test("an error names its line, its generators, and the seed and index that reproduce it", () => {
  const source = "$z = 0\nmain\n  #(a|b) #shop\nshop\n  ^9 free\n  #price|upper\nprice\n  costs #[1 / z]\n";
  for (const engine of ENGINES) {
    const error = thrownBy(() => programOf(source).sampler({ seed: 3, engine }).take(1000));
    assert.equal([error.code, error.diagnostic.span.line, error.seed], ["DIVISION_BY_ZERO", 8, "3"]);
    assert.equal(error.generators, ["main", "shop", "price"]);
    assert.is(thrownBy(() => programOf(source).sampler({ seed: 3 }).at(error.index)).message, error.message);
    assert.is(programOf(source).sampler({ seed: 3 }).take(error.index).length, error.index);
  }
});

test.run();

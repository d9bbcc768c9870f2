// Values in memory must be indistinguishable from the objects that `step` works on, down to the steps that they cost.
import fc from "fast-check";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../compiler/compile.js";
import { writeGenson } from "../../compiler/genson/write.js";
import { analyze } from "../../compiler/link.js";
import { printNumber } from "../../runtime-lib/printing.js";
import { load } from "../../vm/index.js";
import { SCALE } from "../fuzzing.js";
import { checkShortCuts, ENGINES, engineUsed, firstOutcome, programOf, range } from "./engines.js";

const test = suite("short cuts on values");

const LONG = JSON.stringify(range(40, (i) => `词${i}`));
const WIDE = JSON.stringify(Object.fromEntries(range(20, (i) => [`key ${i} of a rather long kind`, i])));
const HEAD = `#domain Rank 0-9=page 10-39=Noon 40-99=骑士
#domain Other 0-99=any
extern $given = nil
$kept : once = [1]
$a = []
$b = ${LONG}
$m = {"x": 1, "é😀": [2]}
$n = ${WIDE}
$s = ""
$r : Rank = 12
$o : Other = 12
$v = nil
word
    owl
    7
    -0
    猫头鹰😀
    1.50
#match deep
    0, $list => #[list]
    $k, $list => #[deep(k - 1, list + [k])]#[len(list)]
`;

const NAMES = ["a", "b", "m", "n", "s", "r", "o", "v", "kept", "given"];
const LEAVES = [...NAMES, ...NAMES, "#word", "0", "1", "2.5", "-3", "39", '"x"', '""', '"12"', '"Noon"', "nil", "true"];
const { value } = fc.letrec((tie) => {
  const call = (count, write) => fc.tuple(...range(count, () => tie("value"))).map((args) => write(...args));
  return {
    value: fc.oneof(
      { maxDepth: 2 },
      { arbitrary: fc.constantFrom(...LEAVES), weight: 9 },
      ...["+", "+", "-", "*", "==", "!=", "<", "%"].map((op) => call(2, (x, y) => `(${x} ${op} ${y})`)),
      ...["len", "str", "choose", "join", "round", "ceil", "num", "upper", "plural", "not "].map((name) =>
        call(1, (x) => `(${name}(${x}))`),
      ),
      call(2, (x, y) => `(${x})[${y}]`),
      call(2, (x, y) => `[${x}, ${y}]`),
      call(2, (x, y) => `{"x": ${x}, "y": ${y}}`),
      call(3, (x, y, z) => `join(${x}, ${y}, ${z})`),
      call(3, (x, y, z) => `clamp(${x}, ${y}, ${z})`),
      call(1, (x) => `deep(3, ${x})`),
    ),
  };
});

const holder = fc.constantFrom("a", "a", "b", "m", "m", "n", "v", "kept");
const effect = fc.oneof(
  fc.tuple(fc.constantFrom("a", "m", "s", "v", "kept"), value).map(([name, x]) => `#{${name} = ${x}}`),
  fc.tuple(holder, value).map(([name, x]) => `#{${name}.append(${x})}`),
  fc
    .tuple(holder, fc.constantFrom("0", "place", '"x"', "#word", "s"), value)
    .map(([name, key, x]) => `#{${name}[${key}] = ${x}}`),
  holder.map((name) => `#{${name}.pop()}`),
  value.map((x) => `#{m["é😀"].append(${x})}`),
  value.map((x) => `#{m["é😀"][0] = ${x}}`),
  value.map((x) => `#{s = s + ${x}}`),
  value.map((x) => `#[${x}]`),
);
const part = fc.tuple(fc.constantFrom(1, 1, 3, 20, 45), fc.array(effect, { minLength: 1, maxLength: 3 }));

/** Each part is a generator that runs several times, and may fail half way. */
function sourceOf(parts) {
  const passes = parts.map(([count], k) => `#*[${count} + len(s) * 0]{#{shown = #part${k} else "!"}$shown}`);
  const generators = parts.map(([, effects], k) => `part${k}\n    #{place = randint(0, 40)}${effects.join("")}\n`);
  const shown = NAMES.map((name) => `#[${name}]`).join(";");
  return `${HEAD}$shown = ""\n$place = 0\n${generators.join("")}main\n    ${passes.join("")}${shown}`;
}

test("random work on lists, maps, text and domains gives what step gives, in as many steps", () => {
  const givens = fc.constantFrom(null, [1, "二"], { x: [1], y: "z" }, range(30), "text");
  const outcomes = new Set();
  const check = (parts, given, seed, maxOutput) => {
    for (const optimize of [false, true]) {
      const program = programOf(sourceOf(parts), { optimize, entries: ["main"] });
      outcomes.add(checkShortCuts(program, { seed, inputs: { given }, limits: { maxOutput } }));
    }
  };
  const parts = fc.array(part, { minLength: 1, maxLength: 6 });
  const arbitraries = [parts, givens, fc.nat(), fc.constantFrom(1e6, 1e6, 3000)].map(fc.noBias);
  fc.assert(fc.property(...arbitraries, check), { seed: 1, numRuns: 60 * SCALE, includeErrorInReport: true });
  assert.ok(outcomes.size > 40, `${outcomes.size} outcomes`);
});

const CASES = {
  "a list that outgrows the heap": ["#*20000{#{a.append(i)}}#[len(a)] #[a[19999]]", "20000 20000"],
  "text that outgrows the arena": ['#*40000{#{s = s + "词" + i % 10}}#[len(s)]', "80000"],
  "a map that outgrows its short cut": ["#*50{#{m[i] = i * i}}#[len(m)] #[m[7]] #[m[50]]", "52 49 2500"],
  "a copy does not see later changes": ["#{a.append(#(1|1))}#{v = a}#{a.append(2)}#{a[0] = 3}$v; $a", "1; 3, 2"],
  "a change down a path leaves a copy alone": [
    '#{v = m}#*[len(m) * 10]{#{m["é😀"].append(i)}#{m["é😀"][0] += 1}}#[m["é😀"][0]] #[len(m["é😀"])] #[v["é😀"]]',
    "22 21 2",
  ],
  "lists nest to the limit": ["#*300{#{a = [a]}}", "NESTING_LIMIT"],
  "a list that doubles meets the limit on size": ["#*40{#{a = [a, a]}}", "OUTPUT_SIZE_LIMIT"],
  "a fault leaves recursion for its else": ["#[deep(5, #(1|1) > 0 ? m : a) else deep(2, a)]", "2, 110"],
  "every key of a hashed map": [
    '#*20{#[n["key " + (i - 1) + " of a rather long kind"]]}#[n[s]]',
    `${range(20).join("")}None`,
  ],
};

for (const [name, [body, expected]] of Object.entries(CASES)) {
  test(name, () => {
    for (const optimize of [false, true]) {
      const program = programOf(`${HEAD}main\n    ${body}`, { optimize });
      assert.is(engineUsed(program, { engine: "wasm" }), "wasm");
      assert.is(checkShortCuts(program), expected);
      const bare = load(compile(`${HEAD}main\n    ${body}`, { optimize }).bytecode);
      assert.is(firstOutcome(bare, {}), expected);
    }
  });
}

test("numbers print as they do through a string", () => {
  const decimal = fc
    .tuple(fc.integer(), fc.integer({ min: -8, max: 16 }))
    .map(([digits, places]) => digits / 10 ** places);
  const product = fc.tuple(decimal, decimal).map(([x, y]) => x * y);
  const nearHalf = fc.integer({ min: 1e9, max: 2e9 }).map((digits) => (digits * 1e5 + 0.5) / 1e7);
  const edges = [
    0,
    -0,
    0.1 + 0.2,
    1e-6,
    9.99999e-7,
    1e15,
    1e15 - 1,
    1e15 - 0.25,
    2 ** 53,
    0.9999999999999999,
    1 / 0,
    0 / 0,
  ];
  const any = fc.oneof(decimal, product, nearHalf, fc.double({ min: -1e16, max: 1e16 }));
  const numbers = [...edges, ...fc.sample(fc.noBias(any), { seed: 1, numRuns: 3000 })];
  const program = programOf("extern $all = []\nmain\n    #*[len(all)]{#[all[i - 1]] }");
  for (const engine of ENGINES) {
    const printed = program.sampler({ engine, inputs: { all: numbers } }).next();
    assert.equal(printed.trim().split(" "), numbers.map(printNumber));
  }
});

test("a change that passes the limit on size leaves a once variable as it was", () => {
  for (const [start, change, kept] of [
    ["[]", "held.append(text)", ["", ""]],
    ['["", ""]', "held[1] = text", ["", ""]],
    ["{}", "held[len(held)] = text", { 0: "", 1: "" }],
  ]) {
    const program = programOf(
      `extern $text = ""\nextern $turns = 0\n$held : once = ${start}\nmain\n    #*[turns]{#{${change.replace("text", 'i > 2 ? text : ""')}}}`,
    );
    const sampler = program.sampler({ inputs: { text: "x".repeat(90), turns: 3 }, limits: { maxOutput: 100 } });
    assert.throws(() => sampler.next(), /larger than 100 bytes/);
    assert.equal(sampler.get("held"), kept);
  }
});

test("a new input replaces the one in memory", () => {
  const program = programOf("extern $bag = []\n$turn : once num = 0\nmain\n    #{turn += 1}$turn: $bag");
  for (const engine of ENGINES) {
    const sampler = program.sampler({ engine, inputs: { bag: ["a", { b: 1 }] } });
    const texts = sampler.take(2);
    sampler.set(
      "bag",
      range(9000, () => 0),
    );
    texts.push(sampler.next().length);
    sampler.set("bag", ["c"]);
    assert.equal([...texts, sampler.next()], ["1: a, {b: 1}", "2: a, {b: 1}", 27_001, "4: c"]);
  }
});

test("inputs stay right while many samplers fill their room", () => {
  const program = programOf('extern $bag = []\nextern $name = ""\nmain\n    $name #[len(bag)] #[bag[0].id]');
  for (const engine of ENGINES) {
    const bagOf = (id) => range(1 + ((id * 37) % 400), () => ({ id }));
    const samplers = range(30, (id) => program.sampler({ engine, inputs: { bag: bagOf(id) } }));
    for (let turn = 0; turn < 300; turn++) {
      const id = (turn * 7) % 30;
      samplers[id].set("name", `名${turn}`);
      assert.is(samplers[id].next(), `名${turn} ${bagOf(id).length} ${id}`);
    }
  }
});

test("constants that differ only in a lone surrogate stay different", () => {
  const source = '$m = {"Q": 1, "R": 2}\nmain\n    #*2{#[m[i > 1 ? "R" : "Q"]]}';
  const genson = writeGenson(analyze(source, { filename: "test.gl" }).module);
  const odd = genson.replaceAll('"Q"', '"\\ud83d"').replaceAll('"R"', '"\\ud83e"');
  assert.is(checkShortCuts(programOf(odd, { format: "genson", optimize: false })), "12");
});

test("long text is decoded at most once, and a long input never", () => {
  const program = programOf('extern $doc = ""\n$s = ""\nmain\n    #*2000{#{s = s + "词"}}#*9{#[s < doc]}');
  const { decode } = TextDecoder.prototype;
  let long = 0;
  TextDecoder.prototype.decode = function (bytes) {
    long += Number(bytes.length > 2000);
    return decode.call(this, bytes);
  };
  try {
    assert.is(firstOutcome(program, { engine: "vm", inputs: { doc: "词".repeat(3000) } }), "true".repeat(9));
  } finally {
    TextDecoder.prototype.decode = decode;
  }
  assert.is(long, 1);
});

test.run();

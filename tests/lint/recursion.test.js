import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile, load } from "../../index.js";
import { findings, found } from "./checking.js";

const test = suite("check: recursion");

const json = { filename: "g.json" };

const ENDLESS = {
  itself: "main\n  a #main",
  "each other": "main\n  #b\n  x#b\nb\n  #main",
  "a way out of weight 0": "main\n  #main\n  ^0 x // genvm-ignore",
  "both branches": "main\n  #if a\n    #main\n  #else\n    x#main\nextern $a",
  "any weights": "main\n  ^[a] #main\n  x#main\nextern $a",
  "a fixed count": "main\n  #*2main",
  "a value": "main\n  $x = #main\n  $x",
  "a held generator": "main\n  $x!\n$x = main",
  "a path": "main\n  $n = 1\n  inner\n    $n#main.inner",
  "a matcher": "#match m\n  $x => #[x | m]\n#(1)|m",
};

for (const [name, source] of Object.entries(ENDLESS)) {
  test(`never ends: ${name}`, () => {
    assert.equal(
      findings(source).map(({ severity, code }) => `${severity} ${code}`),
      ["error NEVER_ENDS"],
    );
    assert.throws(
      () => load(compile(source).bytecode).sampler({ seed: 1 }).next(),
      (error) => error.code === "DEPTH_LIMIT",
    );
  });
}

const SOUND = {
  "a likely way out": "main\n  #main#main\n  ^2 x",
  "a counter": "$n = 0\nmain\n  #if n < 5\n    #{n++}#main#main#main",
  "a weight that falls": "$n = 5\nmain\n  ^[n] #{n--}#main#main",
  "a weight that grows": "$n = 0\nmain\n  ^9 #{n += 9}#main#main\n  ^[n] x",
  "a count from the host": "extern $n = 0\nmain\n  #*[n]main",
  "a deck": "main\n  #pick cycle\n  ^9 #main#main\n  x\n  y\n  z",
  "a failure that is caught": '$l = [1]\n$n = 0\nmain\n  #[#all else "end"]\nall\n  $l[n]#{n++}#all',
  "another way through a generator": "main\n  $n = 1\n  #main.inner\n  ^0 inner\n    $n",
  "a matcher that counts down": "#match m\n  0 => end\n  $x => #[x - 1 | m]\n#(3)|m",
};

for (const [name, source] of Object.entries(SOUND)) {
  test(`ends: ${name}`, () => {
    assert.equal(found(source), []);
    assert.is(load(compile(source).bytecode).sampler({ seed: 1 }).take(50).length, 50);
  });
}

test("the blame stays with the cycle", () => {
  const [only, ...others] = findings("main\n  #main\n  #a\na\n  #b\nb\n  #a");
  assert.equal(others, []);
  assert.is(only.message, '"a" can never end, since it always recurses: a → b → a');
});

test("Tracery and go-json", () => {
  assert.equal(found('{"origin": ["#origin#!"]}', json), ["NEVER_ENDS 1"]);
  const program = (...steps) =>
    JSON.stringify({ functions: { f: { params: { n: "int" }, steps } }, steps: [{ return: "f(3)" }] });
  assert.equal(found(program({ return: "f(n - 1)" }), json), ["NEVER_ENDS 1"]);
  assert.equal(
    found(program(JSON.parse('{"if": "n < 1", "then": [{"return": "0"}]}'), { return: "f(n - 1)" }), json),
    [],
  );
});

const EXPLOSIVE = [
  ["three for one", "main\n  #main#main#main\n  x", 20],
  ["the last level counts", "main\n  #main\n  x", 2],
  ["below a plain start", "main\n  #a#a\n  y\na\n  #a\n  x", 2],
  ["two cycles, one within the other", "main\n  #a#main\n  y\na\n  #b\n  x\nb\n  #a#a", 6],
  ["inner generators and constant weights", "$k = 2\nmain\n  ^[k] deep\n    #main#main\n    z\n  x", 9],
  ["a random count", "main\n  #*[randint(0, 3)]main", 30],
  ["a die as the count", "main\n  #*[#die - 1]main\ndie\n  1\n  ^2 3", 30],
  ["a random condition", "main\n  #if random() < 0.7\n    #main#main\n  #else\n    x", 30],
  ["a path", "main\n  #a.b\na\n  $n = 1\n  b\n    $n\n    #a#a.b\n  c", 8],
  ["a variable's first value", "$v = #a\nmain\n  $v\na\n  #a#a\n  x", 5],
];

for (const [name, source, maxDepth] of EXPLOSIVE) {
  test(`the chance is that of sampling: ${name}`, () => {
    const [{ code, message }] = findings(source, { maxDepth });
    assert.is(code, "EXPLOSIVE_RECURSION");
    const stated = Number(/: ([\d.]+)% of samples hit/.exec(message)[1]) / 100;
    const sampler = load(compile(source).bytecode).sampler({ seed: name, limits: { maxDepth } });
    const count = 1000;
    let failures = 0;
    for (let i = 0; i < count; i++) {
      try {
        sampler.at(i);
      } catch (error) {
        assert.is(error.code, "DEPTH_LIMIT");
        failures++;
      }
    }
    assert.ok(
      Math.abs(failures / count - stated) < 4 * Math.sqrt((stated * (1 - stated)) / count),
      `${failures / count}: ${message}`,
    );
  });
}

test("known chances, and how they are worded", () => {
  const message = (source, options) => findings(source, options)[0].message;
  // q = 1/3 + 2q²/3 has the root 1/2, and a critical split survives n levels with a chance near 2/n.
  assert.match(message("main\n  ^2 #main#main\n  x"), ": 50% of samples hit the depth limit of 1000");
  assert.match(message("main\n  #main#main\n  x"), ": 0.198% of samples");
  assert.match(message("extern $a\nmain\n  ^2 #main#main\n  x\n  ^[a] #main#main#main"), "at least 50% of samples");
  assert.match(message("main\n  x\na\n  ^2 #a#a\n  y", { entries: ["a"] }), "50% of samples that start from it");
});

test("long chains, and grammars that double at each level", () => {
  const chain = (length, line, last) =>
    `${Array.from({ length }, (_, i) => `g${i}\n  ${line(i + 1)}\n`).join("")}g${length}\n  ${last}\nmain\n  #g0`;
  assert.equal(found(chain(12_000, (next) => `#g${next}`, "#g0")), ["NEVER_ENDS 1"]);
  assert.equal(found(chain(1200, (next) => `#g${next}`, "#g0\n  x")), ["EXPLOSIVE_RECURSION 1"]);
  assert.equal(found(chain(200, (next) => `#g${next}#g${next}`, "#g200\n  x")), []);
});

test.run();

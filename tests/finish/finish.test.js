import { readFileSync } from "node:fs";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { odds } from "../../analysis/odds/odds.js";
import { compile } from "../../compiler/compile.js";
import { SCALE } from "../fuzzing.js";
import { found } from "../lint/checking.js";
import { ENGINES, engineUsed, programOf, thrownBy } from "../vm/engines.js";

const SUMS = "main\n  #sum\nsum\n  #sum+#sum\n  #sum*#sum\n  [#sum]\n  1\n";

test("a million finished samples of a JSON grammar all parse", () => {
  const source = readFileSync("bench/grammars/json.gl", "utf8");
  const sampler = programOf(source).sampler({ seed: 1 });
  const depthOf = (value) =>
    typeof value === "object" && value ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0;
  let deepest = 0;
  for (let i = 0; i < 1e6; i++) {
    const value = JSON.parse(sampler.next());
    if (i < 1e4) deepest = Math.max(deepest, depthOf(value));
  }
  assert.ok(deepest >= 4 && deepest <= 5, `the deepest of the first samples nests ${deepest} deep`);
});

/** The ruling, read directly, for rules whose options are lists of text and of the numbers of rules. */
function rulingFor(rules, { depth = Infinity, calls = Infinity }) {
  const calleesOf = (rule) => rules[rule].flat().filter(Number.isInteger);
  const isCounted = rules.map((_, rule) => {
    const reached = new Set(calleesOf(rule));
    for (const next of reached) for (const callee of calleesOf(next)) reached.add(callee);
    return Number(reached.has(rule));
  });
  let levels = rules.map(() => Infinity);
  const levelsOf = (option) => Math.max(0, ...option.filter(Number.isInteger).map((to) => isCounted[to] + levels[to]));
  for (const _ of rules) levels = rules.map((options) => Math.min(...options.map(levelsOf)));

  /** Follows a text in which each option starts with its own letter. Gives whether every one of them was allowed. */
  const allows = (text) => {
    let [at, begun] = [0, 0];
    const follow = (rule, open) => {
      const option = rules[rule][text.charCodeAt(at++) - 97];
      if (!option || ((open >= depth || begun >= calls) && levelsOf(option) > levels[rule])) return false;
      return option.filter(Number.isInteger).every((to) => {
        begun += isCounted[to];
        return follow(to, open + isCounted[to]);
      });
    };
    return follow(0, 0) && at === text.length;
  };
  /** The chance that a sample is this text, which is allowed. */
  const chanceOf = (text) => {
    let [at, begun, chance] = [0, 0, 1];
    const follow = (rule, open) => {
      const isPast = open >= depth || begun >= calls;
      chance /= rules[rule].filter((option) => !isPast || levelsOf(option) === levels[rule]).length;
      for (const to of rules[rule][text.charCodeAt(at++) - 97].filter(Number.isInteger)) {
        begun += isCounted[to];
        follow(to, open + isCounted[to]);
      }
    };
    follow(0, 0);
    return chance;
  };
  return { ends: levels.every(Number.isFinite), allows, chanceOf };
}

test("random grammars finish as the rule says, with copies for each depth and with counters", () => {
  const option = fc.array(fc.nat(3), { maxLength: 2 });
  const grammar = fc.array(fc.array(option, { minLength: 2, maxLength: 3 }), { minLength: 4, maxLength: 4 });
  const figure = fc.nat(4);
  const figures = fc.oneof(
    ...[["depth"], ["calls"], ["depth", "calls"]].map((keys) =>
      fc.record(Object.fromEntries(keys.map((key) => [key, figure]))),
    ),
  );
  const property = fc.property(grammar, figures, fc.boolean(), fc.boolean(), (rules, finish, isCounting, isWeighed) => {
    const ruling = rulingFor(rules, finish);
    fc.pre(ruling.ends);
    const line = (parts, i) =>
      `  ${isWeighed ? "^[one] " : ""}${"abc"[i]}${parts.map((to) => `#[#r${to}]`).join("")}\n`;
    // A call by a name in a variable rules out the copies for each depth.
    const head = `extern $one = 1\n${isCounting ? "other\n  #[&one]\n" : ""}`;
    const source = head + rules.map((options, i) => `r${i}\n${options.map(line).join("")}`).join("");
    const program = programOf(source, { finish });
    const [onVm, onWasm] = ENGINES.map((engine) => {
      const sampler = program.sampler({ seed: 1, engine });
      return Array.from({ length: 1000 }, () => sampler.next("r0"));
    });
    assert.equal(onWasm, onVm);
    for (const text of new Set(onVm)) {
      assert.ok(ruling.allows(text), text);
      const expected = onVm.length * ruling.chanceOf(text);
      const seen = onVm.filter((other) => other === text).length;
      assert.ok(Math.abs(seen - expected) < 6 * Math.sqrt(expected) + 4, `${text}: ${seen} for ${expected}`);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 * SCALE });
});

test("both engines meet a low depth limit in the same samples", () => {
  for (const finish of [{ depth: 6 }, { calls: 20 }]) {
    const program = programOf(SUMS, { finish });
    assert.is(engineUsed(program, { engine: "wasm" }), "wasm");
    for (const maxDepth of [1, 3, 5, 6]) {
      const [onVm, onWasm] = ENGINES.map((engine) =>
        Array.from({ length: 30 }, (_, seed) => {
          try {
            return program.sampler({ seed, engine, limits: { maxDepth } }).next();
          } catch (error) {
            return error.code;
          }
        }),
      );
      assert.equal(onWasm, onVm);
      assert.is(onVm.includes("DEPTH_LIMIT"), finish.depth !== maxDepth);
    }
  }
});

test("check sees the finished grammar, and reports an endless rule once", () => {
  assert.equal(found(SUMS), ["EXPLOSIVE_RECURSION 3"]);
  assert.equal(found(SUMS, { finish: { depth: 5000 } }), ["EXPLOSIVE_RECURSION 3"]);
  for (const finish of [{ depth: 5 }, { depth: 200 }, { calls: 9 }]) {
    assert.equal(found(SUMS, { finish }), []);
    assert.equal(found(`${SUMS}  #never\nnever\n  x#never#sum\n`, { finish }), ["NEVER_ENDS 9"]);
  }
});

test("odds --by refuses a generator whose options finishing changes, and answers for another", () => {
  const source = "main\n  #s\ns\n  #d#s\n  b\nd\n  ^3 1\n  2\n";
  for (const finish of [{ depth: 3 }, { calls: 3 }]) {
    const program = programOf(source, { finish });
    assert.is(thrownBy(() => odds(program, { by: "s" })).code, "UNSUPPORTED");
    assert.equal(
      odds(program, { by: "d" }).rows.map(({ p }) => p),
      [0.75, 0.25],
    );
  }
});

test("a grammar that finishing cannot change is built as without it", () => {
  const source = "main\n  #a #a\na\n  x\n  y#b\nb\n  1\n  2\n";
  assert.equal(compile(source, { finish: { depth: 1, calls: 1 } }).bytecode, compile(source).bytecode);
});

test("a long cycle is finished without a deep stack", () => {
  const rules = Array.from({ length: 5000 }, (_, i) => `r${i}\n  a#r${(i + 1) % 5000}\n  ${i ? `b#r${i - 1}` : "."}\n`);
  const sampler = programOf(rules.join(""), { finish: { depth: 0 }, optimize: false }).sampler({ seed: 1 });
  assert.is(sampler.next("r900"), `${"b".repeat(900)}.`);
});

test("a figure that is no whole number is refused", () => {
  for (const finish of [{ depth: -1 }, { calls: 1.5 }, { depth: "3" }, { dept: 3 }, 12, null])
    assert.match(thrownBy(() => compile(SUMS, { finish })).message, "finish must be { depth, calls }");
});

test.run();

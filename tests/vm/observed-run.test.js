// Traces and analyses know an instruction only by its entry in the opcode table, so the entries have to be true.
import { readFileSync } from "node:fs";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { Guided } from "../../analysis/guided.js";
import { Subject } from "../../analysis/subject.js";
import { BY_CODE, eachOperand, may, operandOf } from "../../bytecode/opcodes.js";
import { countWays, listWays, load, odds } from "../../index.js";
import { ObservedRun, watchList } from "../../vm/engine/observed-run.js";
import { seedSample } from "../../vm/replay/history.js";
import { programOf, rule } from "../analysis/grammars.js";
import { forAllPrograms } from "../properties/check.js";

const test = suite("observed runs");

/** Runs some samples of a unit, and gives the names of the instructions whose entries it could check. */
function checkEntries(subject, unit) {
  const machine = subject.newMachine(unit);
  const seen = new Set();
  let current;
  let out;
  const expect = (effect) => {
    const isRandom = unit.builtins[operandOf(current, "builtin")]?.random;
    assert.ok(may(current.opcode, effect) || (effect === "draw" && isRandom), `${current.opcode.name} may ${effect}`);
  };
  let successors;
  const observer = {
    before(instruction) {
      if (successors) assert.ok(successors.includes(instruction.pc), `what follows ${current.opcode.name}`);
      [current, out, successors] = [instruction, machine.out, undefined];
      seen.add(instruction.opcode.name);
    },
    after({ opcode, next }) {
      if (machine.out > out) expect("print");
      if (opcode.flow === "call" || opcode.flow === "return") return;
      successors = opcode.flow === "jump" ? [] : [next];
      eachOperand(current, (kind, pc) => (kind === "target" || kind === "head") && successors.push(pc));
    },
    caught: () => expect("fail"),
  };
  machine.recorder = { decided: () => expect("draw"), picked: () => expect("draw") };
  const watched = watchList(unit, () => true);
  const run = new ObservedRun(machine, watched, observer);
  for (let index = 0; index < 10; index++) {
    successors = undefined;
    seedSample(machine, "1", index);
    const fault = run.sample(subject.entry);
    if (fault && !fault.isLimit) expect("fail");
  }
  return seen;
}

test("no instruction prints, draws, fails or jumps unless its entry says that it may", () => {
  const seen = new Set();
  forAllPrograms({ runs: 60 }, (random) => {
    const program = load(random.bytecode({ optimize: true }));
    const subject = new Subject(program, { ...random.options, limits: { maxSteps: 2000, maxOutput: 10_000 } });
    for (const unit of [subject.unit, subject.runner.image.fast])
      for (const name of checkEntries(subject, unit)) seen.add(name);
  });
  assert.ok(seen.size > 40, `only ${seen.size} instructions were run`);
});

test("counts, lists, odds and traces stay right for instructions whose entries say nothing", () => {
  const main = "#{n = randint(1, 3)}#{s = #pet}#[s + s] #[n * 2 > 3 ? 1 / (n - 2) else 0 : n] #*[n]{#pet}";
  const source = `$n = 0\n$s = ""\n${rule("pet", "cat", "^3 dog")}${rule("main", main)}`;
  const answers = () => {
    const program = programOf(source);
    const options = { entry: "main" };
    const { text } = program.sampler({ seed: 1 }).trace("main");
    return [countWays(program, options), [...listWays(program, options)].sort(), odds(program, options), text];
  };
  const expected = answers();
  const entries = BY_CODE.map((entry) => ({ ...entry }));
  for (const entry of BY_CODE)
    if (!entry.flow && !entry.opens && !entry.closes) Object.assign(entry, { may: undefined, copies: undefined });
  try {
    assert.equal(answers(), expected);
  } finally {
    for (const entry of entries) Object.assign(BY_CODE[entry.code], entry);
  }
  assert.is(expected[0], 2n * (2n + 4n + 8n));
});

test("the work of a way, which decides the texts of --unique, is what format 1 counted", () => {
  const workOf = (file) => {
    const program = load(readFileSync(new URL(`../fixtures/format-1/${file}.glbc`, import.meta.url)));
    const guided = new Guided(new Subject(program, {}));
    const choose = (_, weights) => (weights ? weights.findLastIndex((weight) => weight > 0) : 0);
    guided.run({ choose, below: () => 0, fraction: () => 0 });
    return guided.work;
  };
  assert.equal(["opcodes", "opcodes-stripped", "tracery"].map(workOf), [704, 645, 141]);
});

test("a count follows a caught fault even when a sample has too few steps to catch it", () => {
  const program = programOf(rule("main", "#[(1 / randint(0, 1) else 5) > 2 ? randint(1, 3) : 0]"));
  assert.is(countWays(program, { entry: "main", limits: { maxSteps: 3 } }), 4n);
});

test.run();

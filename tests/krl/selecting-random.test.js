import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { SCALE } from "../fuzzing.js";
import { selector } from "../reference/selecting.js";
import { ENGINES } from "../vm/engines.js";
import { expressions, namesOf, sourceOf, stories } from "./random-selections.js";
import { programOf, reloaded, rulesetOf } from "./selecting.js";

test("random expressions match as the reference does, through saves, on both engines, optimised or not", () => {
  const cases = fc.record({
    expression: expressions,
    seconds: fc.constantFrom(undefined, undefined, 1, 4),
    story: stories,
    saves: fc.array(fc.nat(39), { minLength: 4 }),
  });
  let matches = 0;
  const all = fc.sample(cases, { seed: 17, numRuns: 60 * SCALE });
  for (const { expression, seconds, story, saves } of all) {
    const names = namesOf(expression);
    const source = rulesetOf(`${sourceOf(expression)}${seconds ? ` within ${seconds} seconds` : ""}`, names);
    const select = selector(expression, seconds && seconds * 1000);
    let time = 0;
    const events = story.map(({ type, x, pause }) => {
      time += pause;
      const bound = select(type, x, time);
      const options = Object.fromEntries(names.map((name) => [name, bound?.[name] ?? null]));
      return { type, x, time, expected: bound ? [{ name: "r", options }] : [] };
    });
    matches += events.filter(({ expected }) => expected.length > 0).length;
    for (const optimize of [true, false]) {
      const program = programOf(source, { optimize });
      for (const engine of ENGINES) {
        let sampler = program.sampler({ seed: 1, engine });
        for (const [i, { type, x, time, expected }] of events.entries()) {
          if (saves.includes(i)) sampler = reloaded(program, sampler, { engine });
          const told = events.slice(0, i + 1).map((each) => `${each.type}=${each.x}@${each.time}`);
          assert.equal(sampler.signal("d", type, { x }, { time }), expected, `${source}\n${told.join(" ")}`);
        }
      }
    }
  }
  assert.ok(matches > 2 * all.length, "the stories are too poor to test anything");
});

test.run();

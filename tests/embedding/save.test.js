import { deepStrictEqual, ok, strictEqual, throws } from "node:assert";
import fc from "fast-check";
import { test } from "uvu";
import { RunError } from "../../index.ts";
import { programOf } from "./programs.js";

const TOWN = `#domain Mood 1=calm 2=cross
extern $hp : num = 10
$visits : once = 0
$mood : once Mood = 2
$bag : once = [{"__proto__": 1}]
$voice : once = shout
main
  #{visits++; bag.append(visits)}#[visits > 99 ? #hush : ""]$hp $visits $mood $bag $voice #rumour #day #coin
hush
  #{voice = "..."}
shout
  Oi
rumour
  #pick deck once
  wolves
  ^3 gold
  plague
  war
  war
day
  #pick cycle once
  Mon
  Tue
  Wed
coin
  #pick fresh once
  heads
  tails
  edge
`;
const town = programOf(TOWN);

function playedFor(count) {
  const sampler = town.sampler({ seed: "save", inputs: { hp: 3 } });
  sampler.take(count);
  return sampler;
}

test("a save with no state is only a position", () => {
  const sampler = programOf("main\n  #[random()]").sampler({ seed: 42 });
  for (let i = 0; i < 5; i++) sampler.next();
  const saved = sampler.save();
  deepStrictEqual(saved, { version: 1, seed: "42", index: 5 });
  const later = [sampler.next(), sampler.next()];
  sampler.restore(saved);
  deepStrictEqual([sampler.next(), sampler.next()], later);
});

test("a restored sampler goes on exactly, from any point in its decks", () => {
  for (let count = 0; count < 12; count++) {
    const sampler = playedFor(count);
    const restored = playedFor(7);
    deepStrictEqual(restored.restore(JSON.parse(JSON.stringify(sampler.save()))), []);
    deepStrictEqual(restored.take(15), sampler.take(15));
  }
});

test("a save goes into a changed program by name", () => {
  const saved = { version: 1, seed: "s", index: 2, inputs: { hp: 3 }, variables: { visits: 2 } };
  const decks = { rumour: ["gold", "plague", "war"], day: ["Tue"], coin: ["edge"] };
  const source =
    '$fresh : once = 7\n$visits : once = 0\nmain\n  $fresh $visits #day #*2rumour|join("+")\n' +
    "day\n  #pick cycle once\n  Sun\n  Mon\n  Tue\n  Wed\nrumour\n  #pick deck once\n  war\n  ice\n  gold\n  wolves";
  const sampler = programOf(source).sampler();
  deepStrictEqual(sampler.restore({ ...saved, decks }), [
    { kind: "input", name: "hp" },
    { kind: "option", name: "rumour", option: "plague" },
    { kind: "deck", name: "coin" },
  ]);
  ok(/^7 2 Wed (ice\+wolves|wolves\+ice)$/.test(sampler.next()));
});

test("a value whose type, domain or generator is gone is dropped, and its variable is set up again", () => {
  const changed = TOWN.replaceAll("Mood", "Temper").replaceAll("shout", "yell").replace("once = 0", "once list = []");
  const sampler = programOf(changed.replace("visits++; ", "").replace("visits > 99", "hp > 99")).sampler();
  const dropped = sampler.restore(playedFor(1).save());
  deepStrictEqual(dropped.map(({ name }) => name).sort(), ["mood", "visits", "voice"]);
  ok(/^3 {2}cross .* Oi /.test(sampler.next()));
});

test("a damaged save is refused, and changes nothing", () => {
  const good = playedFor(2).save();
  const looped = { ...good };
  looped.inputs = looped;
  const changes = [{ version: "1" }, { seed: 1 }, { index: -1 }, { index: 0.5 }, { inputs: [] }, { variables: null }];
  const parts = [{ variables: { visits: { map: 3 } } }, { decks: { rumour: "gold" } }, { decks: { gone: [1] } }];
  const sampler = playedFor(3);
  for (const saved of [
    null,
    undefined,
    "{}",
    [],
    looped,
    ...[...changes, ...parts].map((part) => ({ ...good, ...part })),
  ])
    throws(() => sampler.restore(saved), { code: "DAMAGED_SAVE" });
  throws(() => sampler.restore({ ...good, version: 2 }), { code: "UNKNOWN_VERSION", message: /version 2.* reads 1/ });
  deepStrictEqual(sampler.take(9), playedFor(3).take(9));
});

test("a save that is still JSON text is refused with the way to read it", () => {
  const sampler = playedFor(3);
  const text = JSON.stringify(sampler.save());
  throws(() => sampler.restore(text), { code: "DAMAGED_SAVE", message: /takes the object/ });
});

/** Puts `part` in place of the `place`-th value within `root`. */
function damaged(root, place, part) {
  let count = 0;
  JSON.stringify(root, (_, value) => (++count ? value : undefined));
  let left = place % count;
  return JSON.parse(JSON.stringify(root, (_, value) => (left-- === 0 ? part : value)));
}

const anyPart = fc.oneof(
  fc.jsonValue({ maxDepth: 2 }),
  fc.constantFrom({ reference: "shout" }, { domain: "Mood", of: 9 }, { number: "NaN" }, ["war", "war"], 2 ** 53 - 1, 1),
);

function unlessRefused(work) {
  try {
    work();
    return true;
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    return false;
  }
}

test("any damage to a save is either refused cleanly or gives a working sampler", () => {
  const good = playedFor(3).save();
  const holds = (place, part) => {
    const sampler = playedFor(1);
    const before = sampler.save();
    if (!unlessRefused(() => sampler.restore(damaged(good, place, part))))
      return deepStrictEqual(sampler.save(), before);
    strictEqual(town.sampler().restore(sampler.save()).length, 0);
    unlessRefused(() => sampler.take(6));
  };
  fc.assert(fc.property(fc.nat(), anyPart, holds), { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 500) });
});

test("any damage to a trace gives a re-roll or a RunError", () => {
  const sampler = playedFor(1);
  const trace = sampler.trace();
  const holds = (place, part) => {
    unlessRefused(() => sampler.reroll({ ...trace, source: damaged(trace.source, place, part) }, 2));
  };
  fc.assert(fc.property(fc.nat(), anyPart, holds), { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 300) });
});

test.run();

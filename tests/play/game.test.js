import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compileFile } from "../../node/files/compile-file.ts";
import { load } from "../../vm/index.ts";

const test = suite("the rules of the example game");

const program = load(compileFile(new URL("../../examples/game/ferry.gl", import.meta.url), { strict: true }).bytecode);

/** The bits of the seed make the choices, where the purse allows. */
function playGame(seed) {
  const sampler = program.sampler({ seed });
  const nights = [];
  while (!sampler.get("fate")) {
    const dusk = sampler.next("dusk");
    const [oil, silver, choices] = ["oil", "silver", "choices"].map((name) => sampler.get(name));
    sampler.set("choice", choices[0].price > silver ? 1 : ((seed * 37) >> nights.length) & 1);
    nights.push({ dusk, oil, silver, offer: choices[0].label, dawn: sampler.next("dawn") });
  }
  return { nights, fate: sampler.get("fate") };
}

const games = Array.from({ length: 200 }, (_, seed) => playGame(seed));

test("a game ends within ten nights, in any of three ways, and nobody calls twice", () => {
  assert.equal([...new Set(games.map(({ fate }) => fate))].sort(), ["lost", "sunk", "won"]);
  for (const { nights, fate } of games) {
    assert.ok(fate === "sunk" ? nights.length <= 10 : nights.length === 10);
    assert.is(new Set(nights.map(({ offer }) => offer)).size, nights.length);
  }
});

test("the lines are whole, and speak of a dry lamp only when it is dry", () => {
  const nights = games.flatMap((game) => game.nights);
  for (const { dusk, dawn, silver } of nights) {
    for (const text of [dusk, dawn]) assert.not.match(text, /^$|[#$|^{}]|None| {2}| [.,]|\.[A-Z]|^\s|\s$/);
    assert.ok(silver >= 0);
  }
  assert.equal([...new Set(nights.filter(({ dusk }) => dusk.includes("lamp is dry")).map(({ oil }) => oil))], [0]);
});

test.run();

import { deepStrictEqual, ok, strictEqual, throws } from "node:assert";
import { test } from "uvu";
import { programOf } from "./programs.js";

const GAME = `extern $hp : num = 10
$visits : once num = 0
$roll = randint(1, 1000000)
main
  #{visits++; hp--}$visits $hp $roll #hero
hero
  #prop
    $title : str = "Sir"
  $title
`;

test("get gives what the last sample left, or what was set since", () => {
  const sampler = programOf(GAME).sampler({ inputs: { hp: 5 } });
  const read = () => ["hp", "$visits", "hero.title"].map((name) => sampler.get(name));
  deepStrictEqual(read(), [5, undefined, undefined]);
  sampler.take(3);
  deepStrictEqual(read(), [4, 3, "Sir"]);
  sampler.set("hp", "20");
  sampler.set("visits", 40);
  deepStrictEqual(read(), [20, 40, "Sir"]);
  ok(sampler.next().startsWith("41 19 "));
  deepStrictEqual(read(), [19, 41, "Sir"]);
});

test("get follows samples that were made ahead of time", () => {
  const sampler = programOf("$n = randint(1, 1000000)\nmain\n  $n").sampler();
  for (let i = 0; i < 600; i++) strictEqual(sampler.next(), `${sampler.get("n")}`);
});

test("a once variable that held a generator takes a value", () => {
  const sampler = programOf("$who : once = name\nmain\n  $who#{who = who}\nname\n  Ann").sampler();
  sampler.set("who", "Bo");
  strictEqual(sampler.next(), "Bo");
});

test("wrong names and values are refused, and change nothing", () => {
  const program = programOf(GAME);
  const sampler = program.sampler({ seed: 1 });
  throws(() => sampler.set("roll", 1), { code: "UNKNOWN_INPUT" });
  throws(() => program.sampler({ inputs: { visits: 1 } }), { code: "UNKNOWN_INPUT" });
  for (const value of ["many", () => 1, new Map()])
    throws(() => sampler.set("visits", value), { code: "TYPE_MISMATCH" });
  for (const name of ["nope", "", "__proto__"]) throws(() => sampler.get(name), { code: "UNKNOWN_VARIABLE" });
  strictEqual(sampler.next(), program.sampler({ seed: 1 }).next());
});

const asking = programOf('$turn : once = 0\n#import "ext:game" as game\nmain\n  #{turn++}#[game.ask()]');
const fail = (thrown) => () => {
  throw thrown;
};
const looped = [];
looped.push(looped);
const { proxy: revoked, revoke } = Proxy.revocable({}, {});
revoke();
const endless = () => endless();

const MISDEEDS = {
  "throws an Error": [fail(new Error("no")), "HOST_ERROR"],
  "throws null": [fail(null), "HOST_ERROR"],
  "throws what cannot be looked at": [fail(revoked), "HOST_ERROR"],
  "throws an Error with no readable message": [fail(Object.assign(new Error(), { message: Symbol() })), "HOST_ERROR"],
  "overflows the stack": [endless, "HOST_ERROR"],
  "returns a promise": [async () => 1, "TYPE_MISMATCH"],
  "returns a function": [() => endless, "TYPE_MISMATCH"],
  "returns a list that holds itself": [() => looped, "TYPE_MISMATCH"],
  "returns what cannot be looked at": [() => revoked, "HOST_ERROR"],
};

for (const [misdeed, [ask, code]] of Object.entries(MISDEEDS)) {
  test(`a host function that ${misdeed} fails one sample`, () => {
    const game = { ask };
    const sampler = asking.sampler({ modules: { game } });
    throws(
      () => sampler.next(),
      (error) => error.code === code && error.message.startsWith("test.gl:4:") && error.message.includes("game.ask"),
    );
    game.ask = () => "fine";
    deepStrictEqual([sampler.next(), sampler.index], ["fine", 2]);
  });
}

test("a host function cannot use its own sampler", () => {
  const game = { ask: () => "" };
  const sampler = asking.sampler({ modules: { game } });
  const [trace, saved] = [sampler.trace(), sampler.save()];
  const calls = {
    next: [],
    take: [1],
    trace: [],
    reroll: [trace, 1],
    set: ["turn", 9],
    get: ["turn"],
    save: [],
    restore: [saved],
  };
  for (const [method, args] of Object.entries(calls)) {
    game.ask = () => sampler[method](...args);
    throws(
      () => sampler.next(),
      ({ cause }) => cause.code === "SAMPLER_BUSY",
    );
  }
  deepStrictEqual([sampler.index, sampler.get("turn")], [9, 9]);
});

test("a host function can use another sampler of the same program", () => {
  const inner = asking.sampler({ modules: { game: { ask: () => "in" } } });
  const outer = asking.sampler({ modules: { game: { ask: () => `${inner.trace().text}${inner.get("turn")}` } } });
  const trace = outer.trace();
  deepStrictEqual([trace.text, outer.reroll(trace, 1).text, outer.next()], ["in1", "in2", "in3"]);
});

test("samplers that share a program keep apart", () => {
  const program = programOf(GAME);
  const samplers = () => Array.from({ length: 50 }, (_, seed) => program.sampler({ seed, inputs: { hp: seed } }));
  const inTurn = samplers();
  const rounds = [0, 1, 2].map(() => inTurn.map((sampler) => sampler.next()));
  for (const [i, sampler] of samplers().entries())
    deepStrictEqual(
      sampler.take(3),
      rounds.map((round) => round[i]),
    );
});

test("a program reaches no prototype", () => {
  const source =
    '#import "ext:game" as game\nextern $m\nmain\n  $m["constructor"] $m["__proto__"] #[game.toString() else "no"]';
  const inputs = { m: JSON.parse('{"__proto__": "own"}') };
  const sampler = programOf(source).sampler({ inputs, modules: { game: {} } });
  strictEqual(sampler.next(), "None own no");
  deepStrictEqual(sampler.get("m"), inputs.m);
});

test.run();

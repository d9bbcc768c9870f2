import { test } from "uvu";
import * as assert from "uvu/assert";
import { ENGINES, range, thrownBy } from "../vm/engines.js";
import { build, programOf, reloaded, rulesetOf } from "./selecting.js";

/**
 * Events are of the domain `d`. `a=7@50` has the type `a`, the attribute `x` and a time, and `!` after it says that it
 * matches. `found` has the names that each match binds.
 */
function check(select, story, found, globals) {
  const program = programOf(rulesetOf(select, Object.keys(found?.[0] ?? {}), globals));
  for (const engine of ENGINES) {
    let sampler = program.sampler({ seed: 1, engine });
    const matches = [];
    const told = story.split(" ").map((word) => {
      const [event, type, x, time] = /^(\w+)(?:=([^@!]*))?(?:@(\d+))?/.exec(word);
      const directives = sampler.signal("d", type, x === undefined ? {} : { x }, time ? { time: Number(time) } : {});
      matches.push(...directives.map(({ options }) => options));
      if (engine === "vm") sampler = reloaded(program, sampler, { engine });
      return event + "!".repeat(directives.length);
    });
    assert.is(told.join(" "), story, select);
    if (found) assert.equal(matches, found);
  }
}

test("a pattern is unanchored, and a missing attribute is empty", () => {
  check("d a x re#ob#", "a=bobby! a=BOB a b=bob");
  check("d a x re#ob#i", "a=BOB!");
  check("d a x re#^$#", "a! a=! a=q");
  check("d a x re#a# x re#b#", "a=a a=b a=ba!");
  const sampler = programOf(rulesetOf("d a x re#(.*)# setting(v)", ["v"])).sampler();
  const seen = [0, null, false, 1.5, "苹果"].map((x) => sampler.signal("d", "a", { x })[0].options.v);
  assert.equal(seen, ["0", "null", "false", "1.5", "苹果"]);
});

test("setting binds the captures in order, and then where is tested", () => {
  check("d a x re#(.)(z)?# x re#(.)$# setting(p, q, r)", "a=12!", [{ p: "1", q: null, r: "2" }]);
  check("d a x re#(.*)# setting(p) where p == wanted", "a=no a=yes!", [{ p: "yes" }], 'p = "no" wanted = "yes"');
  check('d a x re#(.*)# where p == "1" setting(p)', "a=2 a=1!");
});

test("or", () => {
  check("d a or d b", "a! b! c a!");
  check("or(d a, d b, d c)", "c! b! e");
  check("d a x re#(.)# setting(p) or d b x re#(.)# setting(q)", "a=1! b=2!", [
    { p: "1", q: null },
    { p: null, q: "2" },
  ]);
});

test("and", () => {
  check("d a and d b", "a a b! b a! b");
  check("d a and d a", "a a! a a!");
  check("and(d a, d b, d c)", "a c a b! c b a!");
  check("d a and d b and d c", "a c b!");
  check("(d a and d b) and d c", "a c b c!");
  check("(d a before d b) and (d c before d e)", "a c b e c e!");
});

test("an event that fits several operands stands for whichever is left over", () => {
  check("d a and d a x re#1#", "a=1 a=2! a=2 a=2 a=1!");
  check("and(d a x re#[12]#, d a x re#[23]#, d a x re#[34]#)", "a=2 a=3 a=1! a=2 a=1 a=1 a=2 a=3!");
  check("d a and (d a before d b)", "a b a! a a b!");
});

test("before and after", () => {
  check("d a before d b", "b a a b! b");
  check("d a after d b", "a b b a! a");
  check("before(d a, d b, d c)", "a c b a c!");
  check("after(d a, d b, d c)", "a b c b a!");
  check("d a before d b x re#1#", "a b=2 b=1!");
});

test("then", () => {
  check("d a then d b", "a b! a unseen b! a a b a b!");
  check("d a then d b x re#1#", "a b=2 b=1 a b=1!");
  check("then(d a, d b, d c)", "a b b c a b c!");
  check("d a then (d b or d c)", "a c! a b! a a c");
  check("d c before (d a then d b)", "c a c b a b!");
});

test("between and not between", () => {
  check("d a between(d b, d c)", "a b c a b c! b c");
  check("d a not between(d b, d c)", "c b c! b a c b b c!");
  check("d a x re#1# not between(d b, d c)", "b a=2 c! b a=1 c");
  check("(d a or (d a before d e)) not between(d b, d c)", "b a b c!");
});

test("any", () => {
  check("any 2 (d a, d b, d c)", "a a c! b b b a!");
  check("any 1 (d a, d b)", "a! b!");
  check("any 2 (d a, d b)", "b b a!");
});

test("count and repeat", () => {
  check("count 3 (d a x re#1#)", "a=1 a=1 a=2 a=1! a=1 a=1 a=1!");
  check("count 1 (d a)", "a! a!");
  check("repeat 3 (d a x re#1#)", "a=1 a=1 a=2 a=1 a=1 a=1! a=1! a=2 a=1");
  check("repeat 1 (d a x re#1#)", "a=1! a=1! a=2 a=1!");
  check("repeat 2 (d a) or d b", "a b a! a! b! a a!");
  check("d b before repeat 2 (d a)", "a b a a! a! b a a!");
  check("repeat 2 (d a) then d b", "a a a b! b");
});

test("aggregators bind over the last N", () => {
  const over = (op, ...values) =>
    check(
      `repeat 2 (d a x re#(.*)#) ${op}(m)`,
      "a=9 a=10! a=-2.5! a=none!",
      values.map((m) => ({ m })),
    );
  over("max", 10, 10, 0);
  over("min", 9, -2.5, -2.5);
  over("sum", 19, 7.5, -2.5);
  over("avg", 9.5, 3.75, -1.25);
  over("push", ["9", "10"], ["10", "-2.5"], ["-2.5", "none"]);
  check("count 2 (d a x re#(.)(.)?#) push(p, q, r)", "a=12 a=3!", [{ p: ["1", "3"], q: ["2", null], r: [null, null] }]);
  check("count 2 (d a x re#(.)#) sum(m)", "a=1 a=2! a=3 a=4!", [{ m: 3 }, { m: 7 }]);
  check("count 1 (d a x re#(.)#) sum(m)", "a=1! a=2!", [{ m: 1 }, { m: 2 }]);
  check("repeat 2 (d a x re#(.)#) sum(m) before d b where m > 4", "a=1 a=2 b a=3 b!", [{ m: 5 }]);
});

test("within counts from the attempt's first event", () => {
  check("d a before d b within 1 second", "a@0 b@1000! a@5000 a@5900 b@6001 a@9000 b@9001!");
  check("count 2 (d a) within span minutes", "a@0 a@30001 a@60001!", undefined, "span = 0.5");
  check("repeat 2 (d a) within 1 second", "a@0 a@600! a@1000! a@1200 a@1300!");
  check("d a x re#(.)# setting(p) and (d b or d c) within 0 seconds", "a=1@0 b@1 a=2!", [{ p: "2" }]);
  const day = 86_400_000;
  const units = { hour: day / 24, days: day, week: 7 * day, months: 30 * day, year: 365 * day };
  for (const [unit, time] of Object.entries(units))
    check(`count 2 (d a) within 1 ${unit}`, `a@0 a@${time}! a a@${2 * time + 1}`);
});

test("a later where sees what earlier events bound", () => {
  const [first, second] = ["d a x re#(.)# setting(p)", 'd b where event:attr("x") == p'];
  for (const select of [`${first} before ${second}`, `${second} after ${first}`, `${second} and ${first}`])
    check(select, "a=1 a=2 b=2 b=1! a=3 b=3!", [{ p: "1" }, { p: "3" }]);
  check(`${second} before ${first}`, "b=g a=1!", [{ p: "1" }], 'p = "g"');
  check(`d c before ${first} where p == "1" before d b`, "c a=2 a=1 a=3 b!", [{ p: "1" }]);
});

test("where is tested once, and only when a branch waits for its event", () => {
  const source = `ruleset t { meta { use module "ext:game" alias game }
    rule r { select when d a before repeat 2 (d b where game:asks()) send_directive("r") } }`;
  let asked = 0;
  const sampler = programOf(source).sampler({ modules: { game: { asks: () => ++asked !== 2 } } });
  assert.equal(
    [..."babbbb"].map((type) => sampler.signal("d", type).length),
    [0, 0, 0, 0, 0, 1],
  );
  assert.is(asked, 4);
});

test("a rule has one attempt, in which an event advances each branch that can take it", () => {
  check("(d a and d b) or d c", "c! a c b!");
  check("(d a before d b) or (d a before d c)", "a c! a b!");
  check("before(d a, d b, d c) or before(d a, d e, d f)", "a b e f c!");
  check("(d a then d b) or before(d a, d c, d e)", "a c a e!");
  check("(d a before d b) or d a", "a! b a!");
  check("d a not between(d b, d a)", "a b a!");
  check("d a or d b and d c before d e", "a! c e b! b a c e!");
});

const progressOf = (sampler) => sampler.save().rules.progress;

test("only an attempt that is under way is saved", () => {
  for (const select of ["d a", "d a x re#()# setting(p) or d b", "count 2 (d a)", "d a then d b"]) {
    const sampler = programOf(rulesetOf(select)).sampler();
    sampler.signal("d", "a");
    assert.is("r" in progressOf(sampler), /count|then/.test(select));
    sampler.signal("d", "a");
    assert.equal(progressOf(sampler), {});
  }
});

test("a damaged attempt starts again", () => {
  const program = programOf(rulesetOf("count 3 (d a x re#(.)#) push(p) within 1 day", ["p"]));
  const sampler = program.sampler();
  for (const x of "12") sampler.signal("d", "a", { x }, { time: 5 });
  const damage = (value) => [
    ...[null, 0, 1, "9", true, [], { map: [] }].filter((other) => other !== value),
    ...(Array.isArray(value)
      ? [value.slice(1), [...value, null], ...value.flatMap((item, i) => damage(item).map((bad) => value.with(i, bad)))]
      : []),
  ];
  for (const attempt of damage(progressOf(sampler).r.attempt)) {
    const [saved, fresh] = [sampler.save(), program.sampler()];
    saved.rules.progress.r.attempt = attempt;
    fresh.restore(saved);
    const directives = [..."345"].flatMap((x) => fresh.signal("d", "a", { x }));
    assert.equal(directives, [{ name: "r", options: { p: ["3", "4", "5"] } }], JSON.stringify(attempt));
  }
});

test("code grows with an expression's size", () => {
  const sizeOf = (select) => build(rulesetOf(select)).bytecode.length;
  const all = (count) => `and(${range(count, (i) => `d e${i}`)})`;
  assert.ok(sizeOf(all(40)) < 2.2 * sizeOf(all(20)));
  assert.ok(sizeOf("count 1000000 (d a)") < sizeOf("count 3 (d a)") + 40);
  check(all(40), `${range(40, (i) => `e${(i * 7) % 40}`).join(" ")}!`);
  check("count 1000 (d a)", `${"a ".repeat(999)}a! a`);
});

test("operands that overlap cost no more than their square", () => {
  const atLeast = range(40, (i) => `d a where event:attr("x") >= ${i}`);
  check(`and(${atLeast})`, `${range(39, (i) => `a=${39 - i}`).join(" ")} a=-1 a=0!`);
  check(`any 20 (${atLeast})`, `${range(25, () => "a=18").join(" ")} a=19!`);
  check(`and(${range(40, () => "d a before d b")})`, `${range(40, () => "a b").join(" ")}!`);
  check(
    range(19).reduce((inner) => `(${inner}) and d a`, "d a"),
    `${"a ".repeat(19)}a!`,
  );
  check(`and(${range(16, (i) => `count ${i + 1} (d a)`)})`, `${"a ".repeat(135)}a!`);
});

test("a long chain is not nested", () => {
  const chain = (op) => range(220, (i) => `d e${i}`).join(` ${op} `);
  const story = range(220, (i) => `e${i}`);
  for (const op of ["and", "before", "then"]) check(chain(op), `${story.join(" ")}!`);
  check(chain("after"), `${story.toReversed().join(" ")}!`);
  check(chain("or"), "e0! e219!");
});

test("a mistake is reported with its place", () => {
  const deep = range(51).reduce((inner) => `d a and (${inner})`, "d a");
  for (const [select, place, message] of [
    ["any 5 (d a, d b, d c)", "5", "any 5 can never match, since it lists only 3"],
    ["any 0 (d a, d b)", "0", "any needs a number of at least 1"],
    ["count 0 (d a)", "0", "count needs a number of at least 1"],
    ["repeat 99999999999999999999 (d a)", "9", "repeat cannot wait for so many events"],
    ["d a setting(p)", "p)", 'setting has nothing for "p", since the event has no captures'],
    ["count 2 (d a) push(q)", "q", 'push has nothing for "q", since the event has no captures'],
    ["d a before d b within -1 seconds", "-1", "within needs a number that is not negative"],
    ['d a before d b within "soon" seconds', '"soon"', "within needs a number that is not negative"],
    [deep, deep, "these events nest more than 50 deep"],
  ]) {
    const source = rulesetOf(select);
    const [found, ...others] = thrownBy(() => build(source)).diagnostics;
    const column = source.indexOf(select) + select.indexOf(place) + 1;
    assert.equal([found.message, found.span.column, others], [message, column, []]);
  }
  const [early] = build(rulesetOf("d a where q before d b x re#(.)# setting(q)")).warnings;
  assert.match(early.message, 'nothing is named "q"');
  const { warnings } = build(rulesetOf("d a x re#(?:a)(b)\\(# setting(p, q)"));
  assert.equal(
    warnings.map(({ message }) => message),
    ['setting has nothing for "q", since the event has 1 capture'],
  );
});

test("a limit that is no number fails the event", () => {
  const sampler = programOf(rulesetOf("count 2 (d a) within ent:span seconds")).sampler();
  sampler.signal("d", "a");
  assert.match(thrownBy(() => sampler.signal("d", "a")).message, "expected a number that is not negative after within");
});

test.run();

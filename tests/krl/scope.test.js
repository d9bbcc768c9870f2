import { suite } from "uvu";
import * as assert from "uvu/assert";
import { thrownBy } from "../vm/engines.js";
import { functionOf, gives, refusalOf } from "./expressions.js";
import { inEveryMode, namesOf, ruleset } from "./samplers.js";

const test = suite("the scope of names");

const answers = (source, expected) =>
  inEveryMode(source, (sampler) => assert.equal(sampler.signal("a", "b").at(-1).options, expected));

test("a local function sees the declarations below it", () => {
  gives([
    ["f = function(n) { g(n) + step }; g = function(n) { n * 2 }; step = 1; f(4)", 9],
    ["f = function() { g() }; early = f(); g = function() { 3 }; early", 3],
    ["f = function(late) { late }; early = f(1); late = 2; [early, late]", [1, 2]],
    ["f = function(xs) { xs.length() }; length = f([7, 8]); length", 2],
    ["n = 1; f = function() { n }; n = 2; [f(), n]", [1, 2]],
  ]);
  answers(
    `global { mood = "calm" }
    rule r { select when a b pre { told = function() { mood }; mood = "angry" } send_directive("v", {"v": told()}) }`,
    { v: "angry" },
  );
});

test("local functions may call each other", () => {
  const pair = "ping = function(n) { n => pong(n - 1) | left }; pong = function(n) { n => ping(n - 1) | right };";
  gives([
    [`left = "L"; ${pair} right = "R"; [ping(4), ping(3), [0, 1].map(pong)]`, ["L", "R", ["R", "L"]]],
    ["a = function(n = b) { n(0) }; b = function(a) { a => c() | 5 }; c = function() { a() }; b(1)", 5],
  ]);
});

test("a function that is used before a name that it needs is refused", () => {
  const { code, message } = refusalOf("f = function() { late }; early = f(); late = 1; early");
  assert.equal([code, message], ["UNDEFINED_NAME", '"f" needs "late", but is used before that has a value']);
});

test("a function hides the operator of its name from itself too", () => {
  gives([["length = function(n) { n => (n - 1).length() + 10 | 0 }; length(2)", 20]]);
});

test("a written null and a missing event:attr take a parameter's default", () => {
  const calls = '[f(null), f(n = null), f(event:attr("no")), f(event:attrs{"no"}), f(0), g(null)]';
  gives([[`f = function(n = 2) { n }; g = function(n) { n }; ${calls}`, [2, 2, 2, null, 0, null]]]);
});

test("schedule sets the whole scheduled event, which finally sees", () => {
  const source = `rule r { select when a b foreach [true, false] setting(wanted) if wanted then noop()
      fired { schedule a event "c" at 5000 setting(plan) } finally { raise a event "told" attributes {"plan": plan} } }
    rule told { select when a told every { schedule:remove(event:attr("plan")); send_directive("v", event:attrs) } }
    rule late { select when a c send_directive("late") }`;
  inEveryMode(source, (sampler) => {
    const event = { domain: "a", name: "c", data: { attrs: {} } };
    const plans = sampler.signal("a", "b").map(({ options }) => options.plan);
    assert.equal(plans, [{ id: "1", type: "at", time: 5000, event }, null]);
    assert.equal(sampler.advance(6000), []);
  });
});

test("send_directive gives its directive to setting", () => {
  answers(`rule r { select when a b every { send_directive("x", {"n": 1}) setting(d); send_directive("v", d) } }`, {
    name: "x",
    options: { n: 1 },
  });
});

test("where does not see the name of the rule that ran before", () => {
  answers(
    `rule one { select when a b }
    rule two { select when a b where meta:ruleName.isnull() send_directive("v", {"v": meta:ruleName}) }`,
    { v: "two" },
  );
});

test("the type of a raised event is trimmed", () => {
  const source = `rule r { select when a b always { raise a event " c " } } rule s { select when a c send_directive("c") }`;
  assert.equal(namesOf(ruleset(source).sampler().signal("a", "b")), ["c"]);
});

test("errors call null by KRL's name", () => {
  for (const expression of ["x()", "x.reverse()", "x.map(uc)", "time:add(0, x)", "[1].as(x)", 'math:hash(x, "")'])
    assert.match(thrownBy(() => functionOf(expression)(null)).message, /\bnull\b/, expression);
});

test.run();

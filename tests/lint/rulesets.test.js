import { suite } from "uvu";
import * as assert from "uvu/assert";
import { findings } from "./checking.js";

const test = suite("check for rulesets");

const importer = () => ({ filename: "barks.gl", source: "hello($name)\n  Hi, $name\n" });
/** The first of `lines` is line 1. */
const check = (...lines) => findings(`ruleset r { ${lines.join("\n")}\n}`, { filename: "r.krl", importer });
const found = (...lines) => check(...lines).map(({ code, span }) => `${code} ${span.line}`);
const on = (type, rest, name = type) => `rule ${name} { select when a ${type} ${rest} }`;
const raising = (type, next, more = "") => on(type, `always { raise a event "${next}" ${more} }`);

test("generated code has no findings", () => {
  const found = check(
    'meta { use module "./barks.gl" alias barks shares down }',
    "global { down = function(n, unused = 1) { n < 1 => 0 | down(n - 1) } }",
    on("b", "foreach [1, 1] setting(x, i) sample { noop(); noop() } always { ent:x := barks:hello(ent:x) on final }"),
  );
  assert.equal(found, []);
});

test("an event that no rule selects", () => {
  const [raised, scheduled, dormant] = check(
    raising("b", "clam"),
    on("calm", 'always { schedule event "zoo:open" at 5; raise a event "off"; raise a event event:attrs{"x"} }'),
    "rule asleep is inactive { select when a off }",
  );
  assert.equal([raised.code, raised.hint], ["UNSELECTED_EVENT", 'did you mean "a:calm"?']);
  assert.is(scheduled.message, "no rule selects the event zoo:open");
  assert.match(dormant.hint, '"asleep" would');
  assert.equal(found(raising("b", "elsewhere"), "rule all { select where true }"), []);
  assert.equal(found(raising("b", "c", 'for "other"')), []);
});

test("an ent: variable that nothing sets, and a misspelt one that nothing reads", () => {
  const [unset] = check(on("b", "if ent:warnd then noop() fired { ent:warned := ent:warnd }"));
  assert.equal([unset.code, unset.hint], ["UNSET_VARIABLE", 'did you mean "warned"?']);
  assert.equal(found(on("b", "always { clear ent:gone }")), ["UNSET_VARIABLE 1"]);
  const count = on("b", "always { ent:count := ent:count; ent:forHost := 1; ent:count2 := 1 }");
  assert.equal(found(count), []);
  assert.equal(found(count, on("c", "always { ent:cuont := 0 }")), ["UNUSED_VARIABLE 2"]);
});

test("names that nothing uses", () => {
  const lines = ['meta { use module "./barks.gl" alias barks }', "global { f = function() { f() } _kept = 1 }"];
  assert.equal(found(...lines, on("b", "pre { x = 1; y = 2 } if y then noop()")), [
    "UNUSED_MODULE 1",
    "UNUSED_VARIABLE 2",
    "UNUSED_VARIABLE 3",
  ]);
});

test("what can never run", () => {
  assert.equal(found(on("b", "always { last }"), on("b", "noop()", "later")), ["UNREACHABLE 2"]);
  assert.equal(found(on("b", "if false then noop() fired { last }"), on("b", "noop()", "later")), []);
  assert.equal(found(on("b", "noop() fired { } else { last }")), ["UNREACHABLE 1"]);
  assert.equal(found(on("b", 'choose "x" { x => noop(); x => noop() }')), ["UNREACHABLE_ARM 1"]);
});

test("rules that always raise each other", () => {
  const [{ code, message }, ...others] = check(raising("start", "b"), raising("b", "c"), raising("c", "b"));
  assert.equal([code, others], ["NEVER_ENDS", []]);
  assert.match(message, "b → c → b");
  assert.equal(found(raising("b", "c"), raising("c", "b", 'if event:attrs{"again"}')), []);
  assert.equal(found(on("b", 'always { last if event:attrs{"stop"} }', "gate"), raising("b", "b")), []);
  assert.equal(found(raising("b", "c"), raising("d", "c"), on("c", "noop()")), []);
});

test("comments silence findings, and text that looks like one does not", () => {
  assert.equal(found("", "// genvm-ignore UNSELECTED_EVENT: a patch will take it", raising("b", "later")), []);
  assert.equal(found(on("b", 'always { raise a event "later" attributes {"x": <<// genvm-ignore>>} }')), [
    "UNSELECTED_EVENT 1",
  ]);
});

const hints = (...lines) => check(...lines).map(({ code, hint }) => `${code} ${hint}`);
const always = (statements) => on("b", `always { ${statements} }`);

test("a variable that is built on while it is null", () => {
  const cases = {
    "ent:n := ent:n + 1": "ent:n.defaultsTo(0)",
    "ent:n := 1 + ent:n + 2": "ent:n.defaultsTo(0)",
    'ent:n := ent:n + "!"': 'ent:n.defaultsTo("")',
    'ent:账 := {}; ent:账{"a"} := ent:账{"a"} + 1': 'ent:账{"a"}.defaultsTo(0)',
    "ent:n := ent:n.append(1)": "ent:n.defaultsTo([])",
  };
  for (const [source, mended] of Object.entries(cases))
    assert.equal(hints(always(source)), [`UNSET_VARIABLE write ${mended}`]);
  assert.equal(found(always("ent:n := ent:n.defaultsTo(0) + 1; ent:m := ent:m - 1")), []);
  assert.equal(found(always("ent:n := ent:n + 1"), on("start", "always { ent:n := 0 }")), []);
});

test("a capture that is taken for a number", () => {
  const using = (value, pattern = String.raw`(?:x)\((\w+)[(](-?\d+)`) =>
    on("b", `text re#${pattern}# setting(word, n) send_directive("s", {"v": ${value}})`);
  for (const value of ["n + 1", "2 * 3 + n", "n == 5", "5 != n"])
    assert.equal(hints(using(value)), ['TEXT_AS_NUMBER write n.as("Number")'], value);
  for (const value of [
    "word + 1",
    'n + " coins"',
    'n + word + "!"',
    "n - 1",
    "n > 5",
    'n == "5"',
    "[1].map(function(n) { n + 1 })",
  ])
    assert.equal(found(using(value)), [], value);
});

test("a function or an operator without its parentheses", () => {
  const using = (rest) => ["meta { shares f } global { f = function() { false } }", on("b", rest)];
  const cases = {
    "if f then noop()": "write f()",
    "where f > 2 noop()": "write f()",
    "send_directive(<<#{f}>>)": "write f()",
    'send_directive("s", {"at": time:now})': "write time:now()",
    "if [1].length then noop()": 'write .length(), or {"length"} if the key is meant',
  };
  for (const [rest, hint] of Object.entries(cases)) assert.equal(hints(...using(rest)), [`MISSING_CALL ${hint}`]);
  const sound = [
    "if f() || [1].map(f).length() || event:time then noop()",
    "foreach [1] setting(f) if f then noop()",
    'if {"length": 1}.length + event:attrs.keys then noop()',
  ];
  for (const rest of sound) assert.equal(found(...using(rest)), [], rest);
});

test("a value that a postlude drops", () => {
  for (const statement of ["ent:l.append(1)", "ent:l == 2", "n = 1", 'n = event:attr("n") if true'])
    assert.equal(found(always(`ent:l := []; ${statement}`)), ["LOST_VALUE 1"], statement);
  assert.equal(found("global { n = 0 }", always("n = n + 1")), ["LOST_VALUE 2"]);
  const head = 'meta { use module "ext:game" alias game shares f } global { f = function(x) { game:hit(x) } }';
  for (const statement of ["game:hit()", "f(1)", "[1].map(f)", '"a".klog()', "n = 1; ent:n := n", "_n = 1"])
    assert.equal(found(head, always(statement)), [], statement);
});

test("markup that stays text", () => {
  const saying = (text) => found(on("b", `send_directive(${text})`));
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is the slip under test
  for (const text of ['"Hi #{name}"', '"你好${名字}"', "<<Hi ${name}>>"])
    assert.equal(saying(text), ["MARKUP_AS_TEXT 1"]);
  for (const text of ["<<#{event:name}>>", "<<\\#{name}>>", '"#1 costs $2 {each}"']) assert.equal(saying(text), []);
});

test("a variable that and or or turns into an event", () => {
  const using = (test) => on("b", `where true ${test} always { ent:angry := ent:angry }`);
  assert.match(hints(using("and ent:angry")).join(), /^UNREACHABLE .*&&/);
  assert.equal(found(using("&& ent:angry")), []);
  assert.equal(found(using("and ent wakes")), []);
});

test.run();

import { suite } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../index.js";
import { thrownBy } from "../vm/engines.js";
import { inEveryMode, namesOf, ruleset } from "./samplers.js";

const test = suite("rules");

const gives = (source, attrs, expected, options) =>
  inEveryMode(source, (sampler) => assert.equal(sampler.signal("a", "b", attrs), expected), options);

const names = (source, attrs, expected) =>
  inEveryMode(source, (sampler) => assert.equal(namesOf(sampler.signal("a", "b", attrs)), expected));

const codesOf = (source, options) => thrownBy(() => ruleset(source, options)).diagnostics.map(({ code }) => code);

test("every active rule that an event selects runs, in source order", () => {
  const source = `
    rule first { select when a b send_directive("first") }
    rule other { select when a c send_directive("other") }
    rule all { select where event:domain == "a" send_directive("all") }
    rule off is inactive { select when a b send_directive("off") }
    rule second { select when a b send_directive("second", {"n": event:attrs{"n"}}) }`;
  gives(source, { n: 2 }, [
    { name: "first", options: {} },
    { name: "all", options: {} },
    { name: "second", options: { n: 2 } },
  ]);
});

test("rules stay in order across the functions that hold them", () => {
  const numbers = Array.from({ length: 200 }, (_, i) => i);
  const source = numbers.map((i) => `rule r${i} { select when a ${i % 3 ? "c" : "b"} send_directive("${i}") }`);
  names(source.join("\n"), {}, numbers.filter((i) => i % 3 === 0).map(String));
});

test("foreach repeats the rest of the rule, and on final holds in its last pass", () => {
  const source = `
    rule each {
      select when a b
      foreach {"x": [1, 2], "y": [3]} setting(list, key)
        foreach list setting(n, i)
      pre { label = <<#{key}#{i}=#{n}>> }
      send_directive(label)
      fired { raise a event "done" attributes {"at": label} on final }
    }
    rule done { select when a done send_directive("done " + event:attr("at")) }
    rule never { select when a b foreach [] setting(x) send_directive("never") }`;
  names(source, {}, ["x0=1", "x1=2", "y0=3", "done y0=3"]);
});

test("the if alone decides between fired and else, and finally follows either", () => {
  const source = `
    rule r {
      select when a b
      if event:attr("go") then choose event:attr("pick") { one => send_directive("1") two => send_directive("2") }
      fired { raise a event "yes" } else { raise a event "no" } finally { raise a event "end" }
    }
    rule heard { select where event:name != "b" send_directive(event:name) }`;
  names(source, { go: true, pick: "two" }, ["2", "yes", "end"]);
  names(source, { go: true, pick: "three" }, ["yes", "end"]);
  names(source, { go: 0, pick: "one" }, ["no", "end"]);
});

test("sample draws each action equally often, and alike in every mode", () => {
  const source = 'rule r { select when a b sample { send_directive("0") send_directive("1") send_directive("2") } }';
  const draws = (engine, seed) => {
    const sampler = ruleset(source).sampler({ seed, engine });
    return Array.from({ length: 3000 }, () => sampler.signal("a", "b")[0].name);
  };
  const drawn = draws("vm", 1);
  assert.equal(draws("wasm", 1), drawn);
  assert.not.equal(draws("vm", 2), drawn);
  for (const name of "012") assert.ok(Math.abs(drawn.filter((one) => one === name).length - 1000) < 130);
});

test("last ends the event for later rules, and raised events come first in, first out", () => {
  const source = `
    rule one { select when a b always { raise a event "x"; raise event "a:y"; last; raise a event "z" } }
    rule skipped { select when a b send_directive("skipped") }
    rule x { select when a x send_directive("x") always { raise a event "z" } }
    rule y { select when a y send_directive("y") }
    rule z { select when a z send_directive("z") }`;
  names(source, {}, ["x", "y", "z"]);
});

test("error raises system:error, and at the level error drops the rest", () => {
  const source = `
    rule r { select when a b always { raise a event "x"; error warn "hm"; error error "stop" if event:attr("stop"); raise a event "y" } }
    rule heard { select where event:name != "b" send_directive(event:name + (event:attr("data") || "")) }`;
  names(source, {}, ["x", "errorhm", "y"]);
  names(source, { stop: true }, ["errorstop"]);
});

test("ent: variables start as null, take paths, and are cleared", () => {
  const source = `
    meta { shares bag }
    global { bag = function() { ent:bag } }
    rule put { select when a put always { ent:bag{["fruit", event:attr("k")]} := 1 } }
    rule take { select when a take always { clear ent:bag{["fruit", "fig"]} } }
    rule drop { select when a drop always { clear ent:bag } }`;
  inEveryMode(source, (sampler) => {
    assert.is(sampler.query("bag"), null);
    for (const k of ["fig", "plum"]) sampler.signal("a", "put", { k });
    sampler.signal("a", "take");
    assert.equal(sampler.query("bag"), { fruit: { plum: 1 } });
    assert.equal(sampler.get("ent:bag"), { fruit: { plum: 1 } });
    sampler.signal("a", "drop");
    assert.equal(sampler.save().rules.entities, {});
  });
});

test("functions close over names, recurse, and take defaults and named arguments", () => {
  const source = `
    meta { shares total, three, adder, even }
    global {
      three = 1 + 2
      total = function(n, step = 1) { n > 0 => n + total(n - step, step) | 0 }
      adder = function(a) { add = function(b) { a + b }; a = 100; add(b = three) }
      even = function(n) { n == 0 || odd(n - 1) }
      odd = function(n) { n != 0 && even(n - 1) }
    }`;
  inEveryMode(source, (sampler) => {
    assert.is(sampler.query("total", { n: 4 }), 10);
    assert.is(sampler.query("total", [6, 2]), 12);
    assert.is(sampler.query("three"), 3);
    assert.is(sampler.query("adder", { a: 1 }), 4);
    assert.equal(
      [4, 5].map((n) => sampler.query("even", { n })),
      [true, false],
    );
    assert.is(thrownBy(() => sampler.query("odd")).code, "NO_ENTRY");
    assert.is(thrownBy(() => sampler.query("total", { n: 1e6 })).code, "DEPTH_LIMIT");
  });
});

test("a defaction runs its block, and gives its result to setting", () => {
  const source = `
    global { shout = defaction(text, times = 2) { if times > 1 then send_directive(text) return times * 10 } }
    rule r {
      select when a b
      every { shout("hey") setting(x); shout("ho", times = 1) setting(y); send_directive("got", {"x": x, "y": y}) }
    }`;
  gives(source, {}, [
    { name: "hey", options: {} },
    { name: "got", options: { x: 20, y: 10 } },
  ]);
});

test("a bare name in where is an attribute, as in older KRL", () => {
  const source = 'rule r { select when a b where size > 2 send_directive("big") }';
  names(source, { size: 3 }, ["big"]);
  names(source, { size: 1 }, []);
  assert.equal(codesOf(source, { strict: true }), ["UNDECLARED_VARIABLE"]);
});

test("foreach takes the characters of text", () =>
  names('rule r { select when a b foreach "a龙😀" setting(c) send_directive(c) }', {}, ["a", "龙", "😀"]));

test("attributes are only data", () => {
  const attrs = JSON.parse('{"__proto__": {"x": 1}, "text": "#{1 + 1} #name $x", "constructor": 2}');
  const source = 'rule r { select when a b send_directive(<<#{event:attr("text")}>>, event:attrs) }';
  inEveryMode(source, (sampler) => {
    const [{ name, options }] = sampler.signal("a", "b", attrs);
    assert.is(name, attrs.text);
    assert.is(JSON.stringify(options), JSON.stringify(attrs));
    assert.equal(sampler.signal("constructor", "__proto__"), []);
    assert.is(thrownBy(() => sampler.signal("a", "b", { run() {} })).code, "TYPE_MISMATCH");
  });
});

const FILES = {
  "./barks.gl": `extern $town : str = "Oslo"
warning($item, $mark = "!")
    #pick cycle once
    Drop that $item$mark
    No $item leaves $town$mark
number
    12
#table post
    name | rank
    gate | 3
`,
  "./rules.json": '{"functions": {"double": {"params": {"n": "int"}, "steps": [{"return": "n * 2"}]}}}',
};

test("rules call generators, tables, go-json and the host", () => {
  const source = `
    meta { use module "./barks.gl" alias barks  use module "./rules.json" alias rules  use module "ext:game" alias game }
    rule r {
      select when a b
      send_directive(barks:warning("fig", mark = "."), {"n": barks:number(), "post": barks:post, "two": rules:double(game:level(1))})
    }`;
  const modules = { game: { level: (n) => n + 3 } };
  const check = (sampler) => {
    assert.equal(sampler.signal("a", "b"), [
      { name: "Drop that fig.", options: { n: "12", post: { name: "gate", rank: 3 }, two: 8 } },
    ]);
    sampler.set("town", "Lima");
    assert.is(sampler.signal("a", "b")[0].name, "No fig leaves Lima.");
  };
  inEveryMode(source, check, { files: FILES, sampler: { modules } });
});

test("a wrong name or call is an error when compiling", () => {
  const using = (call) => `meta { use module "./barks.gl" alias barks } rule r { select when a b pre { x = ${call} } }`;
  const cases = {
    "barks:warnig()": "UNDEFINED_NAME",
    "barks:warning()": "ARGUMENT_COUNT",
    'barks:warning(mark = "?")': "ARGUMENT_COUNT",
    'barks:warning("a", itme = 1)': "UNDEFINED_NAME",
    "bark:warning(1)": "UNDEFINED_NAME",
    'http:get("x")': "UNSUPPORTED_FEATURE",
    'send_directive("x")': "TYPE_MISMATCH",
    "nope(1)": "FUNC_NOT_FOUND",
    nope: "UNDEFINED_NAME",
  };
  for (const [call, code] of Object.entries(cases)) assert.equal(codesOf(using(call), { files: FILES }), [code], call);
  assert.equal(codesOf("global { a = b  b = 1 }"), ["UNDEFINED_NAME"]);
  assert.equal(codesOf("rule r { select when a b } rule r { select when a c }"), ["DUPLICATE_NAME"]);
  assert.equal(codesOf("meta { use module io.picolabs.wrangler alias w }"), ["UNSUPPORTED_FEATURE"]);
});

test("a generator that stands as an action, and a ruleset that is read as GenLang, are warned of", () => {
  const warnings = (source, options) => compile(source, options).warnings.map(({ code }) => code);
  const importer = (path) => ({ filename: path, source: FILES[path] });
  const acting = (rest) =>
    `ruleset t { meta { use module "./barks.gl" alias barks } rule r { select when a b ${rest} } }`;
  const options = { format: "krl", importer };
  assert.equal(warnings(acting("barks:number()"), options), ["LOST_VALUE"]);
  assert.equal(warnings(acting("barks:number() setting(n) always { barks:number() }"), options), []);
  const source = "// A door\nruleset door { rule r { select when a b noop() } }";
  assert.equal(warnings(source), ["FOREIGN_MARKUP"]);
  assert.equal(warnings(source, { format: "genlang" }), []);
});

test("the host is told how ent: variables and times are given", () => {
  const sampler = ruleset("rule r { select when a b always { ent:gold := 1 } }").sampler();
  assert.match(thrownBy(() => sampler.get("ent:glod")).diagnostic.hint, '"ent:gold"');
  assert.match(thrownBy(() => sampler.set("ent:gold", 2)).message, "only a rule can set ent:gold");
  assert.is(thrownBy(() => sampler.signal("a", "b", {}, new Date(5))).code, "INVALID_OPTION");
});

test("a ruleset has no text", () => {
  assert.is(thrownBy(() => ruleset("rule r { select when a b }").sampler().next()).code, "NO_ENTRY");
});

test.run();

// The KRL that real rulesets use, beyond what the specification shows.
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  action,
  call,
  declaration,
  event,
  eventOf,
  expressionOf,
  globalsOf,
  id,
  infix,
  keyword,
  member,
  number,
  operator,
  qualified,
  ruleOf,
  rulesetOf,
  statement,
  string,
} from "./trees.js";

const [a, b, c] = Array.from("abc", id);
const [A, B, C] = Array.from("abc", (type) => event("e", type));
const rid = (value) => ({ type: "RulesetID", value });
const effectsOf = (source) => ruleOf(`always { ${source} }`).postlude.always;
const same = (read, pairs) => {
  for (const [source, other] of pairs) assert.equal(read(source), read(other), source);
};

test("quoted text", () => {
  assert.equal(expressionOf(String.raw`"守卫 \"// \\ \d"`), string(String.raw`守卫 "// \ \d`));
  assert.equal(expressionOf(String.raw`<<a>\> \#{ # "/*>>`).value, [string('a>> #{ # "/*')]);
  assert.equal(expressionOf("<<#{a}#{<<#{b}>>}>>").value, [a, { type: "Chevron", value: [b] }]);
  assert.equal(expressionOf(String.raw`re#a/\#\d\\#ig`).value, String.raw`/a\/#\d\\/gi`);
  assert.equal(expressionOf(`"${"长".repeat(5000)}"`).value.length, 5000);
});

test("operators bind as in pico-engine", () => {
  same(expressionOf, [
    ["a || b && c >< 1 + 2 % 3", "a || (b && (c >< (1 + (2 % 3))))"],
    ["not a.b() like c", "(not ((a.b)())) like c"],
    ["a eq b neq -.5", "(a eq b) neq (-0.5)"],
    ["a /* one */ - // two\n b - c", "(a - b) - c"],
    ['f([a,], {"k": b,}, function(c,){c},)', 'f([a], {"k": b}, function(c){c})'],
    ["function(){ a = 1; return a; }", "function(){ a = 1 a }"],
  ]);
  assert.equal(
    expressionOf("null.m:f(a = 1)"),
    call(member({ type: "Null" }, "dot", qualified("m", "f")), { type: "NamedArgument", id: a, value: number(1) }),
  );
  assert.equal(expressionOf("a() with b = 1 and c = 2"), {
    ...call(a),
    with: [declaration("b", number(1)), declaration("c", number(2))],
  });
});

test("without a semicolon, an expression takes all that it can", () => {
  assert.equal(expressionOf("function(){ a = b\n(c) }").body, [declaration("a", call(b, c))]);
  assert.equal(expressionOf("function(){ a = b;\n(c) }").body, [declaration("a", b), statement(c)]);
  assert.equal(expressionOf("function(){ a = b\n-c }").body, [declaration("a", infix(b, "-", c))]);
});

test("keywords and Chinese can be names", () => {
  for (const name of "name count rule before and eq like with if last log event where 金币".split(" ")) {
    assert.equal(globalsOf(`a = b() ${name} = ${name}`)[1], declaration(name, id(name)));
    assert.equal(effectsOf(`a = b ${name} = 1`)[1], declaration(name, number(1)));
    assert.equal(rulesetOf(`ruleset t { rule ${name} {} }`).rules[0].name, id(name));
    assert.equal(eventOf(`${name} ${name}`), event(name, name));
    assert.equal(ruleOf(`select when e a ${name} => b()`).action_block.actions, [action("b", { label: id(name) })]);
  }
});

test("meta", () => {
  const {
    meta,
    version,
    rid: own,
  } = rulesetOf(`ruleset my-town.v2.0 { version "3" meta {
    author "Me" logging off key api "k"
    use module "./barks.gl" alias barks
    use module a.b-c version "1" alias a with b = 1 c = 2
    errors to a.log configure using a = 1 and b = 2
    share a, b provides c provide keys api to a.b, c
  } }`);
  assert.equal([own, version], [rid("my-town.v2.0"), string("3")]);
  assert.equal(
    meta.properties.map(({ key, value }) => [key.value, value]),
    [
      ["author", string("Me")],
      ["logging", { type: "Boolean", value: false }],
      ["keys", [keyword("api"), string("k")]],
      ["use", { kind: "module", rid: string("./barks.gl"), version: null, alias: id("barks"), with: null }],
      [
        "use",
        {
          kind: "module",
          rid: rid("a.b-c"),
          version: string("1"),
          alias: a,
          with: [declaration("b", number(1)), declaration("c", number(2))],
        },
      ],
      ["errors", { rid: rid("a.log"), version: null }],
      ["configure", { declarations: [declaration("a", number(1)), declaration("b", number(2))] }],
      ["shares", { ids: [a, b] }],
      ["provides", { ids: [c] }],
      ["provides", { operator: keyword("keys"), ids: [id("api")], rulesets: [rid("a.b"), rid("c")] }],
    ],
  );
});

test("event operators", () => {
  assert.equal(eventOf("e a or e b and e c then e:a"), operator("or", A, operator("and", B, operator("then", C, A))));
  assert.equal(eventOf("e a after e b not between(e c, e a)"), operator("after", A, operator("not between", B, C, A)));
  assert.equal(eventOf("(e a before e b) between(e:c, e:a)"), operator("between", operator("before", A, B), C, A));
  for (const op of ["or", "and", "before", "then", "after"])
    assert.equal(eventOf(`${op}(e a, e b, e c)`), operator(op, A, B, C));
  assert.equal(eventOf("count 3 (e a)"), { type: "EventGroupOperator", op: "count", n: number(3), event: A });
  assert.equal(eventOf("repeat 2 (e a) max(b)").event, {
    ...A,
    aggregator: { type: "EventAggregator", op: "max", args: [b] },
  });
  for (const filter of ["where (a) setting(b)", "setting(b) where (a)"])
    assert.equal(eventOf(`e a ${filter}`), { ...A, where: a, setting: [b] });
});

test("within, select where and foreach", () => {
  assert.equal(ruleOf("select when e a within (b) hours").select.within, {
    type: "EventWithin",
    expression: b,
    time_period: "hours",
  });
  const { select, foreach } = ruleOf("select where a foreach (b) setting(a, c) foreach a setting(b)");
  assert.equal(select, { type: "RuleSelect", kind: "where", expression: a });
  assert.equal(foreach, [
    { type: "RuleForEach", expression: b, setting: [a, c] },
    { type: "RuleForEach", expression: a, setting: [b] },
  ]);
});

test("action blocks", () => {
  const actions = [action("a"), action("b")];
  const blocks = {
    "a() b();": {},
    "every { a(); b(); }": {},
    "sample { a() b() }": { block_type: "sample" },
    "if c then a(); b()": { condition: c },
    "if c then every a() b()": { condition: c },
    "if c then sample { a() b() }": { condition: c, block_type: "sample" },
    "if c then choose a() b()": { condition: c, block_type: "choose" },
    "if c then choose { a() b() }": { condition: c, block_type: "choose" },
    "choose c{a} { a() b() }": { condition: member(c, "path", a), block_type: "choose" },
    "if c then choose a() { a() b() }": { condition: c, block_type: "choose", discriminant: call(a) },
  };
  for (const [source, fields] of Object.entries(blocks)) {
    const expected = { type: "ActionBlock", condition: null, block_type: "every", actions, ...fields };
    assert.equal(ruleOf(`select when e a ${source} fired {}`).action_block, expected, source);
  }
  assert.equal(ruleOf("m:say(a) setting(b) with c = a() a = 1").action_block.actions, [
    action("", {
      action: qualified("m", "say"),
      args: [a],
      setting: [b],
      with: [declaration("c", call(a)), declaration("a", number(1))],
    }),
  ]);
});

test("defaction", () => {
  assert.equal(expressionOf("defaction(){ a = 1 b(); return a }"), {
    type: "DefAction",
    params: { type: "Parameters", params: [] },
    body: [declaration("a", number(1))],
    action_block: { type: "ActionBlock", condition: null, block_type: "every", actions: [action("b")] },
    returns: [a],
  });
  assert.equal(expressionOf("defaction(){ b() returns (a), c; }").returns, [a, c]);
  assert.equal(expressionOf("defaction(){ b(); a[c]; }").returns, [member(a, "index", c)]);
});

test("the clauses of a postlude", () => {
  const [fired, notfired, always] = [a, b, c].map((name) => [statement(name)]);
  for (const source of ["fired {a} else {b} finally {c}", "notfired {b} else {a} finally {c}"]) {
    assert.equal(ruleOf(source).postlude, { type: "RulePostlude", fired, notfired, always });
  }
});

test("the statements of a postlude, with or without semicolons", () => {
  const variable = qualified("ent", "a");
  const named = { event_domain: id("schedule"), event_type: a, event_attrs: null, with: [] };
  const statements = {
    "ent:a{b} := c": { type: "PersistentVariableAssignment", op: ":=", left: variable, path_expression: b, right: c },
    "clear ent:a": { type: "ClearPersistentVariable", variable, path_expression: null },
    "clear ent:a{b}": { type: "ClearPersistentVariable", variable, path_expression: b },
    "raise schedule event a for (b) attributes (c)": {
      type: "RaiseEventStatement",
      ...named,
      for_rid: b,
      event_attrs: c,
    },
    "raise event a() with b = c": {
      type: "RaiseEventStatement",
      event_domainAndType: call(a),
      for_rid: null,
      event_attrs: null,
      with: [declaration("b", c)],
    },
    "schedule schedule event a at b setting(c)": { type: "ScheduleEventStatement", ...named, at: b, setting: c },
    "schedule schedule event a repeat b attributes c": {
      type: "ScheduleEventStatement",
      ...named,
      timespec: b,
      event_attrs: c,
      setting: null,
    },
    "log warn a": { type: "LogStatement", level: "warn", expression: a },
    "log (a)": { type: "LogStatement", level: "info", expression: a },
    "error info a": { type: "ErrorStatement", level: "info", expression: a },
    "last if (a)": { type: "GuardCondition", condition: a, statement: { type: "LastStatement" } },
    "a = b on final": { type: "GuardCondition", condition: "on final", statement: declaration("a", b) },
  };
  for (const gap of [" ", ";"]) assert.equal(effectsOf(Object.keys(statements).join(gap)), Object.values(statements));
});

test.run();

// The forms that KRL's specification shows, each with exactly its tree.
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
  nodesOf,
  number,
  operator,
  parse,
  qualified,
  ruleOf,
  rulesetOf,
  statement,
  string,
} from "./trees.js";

const [a, b, c, d, e] = Array.from("abcde", id);
const EMPTY_RULE = {
  type: "Rule",
  name: id("r"),
  rule_state: "active",
  select: null,
  foreach: [],
  prelude: [],
  action_block: null,
  postlude: null,
};

test("an empty ruleset has no meta", () => {
  const rid = { type: "RulesetID", value: "town.gate.guard" };
  assert.equal(rulesetOf("ruleset town.gate.guard {\n}"), { type: "Ruleset", rid, global: [], rules: [] });
  assert.not("meta" in parse("ruleset a {}").tree);
});

test("a ruleset with meta and globals", () => {
  const property = (key, value) => ({ type: "RulesetMetaProperty", key: keyword(key), value });
  assert.equal(rulesetOf('ruleset inn { meta { name "The inn" description <<\nBeds.\n>> } global { beds = 4 } }'), {
    type: "Ruleset",
    rid: { type: "RulesetID", value: "inn" },
    meta: {
      type: "RulesetMeta",
      properties: [
        property("name", string("The inn")),
        property("description", { type: "Chevron", value: [string("\nBeds.\n")] }),
      ],
    },
    global: [declaration("beds", number(4))],
    rules: [],
  });
});

test("an empty rule, active or not", () => {
  const { rules } = rulesetOf("ruleset t { rule r {} rule r is inactive {} rule r is active {} }");
  assert.equal(rules, [EMPTY_RULE, { ...EMPTY_RULE, rule_state: "inactive" }, EMPTY_RULE]);
});

test("a rule with each part", () => {
  assert.equal(
    ruleOf("select when door knock pre { a = 2 } choose mood { glad => open(1) sour => bar(2) } fired { b }"),
    {
      ...EMPTY_RULE,
      select: { type: "RuleSelect", kind: "when", event: event("door", "knock"), within: null },
      prelude: [declaration("a", number(2))],
      action_block: {
        type: "ActionBlock",
        condition: id("mood"),
        block_type: "choose",
        actions: [
          action("open", { label: id("glad"), args: [number(1)] }),
          action("bar", { label: id("sour"), args: [number(2)] }),
        ],
      },
      postlude: { type: "RulePostlude", fired: [statement(b)], notfired: null, always: null },
    },
  );
});

test("event expressions", () => {
  const [knock, ring, shout] = [event("door", "knock"), event("bell", "ring"), event("man", "shout")];
  const match = { type: "AttributeMatch", key: id("who"), value: { type: "RegExp", value: "/^(.+)$/" } };
  assert.equal(eventOf("door knock"), knock);
  assert.equal(eventOf("door knock who re#^(.+)$# setting(a)"), { ...knock, event_attrs: [match], setting: [a] });
  assert.equal(eventOf("door knock or bell ring"), operator("or", knock, ring));
  assert.equal(eventOf("any 2 (door knock, bell ring, man shout)"), operator("any", number(2), knock, ring, shout));
});

test("a declaration", () => assert.equal(globalsOf("a = b"), [declaration("a", b)]));

const conditional = (test, consequent, alternate) => ({ type: "ConditionalExpression", test, consequent, alternate });
const parameter = (name, value) => ({ type: "Parameter", id: name, default: value });

const EXPRESSIONS = {
  '"good day"': string("good day"),
  "-4.5": { type: "UnaryOperator", op: "-", arg: number(4.5) },
  sword: id("sword"),
  "ent:gold": qualified("ent", "gold"),
  true: { type: "Boolean", value: true },
  "re#^I am (.*)#i": { type: "RegExp", value: "/^I am (.*)/i" },
  "[a, b, c]": { type: "Array", value: [a, b, c] },
  '{"key": a}': { type: "Map", value: [{ type: "MapKeyValuePair", key: string("key"), value: a }] },
  "<<\n halt, #{a}!\n >>": { type: "Chevron", value: [string("\n halt, "), a, string("!\n ")] },
  '<< Pay #{ a{"toll"} } now >>': {
    type: "Chevron",
    value: [string(" Pay "), member(a, "path", string("toll")), string(" now ")],
  },
  "a && b": infix(a, "&&", b),
  "a + b + c": infix(infix(a, "+", b), "+", c),
  "a + b * c": infix(a, "+", infix(b, "*", c)),
  "a < b": infix(a, "<", b),
  "a cmp b": infix(a, "cmp", b),
  "a <=> b": infix(a, "<=>", b),
  "a => b | c": conditional(a, b, c),
  "a => b |\nc => d |\n e": conditional(a, b, conditional(c, d, e)),
  "function(a, b = 7){\n c\n}": {
    type: "Function",
    params: { type: "Parameters", params: [parameter(a, null), parameter(b, number(7))] },
    body: [statement(c)],
  },
  "a(b,c)": call(a, b, c),
  "a[b][c]": member(member(a, "index", b), "index", c),
  'a{["bag", "coins"]}': member(a, "path", { type: "Array", value: [string("bag"), string("coins")] }),
};

for (const [source, tree] of Object.entries(EXPRESSIONS)) {
  test(`the expression ${JSON.stringify(source)}`, () => assert.equal(expressionOf(source), tree));
}

test("each node's place is its own text", () => {
  const rule = "rule r { select when a b; if (c + 1) * 2 then d(<<中#{e}>>); always { last } }";
  const source = ` ruleset x.y { ${rule} } // end`;
  assert.equal(
    Array.from(nodesOf(parse(source).tree), ([{ loc }]) => source.slice(loc.start, loc.end)),
    [
      `ruleset x.y { ${rule} }`,
      "x.y",
      rule,
      "r",
      "select when a b",
      "a b",
      "a",
      "b",
      "if (c + 1) * 2 then d(<<中#{e}>>)",
      "(c + 1) * 2",
      "c + 1",
      "c",
      "1",
      "2",
      "d(<<中#{e}>>)",
      "d",
      "<<中#{e}>>",
      "中",
      "e",
      "always { last }",
      "last",
    ],
  );
});

test.run();

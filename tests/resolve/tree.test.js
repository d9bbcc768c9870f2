import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyze } from "../../compiler/link.js";
import { lines, nodesOf, textsOf, treeOf } from "./analysis.js";

const count = (source, test) => nodesOf(treeOf(source)).filter(test).length;
const kinds = (source, kind) => count(source, (node) => node.kind === kind);
const calls = (source, name) => count(source, (node) => node.kind === "builtin" && node.name === name);
const numbered = (length, line) => Array.from({ length }, (_, i) => line(i)).join("\n");

test("constant weights make a choice, and others a weighted draw", () => {
  assert.is(kinds("#(^2 a|^[true]b)", "choice"), 1);
  assert.is(kinds("$w = 1\n#(^[w]a|b)", "weighted"), 1);
});

test("a filter in text, or a matcher that only prints, captures no more than it must", () => {
  assert.is(kinds("#(a|b)|upper|a", "capture"), 0);
  assert.equal(treeOf("#match m\n  a => x\n#(a|b)|m").variables, []);
});

test("the index is shared only by repetitions that call a reader of it", () => {
  assert.equal(treeOf("#*2{#i}").variables, []);
  const source = lines("main", "  #*2row#*3{x}", "row", "  #i");
  const [index] = treeOf(source).variables;
  assert.is(index.lifetime, "sample");
  assert.is(
    count(source, (node) => node.kind === "assign" && node.variable.lifetime === "sample"),
    2,
  );
});

test("else tries only what can fail", () => {
  assert.is(kinds('main\n  #[#a else "b"]\na\n  #(x|y)', "try"), 0);
  assert.is(kinds('main\n  #[#a else "b"]\na\n  #[1 / 0]', "try"), 1);
});

test("a type is checked only where it is unknown", () => {
  assert.is(calls("$n : num = #die\nmain\n  #{n += randint(1, 2)}\ndie\n  1\n  2", "num"), 0);
  assert.is(calls("$n : num = #die\nmain\n  $n\ndie\n  1\n  two", "num"), 1);
});

test("types flow through variables and matchers, in any order", () => {
  const source = lines(
    "#match m",
    "  $x => #[x * 2]",
    "$a = 1",
    "$b = m(a)",
    "$c = 0",
    "$d = [b]",
    "extern $e",
    "$f = g",
    "$g = true",
    '#{c = a; a = "s"}',
  );
  assert.equal(
    analyze(source)
      .types.variables.map(({ name, type }) => `${name}:${type}`)
      .join(" "),
    "a:num|str b:num c:num|str d:list e:any f:bool|nil g:bool|nil x:num|str",
  );
});

test("references hold only what a value may lead to", () => {
  const names = (use) => [...treeOf(lines("main", `  ${use}`, "a", "  x", "b", "  y")).references.keys()];
  assert.equal(names('#[&"a"]'), []);
  assert.equal(names("#[&(*a)]"), ["a"]);
  assert.equal(names('#[&("a" + "")]'), ["main", "a", "b"]);
});

test("saved state keeps its names when the source is edited around it", () => {
  const card = lines("card", "  $n : once num", "  #pick deck once", "  a $n", "  b", "  b");
  const names = (source) => {
    const tree = treeOf(source);
    const { deck, options } = nodesOf(tree).find((node) => node.deck);
    const kept = tree.variables.filter(({ lifetime }) => lifetime === "sampler");
    return [deck, ...options, ...kept].map(({ name }) => name);
  };
  assert.equal(names(card), ["card", "a $n", "b", "b#2", "card.n"]);
  assert.equal(names(lines("$n = 1", "main", "  #other#card", "other", "  $n", card)), names(card));
});

test("long chains of generators, branches and patterns need no deep stack", () => {
  const length = 5_000;
  assert.ok(treeOf(`${numbered(length, (i) => `g${i}\n  #g${i + 1}`)}\ng${length}`));
  const arms = numbered(length, (i) => `  ${i} => r${i}`);
  assert.equal(textsOf(`#match m\n${arms}\n#[m(${length - 1})]`), [`r${length - 1}`]);
  const branches = numbered(100, (i) => `  #${i ? "elif" : "if"} n == ${i}\n    b${i}`);
  assert.equal(textsOf(`$n = 77\nmain\n${branches}`), ["b77"]);
});

test("the deck of an arm is saved under its matcher's name", () => {
  const tree = treeOf("#match hail\n  _ =>\n    #pick deck once\n    sir\n    lord\nmain\n  #hail(1)");
  assert.equal(
    nodesOf(tree).flatMap(({ deck }) => deck?.name ?? []),
    ["hail"],
  );
});

test("Genson names the deck of an arm after its matcher only if that is scoped", () => {
  const to = { type: "layer", pick: { mode: "deck", once: true }, items: { type: "option", items: ["sir", "lord"] } };
  const decksOf = (scoped) => {
    const hail = { type: "match", name: "hail", scoped, branch: [{ req: [], to }] };
    const module = { type: "module", decl: { hail }, default: { type: "call", path: "hail", args: [1] } };
    const { tree } = analyze(JSON.stringify(module), { filename: "a.json" });
    return nodesOf(tree).flatMap(({ deck }) => deck?.name ?? []);
  };
  assert.equal([decksOf(undefined), decksOf(true)], [["~"], ["hail"]]);
});

test.run();

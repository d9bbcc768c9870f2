/**
 * How to build each kind of node that a grammar can hold. `at(field, usual)` gives what stands in a field: `usual`, or
 * any other node. With the usual nodes around it, every field runs in some sample.
 */

import { PICK_MODES } from "../../../compiler/keywords.js";

export const ref = (to) => ({ type: "ref", to });
export const text = (text) => ({ type: "text", text });
export const vec = (...items) => ({ type: "vec", items });
const generator = (to) => ({ ...ref(to), generator: true });
const coin = (...items) => ({ type: "option", items });
const call = (path, ...args) => ({ type: "call", path, args });
const operation = (op, left, right) => ({ type: "expression", op, left, right });
const failure = () => operation("/", 1, 0);

const binary = (op, left, right) => (at) => operation(op, at("left", left()), at("right", right()));
const ARITHMETIC = ["+", "-", "*", "/", "%", "<", "<=", ">", ">=", "==", "!="];

const matcher = (branch) => ({ type: "match", name: "own", branch });

const RECORD = { type: "map", items: [{ key: "hp", value: vec(ref("$n"), "b") }] };

export const METAL = {
  type: "table",
  columns: ["name", "price"],
  rows: [
    ["iron", 1],
    ["2", null],
    ["a", 1],
  ],
  weights: [3, 1, 1],
};

export function anyPick(dice) {
  const mode = dice.pick(PICK_MODES);
  return { mode, best: dice.oneIn(3), once: false, ...(mode === "fresh" && { count: dice.pick([1, 2, 3]) }) };
}

export const memberWith = (value) => ({ type: "member", of: RECORD, path: "hp", value });

export const GRAMMAR_NODES = {
  text: (_, { dice }) => text(dice.pick(["a", "1", "", "07", "é好", "word"])),
  literal: (_, { dice }) => ({ type: "literal", value: dice.pick([1, 0, 2.5, true, null]) }),
  ref: (_, { dice }) => dice.pick([ref("$n"), ref("s"), ref("$xs"), generator("word"), generator("metal.price")]),
  draw: (at, { dice, wants }) => ({
    type: "draw",
    table: "metal",
    where: [{ column: wants("where.value") && dice.oneIn(2) ? "name" : "price", value: at("where.value", ref("$n")) }],
    column: dice.pick([undefined, "name", "price"]),
  }),
  member: (at, { dice, wants }) => {
    const path = wants("else") || (!wants("value") && dice.oneIn(3)) ? "hp.max" : "hp";
    return { type: "member", of: at("of", RECORD), path, value: at("value", { type: "found" }), else: at("else", "?") };
  },
  found: () => ({ type: "found" }),
  sequence: (at) => ({ type: "sequence", items: [at("items", ref("$n")), "0"] }),
  option: (at) => coin(at("items", "1"), "b"),
  roulette: (at) => ({
    type: "roulette",
    items: [
      { weight: at("items.weight", 2), value: at("items.value", "1") },
      { weight: ref("$n"), value: "b" },
    ],
  }),
  if: (at, { dice }) => ({
    type: "if",
    branch: [
      { cond: at("branch.cond", ref("$n")), value: at("branch.value", "2") },
      ...dice.some(0, 1, () => ({ value: "no" })),
    ],
  }),
  repetition: (at) => ({
    type: "repetition",
    times: at("times", 3),
    value: at("value", ref("i")),
    separator: at("separator", ","),
    lastSeparator: at("lastSeparator", "&"),
  }),
  delegate: (at) => ({
    type: "delegate",
    weight: at("weight", 2),
    value: at("value", ref("i")),
    separator: at("separator", ""),
  }),
  layer: (at, { dice }) => ({
    type: "layer",
    ...(dice.oneIn(3) && { pick: anyPick(dice) }),
    decl: {
      Size: { type: "domain", branch: [{ string: "small", range: [[1, 2]] }] },
      ore: METAL,
      near: { type: "import", path: "ext:game" },
    },
    before: [at("before", { type: "set", path: "$n", op: "+", value: 1 })],
    items: at("items", ref("$n")),
  }),
  call: (at, { dice }) => call(dice.pick(["len", "str", "both", "upper"]), at("args", ref("$xs"))),
  vec: (at, { wants }) => {
    const list = vec(at("items", ref("$n")), "b");
    return wants("else") ? operation("index", { ...list, else: at("else") }, 5) : list;
  },
  map: (at) => ({ type: "map", items: [{ key: "hp", value: at("items.value", ref("$n")) }] }),
  set: (at, { dice, wants }) => {
    if (wants("index")) return { type: "set", path: "$m", index: [at("index")], value: 4 };
    const op = dice.pick([undefined, undefined, "+", "-", "*", "/"]);
    return { type: "set", path: op ? "$v" : dice.pick(["$v", "$s"]), op, value: at("value", 2) };
  },
  effect: (at) => ({ type: "effect", items: [at("items", { type: "set", path: "$s", value: "changed" })] }),
  binary: (at, { dice }) => operation(dice.pick(ARITHMETIC), at("left", ref("$n")), at("right", 2)),
  unary: (at, { dice }) => operation(dice.pick(["not", "neg"]), at("left", ref("$n"))),
  "op and": binary(
    "and",
    () => ref("$n"),
    () => ref("$s"),
  ),
  "op or": binary(
    "or",
    () => ref("$nothing"),
    () => ref("$s"),
  ),
  "op else": binary("else", failure, () => 1),
  "op index": binary(
    "index",
    () => ref("$xs"),
    () => 0,
  ),
  "op ref": (at) => operation("ref", at("left", ref("word"))),
  "op deref": (at) => operation("deref", at("left", "word")),
  "op hold": (at) => operation("hold", at("left", ref("word"))),
  "op ?:": (at, { wants }) => ({
    type: "expression",
    op: "?:",
    cond: at("cond", ref(wants("else") ? "$nothing" : "$n")),
    // biome-ignore lint/suspicious/noThenProperty: Genson names the field.
    then: at("then", 1),
    else: at("else", "b"),
  }),
  "op |": (at, { dice, wants }) => {
    const applied = wants("right") || dice.oneIn(2) ? [ref("both"), at("right", 2)] : [ref("upper")];
    return operation("|", at("left", ref("$s")), applied);
  },
  "op match": (at) => ({ ...operation("match", at("left", ref("$n")), ref("both")), args: [at("args", 2)] }),
  "op match_mut": (at, { wants }) => ({
    ...operation(
      "match_mut",
      wants("left") === "op index" ? operation("index", ref("$xs"), 0) : ref("$v"),
      ref("both"),
    ),
    args: [at("args", 2)],
  }),

  // These kinds give no text, so each is built with a node that puts it to use.
  var: (at, { dice }) => {
    const [own, items] = [{ type: "var", name: "$own", value: at("value", 1) }, [[ref("$own"), ref("$own")]]];
    if (!dice.oneIn(2)) return { type: "layer", prop: { $own: own }, items };
    const twice = { type: "layer", params: [own], items };
    return { type: "layer", decl: { twice }, items: [[call("twice"), call("twice", ref("$n"))]] };
  },
  match: (at) => ({
    type: "layer",
    decl: {
      own: matcher([{ req: [{ bind: "$p" }], guard: at("branch.guard", ref("$p")), to: at("branch.to", ref("$p")) }]),
    },
    items: call("own", ref("$n")),
  }),
  pattern: (at, { dice }) => {
    const expr = [dice.pick(["eq", "ne", "lt", "le", "gt", "ge"]), at("expr", 1)];
    return {
      type: "layer",
      decl: { own: matcher([{ req: [{ index: 0, expr }], to: "fits" }]) },
      items: call("own", ref("$xs")),
    };
  },
  module: (at, { dice, wants, addFile }) => {
    const item = {
      name: "one",
      weight: at("items.weight", 2),
      value: at("items.value", wants("items.else") ? failure() : "a"),
    };
    if (wants("items.else")) item.else = at("items.else");
    const items = [item, { name: "other", value: "b" }];
    const start = wants("default")
      ? { default: at("default") }
      : { pick: anyPick(dice), finish: { depth: 2, calls: 3 } };
    return ref(addFile({ name: "part", before: [at("before", 1)], items, ...start }));
  },
};

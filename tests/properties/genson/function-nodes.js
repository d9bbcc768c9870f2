/** How to build each kind of node that a `function` can hold, in the manner of `grammar-nodes.js`. */
import { GRAMMAR_NODES, ref, vec } from "./grammar-nodes.js";

const invoke = (kind, path, ...args) => ({ type: "invoke", kind, path, args });
const set = (path, value) => ({ type: "set", path, value });
const note = (word) => set("$b", invoke("builtin", "+", ref("$b"), word));

export const FUNCTION_NODES = {
  text: GRAMMAR_NODES.text,
  literal: GRAMMAR_NODES.literal,
  ref: (_, { dice }) => ref(dice.pick(["$a", "$b"])),
  vec: (at) => vec(at("items", ref("$a"))),
  map: (at) => ({ type: "map", items: [{ key: "hp", value: at("items.value", ref("$a")) }] }),
  set: (at, { wants }) => (wants("index") ? { ...set("$m", 4), index: [at("index")] } : set("$a", at("value", 7))),
  if: (at) => ({ type: "if", branch: [{ cond: at("branch.cond", ref("$b")), value: at("branch.value", ref("$a")) }] }),
  step: (at) => ({ type: "step", name: "one", value: at("value", note("step")) }),
  block: (at) => ({ type: "block", items: [at("items", note("item"))], value: at("value", ref("$b")) }),
  exit: () => ({ type: "exit", label: "out" }),
  try: (at) => ({
    type: "try",
    value: at("value", invoke("builtin", "/", 1, 0)),
    as: "$e",
    else: at("else", note("caught")),
  }),
  // Most of KRL's functions need an event in hand, which only a ruleset's sampler gives. `tests/krl/` runs those.
  invoke: (at, { dice }) =>
    invoke(
      ...dice.pick([
        ["builtin", "list"],
        ["function", "swap"],
        ["host", "game.pair"],
        ["krl", "cmp"],
        ["matcher", "both"],
      ]),
      ref("$b"),
      at("args", 2),
    ),
  function: (at) => at("value", 1),
};

export const SWAP = { type: "function", params: [{ name: "$a" }, { name: "$b" }], value: vec(ref("$b"), ref("$a")) };

/** A function that runs `node` and gives all its variables, or else gives the value of `node`. */
export function functionAround(node, isStatement) {
  const items = [{ type: "block", label: "out", items: [node, note("end")] }];
  const value = isStatement ? { type: "block", items, value: vec(ref("$a"), ref("$b"), ref("$m")) } : node;
  return { type: "function", params: ["$a", "$b", "$m"].map((name) => ({ name })), value };
}

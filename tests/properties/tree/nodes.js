/**
 * How to build each kind of node in the resolved tree. `at(field, usual)` gives what stands in a field: `usual`, or any
 * other node. A step needs no `usual`. With the usual nodes around it, every field runs in some sample.
 */
import { assign, builtin, constant, read, sequence, text } from "../../../compiler/tree/build.js";
import { List } from "../../../runtime-lib/values.js";

const options = (...bodies) => bodies.map((body, place) => ({ weight: place + 1, body }));

export const TREE_NODES = {
  text: (_, { dice }) => text(dice.pick(["a", "1", "07", "é好"])),
  sequence: (at) => sequence([at("items"), at("more")]),
  choice: (at) => ({ kind: "choice", options: options(at("options.body"), at("more")) }),
  weighted: (at, { dice, world }) => ({
    kind: "weighted",
    options: [
      { weight: at("options.weight", read(world.one)), body: at("options.body") },
      { weight: constant(2), body: at("more") },
    ],
    ...(dice.oneIn(3) && { deck: dice.pick(world.decks) }),
  }),
  call: (at, { world, isSilent }) => ({
    kind: "call",
    routine: isSilent ? world.store : world.show,
    args: [read(world.n), at("args", constant(2))],
  }),
  generate: (at, { isSilent }) => ({
    kind: "generate",
    target: isSilent ? constant("bump") : at("target", constant("word")),
  }),
  span: (at) => ({ kind: "span", name: "part", body: at("body") }),
  filter: (at, { dice }) => ({
    kind: "filter",
    name: dice.pick(["upper", "reverse", "capitalize"]),
    args: [],
    body: at("body"),
  }),
  print: (at, { world }) => ({ kind: "print", value: at("value", read(world.n)) }),
  evaluate: (at, { world }) => ({ kind: "evaluate", value: at("value", read(world.n)) }),
  assign: (at, { dice, world }) => assign(dice.pick([world.v, world.n]), at("value", constant(5))),
  update: (at, { world, wants }) => ({
    kind: "update",
    variable: world.xs,
    ...(wants("path") ? { name: "set", path: [at("path")] } : { name: "append", path: [] }),
    args: [at("args", read(world.n))],
  }),
  if: (at, { world, wants }) => ({
    kind: "if",
    condition: at("condition", read(wants("no") ? world.absent : world.one)),
    yes: at("yes"),
    no: at("no"),
  }),
  repeat: (at, { world }) => ({
    kind: "repeat",
    count: at("count", constant(2)),
    index: world.newLocal(),
    body: at("body"),
  }),
  loop: (at) => ({ kind: "loop", body: at("body") }),
  block: (at) => ({ kind: "block", label: Symbol("inner"), body: at("body") }),
  exit: (_, { label }) => ({ kind: "exit", label }),
  try: (at, { dice, world, isSilent }) => {
    const failure = { kind: "evaluate", value: builtin("/", [read(world.one), constant(0)]) };
    const body = at("body", isSilent ? failure : sequence([text("lost"), failure]));
    return { kind: "try", body, handler: at("handler"), ...(dice.oneIn(2) && { error: world.fault }) };
  },
  constant: (_, { dice }) => constant(dice.pick([1, 0, 2.5, "word", "2", null, new List([1])])),
  read: (_, { dice, world }) => read(dice.pick([world.n, world.v, world.xs])),
  isSet: (_, { dice, world }) => ({ kind: "isSet", variable: dice.pick([world.one, world.absent]) }),
  capture: (at, { dice }) => ({ kind: "capture", body: at("body"), numeric: dice.oneIn(2) }),
  after: (at, { world }) => ({ kind: "after", step: at("step"), value: at("value", read(world.n)) }),
  conditional: (at, { world, wants }) => ({
    kind: "conditional",
    condition: at("condition", read(wants("no") ? world.absent : world.one)),
    yes: at("yes", read(world.n)),
    no: at("no", constant(2)),
  }),
  builtin: (at, { dice, world }) => builtin(dice.pick(["+", "list", "=="]), [read(world.n), at("args", constant(1))]),
  available: (at, { dice, world, wants }) => ({
    kind: "available",
    deck: dice.pick(world.decks.filter(({ mode }) => mode !== "cycle")),
    size: 2,
    weights: wants("weights") || dice.oneIn(2) ? [at("weights", read(world.one)), constant(2)] : [],
  }),
  host: (at, { world }) => ({
    kind: "host",
    role: "module",
    path: ["game", "pair"],
    args: [read(world.n), at("args", constant(1))],
  }),
};

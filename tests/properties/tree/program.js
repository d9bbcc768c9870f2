/** Resolved trees, built with no source, so that the passes also meet the shapes that no front end makes today. */
import { PICK_MODES } from "../../../compiler/keywords.js";
import { SourceFile } from "../../../compiler/source.js";
import { assign, builtin, constant, NOTHING, read, sequence, text } from "../../../compiler/tree/build.js";
import { eachNode } from "../../../compiler/tree/walk.js";
import { List } from "../../../runtime-lib/values.js";
import { TREE_NODES } from "./nodes.js";
import { BOUNDARIES, kindsAt, LEAVING, PRINTING, TREE_KINDS } from "./positions.js";

const print = (variable) => ({ kind: "print", value: read(variable) });
const local = () => ({ name: "", lifetime: "local" });
const increase = (variable) => assign(variable, builtin("+", [read(variable), constant(1)]));
const routine = (name, body, parameters = []) => ({ name, parameters, locals: [], body });

/** The variables and routines that every node may use. */
class World {
  locals = [];
  /** Each has two options, and several steps may draw from it. */
  decks = [
    ...PICK_MODES.map((mode) => ({ name: mode, mode, once: false })),
    { name: "fresh 2", mode: "fresh", count: 2, once: false },
  ];

  constructor() {
    for (const name of ["n", "v", "xs", "turns", "fault"]) this[name] = { name, lifetime: "sample" };
    for (const name of ["one", "absent"]) this[name] = { name, lifetime: "input" };
    const [p, q, r, s] = Array.from({ length: 4 }, local);
    this.show = routine("show", sequence([print(p), text("~"), print(q)]), [p, q]);
    this.store = routine("store", assign(this.v, builtin("list", [read(r), read(s)])), [r, s]);
  }

  newLocal() {
    this.locals.push(local());
    return this.locals.at(-1);
  }

  treeOf(body) {
    const { n, v, xs, turns, fault, one, absent } = this;
    const setup = [assign(n, constant(1)), assign(turns, constant(0)), assign(xs, constant(new List([1, "a"])))];
    const shown = [n, v, xs].flatMap((variable) => [text("/"), print(variable)]);
    // The evaluator words its messages in its own way, so only the code is shown.
    const code = { kind: "print", value: builtin("index", [read(fault), constant("code")]) };
    shown.push({ kind: "if", condition: read(fault), yes: code, no: NOTHING });
    return {
      setup: routine("", sequence(setup)),
      main: { ...routine("main", sequence([body, ...shown])), locals: this.locals },
      entries: [],
      references: new Map(Object.entries({ word: routine("word", text("owl")), bump: routine("bump", increase(n)) })),
      variables: [n, v, xs, turns, fault, one, absent],
    };
  }
}

/** `label` is the block that an exit may leave, and `mustLeave` says that a loop waits for that exit. */
function usualStep({ world, label, isSilent, mustLeave }) {
  const step = isSilent ? increase(world.n) : print(world.n);
  if (!mustLeave) return step;
  const condition = builtin(">", [read(world.turns), constant(1)]);
  return sequence([increase(world.turns), step, { kind: "if", condition, yes: { kind: "exit", label }, no: NOTHING }]);
}

function build(kind, place, depth, wanted) {
  const { dice } = place;
  const wants = (field) => wanted?.field === field;
  const at = (field, usual) => {
    const path = `${kind}.${field}`;
    const inner = { ...place, mustLeave: place.mustLeave || path === "loop.body" };
    if (BOUNDARIES.includes(path)) Object.assign(inner, { label: undefined, mustLeave: false });
    if (["capture.body", "after.step"].includes(path)) inner.isSilent = path === "after.step";
    if (wants(field)) return build(wanted.child, inner, depth);
    return dice.part("field", () => {
      const isFree = !wanted && depth > 0 && !inner.mustLeave && TREE_KINDS.get(kind).fields.has(field);
      if (!isFree || !dice.oneIn(2)) return usual ?? usualStep(inner);
      const unfit = [...(inner.isSilent ? PRINTING : []), ...(inner.label ? [] : LEAVING)];
      const kinds = kindsAt(kind, field).filter((one) => one in TREE_NODES && !unfit.includes(one));
      return build(dice.pick(kinds), inner, depth - 1);
    });
  };
  return TREE_NODES[kind](at, { ...place, wants });
}

function position(dice, world, wanted) {
  if (!TREE_NODES[wanted.parent] || !TREE_NODES[wanted.child]) return NOTHING;
  const label = Symbol("out");
  const node = build(wanted.parent, { dice, world, label }, dice.below(4), wanted);
  const step = TREE_KINDS.get(node.kind).sort === "Step" ? node : { kind: "print", value: node };
  return { kind: "block", label, body: sequence([step, text(".")]) };
}

export function treeProgram(dice, positions) {
  const world = new World();
  // Shrinking drops a position by making this pick 0, which chance all but never does.
  const bodies = positions.flatMap((wanted) =>
    dice.part("position", () => (dice.below(2 ** 30) ? [position(dice, world, wanted)] : [])),
  );
  const options = bodies.map((body) => ({ weight: 1, body }));
  const tree = world.treeOf(options.length > 1 ? { kind: "choice", options } : (bodies[0] ?? NOTHING));
  const at = { file: new SourceFile("random", "tree"), start: 0, end: 4 };
  for (const { body } of [tree.main, ...tree.references.values()]) {
    eachNode(body, (node) => node === NOTHING || Object.assign(node, { at }));
  }
  return { tree, inputs: { one: 1 } };
}

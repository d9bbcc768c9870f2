/** The kinds of Genson node and the places that can hold each, worked out from the reader's own tables. */

import { BUILTINS, FUNCTION_NAMES, NEW_FUNCTIONS } from "../../../compiler/callables.js";
import { DECLARING_TYPES, OPERATIONS, SHAPES } from "../../../compiler/genson/shapes.js";

/** The operators that only call a built-in function count as one kind for each number of operands. */
export function kindOf({ type, op }) {
  if (type !== "expression") return type;
  if (!BUILTINS.has(op) || op === "index") return `op ${op}`;
  return OPERATIONS.find(({ operators }) => operators.includes(op)).shape.right ? "binary" : "unary";
}

const OPERATORS = OPERATIONS.flatMap(({ operators, shape }) => operators.map((op) => ({ op, shape })));

const SHAPE_OF = new Map([
  ...Object.entries(SHAPES),
  ...OPERATORS.map(({ op, shape }) => [kindOf({ type: "expression", op }), shape]),
]);

const HOLDS_NODES = ["node", "nodes", "weight", "count", "operand", "operands", "pipe", "body", "comparison"];
const HOLDS_OTHER_KINDS = {
  variables: ["var"],
  parameters: ["var"],
  declarations: ["layer", ...DECLARING_TYPES.filter((type) => type !== "var")],
  pattern: ["pattern"],
  patterns: ["pattern"],
  function: ["ref"],
};

/** The fields of a shape by dotted path, with those of its rows and records. */
function fieldsOf(shape, prefix) {
  return Object.entries(shape).flatMap(([name, { holds }]) => {
    const path = `${prefix}.${name}`;
    const inner = name === "limits" ? undefined : (holds.rows ?? holds.record);
    return inner ? fieldsOf(inner, path) : [{ path, holds }];
  });
}

const FIELDS = [...SHAPE_OF].flatMap(([kind, shape]) => fieldsOf(shape, kind).map((field) => ({ kind, ...field })));

const PROCEDURAL = ["function", "step", "block", "exit", "try", "invoke"];
const IN_FUNCTION = [...PROCEDURAL, "text", "literal", "vec", "map", "ref", "set", "if"];
const NODE_KINDS = [...SHAPE_OF.keys()].filter((kind) => !["module", "pattern", ...DECLARING_TYPES].includes(kind));

/** The places in a function that hold a statement. The others hold a value. */
const STATEMENTS = ["step.value", "block.items", "try.else", "try.value", "if.branch.value"];

/** The places that name something and do not run it. */
const NAMING = { "op ref.left": ["ref"], "op match_mut.left": ["ref", "op index"] };

export function kindsAt(path, inFunction) {
  const isLeftmost = ["member.value", "member.of"].includes(path) || path.endsWith(".left");
  const fits = (kind) => !PROCEDURAL.includes(kind) && (kind !== "found" || isLeftmost);
  if (!inFunction) return NAMING[path] ?? NODE_KINDS.filter(fits);
  if (path === "vec.else") return [];
  const unfit = STATEMENTS.includes(path) ? (path === "try.value" ? ["exit"] : []) : ["set", "exit"];
  return NODE_KINDS.filter((kind) => IN_FUNCTION.includes(kind) && !unfit.includes(kind));
}

/** Each place that holds a node, with each kind that can stand there. */
export const POSITIONS = FIELDS.filter(({ holds }) => HOLDS_NODES.includes(holds)).flatMap(({ kind, path }) =>
  [false, true]
    .filter((inFunction) => (inFunction ? IN_FUNCTION.includes(kind) : !PROCEDURAL.includes(kind)))
    .flatMap((inFunction) => kindsAt(path, inFunction).map((child) => ({ parent: kind, path, child, inFunction }))),
);

/** A macro is gone before anything runs, and only a module declares functions. */
const IMPOSSIBLE = ["call.kind = macro", "layer.decl > function"];

/** Each operator and each function, as a position of its own, so that chance cannot leave one out. */
export const CALLS = [
  ...OPERATORS.filter(({ op }) => BUILTINS.has(op)).map(({ op }) => ({ op })),
  // No exact distribution has room for what these give.
  ...[...new Set([...FUNCTION_NAMES, ...NEW_FUNCTIONS.keys(), "available"])]
    .filter((name) => !["random", "uuid", "normal", "lognormal", "exponential", "poisson"].includes(name))
    .map((name) => ({ name })),
];

/** All that the random programs must reach, in the words of `reachedIn`. */
export const GENSON_GOALS = [
  ...SHAPE_OF.keys(),
  ...OPERATORS.map(({ op }) => `operator ${op}`),
  ...FIELDS.flatMap(({ path, holds }) => [path, ...(holds.oneOf ?? []).map((word) => `${path} = ${word}`)]),
  ...FIELDS.flatMap(({ path, holds }) => (HOLDS_OTHER_KINDS[holds] ?? []).map((child) => `${path} > ${child}`)),
  ...POSITIONS.map(({ path, child }) => `${path} > ${child}`),
].filter((goal) => !IMPOSSIBLE.includes(goal));

/** Notes what a module holds. A node that can run counts only if it is among those that `ran`. */
export function reachedIn(node, ran, note) {
  const kind = kindOf(node);
  note(kind);
  if (node.type === "expression") note(`operator ${node.op}`);
  const within = (holder, shape, prefix) => {
    for (const [name, { holds }] of Object.entries(shape)) {
      const [path, held] = [`${prefix}.${name}`, holder[name]];
      if (held === undefined) continue;
      note(path);
      if (holds.oneOf) note(`${path} = ${held}`);
      const members = ["variables", "declarations"].includes(holds) ? Object.values(held) : [held].flat();
      for (const member of members) {
        if (holds.rows ?? holds.record) within(member, holds.rows ?? holds.record, path);
        else if (member?.type) {
          if (ran.has(member) || path in NAMING || !HOLDS_NODES.includes(holds)) note(`${path} > ${kindOf(member)}`);
          reachedIn(member, ran, note);
        }
      }
    }
  };
  within(node, SHAPE_OF.get(kind), kind);
}

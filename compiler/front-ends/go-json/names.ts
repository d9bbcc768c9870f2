/** What a name means in an expression: a variable, a constant, a function, or one that the language gives. */

import type { Node } from "../../genson/nodes.js";
import { escapeName, variableName } from "../../genson/path.js";
import type { Json } from "../../json/parse.js";
import { type Body, readOf } from "./body.js";
import { Code, known } from "./code.js";
import { expression } from "./expressions.js";
import type { Syntax, Word } from "./syntax.js";
import { allowsNil } from "./types.js";
import type { Signature, Unit } from "./unit.js";

const NUMBERS = new Map(Object.entries({ PI: Math.PI, E: Math.E }));
const EXECUTION_FIELDS = ["id", "program", "started_at", "depth", "step_count"];

/** JSON as a constant. */
export function data(unit: Unit, json: Json): Node {
  const code = new Code(json.loc);
  if (json.kind === "array") return code.list(json.items.map((item) => data(unit, item)));
  if (json.kind === "object") return code.map(json.members.map(({ key, value }) => [key.value, data(unit, value)]));
  if (json.kind !== "number" || Number.isFinite(json.value)) return code.node(json.value);
  unit.error("SYNTAX", "this number is out of range", json.loc);
  return code.node(0);
}

export const now = (code: Code): Node => known("string", code.library("as.time", code.host(["clock", "now"], [])));

/** The id and the time are fetched when they are first read, so that other programs need no clock and draw nothing. */
function executionField(unit: Unit, code: Code, field: string): Node {
  const once = (name: "@id" | "@started", value: Node) => {
    const cache = code.shared(name);
    return code.run([code.when(code.builtin("isNil", cache), code.set(cache, value))], cache);
  };
  if (field === "id") return once("@id", code.library("crypto.uuid"));
  if (field === "started_at") return once("@started", now(code));
  if (field === "program") return code.node(unit.name);
  return field === "depth" ? code.library("frame.depth", code.shared("@frame")) : code.shared("@steps");
}

/** A function that is named but not called is a lambda that calls it. */
function forwarding(callee: Syntax, { params }: Signature): Syntax {
  const { loc } = callee;
  const count = params.findLastIndex(({ optional, varType = "any" }) => !optional || allowsNil(varType)) + 1;
  const words = params.slice(0, count).map(({ name }) => ({ name: `'${variableName(name)}`, loc }));
  const args = words.map((word): Syntax => ({ kind: "name", ...word }));
  return { kind: "lambda", name: null, params: words, body: { kind: "call", callee, args, loc }, loc };
}

/** The meaning of a whole path such as `Status.done` or `game.level`, where no variable hides its first name. */
export function namedValue(body: Body, syntax: Syntax, words: Word[]): Node | undefined {
  const { unit } = body;
  const code = new Code(syntax.loc);
  const names = words.map(({ name }) => name);
  const [first, second] = names;
  const constant = unit.constants.get(first);
  if (constant?.members && names.length === 2 && !constant.members.has(second)) {
    const hint = unit.suggest(second, constant.members);
    unit.error("UNKNOWN_FIELD", `the enum ${first} has no member "${second}"`, words[1].loc, hint);
  }
  if (constant)
    return names.length > 1 ? undefined : known(constant.kind, code.invoke("function", escapeName(first), []));
  const callee = unit.callee(names);
  if (callee) return expression(body, forwarding(syntax, callee.signature));
  const imported = unit.imports.get(first);
  if (imported?.kind === "host" && names.length > 1) return code.host([imported.name, ...names.slice(1)], []);
  if (imported && names.length > 1) {
    const message = `"${first}" exports no function named "${names.slice(1).join(".")}"`;
    if (!unit.isLost(names))
      unit.error("UNDEFINED_NAME", message, syntax.loc, "only functions and structs are exported");
    return code.list([]);
  }
  const isField = first === "execution" && names.length === 2 && EXECUTION_FIELDS.includes(second);
  return isField ? executionField(unit, code, second) : undefined;
}

function hintFor(body: Body, name: string): string | undefined {
  if (name.startsWith("#")) return "#, #index and .field stand only in the predicate of a function such as filter";
  if (name === "input") return "a function sees only its parameters, so pass it what it needs";
  return body.unit.suggest(name, body.visibleNames()) ?? body.unit.suggest(name, body.unit.constants.keys());
}

export function refuseUndefined(body: Body, { name, loc }: Word): undefined {
  return body.unit.error("UNDEFINED_NAME", `variable "${name}" is not defined`, loc, hintFor(body, name));
}

export function nameValue(body: Body, word: Word): Node {
  const { name, loc } = word;
  const code = new Code(loc);
  const binding = body.find(name);
  if (binding) {
    binding.isRead = true;
    return readOf(code, binding);
  }
  const named = namedValue(body, { kind: "name", ...word }, [word]);
  if (named) return named;
  if (name === "session")
    return code.when(code.builtin("isNil", code.shared("@session")), code.map([]), code.shared("@session"));
  if (name === "execution") return code.map(EXECUTION_FIELDS.map((key) => [key, executionField(body.unit, code, key)]));
  const number = NUMBERS.get(name);
  if (number === undefined) refuseUndefined(body, word);
  return code.node(number ?? 0);
}

/** The names that KRL itself gives: operators on values, actions, and modules such as `event:` and `time:`. */
import { arityOf } from "../../../runtime-lib/krl/core.js";
import type { Node } from "../../genson/nodes.js";
import { readOf } from "../go-json/body.js";
import { closureOf } from "../go-json/closures.js";
import { type Code, known, type Operand } from "../go-json/code.js";
import { metaValues } from "./ast.js";
import type { Arguments } from "./calls.js";
import { HIGHER_ORDER } from "./higher-order.js";
import { RulesBody } from "./unit.js";

export interface LibraryMember {
  /** The names by which arguments may be given. A value that an operator is called on is the first. */
  parameters: string[];
  /** A `value` is used without a call. */
  role: "function" | "action" | "value";
  /** Whether it takes more arguments than it has names for. */
  takesAnyNumber?: boolean;
  /** An argument that the call leaves out is undefined. */
  lower(body: RulesBody, code: Code, args: (Node | undefined)[]): Node;
}

/** A member that is one function of the library of rules. */
const calling = (builtin: string, role: LibraryMember["role"], ...parameters: string[]): LibraryMember => ({
  parameters,
  role,
  lower(_, code, args) {
    const count = Math.max(arityOf(builtin)?.[0] ?? 0, args.findLastIndex(Boolean) + 1);
    return code.krl(builtin, ...Array.from({ length: count }, (_, i) => args[i] ?? null));
  },
});

/**
 * Functions that the library has under the same names, each with its parameters. They are written as
 * `"name other(first, second)"`, and their names are pico-engine's, since a call may use them.
 */
function functions(module: string | undefined, ...signatures: string[]): Record<string, LibraryMember> {
  const members = signatures.flatMap((signature) => {
    const [names, parameters] = signature.split("(").map((part) => part.match(/\w+/g) ?? []);
    return names.map((name) => [
      module ? `${module}:${name}` : name,
      calling(`${module ?? "op"}.${name}`, "function", ...parameters),
    ]);
  });
  return Object.fromEntries(members);
}

const constant = (lower: (body: RulesBody, code: Code) => Operand): LibraryMember => ({
  parameters: [],
  role: "value",
  lower: (body, code) => code.node(lower(body, code)),
});

/** Tells the host's `log` module, as go-json does. */
export const log = (code: Code, level: string, message: Node, value: Node): Node =>
  code.host(["log", "write"], [level, message, code.krl("loggable", value)]);

function klog(body: RulesBody, code: Code, [value, message]: (Node | undefined)[]): Node {
  const [kept, label] = [body.temporary(code), body.temporary(code)];
  const text = code.when(code.krl("op.isnull", label), "klog", code.krl("text", label));
  return code.run(
    [code.set(kept, value ?? null), code.set(label, message ?? null), log(code, "klog", text, kept)],
    kept,
  );
}

/** All the arguments are worked out, as in any call. The message is logged only if the default is used. */
function defaultsTo(body: RulesBody, code: Code, args: (Node | undefined)[]): Node {
  const [value, fallback, message] = Array.from({ length: 3 }, () => body.temporary(code));
  const steps = [code.set(value, args[0] ?? null), code.set(fallback, args[1] ?? null)];
  const notes: Node[] = [];
  if (args[2]) {
    steps.push(code.set(message, args[2]));
    const note = log(code, "debug", code.krl("text", "[DEFAULTSTO] ", message), fallback);
    notes.push(code.when(code.builtin("not", code.krl("op.isnull", message)), note));
  }
  return code.run(steps, code.when(code.krl("op.isnull", value), code.run(notes, fallback), value));
}

/** A property of `meta`. Expressions in it are left out. */
const described = (key: "name" | "description" | "author"): LibraryMember =>
  constant(({ unit }) => {
    const [text] = metaValues(unit.ruleset, key);
    if (text?.type !== "Chevron") return text?.value ?? null;
    return text.value.map((part) => (part.type === "String" ? part.value : "")).join("");
  });

const isQuery = (code: Code): Node => code.krl("op.isnull", code.krl("event.domain"));

/** What an event has, and a query has not. */
const ofEvent = (builtin: string): LibraryMember =>
  constant((_, code) => code.when(isQuery(code), null, code.krl(builtin)));

/** By name, or by `domain:name`. */
export const LIBRARY = new Map<string, LibraryMember>(
  Object.entries({
    send_directive: calling("directive.send", "action", "name", "options"),
    noop: { parameters: [], role: "action", lower: (_, code) => code.node(null) },
    klog: { parameters: ["val", "message"], role: "function", lower: klog },
    defaultsTo: { parameters: ["val", "defaultVal", "message"], role: "function", lower: defaultsTo },
    append: { ...calling("op.append", "function", "val", "a", "b", "c", "d", "e"), takesAnyNumber: true },
    ...HIGHER_ORDER,
    ...functions(
      undefined,
      "isnull typeof decode length isEmpty chr ord uc lc capitalize trim trimLeading trimTrailing(val)",
      "head tail reverse unique once duplicates(val)",
      "as(val, type)",
      "encode(val, indent)",
      "sprintf(val, template)",
      "range(val, end)",
      "band bor bxor shiftLeft shiftRight(left, right)",
      "bnot(left)",
      "startsWith endsWith contains(val, target)",
      "substr(val, start, len)",
      "match extract(val, regex)",
      "split(val, splitOn)",
      "join(val, str)",
      "index(val, elm)",
      "slice(val, start, end)",
      "splice(val, start, nElements, value)",
      "union intersection difference(a, b)",
      "has(val, other)",
      "keys values delete(val, path)",
      "put(val, path, toSet)",
      "get(obj, path)",
      "set(obj, path, val)",
    ),
    "event:attrs": calling("event.attrs", "value"),
    "event:domain": calling("event.domain", "value"),
    "event:name": calling("event.type", "value"),
    "event:type": calling("event.type", "value"),
    "event:eid": ofEvent("turn.id"),
    "event:time": ofEvent("turn.time"),
    "event:attr": {
      parameters: ["name"],
      role: "function",
      lower: (_, code, [name]) => code.krl("op.get", code.krl("event.attrs"), code.list([name ?? null])),
    },
    "meta:rid": constant(({ unit }) => unit.name),
    "meta:ruleName": constant((body, code) => (body.isInWhere ? null : code.krl("rule.name"))),
    "meta:rulesetName": described("name"),
    "meta:rulesetDescription": described("description"),
    "meta:rulesetAuthor": described("author"),
    "meta:inEvent": constant((_, code) => code.builtin("not", isQuery(code))),
    "meta:inQuery": constant((_, code) => isQuery(code)),
    "meta:txnId": calling("turn.id", "value"),
    ...functions("time", "now(opts)", "new(date)", "add(date, spec)", "strftime(date, fmt)", "compare(a, b)"),
    ...functions("random", "uuid word()", "integer number(upper, lower)"),
    ...functions(
      "math",
      "abs int(number)",
      "ceiling floor round(number, precision)",
      "base64encode base64decode(str, encoding)",
      "hash(algorithm, str, encoding)",
      "hmac(algorithm, key, message, encoding)",
    ),
    "math:hashAlgorithms": calling("math.hashAlgorithms", "value"),
    "math:hashFunctions": calling("math.hashAlgorithms", "function"),
    ...functions("schedule", "list()", "get(id)"),
    "schedule:remove": calling("schedule.remove", "action", "id"),
    "schedule:clear": calling("schedule.clear", "action"),
  } satisfies Record<string, LibraryMember>),
);

/** The modules, and the members of others, that need a network of picos or the machine. */
const NETWORKED = new Set([
  ..."app ctx dido engine http keys ursa wrangler".split(" "),
  ..."event:eci event:send meta:eci meta:host meta:picoId meta:rid_url meta:rulesetConfig meta:rulesetURI".split(" "),
]);

export const needsNetwork = (domain: string, name: string): boolean =>
  NETWORKED.has(domain) || NETWORKED.has(`${domain}:${name}`);

export const BUILT_IN_DOMAINS = new Set([
  "ent",
  ...[...LIBRARY.keys()].flatMap((name) => /^(.*):/.exec(name)?.[1] ?? []),
]);

/** Calls a member with arguments by position and by name. */
export function callMember(body: RulesBody, code: Code, name: string, member: LibraryMember, args: Arguments): Node {
  const { unit } = body;
  const { parameters } = member;
  const given: (Node | undefined)[] = args.positional.slice(0, member.takesAnyNumber ? undefined : parameters.length);
  const extra = args.positional[given.length];
  // pico-engine passes over them, so a ruleset that works there may have some.
  if (extra) unit.reporter.warning("ARGUMENT_COUNT", `${name} has no use for this argument`, extra.loc);
  for (const [key, value] of args.named) {
    if (parameters.includes(key)) given[parameters.indexOf(key)] = value;
    else unit.error("UNDEFINED_NAME", `${name} has no parameter "${key}"`, value.loc, unit.suggest(key, parameters));
  }
  return member.lower(body, code, given);
}

/** A member where it is not called. A function or an action becomes a closure, as in `names.map(uc)`. */
export function memberValue(outer: RulesBody, code: Code, name: string, member: LibraryMember): Node {
  if (member.role === "value") return member.lower(outer, code, []);
  const body = new RulesBody(outer.unit);
  const itself = body.provide("");
  const bindings = member.parameters.map((parameter) => body.provide(parameter));
  const variables = bindings.map((binding) => readOf(code, binding));
  const isAbsent = (variable: Node) => code.library("call.isAbsent", variable);
  // Some operators tell a null from an argument that is left out, so each count has its own call.
  const callWith = (count: number): Node => {
    const args = variables.slice(0, count).map((variable) => code.when(isAbsent(variable), null, variable));
    const call = member.lower(body, code, args);
    return count === 0 ? call : code.when(isAbsent(variables[count - 1]), callWith(count - 1), call);
  };
  const signature = closureOf(outer.unit, code, {
    name,
    hidden: [itself],
    bindings,
    value: callWith(bindings.length),
    traits: [
      ["isAction", member.role === "action"],
      ["isOperator", true],
      ["optional", code.list(member.parameters)],
    ],
  });
  return known("func", code.library("call.closure", signature));
}

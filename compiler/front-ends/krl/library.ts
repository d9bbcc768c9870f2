/** The names that KRL itself gives: operators on values, actions, and modules such as `event:` and `time:`. */
import { arityOf } from "../../../runtime-lib/krl/core.js";
import type { Node } from "../../genson/nodes.js";
import type { Code } from "../go-json/code.js";
import type { Arguments } from "./calls.js";
import type { RulesBody } from "./unit.js";

export interface LibraryMember {
  /** The names by which arguments may be given. A value that an operator is called on is the first. */
  parameters: string[];
  /** A `value` is used without a call. */
  role: "function" | "action" | "value";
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

/** Tells the host's `log` module, as go-json does. */
export const log = (code: Code, level: string, message: Node, value: Node): Node =>
  code.host(["log", "write"], [level, message, code.krl("data", value)]);

/** By name, or by `domain:name`. */
export const LIBRARY = new Map<string, LibraryMember>(
  Object.entries({
    send_directive: calling("directive.send", "action", "name", "options"),
    noop: { parameters: [], role: "action", lower: (_, code) => code.node(null) },
    get: calling("op.get", "function", "obj", "path"),
    "event:attrs": calling("event.attrs", "value"),
    "event:domain": calling("event.domain", "value"),
    "event:name": calling("event.type", "value"),
    "event:type": calling("event.type", "value"),
    "event:attr": {
      parameters: ["name"],
      role: "function",
      lower: (_, code, [name]) => code.krl("op.get", code.krl("event.attrs"), code.list([name ?? null])),
    },
  } satisfies Record<string, LibraryMember>),
);

/** The modules that need a network of picos, or the machine. */
export const UNSUPPORTED_DOMAINS = new Set("app ctx dido engine http keys ursa wrangler".split(" "));

export const BUILT_IN_DOMAINS = new Set([
  "ent",
  ...[...LIBRARY.keys()].flatMap((name) => /^(.*):/.exec(name)?.[1] ?? []),
]);

/** Calls a member with arguments by position and by name. */
export function callMember(body: RulesBody, code: Code, name: string, member: LibraryMember, args: Arguments): Node {
  const { unit } = body;
  const { parameters } = member;
  const given: (Node | undefined)[] = args.positional.slice(0, parameters.length);
  if (args.positional.length > parameters.length)
    unit.error("ARGUMENT_COUNT", `${name} takes at most ${parameters.length} arguments`, code.loc);
  for (const [key, value] of args.named) {
    if (parameters.includes(key)) given[parameters.indexOf(key)] = value;
    else unit.error("UNDEFINED_NAME", `${name} has no parameter "${key}"`, value.loc, unit.suggest(key, parameters));
  }
  return member.lower(body, code, given);
}

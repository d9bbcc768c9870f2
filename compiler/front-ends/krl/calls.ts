/** Calls of functions, operators and actions, and the names that have a domain. */
import type { Node } from "../../genson/nodes.js";
import { Code } from "../go-json/code.js";
import type { Application, Argument, Declaration, DomainIdentifier, Expression } from "./ast.js";
import { expression } from "./expressions.js";
import { BUILT_IN_DOMAINS, callMember, LIBRARY, memberValue, needsNetwork } from "./library.js";
import { moduleMember } from "./modules.js";
import type { RulesBody } from "./unit.js";

export interface Arguments {
  positional: Node[];
  named: [string, Node][];
}

/** In pico-engine these two give `undefined`, so a parameter takes its default. Any other null is passed as it is. */
function asksForDefault(syntax: Expression): boolean {
  if (syntax.type !== "Application") return syntax.type === "Null";
  const { callee } = syntax;
  return callee.type === "DomainIdentifier" && callee.domain === "event" && callee.value === "attr";
}

/** The arguments that yield to a default when they are null. */
const yielding = new WeakSet<Node>();

export function argumentsOf(body: RulesBody, args: Argument[], more: Declaration[] = []): Arguments {
  const given: Arguments = { positional: [], named: [] };
  const lower = (syntax: Expression) => {
    const node = expression(body, syntax);
    if (asksForDefault(syntax)) yielding.add(node);
    return node;
  };
  for (const argument of args) {
    if (argument.type === "NamedArgument") given.named.push([argument.id.value, lower(argument.value)]);
    else if (given.named.length > 0)
      body.unit.error("SYNTAX", "after a named argument, all must be named", argument.loc);
    else given.positional.push(lower(argument));
  }
  for (const { left, right } of more) given.named.push([left.value, lower(right)]);
  return given;
}

/** Calls a function, or an action, that is known only as the rule runs. */
export function applyClosure(
  body: RulesBody,
  code: Code,
  callee: Node,
  positional: Node,
  named: Node,
  isAction: boolean | null,
): Node {
  const kept = body.temporary(code);
  return code.run(
    [code.set(kept, callee)],
    code.apply(kept, code.krl("call.arrange", kept, positional, named, isAction)),
  );
}

function unknownMember(body: RulesBody, code: Code, { domain, value: name, loc }: DomainIdentifier): Node {
  const { unit } = body;
  const path = `${domain}:${name}`;
  const near = unit.suggest(path, LIBRARY.keys());
  if (needsNetwork(domain, name) || (BUILT_IN_DOMAINS.has(domain) && !near)) {
    const hint = 'send a directive and let the host do it, or use module "ext:name"';
    return unit.unsupported(code, `${path} needs a network of picos, or is otherwise not part of genvm`, hint);
  }
  if (BUILT_IN_DOMAINS.has(domain)) unit.error("UNDEFINED_NAME", `nothing is named ${path}`, loc, near);
  else {
    const hint = unit.suggest(domain, [...unit.modules.keys(), ...BUILT_IN_DOMAINS]);
    unit.error(
      "UNDEFINED_NAME",
      `there is no module named "${domain}"`,
      loc,
      hint ?? 'name it in meta, by "use module"',
    );
  }
  return code.node(null);
}

export function entityName({ unit }: RulesBody, { domain, value: name, loc }: DomainIdentifier): string {
  if (domain !== "ent") unit.unsupported(new Code(loc), `only ent: variables last, and this is ${domain}:${name}`);
  unit.entities.add(name);
  return name;
}

/** `domain:name`, where it is not called. */
export function domainValue(body: RulesBody, id: DomainIdentifier): Node {
  const code = new Code(id.loc);
  if (id.domain === "ent") return code.krl("entity.get", entityName(body, id));
  const module = body.unit.modules.get(id.domain);
  if (module) return moduleMember(body.unit, code, module, id);
  const name = `${id.domain}:${id.value}`;
  const member = LIBRARY.get(name);
  return member ? memberValue(body, code, name, member) : unknownMember(body, code, id);
}

/** The ruleset's own names hide KRL's. As in `x.map(f)`, though, an operator yields only to a function. */
function libraryName(body: RulesBody, callee: Expression, isMethod: boolean): string | undefined {
  if (callee.type === "DomainIdentifier") return `${callee.domain}:${callee.value}`;
  if (callee.type !== "Identifier") return undefined;
  const local = body.find(callee.value);
  const global = local ? undefined : body.unit.globals.get(callee.value);
  const isFunction = local?.kind === "func" || global?.right.type === "Function";
  return (isMethod ? isFunction : local || global) ? undefined : callee.value;
}

export function call(
  body: RulesBody,
  code: Code,
  callee: Expression,
  args: Arguments,
  role: "function" | "method" | "action",
): Node {
  const { unit } = body;
  const isAction = role === "action";
  const module = callee.type === "DomainIdentifier" && unit.modules.get(callee.domain);
  if (module) return moduleMember(unit, code, module, callee, args);
  const name = libraryName(body, callee, role === "method");
  const member = name === undefined ? undefined : LIBRARY.get(name);
  if (name !== undefined && member) {
    if (member.role === "action" && !isAction && name !== "noop")
      unit.error(
        "TYPE_MISMATCH",
        `${name} is an action, and not a function`,
        code.loc,
        "it can stand only in an action block",
      );
    if (member.role !== "action" && isAction)
      unit.error(
        "TYPE_MISMATCH",
        `${name} is a function, and not an action`,
        code.loc,
        "call it in pre or in the postlude",
      );
    return callMember(body, code, name, member, args);
  }
  if (callee.type === "Identifier" && !body.find(callee.value) && !unit.globals.has(callee.value)) {
    const hint = unit.suggest(callee.value, [...LIBRARY.keys(), ...unit.globals.keys(), ...body.visibleNames()]);
    const kind = { function: "function", method: "operator", action: "action" }[role];
    unit.error("FUNC_NOT_FOUND", `there is no ${kind} named "${callee.value}"`, callee.loc, hint);
    return code.node(null);
  }
  const passed = (node: Node) => (yielding.has(node) ? code.krl("call.orAbsent", node) : node);
  const named =
    args.named.length > 0 ? code.map(args.named.map(([key, node]) => [key, passed(node)])) : code.node(null);
  return applyClosure(body, code, expression(body, callee), code.list(args.positional.map(passed)), named, isAction);
}

/** `a.f(b)` is `f(a, b)`. */
export function application(body: RulesBody, { callee, args, with: more, loc }: Application): Node {
  const isMethod = callee.type === "MemberExpression" && callee.method === "dot";
  const given = argumentsOf(body, isMethod ? [callee.object, ...args.args] : args.args, more);
  return call(body, new Code(loc), isMethod ? callee.property : callee, given, isMethod ? "method" : "function");
}

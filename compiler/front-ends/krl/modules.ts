/** `use module`, which links GenLang or go-json, or names a module of the host. */
import { concatenation, ref } from "../../genson/build.js";
import { lookUp, parametersOf } from "../../genson/lookup.js";
import type { Node, Pattern } from "../../genson/nodes.js";
import { escapeName, normalName, variableName } from "../../genson/path.js";
import { isRecord } from "../../genson/records.js";
import type { Binding, Environment, Scope } from "../../genson/scope.js";
import { Code } from "../go-json/code.js";
import { type Action, type DomainIdentifier, metaValues } from "./ast.js";
import type { Arguments } from "./calls.js";
import { BUILT_IN_DOMAINS } from "./library.js";
import type { RulesUnit, UsedModule } from "./unit.js";

export function declareModules(unit: RulesUnit, environment: Environment): void {
  for (const { rid, alias, with: settings } of metaValues(unit.ruleset, "use")) {
    const code = new Code(rid.loc);
    const name = alias?.value ?? rid.value;
    const host = /^ext:(.+)/s.exec(rid.value)?.[1];
    if (rid.type === "RulesetID") {
      const hint = 'link GenLang or go-json, as in use module "./barks.gl" alias barks';
      unit.unsupported(code, `"${rid.value}" is another ruleset, and a program has only one`, hint);
      unit.modules.set(name, { kind: "file" });
    } else if (!alias) unit.error("SYNTAX", "this module needs a name", rid.loc, 'add one, as in "alias barks"');
    else if (unit.modules.has(name) || BUILT_IN_DOMAINS.has(name))
      unit.error("DUPLICATE_NAME", `"${name}" already names a module`, alias.loc);
    else if (host) unit.modules.set(name, { kind: "host", name: host });
    else {
      if (settings)
        unit.unsupported(code, 'a module takes no settings by "with"', "pass them as arguments, or as inputs");
      unit.modules.set(name, { kind: "file", scope: environment.load(rid.value) });
      unit.declared.push({ type: "import", name, path: rid.value, loc: rid.loc });
    }
  }
}

function parameterNames(target: Binding): string[] | undefined {
  const parameters = target.kind === "function" ? target.node.params : parametersOf(target);
  return parameters?.map(({ name }) => variableName(name));
}

/** GenLang takes arguments only in order, so none may be left out before one that is given. */
function inOrder(unit: RulesUnit, code: Code, name: string, target: Binding, { positional, named }: Arguments): Node[] {
  const names = parameterNames(target) ?? [];
  const args: (Node | undefined)[] = [...positional];
  for (const [key, value] of named) {
    const place = names.indexOf(normalName(key));
    if (place < 0)
      unit.error("UNDEFINED_NAME", `${name} has no parameter "${key}"`, value.loc, unit.suggest(key, names));
    else if (args[place]) unit.error("DUPLICATE_NAME", `"${key}" is given twice`, value.loc);
    else args[place] = value;
  }
  return Array.from(args, (value, place) => {
    if (!value)
      unit.error("ARGUMENT_COUNT", `this call leaves out "${names[place]}", but gives a later argument`, code.loc);
    return value ?? code.node(null);
  });
}

function memberOf(scope: Scope, name: string): Binding | undefined {
  const steps = [{ name: normalName(name), navigates: false }];
  const found = [lookUp(scope, steps, "function"), lookUp(scope, steps, "nearest")];
  return found.map((each) => each?.trail[0]).find((target) => target && target.kind !== "line") as Binding | undefined;
}

/** A generator that stands as an action says its line to nobody. */
export function warnOfLostLine(unit: RulesUnit, { action, setting, loc }: Action): void {
  const module = action.type === "DomainIdentifier" && !setting?.length ? unit.modules.get(action.domain) : undefined;
  if (module?.kind !== "file" || !module.scope || memberOf(module.scope, action.value)?.kind !== "generator") return;
  const hint = 'send it, as in send_directive("say", {"text": …}); call it in the postlude if only its effects count';
  unit.reporter.warning("LOST_VALUE", `the text of ${action.value} goes nowhere`, loc, hint);
}

/** A matcher that takes the arguments and gives the member's value. It is how a function reaches GenLang. */
function bridgeTo(unit: RulesUnit, code: Code, path: string, target: Binding, count: number): string {
  const { loc } = code;
  const names = Array.from({ length: Math.max(count, 1) }, (_, i) => `$argument${i}`);
  const args = names.slice(0, count).map((name) => ref(name, loc));
  const isCall = count > 0 || target.kind === "function" || parametersOf(target) !== undefined;
  const value: Node = isCall ? { type: "call", path, args, loc } : ref(path, loc);
  // A line stays text even if it spells a number.
  const isLine = target.kind === "generator" && !isRecord(target.scope) && (!target.scope || target.scope.layer);
  const to = isLine || target.kind === "import" ? concatenation([value, code.node("")], loc) : value;
  const req = names.map((bind, i): Pattern => ({ type: "pattern", ...(i < count && { bind }), loc }));
  const name = `call ${unit.declared.length}`;
  unit.declared.push({ type: "match", name, branch: [{ req, to, loc }], loc });
  return escapeName(name);
}

/** `alias:name`, which is called unless `args` is absent. */
export function moduleMember(
  unit: RulesUnit,
  code: Code,
  module: UsedModule,
  id: DomainIdentifier,
  args?: Arguments,
): Node {
  const { domain, value: name } = id;
  const data = (nodes: Node[]) => nodes.map((node) => code.krl("data", node));
  if (module.kind === "host") {
    const options = args?.named.length ? [code.map(args.named)] : [];
    return code.host([module.name, name], data([...(args?.positional ?? []), ...options]));
  }
  const { scope } = module;
  const target = scope && memberOf(scope, name);
  if (scope && !target) {
    const members = [...scope.generators.keys(), ...scope.functions.keys(), ...scope.variables.keys()];
    unit.error(
      "UNDEFINED_NAME",
      `the module ${domain} has nothing named "${name}"`,
      id.loc,
      unit.suggest(name, members),
    );
  }
  if (!target) return code.node(null);
  const given = args ? inOrder(unit, code, `${domain}:${name}`, target, args) : [];
  const bridge = bridgeTo(unit, code, [domain, name].map(escapeName).join("."), target, given.length);
  return code.krl("data", code.invoke("matcher", bridge, data(given)));
}

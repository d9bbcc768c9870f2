/** Lowers one Genson `function` to a routine. It may have been written by hand, so nothing in it is taken on trust. */

import { CORE } from "../../../runtime-lib/go-json/core.js";
import { HEAVY_ARITIES } from "../../../runtime-lib/go-json/functions.js";
import { arityOf as krlArityOf } from "../../../runtime-lib/krl/core.js";
import { MAX_NESTING } from "../../../runtime-lib/limits.js";
import { Dict, List, type Value } from "../../../runtime-lib/values.js";
import { BUILTINS } from "../../callables.js";
import { lookUp } from "../../genson/lookup.js";
import type { If, Loc, MapNode, Node, Vec } from "../../genson/nodes.js";
import { escapeName, parsePath, variableName } from "../../genson/path.js";
import type { Block, FunctionNode, Invoke, StepNode, Try } from "../../genson/procedures.js";
import type { Scope } from "../../genson/scope.js";
import type { Reporter, Site } from "../../source.js";
import { assign, builtin, constant, NOTHING, read, sequence } from "../../tree/build.js";
import type { Expression, Routine, Step, Variable } from "../../tree/nodes.js";
import { library, limitsOf, local, type Procedure, type Procedures } from "./procedures.js";

/** Where a node stands. */
interface Position {
  frame: Variable;
  /** The count of steps that the frame allows. */
  ceiling: Variable;
  /** The name of the enclosing step. */
  step?: string;
  /** How many values it is a part of. */
  depth?: number;
  /** The blocks that an exit may leave, innermost first. */
  blocks?: { name: string; label: symbol; outer: Position["blocks"] };
}

const NIL = constant(null);

/** An `if` with more branches is laid out flat, so that the tree stays shallow. */
const MOST_NESTED_BRANCHES = 4;

/** The longest sum that an expression can hold fits, and code generation stays within the stack. */
const DEEPEST_VALUE = 3 * MAX_NESTING;

const LIBRARY_ARITIES = new Map<string, number[]>([
  ...Object.entries(CORE).map(([name, { arity }]) => [name, arity] as const),
  ...Object.entries(HEAVY_ARITIES),
]);

/** The library's functions that want only the depth or the limits of a frame, and which of their arguments it is. */
const FRAME_READERS = new Map(
  Object.entries({ "frame.depth": 0, "frame.pass": 0, "frame.hold": 0, "frame.sleep": 0, "frame.watch": 1 }),
);

const isFrame = (node: Node): boolean => node.type === "ref" && node.to === `$${escapeName("@frame")}`;

/** Whether it reads a member that a caught fault has without the step and the stack. */
function readsFaultMember({ kind, path, args: [holder, key] }: Invoke): boolean {
  const isMember = kind === "library" && path === "[]" && holder?.type === "ref" && key?.type === "text";
  return isMember && (key.text === "message" || key.text === "code");
}

const after = (step: Step, value: Expression): Expression => ({ kind: "after", step, value });

/** Lowers the functions of a module, after those of its imports, and reports what is malformed. */
export function lowerFunctions(procedures: Procedures, top: Scope, reporter: Reporter): void {
  const nodes = [...top.functions.values()].flatMap((binding) => (binding.kind === "function" ? [binding.node] : []));
  const constantsFirst = nodes.toSorted((a, b) => Number(b.role === "constant") - Number(a.role === "constant"));
  for (const node of constantsFirst) new FunctionLowering(procedures, top, reporter, node).lower();
  const traits = nodes.map((node) => procedures.of(node).routine.goJson);
  if (traits.some(({ isForeign }) => isForeign)) for (const each of traits) each.isForeign = true;
}

class FunctionLowering {
  private readonly procedure: Procedure;
  private readonly variables = new Map<string, Variable>();
  /** The variables that take a caught error, and how often each variable is used in a way that could show a stack. */
  private readonly errors: Variable[] = [];
  private readonly exposures = new Map<Variable, number>();

  constructor(
    private readonly procedures: Procedures,
    private readonly top: Scope,
    private readonly reporter: Reporter,
    private readonly node: FunctionNode,
  ) {
    this.procedure = procedures.of(node);
  }

  lower(): void {
    const { node, procedure } = this;
    const { shared, pending, result } = this.procedures;
    const { routine } = procedure;
    const isClosure = node.role === "closure";
    const [frame, ...params] = ["", ...node.params.map(({ name }) => variableName(name))].map((name) => local(name));
    for (const param of params) this.variables.set(param.name, param);
    routine[isClosure ? "locals" : "parameters"] = [frame, ...params];
    routine.at = this.site(node);
    const at = { frame, ceiling: this.temporary() };
    const opening = isClosure
      ? [
          assign(frame, read(shared["@frame"])),
          ...params.map((param, i) => assign(param, builtin("index", [read(pending), constant(i)]))),
        ]
      : [assign(shared["@frame"], read(frame))];
    const value = this.value(node.value, at);
    routine.body = sequence([...opening, this.setCeiling(at), assign(result, value)]);
    if (this.errors.some((error) => error.lifetime !== "local" || this.exposures.get(error))) this.needFrames();
    if (node.role !== "constant") return;
    if (value.kind === "constant") procedure.value = value.value;
    else this.refuse("the value of a constant must be plain data", node.value);
  }

  private site({ loc }: { loc: Loc }): Site {
    return { file: this.reporter.file, ...loc };
  }

  private refuse(message: string, { loc }: { loc: Loc }, code = "SYNTAX"): Expression {
    this.reporter.error(code, message, loc);
    return NIL;
  }

  private temporary(name?: string): Variable {
    const variable = local(name);
    this.procedure.routine.locals.push(variable);
    return variable;
  }

  private variable(path: string, node: Node, at: Position): Variable {
    const { steps } = parsePath(path);
    const [{ name }] = steps;
    const { shared } = this.procedures;
    if (steps.length > 1) this.refuse("within a function, a name is that of a variable, and has no members", node);
    if (name === "@frame" || name === "@steps") this.needFrames();
    if (name === "@frame") return at.frame;
    this.procedures.readsSession ||= name === "@session";
    if (Object.hasOwn(shared, name)) return shared[name as keyof typeof shared];
    const variable = this.variables.get(name) ?? this.temporary(name);
    this.variables.set(name, variable);
    return this.expose(variable, 1);
  }

  private needFrames(): void {
    this.procedure.routine.goJson.needsFrames = true;
  }

  private expose(variable: Variable, times: number): Variable {
    this.exposures.set(variable, (this.exposures.get(variable) ?? 0) + times);
    return variable;
  }

  private setCeiling({ frame, ceiling }: Position): Step {
    return assign(ceiling, library("frame.maxSteps", [read(frame)]));
  }

  /** Notes where the execution is, for the error object of a fault that may follow. */
  private mark({ frame, step }: Position): Step {
    const { procedures } = this;
    const naming = step === undefined ? NOTHING : assign(procedures.step, constant(step));
    return sequence([assign(procedures.shared["@frame"], read(frame)), naming]);
  }

  private step(node: Node, at: Position): Step {
    const site = this.site(node);
    if (node.type === "set" && !node.op) {
      const variable = this.variable(node.path, node, at);
      const path = node.index?.map((key) => this.value(key, at)) ?? [];
      const value = this.value(node.value, at);
      if (path.length === 0) return assign(variable, value, site);
      return { kind: "update", variable, name: "set", path, args: [value], at: site };
    }
    if (node.type === "expression" && node.op === "match" && node.left.type === "ref" && node.args.length === 1) {
      if (node.right.to !== "append") this.refuse("within a function, the only method is append", node.right);
      const variable = this.variable(node.left.to, node, at);
      return { kind: "update", variable, name: "append", path: [], args: [this.value(node.args[0], at)], at: site };
    }
    switch (node.type) {
      case "step":
        return this.counted(node, at);
      case "block":
        return sequence([this.items(node, at), node.value ? this.step(node.value, at) : NOTHING]);
      case "if":
        return this.branches(node, at, (value) => this.step(value, at));
      case "try":
        return this.attempt(node, at);
      case "exit": {
        let block = at.blocks;
        while (block && block.name !== node.label) block = block.outer;
        if (!block) this.refuse(`this exit can reach no block with the label "${node.label}"`, node);
        return block ? { kind: "exit", label: block.label } : NOTHING;
      }
      default:
        return { kind: "evaluate", value: this.value(node, at), at: site };
    }
  }

  private counted(node: StepNode, outer: Position): Step {
    const { shared, step } = this.procedures;
    const site = this.site(node);
    const steps = read(shared["@steps"]);
    const overrun: Step = { kind: "evaluate", value: library("frame.overrun", [read(outer.frame)], site) };
    const at = {
      ...outer,
      step: node.name,
      ...(node.limits && { frame: this.temporary(), ceiling: this.temporary() }),
    };
    if (node.limits) this.needFrames();
    const narrowed = library("frame.narrow", [read(outer.frame), limitsOf(node.limits), steps, read(shared["@slept"])]);
    return sequence([
      assign(shared["@steps"], builtin("+", [steps, constant(1)])),
      { kind: "if", condition: builtin(">", [steps, read(outer.ceiling)]), yes: overrun, no: NOTHING },
      assign(step, constant(node.name)),
      ...(node.limits ? [assign(at.frame, narrowed), this.setCeiling(at)] : []),
      this.step(node.value, at),
    ]);
  }

  private items(node: Block, outer: Position): Step {
    const label = Symbol(node.label);
    const at =
      node.label === undefined ? outer : { ...outer, blocks: { name: node.label, label, outer: outer.blocks } };
    const items = sequence(node.items.map((item) => this.step(item, at)));
    const body: Step = node.repeat
      ? { kind: "loop", body: sequence([this.mark(at), items]), at: this.site(node) }
      : items;
    return node.label === undefined ? body : { kind: "block", label, body };
  }

  private branches(node: If, at: Position, lower: (value: Node) => Step): Step {
    const arms = node.branch.map(({ cond, value }) => ({ condition: cond && this.value(cond, at), yes: lower(value) }));
    const choose = (no: Step, { condition, yes }: (typeof arms)[number]): Step =>
      condition ? { kind: "if", condition, yes, no } : yes;
    if (arms.length <= MOST_NESTED_BRANCHES) return arms.reduceRight(choose, NOTHING);
    const label = Symbol("if");
    const tests = arms.map((arm) => choose(NOTHING, { ...arm, yes: sequence([arm.yes, { kind: "exit", label }]) }));
    return { kind: "block", label, body: sequence(tests) };
  }

  private attempt(node: Try, at: Position): Step {
    const { shared, step } = this.procedures;
    const error = this.expose(this.variable(node.as, node, at), -1);
    this.errors.push(error);
    const body = this.step(node.value, { ...at, blocks: undefined });
    const caught = library("error.caught", [read(error), read(step), read(shared["@frame"])], this.site(node));
    return {
      kind: "try",
      body,
      error,
      handler: sequence([assign(error, caught), this.mark(at), this.step(node.else, at)]),
    };
  }

  /** No exit may leave an expression. */
  private value(node: Node, outer: Position): Expression {
    const at = { ...outer, blocks: undefined, depth: (outer.depth ?? 0) + 1 };
    if (at.depth > DEEPEST_VALUE) return this.refuse("this is nested too deeply", node, "NESTING_LIMIT");
    switch (node.type) {
      case "text":
        return constant(node.text);
      case "literal":
        return constant(node.value);
      case "ref":
        return read(this.variable(node.to, node, at));
      case "vec":
      case "map":
        return this.collection(node, at);
      case "if":
        return this.conditional(node, at);
      case "block":
        return after(this.items(node, at), node.value ? this.value(node.value, at) : NIL);
      case "invoke":
        return this.invocation(node, at);
      case "step":
      case "try":
      case "exit":
        return after(this.step(node, at), NIL);
      default:
        return this.refuse(`this ${node.type} cannot stand here within a function`, node);
    }
  }

  private conditional(node: If, at: Position): Expression {
    if (node.branch.length > MOST_NESTED_BRANCHES) {
      const result = this.temporary();
      const branches = this.branches(node, at, (value) => assign(result, this.value(value, at)));
      return after(sequence([assign(result, NIL), branches]), read(result));
    }
    const arms = node.branch.map(({ cond, value }) => ({
      condition: cond && this.value(cond, at),
      yes: this.value(value, at),
    }));
    return arms.reduceRight(
      (no, { condition, yes }) => (condition ? { kind: "conditional", condition, yes, no } : yes),
      NIL,
    );
  }

  private collection(node: Vec | MapNode, at: Position): Expression {
    const members = node.items.map((item) => this.value("type" in item ? item : item.value, at));
    const values = members.flatMap((member): Value[] => (member.kind === "constant" ? [member.value] : []));
    if (values.length === members.length) {
      const folded =
        node.type === "vec" ? new List(values) : new Dict(new Map(node.items.map(({ key }, i) => [key, values[i]])));
      if (folded.depth <= MAX_NESTING) return constant(folded);
    }
    if (node.type === "vec") return builtin("list", members, this.site(node));
    return builtin(
      "map",
      node.items.flatMap(({ key }, i) => [constant(key), members[i]]),
      this.site(node),
    );
  }

  private invocation(node: Invoke, at: Position): Expression {
    const { kind, path } = node;
    const site = this.site(node);
    const frameAt = kind === "library" ? node.args.findIndex(isFrame) : -1;
    const readsFrame = frameAt === FRAME_READERS.get(path);
    const isFrameCall = path.startsWith("frame.") || path === "error.caught";
    if (kind === "closure" || (isFrameCall && !readsFrame)) this.needFrames();
    const args = node.args.map((argument, i) =>
      readsFrame && i === frameAt ? read(at.frame) : this.value(argument, at),
    );
    if (readsFaultMember(node) && args[0].kind === "read") this.expose(args[0].variable, -1);
    if (kind === "host")
      return { kind, role: "module", path: parsePath(path).steps.map(({ name }) => name), args, at: site };
    if (kind === "krl" || kind === "matcher") this.procedure.routine.goJson.isForeign = true;
    if (kind === "matcher") return this.matcherCall(node, args, at);
    const found =
      kind === "function" || kind === "code" ? lookUp(this.top, parsePath(path).steps, "function") : undefined;
    const target = found?.rest.length === 0 ? found.trail.at(-1) : undefined;
    const callee =
      target?.kind === "function" && (target.node.role === "closure") === (kind === "code") ? target.node : undefined;
    const count = kind === "closure" ? 2 : kind === "code" ? callee && 0 : callee?.params.length;
    const arity =
      kind === "builtin"
        ? BUILTINS.get(path)?.arity
        : kind === "library"
          ? LIBRARY_ARITIES.get(path)
          : kind === "krl"
            ? krlArityOf(path)
            : [count, count];
    const [fewest, most] = arity ?? [];
    if (fewest === undefined || most === undefined)
      return this.refuse(`"${path}" names no ${kind}`, node, "FUNC_NOT_FOUND");
    if (args.length < fewest || args.length > most) {
      return this.refuse(`this ${kind} cannot take ${args.length} arguments`, node, "ARGUMENT_COUNT");
    }
    if (kind === "closure") return this.closureCall(args, at, site);
    if (!callee)
      return kind === "library"
        ? library(path, args, site)
        : builtin(kind === "krl" ? `krl:${path}` : path, args, site);
    const procedure = this.procedures.of(callee);
    if (callee.role === "constant") return constant(procedure.value ?? null);
    this.procedure.reaches.add(procedure);
    this.procedure.routine.goJson.isForeign ||= procedure.routine.goJson.isForeign;
    if (procedure.reference) return constant(procedure.reference);
    const frame = library("frame.enter", [read(at.frame), constant(callee.name)], site);
    return this.returning([{ kind: "call", routine: procedure.routine, args: [frame, ...args], at: site }], at);
  }

  private matcherCall(node: Invoke, args: Expression[], at: Position): Expression {
    const found = lookUp(this.top, parsePath(node.path).steps, "function");
    const matcher = found?.rest.length === 0 ? found.trail.at(-1) : undefined;
    if (matcher?.kind !== "matcher") return this.refuse(`"${node.path}" names no matcher`, node, "FUNC_NOT_FOUND");
    const site = this.site(node);
    const routine: Routine = { name: "", parameters: args.map(() => local()), locals: [], body: NOTHING, at: site };
    this.procedure.bridges.push({ routine, matcher, node });
    this.procedures.matchers.add(matcher);
    return this.returning([{ kind: "call", routine, args, at: site }], at);
  }

  /** A closure's routine is reached as a generator's is through `&x`, so that a call costs one level of depth. */
  private closureCall([callee, given]: Expression[], at: Position, site: Site): Expression {
    const { shared, pending } = this.procedures;
    const closure = this.temporary();
    const name = library("call.name", [read(closure)], site);
    const steps: Step[] = [
      assign(closure, callee),
      assign(pending, library("call.bind", [read(closure), given], site)),
      assign(shared["@frame"], library("frame.enter", [read(at.frame), name], site)),
      { kind: "generate", target: library("call.code", [read(closure)], site), at: site },
    ];
    return this.returning(steps, at);
  }

  private returning(call: Step[], at: Position): Expression {
    return after(sequence([...call, this.mark(at)]), read(this.procedures.result));
  }
}

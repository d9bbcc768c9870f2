/** The part of the reference evaluator that runs a Genson `function`, which is what go-json becomes. */
import { BUILTINS } from "../../compiler/callables.js";
import { goJson } from "../../runtime-lib/go-json/index.js";
import { fromHost } from "../../runtime-lib/host-values.js";
import { KRL_BUILTINS } from "../../runtime-lib/krl/index.js";
import { isTruthy } from "../../runtime-lib/operators.js";
import { applyUpdate } from "../../runtime-lib/updates.js";
import { Dict, List, Reference } from "../../runtime-lib/values.js";
import { recover } from "./explore.js";
import { callHost } from "./host.js";
import { lookUp, variableName } from "./scopes.js";

const mapOf = (fields = {}) => new Dict(new Map(Object.entries(fields)));

/** One call from a grammar into a module, or one run of a program. */
export class Execution {
  /** The variables that all its calls share. */
  shared = new Map(Object.entries({ "@steps": 0, "@slept": 0 }));
  /** The call and the step that an error object would name. */
  place = { frame: null, step: null };

  /** `callMatcher(target, args)` leads back into the grammar. */
  constructor(options, way, callMatcher) {
    Object.assign(this, { options, way, callMatcher });
    for (const name of ["input", "session"]) this.shared.set(`@${name}`, fromHost(options.inputs?.[name]));
  }

  library(name, ...args) {
    return goJson.builtins[name].run(args, this.way);
  }

  /** `args` are values of GenLang. */
  start(target, args) {
    const { node, owner } = target;
    const given = node.params.map(({ varType = "any" }, place) =>
      place < args.length ? this.library("type.fromGenLang", args[place], varType) : this.library("call.absent"),
    );
    const root = this.library("frame.start", mapOf(owner.node.limits));
    const frame = node.role === "program" ? root : this.library("frame.enter", root, node.name);
    return this.library("frame.output", root, this.library("call.result", this.call(target, given, frame)));
  }

  call({ node, owner }, args, frame) {
    const variables = new Map(node.params.map(({ name }, place) => [variableName(name), args[place]]));
    this.options.visit?.(node);
    this.place.frame = frame;
    return this.way.call(() => this.value(node.value, { owner, variables, frame }));
  }

  mark({ frame, step }) {
    this.place = { frame, step: step ?? this.place.step };
  }

  read(path, at) {
    const name = variableName(path);
    return name === "@frame" ? at.frame : ((name.startsWith("@") ? this.shared : at.variables).get(name) ?? null);
  }

  write(path, at, value) {
    const name = variableName(path);
    (name.startsWith("@") ? this.shared : at.variables).set(name, value);
    return null;
  }

  update(name, path, indexes, operand, at) {
    const [keys, value] = [this.values(indexes, at), this.value(operand, at)];
    if (name === "set" && keys.length === 0) return this.write(path, at, value);
    return this.write(path, at, applyUpdate(name, this.read(path, at), keys, [value], false, this.way));
  }

  values(nodes, at) {
    return nodes.map((node) => this.value(node, at));
  }

  value(node, at) {
    this.options.visit?.(node);
    switch (node.type) {
      case "text":
        return node.text;
      case "literal":
        return node.value;
      case "ref":
        return this.read(node.to, at);
      case "vec":
        return new List(this.values(node.items, at));
      case "map":
        return new Dict(new Map(node.items.map(({ key, value }) => [key, this.value(value, at)])));
      case "set":
        return this.update("set", node.path, node.index ?? [], node.value, at);
      case "expression":
        return this.update("append", node.left.to, [], node.args[0], at);
      case "if": {
        const branch = node.branch.find(({ cond }) => !cond || isTruthy(this.value(cond, at)));
        return branch ? this.value(branch.value, at) : null;
      }
      case "step":
        return this.step(node, at);
      case "block":
        return this.block(node, at);
      case "exit":
        throw node;
      case "try":
        return this.attempt(node, at);
      case "invoke":
        return this.invoke(node, this.values(node.args, at), at);
      default:
        throw new Error(`unknown node in a function: ${node.type}`);
    }
  }

  step({ name, limits, value }, at) {
    const steps = this.shared.get("@steps") + 1;
    this.shared.set("@steps", steps);
    if (steps > this.library("frame.maxSteps", at.frame)) this.library("frame.overrun", at.frame);
    this.place.step = name;
    const slept = this.shared.get("@slept");
    const frame = limits ? this.library("frame.narrow", at.frame, mapOf(limits), steps, slept) : at.frame;
    this.value(value, { ...at, frame, step: name });
    return null;
  }

  block({ label, repeat, items, value }, at) {
    try {
      do {
        if (repeat) this.way.step();
        if (repeat) this.mark(at);
        this.values(items, at);
      } while (repeat);
    } catch (thrown) {
      if (thrown.type !== "exit" || thrown.label !== label) throw thrown;
    }
    return value ? this.value(value, at) : null;
  }

  attempt(node, at) {
    const handle = ({ code, message, details }) => {
      const fault = mapOf({ code, message, details: details.value ?? null });
      this.write(node.as, at, this.library("error.caught", fault, this.place.step, this.place.frame));
      this.mark(at);
      this.value(node.else, at);
    };
    recover(() => this.value(node.value, at), handle);
    return null;
  }

  invoke({ kind, path }, args, at) {
    if (kind === "builtin") return BUILTINS.get(path).run(args, this.way);
    if (kind === "library") return this.library(path, ...args);
    if (kind === "krl") return KRL_BUILTINS[path].run(args, this.way);
    if (kind === "host") return callHost(this.options, "module", path.split("."), args);
    if (kind === "closure") {
      const { items } = this.library("call.bind", ...args);
      return this.enter(this.library("call.code", args[0]).target, this.library("call.name", args[0]), items, at);
    }
    const { target } = lookUp(at.owner, path, "function");
    if (kind === "matcher") return this.callMatcher(target, args);
    if (kind === "code") return Object.assign(new Reference(path), { target });
    if (target.node.role !== "constant") return this.enter(target, target.node.name, args, at);
    this.options.visit?.(target.node);
    return this.value(target.node.value, at);
  }

  enter(target, name, args, at) {
    const result = this.call(target, args, this.library("frame.enter", at.frame, name));
    this.mark(at);
    return result;
  }
}

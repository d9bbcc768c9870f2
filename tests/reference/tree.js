/** A plain evaluator of the resolved tree. It also throws an Error where a tree breaks the rules of its own kind. */
import { FILTERS } from "../../compiler/callables.js";
import { Fault } from "../../runtime-lib/fault.js";
import { goJson } from "../../runtime-lib/go-json/index.js";
import { fromHost } from "../../runtime-lib/host-values.js";
import { KRL_BUILTINS } from "../../runtime-lib/krl/index.js";
import { countOf, isTruthy, weightOf } from "../../runtime-lib/operators.js";
import { fromGenerated, mismatch, print } from "../../runtime-lib/printing.js";
import { applyUpdate } from "../../runtime-lib/updates.js";
import { Dict, Reference } from "../../runtime-lib/values.js";
import { explore, recover } from "./explore.js";
import { callFunction, isFunction } from "./functions.js";
import { callHost } from "./host.js";
import { ownIndex, uniqueInt } from "./keys.js";
import { countOpen, deal } from "./picks.js";

/**
 * The options are those of `explore`, with `entry`, `inputs`, `modules`, `hooks` and `filters`.
 * `visit` is called with each node that runs.
 */
export function treeDistribution(tree, options = {}) {
  return explore((way, kept) => new Sample(tree, options, way, kept).generate(), options);
}

class Sample {
  output = "";
  /** The values of variables and the states of decks, but for those that the sampler keeps. */
  passing = new Map();

  constructor(tree, options, way, kept) {
    Object.assign(this, { tree, options, way, kept });
  }

  generate() {
    const { tree, options } = this;
    for (const variable of tree.variables) {
      const isGiven = variable.lifetime === "input" && Object.hasOwn(options.inputs ?? {}, variable.name);
      if (isGiven) this.passing.set(variable, fromHost(options.inputs[variable.name]));
    }
    const entry = options.entry === undefined ? undefined : tree.entries.find(({ name }) => name === options.entry);
    if (options.entry === undefined ? !tree.main : !entry) throw new Fault("NO_ENTRY", "nothing to run");
    for (const { name, input } of tree.entries.flatMap(({ parameters = [] }) => parameters)) {
      if (Object.hasOwn(options.inputs ?? {}, name)) this.passing.set(input, fromHost(options.inputs[name]));
    }
    this.call(tree.setup, []);
    if (entry && !entry.routine) this.write(entry.name);
    else this.call(entry?.routine ?? tree.main, []);
    return this.output;
  }

  write(text) {
    this.output = this.way.append(this.output, text);
  }

  storeOf(variable) {
    return variable.lifetime === "sampler" ? this.kept : this.passing;
  }

  read(variable) {
    const value = this.storeOf(variable).get(variable);
    if (value === undefined && variable.lifetime === "local") throw new Error(`local "${variable.name}" is unset`);
    return value ?? null;
  }

  assign(variable, value) {
    this.storeOf(variable).set(variable, value);
  }

  call(routine, args) {
    const own = [...routine.parameters, ...routine.locals];
    const outer = own.map((variable) => this.passing.get(variable));
    for (const [index, variable] of own.entries()) this.assign(variable, args[index]);
    try {
      this.way.call(() => this.runWhole(routine.body));
    } finally {
      for (const [index, variable] of own.entries()) this.assign(variable, outer[index]);
    }
  }

  /** Runs a step that no `exit` may leave. */
  runWhole(step) {
    try {
      this.run(step);
    } catch (thrown) {
      throw typeof thrown === "object" && thrown.kind === "exit" ? new Error("an exit crosses a boundary") : thrown;
    }
  }

  capture(step) {
    const before = this.output;
    this.output = "";
    try {
      this.runWhole(step);
      return this.output;
    } finally {
      this.output = before;
    }
  }

  run(step) {
    const { way } = this;
    this.options.visit?.(step);
    switch (step.kind) {
      case "text":
        return this.write(step.text);
      case "sequence":
        for (const item of step.items) this.run(item);
        return;
      case "choice": {
        const weights = step.options.map(({ weight }) => weight);
        if (!weights.every((weight) => weight > 0 && weight < Infinity)) throw new Error(`bad weights: ${weights}`);
        return this.run(step.options[way.pick(weights)].body);
      }
      case "weighted":
        return this.runWeighted(step);
      case "call":
        return this.call(step.routine, this.values(step.args));
      case "generate": {
        const target = this.value(step.target);
        const isName = ["string", "number"].includes(typeof target);
        if (!isName && !(target instanceof Reference)) throw mismatch("a reference", target);
        const routine = this.tree.references.get(target instanceof Reference ? target.name : print(target, way));
        if (!routine) throw new Fault("UNDEFINED_NAME", "no such generator");
        return this.call(routine, []);
      }
      case "span":
        return this.runWhole(step.body);
      case "filter":
        return this.write(FILTERS.get(step.name).apply(this.capture(step.body), step.args, way));
      case "print":
        return this.write(print(this.value(step.value), way));
      case "evaluate":
        return void this.value(step.value);
      case "assign":
        return this.assign(step.variable, this.value(step.value));
      case "update": {
        const [path, args] = [this.values(step.path), this.values(step.args)];
        return this.assign(step.variable, applyUpdate(step.name, this.read(step.variable), path, args, false, way));
      }
      case "if":
        return this.run(isTruthy(this.value(step.condition)) ? step.yes : step.no);
      case "repeat":
        for (let count = countOf(this.value(step.count)), index = 1; index <= count; index++) {
          way.step();
          this.assign(step.index, index);
          this.run(step.body);
        }
        return;
      case "loop":
        for (;;) {
          way.step();
          this.run(step.body);
        }
      case "block":
        try {
          return this.run(step.body);
        } catch (thrown) {
          if (thrown.label !== step.label) throw thrown;
          return;
        }
      case "exit":
        throw step;
      case "try":
        return recover(
          () => this.write(this.capture(step.body)),
          ({ code, message, details }) => {
            const fields = { code, message, details: details.value ?? null };
            if (step.error) this.assign(step.error, new Dict(new Map(Object.entries(fields))));
            this.run(step.handler);
          },
        );
      default:
        throw new Error(`unknown step: ${step.kind}`);
    }
  }

  stateOf({ name, once }) {
    const store = once ? this.kept : this.passing;
    if (!store.has(name)) store.set(name, {});
    return store.get(name);
  }

  /** Decks are the only things that go by a name. */
  swapDecks(saved) {
    const decks = [...this.passing].filter(([key]) => typeof key === "string");
    for (const [name] of decks) this.passing.delete(name);
    for (const [name, state] of saved ?? []) this.passing.set(name, state);
    return decks;
  }

  runWeighted({ options, deck }) {
    const weights = options.map(({ weight }) => weightOf(this.value(weight)));
    const index = deck ? deal(this.way, this.stateOf(deck), deck, weights) : this.way.pick(weights);
    if (index >= 0) this.run(options[index].body);
  }

  values(expressions) {
    return expressions.map((expression) => this.value(expression));
  }

  value(expression) {
    this.options.visit?.(expression);
    switch (expression.kind) {
      case "constant":
        return expression.value;
      case "read":
        return this.read(expression.variable);
      case "isSet":
        return this.storeOf(expression.variable).get(expression.variable) !== undefined;
      case "capture":
        return expression.numeric ? fromGenerated(this.capture(expression.body)) : this.capture(expression.body);
      case "after": {
        const before = this.output;
        this.run(expression.step);
        if (this.output !== before) throw new Error("the step of an `after` printed something");
        return this.value(expression.value);
      }
      case "conditional":
        return this.value(isTruthy(this.value(expression.condition)) ? expression.yes : expression.no);
      case "builtin": {
        const [{ name }, args] = [expression, this.values(expression.args)];
        if (name === "sampleIndex") return args[0] ?? ownIndex(this.way);
        if (name === "restartStream") return this.way.restart(`${args[0]} ${args[1] ?? this.way.index}`);
        if (name === "row.unique") return uniqueInt(this.way, `permutation ${args[3]}`, ...args);
        if (name === "swapDecks") return this.swapDecks(args[0]);
        if (isFunction(name)) return callFunction(name, args, this.way);
        if (name.startsWith("krl:")) return KRL_BUILTINS[name.slice(4)].run(args, this.way);
        return goJson.builtins[name.replace("go-json:", "")].run(args, this.way);
      }
      case "available": {
        const { deck, size, weights } = expression;
        const shares = weights.length > 0 ? this.values(weights).map(weightOf) : Array(size).fill(1);
        return countOpen(this.stateOf(deck), deck, shares);
      }
      case "host":
        return callHost(this.options, expression.role, expression.path, this.values(expression.args));
      default:
        throw new Error(`unknown expression: ${expression.kind}`);
    }
  }
}

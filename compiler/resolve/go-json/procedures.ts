/** The go-json functions of a whole program as routines, and the way into them from GenLang. */
import { Dict, Reference, type Value } from "../../../runtime-lib/values.js";
import { type FunctionNode, type Invoke, SHARED, type SharedName, type StatedLimits } from "../../genson/procedures.js";
import type { FunctionBinding, MatcherBinding } from "../../genson/scope.js";
import type { Site } from "../../source.js";
import { assign, builtin, constant, NOTHING, read, sequence } from "../../tree/build.js";
import type { Expression, GoJsonRoutine, GoJsonVariables, Routine, Step, Variable } from "../../tree/nodes.js";

export const library = (name: string, args: Expression[], at?: Site): Expression =>
  builtin(`go-json:${name}`, args, at);

export const limitsOf = (limits: StatedLimits = {}): Expression => constant(new Dict(new Map(Object.entries(limits))));

export const local = (name = ""): Variable => ({ name, lifetime: "local" });

export interface Procedure {
  routine: Routine & { goJson: GoJsonRoutine };
  /** The functions that it calls, or makes closures of. */
  reaches: Set<Procedure>;
  /** The routines through which it calls matchers. They get their bodies when it is linked. */
  bridges: { routine: Routine; matcher: MatcherBinding; node: Invoke }[];
  /** How a closure's routine is found at run time. */
  reference?: Reference;
  /** The value of a constant. */
  value?: Value;
}

/** What the tree that is being built offers. */
export interface Surroundings {
  references: Map<string, Routine>;
  storage: { variables: Variable[]; input(name: string): Variable };
  matcherValue(matcher: MatcherBinding, args: Expression[], node: Invoke): Expression;
}

const unnamed = (): Variable => ({ name: "", lifetime: "sample" });

/**
 * One set of variables serves all executions. Only a ruleset's has others within it, through GenLang. It counts no steps
 * of its own, and a function puts its frame back after each call.
 */
export class Procedures {
  /** `@frame` is that of the call in progress, for the sake of an error's stack. */
  readonly shared = Object.fromEntries(SHARED.map((name) => [name, unnamed()])) as Record<SharedName, Variable>;
  /** What the last function gave. It is read straight after the call. */
  readonly result = unnamed();
  /** What a closure is about to start with. */
  readonly pending = unnamed();
  /** The name of the step in progress. */
  readonly step = unnamed();
  /** For the optimiser: whether the sample has met text that is too long to count the characters of. */
  private readonly hasLongText = unnamed();
  private readonly variables: GoJsonVariables = {
    frame: this.shared["@frame"],
    steps: this.shared["@steps"],
    step: this.step,
    result: this.result,
    hasLongText: this.hasLongText,
  };
  readsSession = false;
  /** The matchers that functions call. */
  readonly matchers = new Set<MatcherBinding>();
  private readonly procedures = new Map<FunctionNode, Procedure>();
  private readonly entries = new Map<FunctionNode, Routine>();
  private readonly linked = new Set<Procedure>();

  of(node: FunctionNode): Procedure {
    let procedure = this.procedures.get(node);
    if (procedure) return procedure;
    const goJson = { shared: this.variables, needsFrames: false };
    procedure = {
      routine: { name: node.name, parameters: [], locals: [], body: NOTHING, goJson },
      reaches: new Set(),
      bridges: [],
    };
    // The dot keeps `&x` from naming it.
    if (node.role === "closure") procedure.reference = new Reference(`go-json:closure.${this.procedures.size}`);
    this.procedures.set(node, procedure);
    return procedure;
  }

  /** A call from GenLang, or the run of a program. Each is an execution of its own, under its module's limits. */
  call(binding: FunctionBinding, args: Expression[], at: Site, surroundings: Surroundings): Expression {
    const { node } = binding;
    const routine = this.entries.get(node) ?? this.entry(binding, surroundings);
    this.entries.set(node, routine);
    const given = node.params.map(({ varType = "any" }, index) =>
      index < args.length
        ? library("type.fromGenLang", [args[index], constant(varType)], at)
        : library("call.absent", []),
    );
    return { kind: "after", step: { kind: "call", routine, args: given, at }, value: read(this.result), at };
  }

  private entry({ node, owner }: FunctionBinding, surroundings: Surroundings): Routine {
    const { shared, result } = this;
    const procedure = this.of(node);
    const {
      at,
      goJson: { isForeign },
    } = procedure.routine;
    const isProgram = node.role === "program";
    const parameters = node.params.map(() => local());
    const root = local();
    const frame = isProgram ? read(root) : library("frame.enter", [read(root), constant(node.name)], at);
    const steps: Step[] = [
      assign(root, library("frame.start", [limitsOf(owner.scopes.module.limits)])),
      assign(shared["@steps"], constant(0)),
      assign(shared["@slept"], constant(0)),
      assign(shared["@id"], constant(null)),
      assign(shared["@started"], constant(null)),
      isProgram ? assign(shared["@input"], read(surroundings.storage.input("input"))) : NOTHING,
      isProgram || this.readsSession
        ? assign(shared["@session"], read(surroundings.storage.input("session")))
        : NOTHING,
      { kind: "call", routine: procedure.routine, args: [frame, ...parameters.map(read)], at },
      assign(result, library("frame.output", [read(root), library("call.result", [read(result)])], at)),
    ];
    this.link(procedure, surroundings);
    const goJson = { shared: this.variables, needsFrames: false, limits: owner.scopes.module.limits ?? {}, isForeign };
    return { name: "", parameters, locals: [root], body: sequence(steps), at, goJson };
  }

  /** Adds to the tree what a function needs besides the routines that it points to. */
  private link(start: Procedure, { references, storage, matcherValue }: Surroundings): void {
    if (this.linked.size === 0)
      storage.variables.push(...Object.values(this.shared), this.result, this.pending, this.step, this.hasLongText);
    const waiting = [start];
    for (const procedure of waiting) {
      if (this.linked.has(procedure)) continue;
      this.linked.add(procedure);
      if (procedure.reference) references.set(procedure.reference.name, procedure.routine);
      for (const { routine, matcher, node } of procedure.bridges)
        routine.body = assign(this.result, matcherValue(matcher, routine.parameters.map(read), node));
      for (const reached of procedure.reaches) waiting.push(reached);
    }
  }
}

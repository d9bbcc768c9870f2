/** The state that is shared while Genson is lowered to a tree. */
import type { Found, Loc } from "../genson/nodes.js";
import type { Scope, VariableBinding } from "../genson/scope.js";
import type { Site } from "../source.js";
import { assign, NOTHING, read } from "../tree/build.js";
import type { Expression, Routine, Step, Variable } from "../tree/nodes.js";
import { cached, type Facts } from "./facts.js";
import { Paths, UniqueNames } from "./paths.js";
import { Storage } from "./storage.js";
import type { Types } from "./types.js";

export class Lowering {
  readonly paths: Paths;
  readonly storage: Storage;
  readonly references = new Map<string, Routine>();
  readonly referenceNames = new UniqueNames();
  /** The index of the innermost repetition, for the generators that it calls. Absent when none of them reads it. */
  readonly index?: Variable;
  /** What each `found` stands for. */
  readonly found = new Map<Found, Expression>();
  private readonly made = new Map<string, Map<object, unknown>>();
  private readonly pending: (() => void)[] = [];
  private current!: { routine: Routine; scope: Scope };

  constructor(
    readonly facts: Facts,
    readonly types: Types,
  ) {
    this.paths = new Paths(facts);
    this.storage = new Storage(facts, this.paths);
    if (facts.allRegions.some((region) => region.readsIndex)) this.index = this.storage.unnamed();
  }

  /** Makes something once for each purpose and key. */
  once<Made>(purpose: string, key: object, make: () => Made): Made {
    return cached(
      cached(this.made, purpose, () => new Map()),
      key,
      make,
    ) as Made;
  }

  /** A routine whose body is lowered later, so that a long chain of generators needs no deep stack. */
  routine(name: string, scope: Scope, loc: Loc, body: () => Step, parameters: Variable[] = []): Routine {
    const routine: Routine = { name, parameters, locals: [], body: NOTHING, at: this.facts.site(scope, loc) };
    this.pending.push(() => {
      this.current = { routine, scope };
      routine.body = body();
    });
    return routine;
  }

  /** Lowers every routine that has been asked for, and those that they ask for. */
  finish(): void {
    for (const lower of this.pending) lower();
    this.pending.length = 0;
  }

  /** A scope of the module whose code is being lowered. */
  get scope(): Scope {
    return this.current.scope;
  }

  /** Lowers code of another module into the current routine. */
  inModule(top: Scope, lower: (top: Scope) => Step): Step {
    const outer = this.current;
    this.current = { routine: outer.routine, scope: top };
    const step = lower(top);
    this.current = outer;
    return step;
  }

  site({ loc }: { loc: Loc }): Site {
    return this.facts.site(this.current.scope, loc);
  }

  /** Gives the locals of a variable to the routine that is being lowered. */
  own(variable: VariableBinding): void {
    for (const local of this.storage.claim(variable)) this.current.routine.locals.push(local);
  }

  temporary(): Variable {
    const variable = newLocal();
    this.current.routine.locals.push(variable);
    return variable;
  }

  /** Evaluates an expression once, in a step added to `steps`, and gives one that may be evaluated again and again. */
  keep(value: Expression, steps: Step[]): Expression {
    if (value.kind === "constant") return value;
    const variable = this.temporary();
    steps.push(assign(variable, value));
    return read(variable);
  }
}

export const newLocal = (): Variable => ({ name: "", lifetime: "local" });

/** The parameter of a routine that says which way a path such as `#a.b` takes through a generator. */
export const newDoor = (): Variable & { isDoor: true } => ({ ...newLocal(), isDoor: true });

export const isDoor = (variable: Variable | undefined): boolean => variable !== undefined && "isDoor" in variable;

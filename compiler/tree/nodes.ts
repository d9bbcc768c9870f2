/**
 * The resolved tree: what the resolver makes of Genson, the optimiser rewrites and the code generator lowers.
 * Every name is a pointer. Steps write text, expressions give values, and both run left to right.
 * Nodes never change once built, so passes may share them.
 */
import type { Column } from "../../bytecode/column-types.js";
import type { GoJsonLimits } from "../../runtime-lib/go-json/limits.js";
import type { Limits } from "../../runtime-lib/limits.js";
import type { Domain, Value } from "../../runtime-lib/values.js";
import type { Site } from "../source.js";

export interface Tree {
  /** Runs at the start of every sample, before the entry. */
  setup: Routine;
  /** What runs when the caller names no entry. Absent when the program has no item. */
  main?: Routine;
  /** What the caller may name. */
  entries: Entry[];
  /** As an entry's, for a `main` that is none of them. */
  available?: number | Routine;
  /** What a `generate` step can reach, by the name that a `Reference` or a string holds. */
  references: Map<string, Routine>;
  /** Every variable that is not `local`. */
  variables: Variable[];
  /** Limits that the program states for itself. They can only lower the host's. */
  limits?: Partial<Limits>;
}

export interface Entry {
  name: string;
  /** It takes no arguments. Without it, the entry prints its own name. */
  routine?: Routine;
  parameters?: EntryParameter[];
  /** How many options it can draw, or a routine that prints that. Without it, one. */
  available?: number | Routine;
  /** Present for a record. */
  columns?: Column[];
}

/** The VM refuses to start an entry that lacks a required parameter. */
export interface EntryParameter {
  name: string;
  type?: VariableType;
  required: boolean;
  /** From `Storage.parameter`. It is unset unless the host gives a value, which the routine must bring to the type. */
  input: Variable;
}

/** A generator, a matcher or a function. */
export interface Routine {
  name: string;
  parameters: Variable[];
  /** Its parameters aside, the `local` variables that it declares. Each recursive call has its own. */
  locals: Variable[];
  body: Step;
  at?: Site;
  /** It can reach itself as the author wrote it, so calls to it count towards the depth limit. `copyTree` sets it. */
  recursive?: boolean;
  /** All its callers must make the same draws in it, so no pass may inline or copy it. */
  isShared?: boolean;
  goJson?: GoJsonRoutine;
}

/** What the optimiser needs to know of a routine that go-json became. */
export interface GoJsonRoutine {
  shared: GoJsonVariables;
  /** Whether it can tell frames from their depths, or the count of steps from one that is added up later. */
  needsFrames: boolean;
  /** Its module calls GenLang or the library of rules, of which the optimiser knows nothing. */
  isForeign?: boolean;
  /** Only for the routine by which GenLang starts an execution: the limits that its module states. */
  limits?: Partial<GoJsonLimits>;
}

/** The variables that all go-json routines use. `Procedures` says what each holds. */
export type GoJsonVariables = Record<"frame" | "steps" | "step" | "result" | "hasLongText", Variable>;

export type VariableType = "num" | "str" | "bool" | "list" | Domain;

export interface Variable {
  /** As the host knows it, such as `hp` or `hero.title`. Empty for a temporary. */
  name: string;
  /**
   * - `local`: belongs to one routine, though inner generators may use it; assigned before it is read
   * - `sample`: unset at the start of each sample
   * - `sampler`: unset at first, then kept from sample to sample and in saved state, where its name must be unique
   * - `input`: set by the host or not at all, and never assigned; it has the name of the variable that it feeds
   */
  lifetime: "local" | "sample" | "sampler" | "input";
  /** For the host. The checks of a typed variable are explicit `builtin` calls. */
  type?: VariableType;
  /** Declared under `#prop`. */
  public?: boolean;
  /** For the optimiser's index of a pick, which only its draw assigns: a whole number from 0 up to but not this. */
  below?: number;
  at?: Site;
}

/** The state of one `#pick`. */
export interface Deck {
  /** Unique in the program. */
  name: string;
  mode: "deck" | "cycle" | "fresh" | "unique";
  /** How many of the last draws `fresh` avoids, if more than one. */
  count?: number;
  once: boolean;
}

/**
 * Which options of the author's choices an optimised option stands for, in the order in which they are made. It lets
 * a trace replay a sample on the unoptimised code. The resolver leaves it out.
 */
export type Picks = number | [Picks, Picks];

export interface Alternative<Weight = number> {
  weight: Weight;
  body: Step;
  /** The option's source text, which names it in `odds --by` and in a saved deck. */
  name?: string;
  picks?: Picks;
}

export type Step = { at?: Site } & (
  | { kind: "text"; text: string }
  | { kind: "sequence"; items: Step[] }
  /**
   * Two or more options with finite positive weights. Build it with `choice()`. With `rows`, each option is only text
   * and tables of text, and the code generator lays them out as data.
   */
  | { kind: "choice"; options: Alternative[]; rows?: boolean }
  /** Evaluates every weight in order, then draws. Nothing runs when no weight is positive. */
  | { kind: "weighted"; options: Alternative<Expression>[]; deck?: Deck }
  /** Assigns the arguments to the parameters and runs the routine. */
  | { kind: "call"; routine: Routine; args: Expression[] }
  /** Calls the member of `Tree.references` that a value names. */
  | { kind: "generate"; target: Expression }
  /** Marks the text of the generator with this dotted path, for spans and traces. It changes nothing. */
  | {
      kind: "span";
      name: string;
      body: Step;
      /** `#finish` has made several choices of the generator's one, so no single instruction has its odds. */
      isSplit?: boolean;
    }
  /** Rewrites the text of `body` with a member of `FILTERS`. */
  | { kind: "filter"; name: string; args: string[]; body: Step }
  | { kind: "print"; value: Expression }
  | { kind: "evaluate"; value: Expression }
  | { kind: "assign"; variable: Variable; value: Expression }
  /** Changes the list or map that `path` leads to within a variable, with a member of `UPDATES`. */
  | { kind: "update"; variable: Variable; name: string; path: Expression[]; args: Expression[] }
  | { kind: "if"; condition: Expression; yes: Step; no: Step }
  /** Evaluates `count` once, and runs `body` with `index` at each whole number from 1 up to it. */
  | { kind: "repeat"; count: Expression; index: Variable; body: Step }
  /** Runs `body` again and again, until an `exit` leaves it. Each pass is one step. */
  | { kind: "loop"; body: Step }
  /** What an `exit` within `body` can leave. With `loop`, it makes break, continue and return. */
  | { kind: "block"; label: symbol; body: Step }
  /** Leaves a `block` of the same routine. No `filter`, `span`, `capture` or `try` body may lie between them. */
  | { kind: "exit"; label: symbol }
  /**
   * If `body` fails with anything but a limit, drops its text, keeps its effects and runs `handler`. `error` then
   * holds a map of the fault's `code`, `message` and `details`.
   */
  | { kind: "try"; body: Step; handler: Step; error?: Variable }
);

export type Expression = { at?: Site } & (
  | { kind: "constant"; value: Value }
  /** Nil when the variable is unset. */
  | { kind: "read"; variable: Variable }
  | { kind: "isSet"; variable: Variable }
  /** The text of `body`, which is not printed. If `numeric`, text that spells a number as it prints is that number. */
  | { kind: "capture"; body: Step; numeric: boolean }
  /** Runs `step`, which must print nothing, then gives `value`. */
  | { kind: "after"; step: Step; value: Expression }
  /** Also `and` and `or`. */
  | { kind: "conditional"; condition: Expression; yes: Expression; no: Expression }
  /** A member of `BUILTINS`, operators included, or of a library when its name has the form `library:function`. */
  | { kind: "builtin"; name: string; args: Expression[] }
  /** How many options a deck could deal now. Without weights, all its options have positive ones. */
  | { kind: "available"; deck: Deck; size: number; weights: Expression[] }
  /** A function of the host. A missing hook gives nil; a missing module function or filter is a fault. */
  | { kind: "host"; role: "module" | "hook" | "filter"; path: string[]; args: Expression[] }
);

export type StepOf<Kind extends Step["kind"]> = Extract<Step, { kind: Kind }>;
export type ExpressionOf<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;

/**
 * The Genson nodes that go-json adds. They stand only within a `function`, where they mix with `text`, `literal`,
 * `vec`, `map`, `ref`, `set` and `if`. Nothing there prints, and every variable belongs to the whole function.
 */
import type { GoJsonLimits } from "../../runtime-lib/go-json/limits.js";
import type { Loc, Node } from "./nodes.js";

export type ProcedureNode = StepNode | Block | Exit | Try | Invoke;

export type StatedLimits = Partial<GoJsonLimits>;

/** The variables that all the functions of an execution share. No program can spell their names. */
export const SHARED = ["@frame", "@steps", "@slept", "@id", "@started", "@input", "@session"] as const;

export type SharedName = (typeof SHARED)[number];

export interface Parameter {
  /** With its `$`. */
  name: string;
  /** A go-json type, for the sake of callers. The check itself is part of the function's value. */
  varType?: string;
  optional?: boolean;
  loc: Loc;
}

export interface FunctionNode {
  type: "function";
  name: string;
  /**
   * - `struct`: makes an instance of the struct that `returns` names
   * - `closure`: a lambda or a method, whose parameters are the closure, its captures and then the arguments
   * - `constant`: its value is plain data
   * - `program`: the top-level steps
   */
  role?: "struct" | "closure" | "constant" | "program";
  params: Parameter[];
  returns?: string;
  value: Node;
  loc: Loc;
}

/** Counts against `max_steps`. `name` is what an error object calls the step. */
export interface StepNode {
  type: "step";
  name: string;
  limits?: StatedLimits;
  value: Node;
  loc: Loc;
}

/** Runs its items, again and again if `repeat` is set, until they end or an `exit` leaves it. Then it gives `value`. */
export interface Block {
  type: "block";
  label?: string;
  repeat?: boolean;
  items: Node[];
  value?: Node;
  loc: Loc;
}

/** Leaves the enclosing block with this label. It cannot leave the `value` of a `try`. */
export interface Exit {
  type: "exit";
  label: string;
  loc: Loc;
}

/** If `value` fails, the variable `as` takes the error object and `else` runs. */
export interface Try {
  type: "try";
  value: Node;
  as: string;
  else: Node;
  loc: Loc;
}

/**
 * A call. `kind` says what `path` names:
 *
 * - `function`: a function of this module or of an import
 * - `code`: a closure's function, of which it gives a reference instead of calling it
 * - `closure`: nothing, since `args` are a closure, and a list or a map of its arguments
 * - `builtin`: one of GenLang's operators
 * - `library`: a member of go-json's library
 * - `krl`: a member of the library of rules
 * - `matcher`: a matcher, through which a function reaches generators and all else that GenLang can call
 * - `host`: a module of the host, and a function within it
 */
export interface Invoke {
  type: "invoke";
  kind: "function" | "code" | "closure" | "builtin" | "library" | "krl" | "matcher" | "host";
  path: string;
  args: Node[];
  loc: Loc;
}

export const isCallable = ({ role }: FunctionNode): boolean => role !== "closure" && role !== "constant";

/** The fewest and the most arguments. */
export function arityOf({ params }: Pick<FunctionNode, "params">): [number, number] {
  return [params.findLastIndex(({ optional }) => !optional) + 1, params.length];
}

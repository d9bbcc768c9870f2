/** Collects what the lines under one parent come to. */
import type { Declaration, Finish, If, Layer, Loc, Node, Var } from "../../genson/nodes.js";
import type { Reporter } from "../../source.js";
import type { Alternative } from "./build.js";

export interface Entry extends Alternative {
  /** The name that it has if it stands at the top level. */
  name?: string;
  /** It stands in for a line that was reported as faulty. */
  isFaulty?: boolean;
}

type Declarations = Pick<Layer, "prop" | "decl" | "before" | "pick">;

export class Body {
  readonly options: Entry[] = [];
  before?: Node[];
  pick?: Layer["pick"];
  finish?: Finish;
  /** The `#if` that an `#elif` or `#else` on the next line would continue. */
  chain?: If;
  private variables?: Map<string, Var>;
  private named?: Map<string, Declaration>;

  constructor(private readonly reporter: Reporter) {}

  addVariable(variable: Var): void {
    this.variables ??= new Map();
    this.add(this.variables, variable.name, variable);
  }

  hasVariable(name: string): boolean {
    return this.variables?.has(name) ?? false;
  }

  declare(name: string, declaration: Declaration): void {
    this.named ??= new Map();
    this.add(this.named, name, declaration);
  }

  private add<Value extends { loc: Loc }>(values: Map<string, Value>, name: string, value: Value): void {
    const first = values.get(name);
    if (!first) values.set(name, value);
    else {
      const { file } = this.reporter;
      const lineEnd = file.text.slice(value.loc.start, value.loc.end).search(/[\r\n]|$/);
      const loc = { start: value.loc.start, end: value.loc.start + lineEnd };
      const hint = `the first is on line ${file.span(first.loc).line}`;
      this.reporter.error("DUPLICATE_NAME", `"${name}" is declared twice at this level`, loc, hint);
    }
  }

  /** The fields of a layer or a module, less those that would be empty. */
  get declarations(): Declarations {
    const declarations: Declarations = {};
    if (this.variables) declarations.prop = Object.fromEntries(this.variables);
    if (this.named) declarations.decl = Object.fromEntries(this.named);
    if (this.before) declarations.before = this.before;
    if (this.pick) declarations.pick = this.pick;
    return declarations;
  }
}

/** What one ruleset declares, which every part of its lowering may need. */
import type { Declaration as Declared, Node } from "../../genson/nodes.js";
import type { Scope } from "../../genson/scope.js";
import type { Reporter } from "../../source.js";
import { type Binding, Body } from "../go-json/body.js";
import type { Code } from "../go-json/code.js";
import { Unit } from "../go-json/unit.js";
import type { Declaration, Ruleset } from "./ast.js";

/** The `scope` of a file is absent when it could not be loaded. */
export type UsedModule = { kind: "file"; scope?: Scope } | { kind: "host"; name: string };

export class RulesUnit extends Unit {
  readonly globals = new Map<string, Declaration>();
  /** By alias. */
  readonly modules = new Map<string, UsedModule>();
  /** The imports, and the matchers through which rules call them. */
  readonly declared: Declared[] = [];
  /** The names of the `ent:` variables. */
  readonly entities = new Set<string>();

  constructor(
    reporter: Reporter,
    readonly ruleset: Ruleset,
  ) {
    super(reporter, ruleset.rid.value);
  }

  /** Reports what only a network of picos could do. It gives null, so that lowering can go on. */
  unsupported(code: Code, what: string, hint?: string): Node {
    this.error("UNSUPPORTED_FEATURE", what, code.loc, hint);
    return code.node(null);
  }
}

/** The variables of a rule or a function. They are go-json's, and so are the closures that capture them. */
export class RulesBody extends Body {
  declare readonly unit: RulesUnit;
  /** In a rule with `foreach`: whether this is its last pass. */
  isFinal?: Node;
  /** Whether the `where` of an event is being read. */
  isInWhere = false;
  /** The label of the block that is the whole rule. */
  ruleLabel?: string;
  /** The names that the rule's `schedule` statements have set so far. */
  readonly scheduled = new Map<string, Binding>();

  constructor(unit: RulesUnit, outer?: RulesBody) {
    super(unit, outer && { outer, copies: [] });
  }
}

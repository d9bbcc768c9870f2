/** The variables and the ways out of the function being read. */
import { GO_JSON_DEFAULTS } from "../../../runtime-lib/go-json/limits.js";
import type { Kind } from "../../../runtime-lib/go-json/objects.js";
import type { Node, Ref } from "../../genson/nodes.js";
import { normalName } from "../../genson/path.js";
import { type Code, known } from "./code.js";
import type { Word } from "./syntax.js";
import type { Type, Unit } from "./unit.js";

export interface Binding {
  /** As the author knows it. */
  name: string;
  /** Unique within the function. */
  variable: string;
  type?: Type;
  kind?: Kind;
  /** Why a `set` step may not change it. */
  guard?: "self" | "frozen self" | "parent";
  /** The element that a `for` variable stands for. */
  home?: Place;
  /** For a parameter: where its argument is put aside, changes and all, when it is first given another value. */
  former?: Ref;
  isRead?: boolean;
  /** Whether anything may change a member of it. */
  isChanged?: boolean;
}

/** A variable, or a member within one. */
export interface Place {
  binding: Binding;
  keys: Node[];
}

/** The end of a block. `shields` is how many enclose the block. */
export interface Target {
  label: string;
  shields: number;
}

/** Where a `return` leaves its value, and goes. */
export interface Ending extends Target {
  result: Ref;
  type?: Type;
}

/** A lambda or a parallel branch sees a copy of each outer variable that it uses. */
export interface Snapshot {
  outer: Body;
  copies: { original: Binding; copy: Binding }[];
}

/** What the bodies of one function share, so that no two of them pick one name. */
class Names {
  private readonly counts = new Map<string, number>();

  fresh(name: string): string {
    const count = (this.counts.get(normalName(name)) ?? 0) + 1;
    this.counts.set(normalName(name), count);
    return count === 1 && name ? name : `${name}'${count}`;
  }
}

export class Body {
  ending?: Ending;
  loop?: { exit: Target; next: Target };
  private readonly scopes = [new Map<string, Binding>()];
  private readonly shields: { label: string; route: Ref; targets: Map<Target, number> }[] = [];
  private visible = 0;
  /** Whether a `try` has been read. Its `finally` may leave after a `return` has stored the result. */
  hasShield = false;

  constructor(
    readonly unit: Unit,
    readonly snapshot?: Snapshot,
    private readonly names = new Names(),
  ) {}

  /** A body within the same function, for a parallel branch. */
  branch(): Body {
    return new Body(this.unit, { outer: this, copies: [] }, this.names);
  }

  temporary(code: Code, kind?: Kind): Ref {
    return known(kind, code.variable(this.names.fresh("")));
  }

  target(purpose: string): Target {
    return { label: this.names.fresh(purpose), shields: this.shields.length };
  }

  scoped<Result>(read: () => Result): Result {
    const { visible } = this;
    this.scopes.push(new Map());
    const result = read();
    this.scopes.pop();
    this.visible = visible;
    return result;
  }

  declare({ name, loc }: Word, traits: Partial<Binding> = {}): Binding {
    const { unit } = this;
    const scope = this.scopes[this.scopes.length - 1];
    const most = Math.min(unit.limits.max_variables ?? Number.POSITIVE_INFINITY, GO_JSON_DEFAULTS.max_variables);
    if (scope.has(name) && name !== "_") {
      unit.error("DUPLICATE_NAME", `"${name}" is already declared in this scope`, loc, 'change it with a "set" step');
    } else if (!scope.has(name) && this.visible++ === most) {
      unit.error("VARIABLE_LIMIT", `variable limit (${most}) exceeded`, loc);
    }
    return this.provide(name, traits);
  }

  /** A variable that no name reaches yet. `declare` takes it as its traits. */
  reserve(name: string, traits: Partial<Binding> = {}): Binding {
    return { name, ...traits, variable: traits.variable ?? this.names.fresh(name) };
  }

  /** Declares a name that the language gives, which counts against no limit. */
  provide(name: string, traits: Partial<Binding> = {}): Binding {
    const binding = this.reserve(name, traits);
    this.scopes[this.scopes.length - 1].set(name, binding);
    return binding;
  }

  find(name: string): Binding | undefined {
    const own = this.scopes.findLast((scope) => scope.has(name))?.get(name);
    const original = own ? undefined : this.snapshot?.outer.find(name);
    if (!original) return own;
    const copy: Binding = { ...original, variable: this.names.fresh(name), guard: "parent", home: undefined };
    original.isRead = true;
    this.snapshot?.copies.push({ original, copy });
    this.scopes[0].set(name, copy);
    return copy;
  }

  *visibleNames(): Generator<string> {
    for (const scope of this.scopes.toReversed()) yield* scope.keys();
    if (this.snapshot) yield* this.snapshot.outer.visibleNames();
  }

  /** Goes to the end of a block. Within a shield, it notes the target and leaves the shield first. */
  jump(code: Code, target: Target): Node {
    if (target.shields === this.shields.length) return code.exit(target.label);
    const { label, route, targets } = this.shields[this.shields.length - 1];
    if (!targets.has(target)) targets.set(target, targets.size + 1);
    return code.run([code.set(route, targets.get(target) ?? 0), code.exit(label)]);
  }

  /**
   * Reads the body of a `try`, which no exit may cross. `resume` goes after the `try`, and takes up the jump that
   * was under way, if there was one.
   */
  shield(code: Code, read: () => Node[]): { value: Node; resume: Node[] } {
    const shield = { label: this.names.fresh("try"), route: this.temporary(code), targets: new Map<Target, number>() };
    this.shields.push(shield);
    this.hasShield = true;
    const items = read();
    this.shields.pop();
    if (shield.targets.size === 0) return { value: code.run(items), resume: [] };
    const resume = Array.from(shield.targets, ([target, route]) =>
      code.when(code.builtin("==", shield.route, route), this.jump(code, target)),
    );
    return { value: code.block(shield.label, [code.set(shield.route, 0), ...items]), resume };
  }
}

export const readOf = (code: Code, binding: Binding): Ref => known(binding.kind, code.variable(binding.variable));

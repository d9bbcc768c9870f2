/**
 * Keeps the top of a pushed symbol's stack in plain variables, which cost far less at run time than a list.
 *
 *   $x, $x_2, …   the rules of the last push. With nothing on the stack, $x is the "((x))" that Tracery prints
 *   $x_rules      how many of them count, or 0 for the grammar's own. It exists only if some read cannot know
 *   $x_stack      what those variables held before each push. It exists only if the flow is stacked
 */
import { assign, binary, generatorRef, literal, ref, text, variable } from "../../genson/build.js";
import type { If, Layer, Loc, Node, Var } from "../../genson/nodes.js";
import { DEFINED, type Flow, NOTHING, ONE, SEVERAL, type Tops } from "./flow.js";
import type { Names } from "./names.js";
import type { PartOf } from "./rules.js";
import { withoutEscapes } from "./sections.js";

/** Declares a variable for one run of the rule at hand, and gives its name. */
export type DeclareLocal = (wanted: string, initial: Node) => string;

export const missingText = (symbol: string, loc: Loc): Node => text(withoutEscapes(`((${symbol}))`), loc);

const isCertain = (tops: Tops): boolean => tops === DEFINED || tops === NOTHING;

export class Store {
  readonly variables: Var[] = [];
  /** Generators for code that would otherwise be repeated at each use. */
  readonly helpers = new Map<string, Layer & { name: string }>();
  private readonly slots: string[] = [];
  private readonly counter?: string;
  private readonly stack?: string;
  /** The sizes above 1 that its pushes have. */
  private readonly sizes: number[];
  /** The tops that some read finds out from the variables. */
  private readonly inspected: Tops = 0;

  constructor(
    private readonly symbol: string,
    private readonly generator: string | undefined,
    readonly flow: Flow,
    uses: { pushes: PartOf<"push">[]; reads: PartOf<"read">[] },
    private readonly names: Names,
    private readonly loc: Loc,
  ) {
    this.sizes = [...new Set(uses.pushes.map(({ rules }) => rules.length))].filter((size) => size > 1);
    let isCounted = false;
    for (const read of uses.reads) {
      const tops = this.topsAt(read);
      if (isCertain(tops)) continue;
      this.inspected |= tops;
      isCounted ||= (tops & DEFINED) !== 0 || ((tops & SEVERAL) !== 0 && (tops !== SEVERAL || this.sizes.length > 1));
    }
    const size = this.sizes.reduce((most, next) => Math.max(most, next), 1);
    this.slots.push(this.declare("", this.inspected & NOTHING ? missingText(symbol, loc) : text("", loc)));
    while (this.slots.length < size) this.slots.push(this.declare(`_${this.slots.length + 1}`, text("", loc)));
    if (isCounted) this.counter = this.declare("_rules", literal(flow.initial === DEFINED ? 0 : 1, loc));
    if (flow.stacked) this.stack = this.declare("_stack", { type: "vec", items: [], loc });
  }

  read(part: PartOf<"read">): Node {
    const { loc } = part;
    const tops = this.topsAt(part);
    if (tops === NOTHING) return missingText(this.symbol, loc);
    const branch: If["branch"] = [];
    if (tops & DEFINED) branch.push(this.whenCountIs(0, generatorRef(this.generator as string, loc)));
    if (tops & (ONE | NOTHING)) branch.push(this.whenCountIs(1, ref(this.slots[0], loc)));
    if (tops & SEVERAL) branch.push({ value: this.call("pushed", loc, () => this.drawPushed()), loc });
    return chain(branch, loc);
  }

  /** The statements of a push, and those that undo it if `isUndone` by a pop of the same rule. */
  push(part: PartOf<"push">, rules: Node[], isUndone: boolean, local: DeclareLocal): { push: Node[]; undo: Node[] } {
    const { loc } = part;
    const push: Node[] = [];
    const undo: Node[] = [];
    const covered = this.flow.topsAt(part);
    const isSaved = this.flow.stacked || (isUndone && (covered & (ONE | SEVERAL)) !== 0);
    const keep = (name: string, role: string, value: Node, initial: Node) => {
      const kept = local(`${name.slice(1)}_${role}`, initial);
      push.push(assign(kept, value, loc));
      return ref(kept, loc);
    };

    // All of the rules run before any of them takes effect.
    const mustWait = (isSaved || rules.length > 1) && part.rules.some((parts) => this.flow.isTouchedBy(parts));
    const values = mustWait ? rules.map((rule) => keep(this.slots[0], "new", rule, text("", loc))) : rules;
    const writes = values.map((value, i) => ({ name: this.slots[i], value, blank: text("", loc) as Node }));
    if (this.counter) writes.push({ name: this.counter, value: literal(rules.length, loc), blank: literal(0, loc) });

    if (this.flow.stacked) push.push(this.call("saved", loc, () => this.save()));
    else if (isSaved)
      for (const { name, blank } of writes) undo.push(assign(name, keep(name, "old", ref(name, loc), blank), loc));
    else if (isUndone && covered & this.inspected) undo.push(...this.reset(covered, loc));
    for (const { name, value } of writes) push.push(assign(name, value, loc));
    return { push, undo };
  }

  /** A pop of a stacked symbol. */
  pop(loc: Loc): Node {
    return this.call("restored", loc, () => this.restore());
  }

  /** A rule that no start leads to is still written as if its symbol were in use. */
  private topsAt(read: PartOf<"read">): Tops {
    return this.flow.topsAt(read) || (this.flow.initial === DEFINED ? DEFINED : ONE);
  }

  private declare(suffix: string, value: Node): string {
    const name = this.names.claimVariable(this.symbol + suffix);
    this.variables.push(variable(name, value, this.loc));
    return name;
  }

  private call(role: string, loc: Loc, body: () => Node): Node {
    const helper = this.helpers.get(role) ?? {
      type: "layer",
      name: this.names.claim(`${this.slots[0].slice(1)}_${role}`),
      items: body(),
      loc: this.loc,
    };
    this.helpers.set(role, helper);
    return generatorRef(helper.name, loc);
  }

  private whenCountIs(count: number, value: Node): If["branch"][number] {
    const { loc } = value;
    return {
      cond: this.counter ? binary("==", ref(this.counter, loc), literal(count, loc), loc) : undefined,
      value,
      loc,
    };
  }

  private drawPushed(): Node {
    const { loc } = this;
    const items = this.slots.map((slot) => ref(slot, loc));
    const branch = this.sizes.map((size) =>
      this.whenCountIs(size, { type: "option", items: items.slice(0, size), loc }),
    );
    return chain(branch, loc);
  }

  private reset(top: Tops, loc: Loc): Node[] {
    const statements = top === NOTHING ? [assign(this.slots[0], missingText(this.symbol, loc), loc)] : [];
    if (this.counter) statements.push(assign(this.counter, literal(top === NOTHING ? 1 : 0, loc), loc));
    return statements;
  }

  private get frame(): string[] {
    return this.counter ? [...this.slots, this.counter] : this.slots;
  }

  private onStack(method: string, args: Node[]): Node {
    const { loc } = this;
    return {
      type: "expression",
      op: "match",
      left: ref(this.stack as string, loc),
      right: ref(method, loc),
      args,
      loc,
    };
  }

  private save(): Node {
    const { loc } = this;
    return { type: "effect", items: this.frame.map((name) => this.onStack("append", [ref(name, loc)])), loc };
  }

  private restore(): Node {
    const { loc } = this;
    const stack = ref(this.stack as string, loc);
    const length: Node = { type: "call", path: "len", args: [stack], loc };
    const last = binary("index", stack, binary("-", length, literal(1, loc), loc), loc);
    const items = this.frame.toReversed().flatMap((name) => [assign(name, last, loc), this.onStack("pop", [])]);
    const branch: If["branch"] = [
      { cond: binary(">", length, literal(0, loc), loc), value: { type: "effect", items, loc }, loc },
      { value: { type: "effect", items: this.reset(NOTHING, loc), loc }, loc },
    ];
    return { type: "if", branch, loc };
  }
}

/** The branches as one node. One of them always applies, so the last needs no test. */
function chain(branch: If["branch"], loc: Loc): Node {
  const { value } = branch[branch.length - 1];
  return branch.length === 1 ? value : { type: "if", branch: [...branch.slice(0, -1), { value, loc }], loc };
}

/**
 * Works out, for each symbol that is pushed or popped, what can be on top of its stack at each place, and whether it
 * needs a stack at all. It does not when every pop undoes a push of the same rule, with nothing left between them.
 */
import type { Definition, Grammar, Mentions } from "./grammar.js";
import { forEachPart, innerLists, type Part, type PartOf } from "./rules.js";

/** A set of the four bits below: what may be on top of a stack. */
export type Tops = number;
/** The rules that the grammar defines. */
export const DEFINED = 1;
export const NOTHING = 2;
/** A push of one rule. */
export const ONE = 4;
/** A push of several rules. */
export const SEVERAL = 8;
/** In the summary of a definition: whatever was on top when it was entered. */
const UNCHANGED = 16;

/** Where a run may start: at `origin`, at any symbol, or at any symbol after others have run, as in an import. */
export type Starts = "origin" | "any" | "repeated";

export interface Flow {
  stacked: boolean;
  initial: Tops;
  /** What may be on top when a read, a push or a pop of the symbol takes effect. Empty where nothing leads. */
  topsAt(part: Part): Tops;
  /** Whether running these parts may read or change the symbol. */
  isTouchedBy(parts: Part[]): boolean;
}

export interface Flows {
  bySymbol: Map<string, Flow>;
  /** For a pop, the push before it in the same list of parts, and the other way round. */
  partners: Map<Part, Part>;
}

/** Each symbol is analysed on its own, so a grammar gets this many visits for each part, and then safe answers. */
const VISITS_PER_PART = 50;
const FREE_VISITS = 2_000_000;

class OutOfVisits {}

const topsAfter = (push: PartOf<"push">): Tops => (push.rules.length > 1 ? SEVERAL : ONE);

function pairUp(parts: Part[], partners: Map<Part, Part>): void {
  let open: Map<string, Part[]> | undefined;
  for (const part of parts) {
    for (const list of innerLists(part)) pairUp(list, partners);
    if (part.kind === "push") {
      open ??= new Map();
      if (!open.get(part.symbol)?.push(part)) open.set(part.symbol, [part]);
    }
    const push = part.kind === "pop" ? open?.get(part.symbol)?.pop() : undefined;
    if (push) partners.set(part, push).set(push, part);
  }
}

class SymbolAnalysis {
  private readonly mentions: Mentions;
  private readonly initial: Tops;
  /** Every top that the symbol ever has. */
  private readonly possible: Tops;
  private stacked: boolean;
  /** The definitions that can reach a mention of the symbol, callees mostly first. */
  private relevant = new Set<Definition>();
  private readonly summaries = new Map<Definition, Tops>();

  constructor(
    private readonly symbol: string,
    private readonly grammar: Grammar,
    private readonly partners: Map<Part, Part>,
    private readonly budget: { visits: number },
  ) {
    this.mentions = grammar.mentions.get(symbol) as Mentions;
    const { actions } = this.mentions;
    this.initial = grammar.definitions.has(symbol) ? DEFINED : NOTHING;
    this.stacked = actions.some((action) => action.kind === "pop" && !partners.has(action));
    this.possible = this.initial | (this.stacked ? NOTHING : 0);
    for (const action of actions) if (action.kind === "push") this.possible |= topsAfter(action);
  }

  flow(starts: Starts): Flow {
    const { initial, possible, partners } = this;
    const paired = this.mentions.actions.filter((action) => partners.has(action)).length;
    const mixed = paired > 0 && paired < this.mentions.actions.length;
    try {
      this.relevant = this.withCallers([...this.mentions.readers, ...this.mentions.writers]);
      this.stacked ||= mixed && this.leaksWithinPair();
      this.summarise();
      const tops = this.propagate(starts);
      const isTouchedBy = (parts: Part[]) => this.isTouchedBy(parts);
      return { stacked: this.stacked, initial, topsAt: (part) => tops.get(part) ?? 0, isTouchedBy };
    } catch (error) {
      if (!(error instanceof OutOfVisits)) throw error;
      return { stacked: this.stacked || mixed, initial, topsAt: () => possible, isTouchedBy: () => true };
    }
  }

  private spend(visits: number): void {
    this.budget.visits -= visits + 1;
    if (this.budget.visits < 0) throw new OutOfVisits();
  }

  private callersOf({ name }: Definition): Iterable<Definition> {
    const readers = this.grammar.mentions.get(name)?.readers;
    this.spend(readers?.size ?? 0);
    return readers ?? [];
  }

  private withCallers(definitions: Definition[]): Set<Definition> {
    const found = new Set(definitions);
    for (const definition of found) for (const caller of this.callersOf(definition)) found.add(caller);
    return found;
  }

  private calleeAmong(definitions: Set<Definition>, part: Part): Definition | undefined {
    const callee = part.kind === "read" ? this.grammar.definitions.get(part.symbol) : undefined;
    return callee && definitions.has(callee) ? callee : undefined;
  }

  private isOwn(part: Part): boolean {
    return "symbol" in part && part.symbol === this.symbol;
  }

  private isTouchedBy(parts: Part[]): boolean {
    let touched = false;
    forEachPart(parts, (part) => {
      touched ||= this.isOwn(part) || this.calleeAmong(this.relevant, part) !== undefined;
    });
    return touched;
  }

  /** Whether a push that stays can run between a push and its pop, which would then remove the wrong one. */
  private leaksWithinPair(): boolean {
    const writers = [...this.mentions.writers];
    const scan = (definition: Definition, isLeak: (part: Part, openPairs: number) => boolean) => {
      let found = false;
      let openPairs = 0;
      for (const { parts } of definition.rules)
        forEachPart(parts, (part) => {
          this.spend(0);
          if (this.isOwn(part) && this.partners.has(part)) openPairs += part.kind === "push" ? 1 : -1;
          else found ||= isLeak(part, openPairs);
        });
      return found;
    };
    const stays = (part: Part) => part.kind === "push" && this.isOwn(part);
    const leaking = this.withCallers(writers.filter((writer) => scan(writer, stays)));
    const leaks = (part: Part) => stays(part) || this.calleeAmong(leaking, part) !== undefined;
    return writers.some((writer) => scan(writer, (part, openPairs) => openPairs > 0 && leaks(part)));
  }

  /** The tops after one of a definition's rules has run. `see` hears of each part, with the tops before it acts. */
  private run({ rules }: Definition, entering: Tops, see?: (part: Part, tops: Tops) => void): Tops {
    const covered = new Map<Part | undefined, Tops>();
    let leaving = rules.length === 0 ? entering : 0;
    for (const { parts } of rules) {
      let tops = entering;
      this.spend(0);
      forEachPart(parts, (part) => {
        this.spend(0);
        see?.(part, tops);
        if (part.kind === "read") tops = this.afterRead(part, tops);
        else if (part.kind === "push" && this.isOwn(part)) {
          covered.set(this.partners.get(part), tops);
          tops = topsAfter(part);
        } else if (this.isOwn(part)) tops = this.stacked ? this.possible : (covered.get(part) as Tops);
      });
      leaving |= tops;
    }
    return leaving;
  }

  private afterRead(read: PartOf<"read">, tops: Tops): Tops {
    const callee = this.calleeAmong(this.relevant, read);
    if (!callee) return tops;
    const summary = this.summaries.get(callee) ?? 0;
    // Pushed text may stand in for the callee's rules, and that changes nothing.
    const mayBeSkipped = this.grammar.mentions.get(callee.name)?.actions.length;
    return (summary & ~UNCHANGED) | (summary & UNCHANGED || mayBeSkipped ? tops : 0);
  }

  private summarise(): void {
    const waiting = new Set(this.relevant);
    for (const definition of waiting) {
      waiting.delete(definition);
      const summary = this.run(definition, UNCHANGED);
      if (summary === (this.summaries.get(definition) ?? 0)) continue;
      this.summaries.set(definition, summary);
      for (const caller of this.callersOf(definition)) waiting.add(caller);
    }
  }

  private propagate(starts: Starts): Map<Part, Tops> {
    const found = new Map<Part, Tops>();
    const entering = new Map<Definition, Tops>();
    for (const definition of [...this.relevant].reverse())
      if (starts !== "origin" || definition.name === "origin")
        entering.set(definition, starts === "repeated" ? this.possible : this.initial);
    const waiting = new Set(entering.keys());
    for (const definition of waiting) {
      waiting.delete(definition);
      this.run(definition, entering.get(definition) as Tops, (part, tops) => {
        if (this.isOwn(part)) found.set(part, tops);
        const callee = this.calleeAmong(this.relevant, part);
        if (!callee) return;
        const known = entering.get(callee) ?? 0;
        // A symbol's own rules run only while nothing covers them.
        const grown = known | (this.isOwn(part) ? tops & DEFINED : tops);
        if (grown === known) return;
        entering.set(callee, grown);
        waiting.add(callee);
      });
    }
    return found;
  }
}

export function analyseFlows(grammar: Grammar, starts: Starts): Flows {
  const flows: Flows = { bySymbol: new Map(), partners: new Map() };
  const written = [...grammar.mentions].filter(([, { actions }]) => actions.length > 0);
  for (const writer of new Set(written.flatMap(([, { writers }]) => [...writers])))
    for (const { parts } of writer.rules) pairUp(parts, flows.partners);
  const budget = { visits: FREE_VISITS + VISITS_PER_PART * grammar.size };
  for (const [symbol] of written)
    flows.bySymbol.set(symbol, new SymbolAnalysis(symbol, grammar, flows.partners, budget).flow(starts));
  return flows;
}

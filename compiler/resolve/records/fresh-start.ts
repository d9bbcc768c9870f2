/**
 * A row must not depend on the sample that asks for it. This finds what of a sample a record can see: the top-level
 * variables that differ from sample to sample, the steps that set them up, and the decks.
 */
import { BUILTINS } from "../../callables.js";
import { countWrites, writtenBy } from "../../passes/variables.js";
import { itemsOf, sequence } from "../../tree/build.js";
import { mapRoots } from "../../tree/calls.js";
import type { Deck, Routine, Step, Tree, Variable } from "../../tree/nodes.js";
import { eachNode } from "../../tree/walk.js";
import { cached } from "../facts.js";

/** What some code does, through all its calls. */
interface Effects {
  reads: Set<Variable>;
  writes: Set<Variable>;
  decks: Set<Deck>;
  /** It draws, counts a deck, asks the host, or knows the sample's index. */
  varies: boolean;
  routines: Set<Routine>;
}

export interface FreshStart {
  /** Each is cleared before a row, and is put back after one that `at` made. */
  variables: Variable[];
  /** The steps of the program's setup that give them their values, or that deal from the same decks. */
  setup: Step[];
  hasDecks: boolean;
  /** What it uses that earlier samples change, if anything. */
  state?: string;
  routines: Set<Routine>;
}

const some = <Member>(set: Set<Member>, holds: (member: Member) => boolean): boolean => [...set].some(holds);

export class FreshStarts {
  private readonly setup: { step: Step; effects: Effects }[];
  private readonly varying = new Set<Variable>();

  /**
   * `seekers` are the routines of `at`, which leave nothing changed. `changing` are the `once` variables that are not
   * the same in every sample. Whatever changes a variable of `scratch` puts it back, so no step sets those up.
   */
  constructor(
    private readonly tree: Tree,
    routines: Routine[],
    private readonly seekers: Set<Routine>,
    private readonly changing: Set<Variable>,
    private readonly scratch: Set<Variable | undefined>,
  ) {
    this.setup = itemsOf(tree.setup.body).map((step) => ({ step, effects: this.effectsOf(step) }));
    const others = routines.filter((routine) => routine !== tree.setup);
    const candidates = new Set([
      ...tree.variables.filter(({ lifetime }) => lifetime === "sample"),
      ...tree.setup.locals,
    ]);
    // go-json sets its own variables whenever it starts.
    for (const { goJson } of others)
      for (const variable of Object.values(goJson?.shared ?? {})) candidates.delete(variable);
    const vary = (variables: Iterable<Variable>) => {
      for (const variable of variables) if (candidates.has(variable)) this.varying.add(variable);
    };
    vary(countWrites(others).keys());
    // A row that the setup asks for must not miss what the setup has yet to give.
    const seeking = this.setup.findIndex(({ effects }) => some(effects.routines, (routine) => seekers.has(routine)));
    for (const { effects } of seeking < 0 ? [] : this.setup.slice(seeking)) {
      vary(effects.writes);
      for (const variable of effects.writes) if (variable.lifetime === "sampler") changing.add(variable);
    }
    for (let known = -1; known < this.varying.size; ) {
      known = this.varying.size;
      for (const { effects } of this.setup)
        if (effects.varies || this.touches(effects, this.varying) || this.touches(effects, changing))
          vary(effects.writes);
    }
  }

  /** Whether the setup that every sample runs deals from a deck. */
  get setupDeals(): boolean {
    return this.setup.some(({ effects }) => effects.decks.size > 0);
  }

  /**
   * The steps of the setup that differ from sample to sample, if they can run after the others. A row runs those that it
   * needs by itself, so its entry should not draw them as well.
   */
  get varyingSteps(): Step[] {
    const isVarying = ({ effects }: { effects: Effects }) => effects.varies || this.touches(effects, this.varying);
    const later = new Set<Variable>();
    for (const each of this.setup.toReversed()) {
      const { writes, decks } = each.effects;
      if (!isVarying(each)) for (const variable of writes) later.add(variable);
      else if (this.touches(each.effects, later)) return [];
      else if (some(writes, ({ lifetime }) => lifetime === "sampler") || some(decks, ({ once }) => once)) return [];
    }
    return this.setup.filter(isVarying).map(({ step }) => step);
  }

  of(row: Step): FreshStart {
    const all = [this.effectsOf(row)];
    const variables = new Set<Variable>();
    const needed = new Set<Step>();
    for (const { reads, writes, decks } of all) {
      const fresh = new Set([...reads, ...writes].filter((variable) => this.varying.has(variable)));
      for (const variable of fresh) variables.add(variable);
      for (const { step, effects } of this.setup) {
        const setsUp = some(effects.writes, (variable) => fresh.has(variable) && !this.scratch.has(variable));
        const sharesDeck = some(effects.decks, (deck) => decks.has(deck));
        if (needed.has(step) || !(setsUp || sharesDeck)) continue;
        needed.add(step);
        all.push(effects);
      }
    }
    const decks = all.flatMap((effects) => [...effects.decks]);
    const lasting = all.flatMap(({ reads, writes }) => [...reads, ...writes]).find((one) => this.changing.has(one));
    const deck = decks.find(({ once }) => once);
    return {
      variables: [...variables],
      setup: this.setup.flatMap(({ step }) => (needed.has(step) ? step : [])),
      hasDecks: decks.length > 0,
      state: lasting ? `$${lasting.name}` : deck && `the #pick of ${deck.name}`,
      routines: new Set(all.flatMap((effects) => [...effects.routines])),
    };
  }

  private touches({ reads, writes }: Effects, variables: Set<Variable>): boolean {
    return [reads, writes].some((used) => some(used, (variable) => variables.has(variable)));
  }

  private effectsOf(root: Step): Effects {
    const effects: Effects = {
      reads: new Set(),
      writes: new Set(),
      decks: new Set(),
      varies: false,
      routines: new Set(),
    };
    const search = (body: Step) =>
      eachNode(body, (node) => {
        const written = writtenBy(node);
        if (written) effects.writes.add(written);
        if (node.kind === "read" || node.kind === "isSet") effects.reads.add(node.variable);
        if ((node.kind === "weighted" || node.kind === "available") && node.deck) effects.decks.add(node.deck);
        const isSeeking = node.kind === "call" && this.seekers.has(node.routine);
        const isRandom = node.kind === "builtin" && BUILTINS.get(node.name)?.random;
        if (isSeeking || isRandom || ["choice", "weighted", "available", "host"].includes(node.kind))
          effects.varies = true;
        const callees =
          node.kind === "generate" ? this.tree.references.values() : node.kind === "call" ? [node.routine] : [];
        for (const callee of callees) effects.routines.add(callee);
      });
    search(root);
    for (const routine of effects.routines) if (!this.seekers.has(routine)) search(routine.body);
    return effects;
  }
}

/** A row runs steps of the setup, so the locals of those become variables of the sample. */
export function outliveSetup({ setup, variables }: Tree, start: FreshStart): void {
  const used = new Set(start.variables);
  for (const local of setup.locals)
    if (used.has(local)) variables.push(Object.assign(local, { name: "", lifetime: "sample" }));
  setup.locals = setup.locals.filter((local) => !used.has(local));
}

/** Takes steps out of the setup, and has each root run them first, but for those that start afresh. */
export function moveToRoots(tree: Tree, steps: Step[], fresh: Set<Routine>): void {
  const { setup } = tree;
  const moved = new Set(steps);
  const opening: Routine = { ...setup, locals: [...setup.locals], body: sequence(steps) };
  setup.body = sequence(itemsOf(setup.body).filter((step) => !moved.has(step)));
  const roots = new Map<Routine, Routine>([setup, ...fresh].map((routine) => [routine, routine]));
  const opened = (root: Routine): Routine => {
    const body = sequence([opening, root].map((routine) => ({ kind: "call", routine, args: [] })));
    return cached(roots, root, () => ({ name: root.name, parameters: [], locals: [], body, at: root.at }));
  };
  Object.assign(tree, mapRoots({ ...tree, references: new Map() }, opened), { references: tree.references });
}

/**
 * Applies a filter to literal text now, and moves it onto the one piece that it changes.
 *
 *   ((owl | cat) flies)|capitalize  →  (Owl | Cat) flies
 *   ((red | old) (owl | ox))|plural  →  (red | old) (owls | oxen)
 */
import { FILTERS, type SourceFilter } from "../callables.js";
import type { Preamble } from "../english/reach.js";
import { sequence, text } from "../tree/build.js";
import type { Routine, Step, StepOf } from "../tree/nodes.js";
import { isTable, mapChildren, sizeOf, textsOf } from "../tree/walk.js";
import { type Budget, extentOf, footprint, isLiteral, worthOf } from "./budget.js";
import { atCompileTime } from "./compile-time.js";
import { fuseAll } from "./fuse.js";
import type { Pass } from "./pass.js";
import { checkerOf, holdsForAll, isSilent, TextReader, type Undecided } from "./text-tests.js";

/** How many calls deep a filter is followed, making a filtered copy of each routine. */
const DEEPEST_CALL = 6;

/** How many items of a sequence are read in search of a preamble. */
const LONGEST_PREAMBLE = 32;

/** Makes a function that finds the most items at the start of a sequence that the filter always leaves alone. */
function measurerOf({ read, splits }: Preamble): (items: Step[]) => number {
  const reader = new TextReader(read);
  const checks = splits.map(({ endsWell, rest }) => ({ endsWell, holds: checkerOf(rest) }));
  return (items) => {
    const starts: Undecided[] = [new Set([""])];
    for (const item of items.slice(0, Math.min(items.length - 1, LONGEST_PREAMBLE)))
      starts.push(reader.after(starts.at(-1), [item]));
    return starts.findLastIndex(
      (texts, i) =>
        i === 0 || checks.some(({ endsWell, holds }) => holdsForAll(texts, endsWell) && holds(items.slice(i))),
    );
  };
}

/** Moves one filter, with its arguments, into steps. */
class Mover {
  private readonly filter: SourceFilter;
  private readonly tables = new Map<Step, Step>();
  private readonly routines = new Map<Routine, Routine>();
  private readonly settledTables = new Map<Step, boolean>();
  private readonly settledRoutines = new Map<Routine, boolean>();
  private readonly settlesStart: (steps: Step[]) => boolean;
  private readonly preambleLength: (items: Step[]) => number;
  private callDepth = 0;

  constructor(
    private readonly model: StepOf<"filter">,
    private readonly budget: Budget,
  ) {
    this.filter = FILTERS.get(model.name) as SourceFilter;
    const { settles = () => false, preamble } = this.filter;
    this.settlesStart = checkerOf({ read: (piece) => settles(piece) || piece, atEnd: () => false });
    this.preambleLength = preamble ? measurerOf(preamble) : () => 0;
  }

  private atRunTime = (body: Step): Step => ({ ...this.model, body });

  private applyTo = (original: string): string | undefined =>
    atCompileTime((context) => this.filter.apply(original, this.model.args, context));

  private inCall<Result>(work: () => Result): Result {
    this.callDepth++;
    const result = work();
    this.callDepth--;
    return result;
  }

  /** Whether the step's text alone always decides what the filter does at the end of the whole. */
  private settlesEnd(step: Step): boolean {
    const { settles = () => false } = this.filter;
    switch (step.kind) {
      case "text":
        return settles(step.text);
      case "choice":
        if (!this.settledTables.has(step))
          this.settledTables.set(
            step,
            step.options.every(({ body }) => this.settlesEnd(body)),
          );
        return this.settledTables.get(step) === true;
      case "if":
        return this.settlesEnd(step.yes) && this.settlesEnd(step.no);
      case "sequence":
        return step.items.length > 0 && this.settlesEnd(step.items[this.edgeOf(step.items)]);
      case "call": {
        const { routine } = step;
        if (!this.settledRoutines.has(routine) && this.callDepth < DEEPEST_CALL) {
          this.settledRoutines.set(routine, false);
          this.settledRoutines.set(
            routine,
            this.inCall(() => this.settlesEnd(routine.body)),
          );
        }
        return this.settledRoutines.get(routine) === true;
      }
      default:
        return false;
    }
  }

  /** The first or last item that prints. */
  private edgeOf(items: Step[]): number {
    const prints = (item: Step) => !isSilent(item);
    return Math.max(this.filter.reach === "last" ? items.findLastIndex(prints) : items.findIndex(prints), 0);
  }

  private intoTable(table: StepOf<"choice">): Step {
    let filtered = this.tables.get(table);
    if (!filtered) {
      const texts = this.budget.spendBytes(footprint(extentOf(table))) ? textsOf(table.options)?.map(this.applyTo) : [];
      const isDone = texts?.length === table.options.length && !texts.includes(undefined);
      filtered = isDone
        ? { ...table, options: table.options.map((option, i) => ({ ...option, body: text(texts[i] as string) })) }
        : this.atRunTime(table);
      this.tables.set(table, filtered);
    }
    return filtered;
  }

  private intoSequence(step: StepOf<"sequence">, heat: number): Step {
    const { items } = step;
    const { reach } = this.filter;
    if (reach === "each") {
      const moved = items.map((item) => (isSilent(item) ? item : this.into(item, heat)));
      return moved.filter(({ kind }) => kind === "filter").length > 1 ? this.atRunTime(step) : sequence(moved);
    }
    const edge = this.edgeOf(items);
    const isAlone = items.every((item, i) => i === edge || isSilent(item));
    const isSettled = () =>
      reach === "first" ? this.settlesStart([items[edge]]) : reach === "last" && this.settlesEnd(items[edge]);
    if (isAlone || isSettled()) return sequence(items.with(edge, this.into(items[edge], heat)));
    const passed = this.preambleLength(items);
    if (passed > edge) return sequence([...items.slice(0, passed), this.into(sequence(items.slice(passed)), heat)]);

    // The piece at the edge may be empty or too short to tell. Joined with its neighbour it may not be.
    const pairAt = reach === "last" ? edge - 1 : edge;
    const pair = items.slice(Math.max(pairAt, 0), pairAt + 2);
    if (pair.length < 2 || !pair.every(isLiteral)) return this.atRunTime(step);
    const [one, other] = pair.map(extentOf);
    const bytes = footprint(one) * other.count + other.bytes * one.count;
    if (
      bytes > worthOf(heat) ||
      (reach === "whole" && items.length > 8) ||
      !this.budget.spendBytes(bytes + items.length)
    )
      return this.atRunTime(step);
    if (this.callDepth >= DEEPEST_CALL) return this.atRunTime(step);
    const moved = this.inCall(() => this.into(sequence(items.toSpliced(pairAt, 2, fuseAll(pair))), heat));
    return moved.kind === "filter" ? this.atRunTime(step) : moved;
  }

  private intoCall(step: StepOf<"call">, heat: number): Step {
    const { routine } = step;
    let copy = this.routines.get(routine);
    if (!copy) {
      if (routine.isShared || this.callDepth >= DEEPEST_CALL || !this.budget.spendNodes(sizeOf(routine.body)))
        return this.atRunTime(step);
      copy = { ...routine, name: `${routine.name}|${this.model.name}` };
      this.routines.set(routine, copy);
      copy.body = this.inCall(() => this.into(routine.body, heat));
    }
    return { ...step, routine: copy };
  }

  into(step: Step, heat: number): Step {
    switch (step.kind) {
      case "text": {
        const filtered = this.applyTo(step.text);
        return filtered === undefined ? this.atRunTime(step) : text(filtered);
      }
      case "choice":
        if (isTable(step)) return this.intoTable(step);
        return mapChildren(step, (body) => this.into(body as Step, heat / step.options.length));
      case "weighted":
        // When no weight is positive it prints nothing, which the filter must leave alone.
        if (this.applyTo("") !== "") return this.atRunTime(step);
        return { ...step, options: step.options.map((option) => ({ ...option, body: this.into(option.body, heat) })) };
      case "if":
        return { ...step, yes: this.into(step.yes, heat), no: this.into(step.no, heat) };
      case "sequence":
        return this.intoSequence(step, heat);
      case "call":
        return this.intoCall(step, heat);
      default:
        return this.atRunTime(step);
    }
  }
}

export const foldFilters: Pass = ({ budget }) => {
  const movers = new Map<string, Mover>();
  return (node, heat) => {
    if (node.kind !== "filter" || !budget.repays(heat)) return node;
    const key = JSON.stringify([node.name, node.args]);
    const mover = movers.get(key) ?? new Mover(node, budget);
    movers.set(key, mover);
    return mover.into(node.body, heat);
  };
};

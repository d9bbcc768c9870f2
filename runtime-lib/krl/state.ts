/** What a ruleset keeps from event to event. It lies outside the registers, so an event pays only for what it touches. */
import type { Dict, Value } from "../values.js";

export interface Event {
  domain: string;
  type: string;
  attrs: Dict;
}

export interface Scheduled extends Event {
  id: number;
  time: number;
  /** For an event that repeats: when, in cron's notation. */
  repeat?: string;
}

export interface RuleState {
  /** The host's milliseconds. */
  time: number;
  /** The `ent:` variables that are not null. */
  entities: Map<string, Value>;
  /** By rule, the attempt that is under way. */
  progress: Map<string, Value>;
  /** Soonest first, and in the order of scheduling among equals. The list never changes once it is here. */
  schedule: readonly Scheduled[];
  /** How many events have ever been scheduled, which numbers the next. */
  scheduled: number;
}

export const MOST_SCHEDULED = 10_000;

/** Dates end here, so a later time could not be written as text. */
const LATEST = 8.64e15;

export const isTime = (time: unknown): boolean => typeof time === "number" && Math.abs(time) <= LATEST;

export const emptyState = (): RuleState => ({
  time: 0,
  entities: new Map(),
  progress: new Map(),
  schedule: [],
  scheduled: 0,
});

/** A map and the changes to it, which reach it only by `commit`. Null stands for no entry. */
export class Draft {
  private readonly changes = new Map<string, Value>();

  constructor(private readonly base: Map<string, Value>) {}

  get(key: string): Value {
    const changed = this.changes.get(key);
    return changed === undefined ? (this.base.get(key) ?? null) : changed;
  }

  set(key: string, value: Value): void {
    this.changes.set(key, value);
  }

  commit(): void {
    for (const [key, value] of this.changes) {
      if (value === null) this.base.delete(key);
      else this.base.set(key, value);
    }
  }
}

/** The key that marks the constant in which a ruleset describes itself. No source can spell it. */
export const RULESET_KEY = "\0ruleset";

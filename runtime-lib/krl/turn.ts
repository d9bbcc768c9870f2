/** One call of the host: the events that it leads to, and their changes, which count only if it succeeds. */
import { Fault } from "../fault.js";
import type { Value } from "../values.js";
import { nextRepetition } from "./cron.js";
import { Draft, type Event, MOST_SCHEDULED, type RuleState, type Scheduled } from "./state.js";

/** What the host asks. The scheduled events up to `time` come first, and then `event`. */
export interface Request {
  state: RuleState;
  time: number;
  event?: Event;
  query?: { name: string; args: Value };
}

export interface Directive {
  name: string;
  options: Value;
}

export class Turn {
  readonly entities: Draft;
  readonly progress: Draft;
  /** The globals that the event in hand has used. */
  readonly globals = new Map<string, Value>();
  readonly directives: Directive[] = [];
  /** The size of the directives and of the raised events. */
  bytes = 0;
  /** How often each rule has run, to name those that never stop. */
  readonly runs = new Map<string, number>();
  answer: Value = null;
  time: number;
  event?: Event;
  rule?: string;
  /** Whether `last` has ended the event in hand. */
  isEnded = false;

  private raised: Event[] = [];
  private nextRaised = 0;
  private waiting?: Event;
  private ownSchedule?: Scheduled[];
  private scheduled: number;

  constructor(readonly request: Request) {
    const { state } = request;
    this.entities = new Draft(state.entities);
    this.progress = new Draft(state.progress);
    this.time = state.time;
    this.scheduled = state.scheduled;
    this.waiting = request.event;
  }

  get schedule(): readonly Scheduled[] {
    return this.ownSchedule ?? this.request.state.schedule;
  }

  private get changedSchedule(): Scheduled[] {
    this.ownSchedule ??= this.request.state.schedule.slice();
    return this.ownSchedule;
  }

  raise(event: Event): void {
    this.raised.push(event);
  }

  dropRaised(): void {
    this.raised = [];
    this.nextRaised = 0;
  }

  /** Gives the event's id. */
  add(event: Omit<Scheduled, "id">): number {
    if (this.schedule.length >= MOST_SCHEDULED)
      throw new Fault("SCHEDULE_LIMIT", `the schedule already holds ${MOST_SCHEDULED} events`);
    this.insert({ ...event, id: ++this.scheduled });
    return this.scheduled;
  }

  remove(id: Value): boolean {
    const place = this.schedule.findIndex((event) => `${event.id}` === `${id}`);
    if (place >= 0) this.changedSchedule.splice(place, 1);
    return place >= 0;
  }

  clearSchedule(): void {
    this.ownSchedule = [];
  }

  private insert(event: Scheduled): void {
    const schedule = this.changedSchedule;
    let [low, high] = [0, schedule.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (schedule[middle].time <= event.time) low = middle + 1;
      else high = middle;
    }
    schedule.splice(low, 0, event);
  }

  /** Takes up the next event, if there is one: those that were raised, then those that are due, then the host's. */
  advance(): boolean {
    this.event = this.takeRaised() ?? this.takeDue() ?? this.takeWaiting();
    this.isEnded = false;
    if (this.globals.size > 0) this.globals.clear();
    return this.event !== undefined;
  }

  private takeRaised(): Event | undefined {
    return this.nextRaised < this.raised.length ? this.raised[this.nextRaised++] : undefined;
  }

  private takeDue(): Event | undefined {
    const [due] = this.schedule;
    if (!due || due.time > this.request.time) return undefined;
    this.changedSchedule.shift();
    this.time = Math.min(Math.max(this.time, due.time), this.request.time);
    const again = due.repeat === undefined ? undefined : nextRepetition(due.repeat, this.time);
    if (again !== undefined) this.insert({ ...due, time: again });
    return due;
  }

  private takeWaiting(): Event | undefined {
    const { waiting } = this;
    this.time = this.request.time;
    this.waiting = undefined;
    return waiting;
  }

  commit(): void {
    this.entities.commit();
    this.progress.commit();
    const { time, schedule, scheduled } = this;
    Object.assign(this.request.state, { time, schedule, scheduled });
  }
}

/** A request that is being answered. A failed run is replayed to find its place, and each run begins a turn of its own. */
export interface Session {
  request: Request;
  turn?: Turn;
}

let active: Session | undefined;

/** Lets the bytecode that `work` runs see this session. A host function may open another meanwhile. */
export function within<Result>(session: Session, work: () => Result): Result {
  const outer = active;
  active = session;
  try {
    return work();
  } finally {
    active = outer;
  }
}

function activeSession(): Session {
  if (active) return active;
  const hint = "send it events, with genvm signal or the sampler's signal()";
  throw new Fault("NO_ENTRY", "a ruleset generates no text by itself", { hint });
}

export function beginTurn(): Turn {
  const session = activeSession();
  session.turn = new Turn(session.request);
  return session.turn;
}

export const currentTurn = (): Turn => activeSession().turn ?? beginTurn();

/** Traces, which say what generator made each part of a text, and re-rolls of one such part. */
import type { Json, Side } from "../../bytecode/format.js";
import type { Instruction } from "../../bytecode/opcodes.js";
import { Fault } from "../../runtime-lib/fault.js";
import { toHost } from "../../runtime-lib/host-values.js";
import { below, fraction, sampleKey, startStream } from "../../runtime-lib/random.js";
import { sizeOf, type Value } from "../../runtime-lib/values.js";
import { cached } from "../cached.js";
import { weigh } from "../engine/decisions.js";
import type { Executable } from "../engine/executable.js";
import { liveHost } from "../engine/host.js";
import { type Director, Machine } from "../engine/machine.js";
import { watchList } from "../engine/observed-run.js";
import { misuse, RunError } from "../errors.js";
import type { Image } from "../image.js";
import { isNamed } from "../inputs.js";
import type { HostValue } from "../options.js";
import type { Runner } from "../runner.js";
import { readState, revive, type SavedState, store, writeState } from "../saved-state.js";
import { placesOf } from "./explain.js";
import { Follower } from "./follower.js";
import { type History, plainLimits, seedSample, sideOf, spareMachine } from "./history.js";
import { splitMarks, unmark } from "./marks.js";
import { isFraction, isOption, mismatchedSides, record } from "./recording.js";

/** The text of one run of a generator. */
export interface Span {
  /** What `reroll` knows it by. Text that is printed twice gives two spans with one id. */
  id: number;
  /** The generator's dotted path. */
  name: string;
  /** The span's text is `trace.text.slice(start, end)`. */
  start: number;
  end: number;
  /** The variables as the generator left them: the top-level ones, its own, and those of its callers. */
  variables: Record<string, HostValue>;
  children: Span[];
}

/** What happened directly inside one span: decisions, host calls and the ids of inner spans, by place in the code. */
type Log = Record<string, Json[]>;

/** A sample and where its parts came from. It is plain JSON. */
export interface Trace {
  text: string;
  spans: Span[];
  /** What `reroll` works from. Its shape may change from release to release. */
  source: unknown;
}

interface Source {
  checksum: number;
  entry?: string;
  state: SavedState;
  logs: Log[];
}

interface Run {
  name: string;
  caller?: Run;
  log: Log;
  /** The log of the same run in the trace that is being re-rolled. */
  earlier?: Log;
  /** The registers of the local variables in sight. */
  locals: number[];
  variables: Span["variables"];
}

/** Bounds the memory of a trace. A decision, a variable or 8 bytes of a new value count 1, and a span `SPAN_SIZE`. */
const MAX_SIZE = 5_000_000;
const SPAN_SIZE = 8;

const everyInstruction = cached((unit: Executable) => watchList(unit, () => true));

/** Makes the earlier decisions where they still apply, and asks `fresh` and the machine's host for the rest. */
class Tracer extends Follower {
  readonly #runs: Run[];
  readonly #localNames: Map<number, string>;
  readonly #copies = new Map<Value, HostValue>();
  #lastCall = 0;
  #size = 0;

  constructor(
    private readonly image: Image,
    private readonly side: Side<Executable>,
    machine: Machine,
    fresh: Director,
    private readonly earlier: (Log | undefined)[] = [],
  ) {
    super(machine, everyInstruction(side.plain));
    this.#runs = [{ name: "", log: {}, earlier: earlier[0], locals: [], variables: {} }];
    this.#localNames = new Map(side.notes.locals);
    machine.director = {
      choose: (count, weights) =>
        this.#note<number>("", (was) => (isOption(was, count, weights) ? was : fresh.choose(count, weights))),
      below: (bound) => this.#note<number>("", (was) => (isOption(was, bound) ? was : fresh.below(bound))),
      fraction: () => this.#note<number>("", (was) => (isFraction(was) ? was : fresh.fraction())),
    };
    const { host } = machine;
    machine.host = (callable, args) => {
      const asked = JSON.stringify(args.map(toHost));
      const [, answer, code, message] = this.#note<Json[]>("", (call) => {
        if (call?.[0] === asked) return call;
        try {
          return [asked, store(host(callable, args))];
        } catch (fault) {
          return [asked, null, (fault as Fault).code, (fault as Fault).message];
        }
      });
      if (code) throw new Fault(`${code}`, `${message}`);
      return revive(image, answer) ?? null;
    };
  }

  #grow(size: number): void {
    this.#size += size;
    if (this.#size > MAX_SIZE) throw new Fault("TRACE_LIMIT", "the sample is too large to trace");
  }

  /** Logs what `decide` makes of the event that stood here in the earlier trace. Spans are told apart by their call. */
  #note<Event extends Json>(from: number | string, decide: (earlier?: Event) => Event): Event {
    const { log, earlier } = this.#runs[this.span];
    // A key that is a number would make a long, sparse array of each log.
    const place = `${from}@${this.run.pc}`;
    this.#grow(1);
    log[place] ??= [];
    const event = decide(earlier?.[place]?.[log[place].length] as Event);
    log[place].push(event);
    return event;
  }

  protected enter(label: number): number {
    const caller = this.#runs[this.span];
    const name = this.side.notes.labels[label];
    this.#grow(SPAN_SIZE);
    return this.#note<number>(this.#lastCall, (id = -1) => {
      const run = { name, caller, log: {}, earlier: this.earlier[id], locals: caller.locals, variables: {} };
      return this.#runs.push(run) - 1;
    });
  }

  override before(instruction: Instruction): void {
    const { opcode, operands, pc } = instruction;
    const run = this.#runs[this.span];
    const [register] = operands;
    if (opcode.flow === "call") this.#lastCall = pc;
    if (opcode.closes === "span") run.variables = this.#variables(run);
    if (opcode.operands[0] === "result" && this.#localNames.has(register) && !run.locals.includes(register))
      run.locals = [...run.locals, register];
    super.before(instruction);
  }

  #variables({ locals }: Run): Span["variables"] {
    const { machine } = this;
    const { variables } = this.image.manifest;
    const entries: [string, HostValue][] = [];
    for (const register of [...variables.keys(), ...locals]) {
      const name = this.#localNames.get(register) ?? variables[register].name;
      this.#grow(1);
      if (!isNamed(name) || !machine.isSet(register)) continue;
      const value = machine.get(register);
      if (!this.#copies.has(value)) {
        this.#grow(sizeOf(value) / 8);
        this.#copies.set(value, toHost(value));
      }
      entries.push([name, this.#copies.get(value) as HostValue]);
    }
    return Object.fromEntries(entries);
  }

  trace(source: Omit<Source, "logs">, expected?: string): Trace {
    try {
      const fault = this.follow(this.image.entry(source.entry));
      if (fault) throw fault;
      const marked = this.marked + this.newText();
      const text = unmark(marked);
      if (text !== (expected ?? text)) throw mismatchedSides();
      const open = [{ children: [] as Span[] } as Span];
      let at = 0;
      for (const [i, part] of splitMarks(marked).entries()) {
        const id = +part;
        if (i % 2 === 0) at += part.length;
        else if (id < 0) (open.pop() as Span).end = at;
        else {
          this.#grow(SPAN_SIZE);
          const { name, variables } = this.#runs[id];
          const span = { id, name, start: at, end: at, variables, children: [] };
          open[open.push(span) - 2].children.push(span);
        }
      }
      return { text, spans: open[0].children, source: { ...source, logs: this.#runs.map((run) => run.log) } };
    } catch (fault) {
      if (!(fault instanceof Fault)) throw fault;
      const generators: string[] = [];
      for (let run = this.#runs[this.span]; run.caller; run = run.caller) generators.push(run.name);
      throw new RunError(fault, { span: placesOf(this.side).get(this.run.pc), generators: generators.reverse() });
    }
  }
}

/** Traces a sample that came out as `text`. */
export function traceSample(history: History, index: number, entry: string | undefined, text: string): Trace {
  const { image, seed, limits } = history;
  const side = sideOf(image);
  const machine = spareMachine(side.plain);
  const state = record(history, index, machine);
  const source = { checksum: image.checksum, state: writeState(image, seed, index, state) };
  machine.loadState(state, plainLimits(limits));
  const tracer = new Tracer(image, side, machine, machine.director as Director);
  return tracer.trace(entry === undefined ? source : { ...source, entry }, text);
}

export function rerollSpan({ image, limits, options }: Runner, trace: Trace, id: number, seed: string): Trace {
  const side = sideOf(image);
  const source = trace?.source as Source;
  if (source?.checksum !== image.checksum || !Array.isArray(source.logs))
    throw misuse("INVALID_TRACE", "reroll() takes a trace from the same bytecode");
  if (!(id > 0 && source.logs[id])) throw misuse("INVALID_TRACE", "the trace has no such span");

  const words = new Int32Array(4);
  startStream(words, sampleKey(seed, -1), id);
  const fresh: Director = {
    choose: (count, weights) => (weights ? weigh({ words } as Machine, Array.from(weights)) : below(words, count)),
    below: (bound) => below(words, bound),
    fraction: () => fraction(words),
  };
  // The host may trace with another sampler meanwhile, so the spare machine will not do.
  const machine = new Machine(side.plain);
  const saved = readState(image, source.state, limits);
  machine.loadState(saved.state, plainLimits(limits));
  seedSample(machine, saved.seed, saved.index);
  machine.host = liveHost(options, limits.maxOutput, []);
  return new Tracer(image, side, machine, fresh, source.logs.with(id, {})).trace(source);
}

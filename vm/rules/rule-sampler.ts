/** The sampler of a ruleset. Each call is one sample of the program, whose default entry answers it. */
import { Fault } from "../../runtime-lib/fault.js";
import { fromHost, toHost } from "../../runtime-lib/host-values.js";
import { emptyState, isTime, type RuleState } from "../../runtime-lib/krl/state.js";
import { type Request, type Session, type Turn, within } from "../../runtime-lib/krl/turn.js";
import { Dict, List, type Value } from "../../runtime-lib/values.js";
import { misuse, RunError } from "../errors.js";
import { type AnyProgram, choicesHint } from "../image.js";
import { refuseMisspeltOptions } from "../misspelt-options.js";
import type { Directive, HostValue, SamplerOptions } from "../options.js";
import { Runner } from "../runner.js";
import { Sampler } from "../sampler.js";
import type { Dropped, SavedState } from "../saved-state.js";
import { type Description, describeRules } from "./description.js";
import { readRules, writeRules } from "./saved-rules.js";

/** `log` and `klog` are for whoever listens, so a host need not. */
const SILENT_LOG = { write: () => null };

const MOST_NAMED = 8;

/** Adds the rules that ran most to the error of a turn that never ended. */
function withBusiestRules(error: RunError, { runs }: Turn): RunError {
  const counts = [...runs].sort(([, one], [, other]) => other - one);
  const busiest = counts.filter(([, count]) => count > 1 && count * 100 > counts[0][1]).map(([name]) => name);
  if (error.code !== "STEP_LIMIT" || busiest.length === 0) return error;
  const names = busiest.slice(0, MOST_NAMED).join(", ") + (busiest.length > MOST_NAMED ? ", …" : "");
  const { message, span } = error.diagnostic;
  const hint = "look for rules that raise or schedule each other's events, or raise the step limit";
  const [subject, verb] = busiest.length > 1 ? ["rules", "were"] : ["rule", "was"];
  const fault = new Fault(error.code, `${message}, while the ${subject} ${names} ${verb} running again and again`, {
    hint,
  });
  return new RunError(fault, { ...error, span });
}

export class RuleSampler extends Sampler {
  readonly #runner: Runner;
  readonly #description: Description;
  #state: RuleState = emptyState();
  #index = 0;
  #isBusy = false;

  constructor(program: AnyProgram, options?: SamplerOptions) {
    refuseMisspeltOptions(options);
    const runner = new Runner(program, { ...options, modules: { log: SILENT_LOG, ...options?.modules } });
    super(program, options, runner);
    this.#runner = runner;
    this.#description = describeRules(runner.image) as Description;
  }

  override get index(): number {
    return this.#index;
  }

  override signal(domain: string, type: string, attrs?: object | null, options?: { time?: number }): Directive[] {
    if (typeof domain !== "string" || typeof type !== "string" || !domain || !type)
      throw misuse("INVALID_OPTION", "an event has a domain and a type, both text");
    if (
      options !== undefined &&
      (typeof options !== "object" ||
        options instanceof Date ||
        Object.keys(options ?? {}).some((key) => key !== "time"))
    )
      throw misuse("INVALID_OPTION", "the options of an event are { time }");
    const given = this.#fromHost(attrs ?? {});
    if (!(given instanceof Dict)) throw misuse("INVALID_OPTION", "the attributes of an event are an object");
    return this.#happen(options?.time ?? this.#state.time, { domain, type, attrs: given });
  }

  override advance(time: number): Directive[] {
    return this.#happen(time);
  }

  override query(name: string, args?: object | null): HostValue {
    const given = this.#fromHost(args ?? {});
    if (typeof name !== "string" || !(given instanceof Dict || given instanceof List))
      throw misuse("INVALID_OPTION", "a query has a name, and its arguments in an object or an array");
    const state = this.#state;
    return toHost(this.#run({ state, time: state.time, query: { name, args: given } }).turn.answer);
  }

  override get(name: string): HostValue | undefined {
    const entity = /^ent:(.*)/s.exec(name)?.[1];
    const { entities } = this.#description;
    if (entity === undefined) return super.get(name);
    if (!entities.has(entity)) {
      const hint = choicesHint(
        "ent: variables",
        [...entities].map((each) => `ent:${each}`),
      );
      throw misuse("UNKNOWN_VARIABLE", `no rule mentions ${name}`, hint);
    }
    return toHost(this.#state.entities.get(entity) ?? null);
  }

  override set(name: string, value: HostValue): void {
    this.#checkIdle();
    if (/^ent:/.test(name))
      throw misuse("UNKNOWN_INPUT", `only a rule can set ${name}`, "signal an event whose rule sets it");
    super.set(name, value);
  }

  override save(): SavedState {
    this.#checkIdle();
    return { ...super.save(), index: this.#index, rules: writeRules(this.#description, this.#state) };
  }

  override restore(saved: SavedState): Dropped[] {
    this.#checkIdle();
    // Both parts are read before either is taken up, so a damaged save changes nothing.
    const { state, dropped } = readRules(this.#description, saved?.rules);
    const others = super.restore(saved);
    this.#state = state;
    this.#index = saved.index;
    return [...others, ...dropped];
  }

  #checkIdle(): void {
    if (this.#isBusy) throw misuse("SAMPLER_BUSY", "a host function cannot use the sampler that called it");
  }

  #fromHost(given: unknown): Value {
    try {
      return fromHost(given, this.#runner.limits.maxOutput);
    } catch (fault) {
      throw fault instanceof Fault ? new RunError(fault) : fault;
    }
  }

  #happen(time: number, event?: Request["event"]): Directive[] {
    const state = this.#state;
    if (!isTime(time)) throw misuse("INVALID_OPTION", "a time is a number of milliseconds");
    // A game advances the time in every frame, so a call that runs nothing must not move the random stream.
    if (!event && !(state.schedule[0]?.time <= time)) {
      this.#checkIdle();
      state.time = time;
      return [];
    }
    const { turn, lasting } = this.#run({ state, time, event });
    turn.commit();
    this.#runner.state = lasting;
    this.#index++;
    return turn.directives.map(({ name, options }) => ({ name, options: toHost(options) as Directive["options"] }));
  }

  /** It changes nothing. The caller takes up the turn, and the state of the modules. */
  #run(request: Request) {
    this.#checkIdle();
    const runner = this.#runner;
    const session: Session = { request };
    this.#isBusy = true;
    try {
      return within(session, () => {
        const chunk = runner.fillFrom(runner.state, runner.image.entry(undefined), this.#index, 1, "raw");
        const { turn } = session;
        if (chunk.failure) throw turn ? withBusiestRules(chunk.failure(), turn) : chunk.failure();
        if (!turn) throw misuse("NO_ENTRY", "the program's default entry does not run its rules");
        return { turn, lasting: chunk.state };
      });
    } finally {
      this.#isBusy = false;
    }
  }
}

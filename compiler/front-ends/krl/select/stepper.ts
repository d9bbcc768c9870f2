/**
 * The code that offers one event to an expression. Each part has its code once. Its state stands for all of its
 * branches that are under way, and is null if there are none. The next state holds only those that took the event.
 */
import type { Node, Ref } from "../../../genson/nodes.js";
import { type Binding, readOf } from "../../go-json/body.js";
import { Code } from "../../go-json/code.js";
import type { RulesBody } from "../unit.js";
import { type Fitting, fitting, isSet } from "./fitting.js";
import {
  type Absence,
  type Choice,
  type Gathering,
  isInstant,
  namesOf,
  type Part,
  type Run,
  runsOf,
  type Sequence,
} from "./parts.js";

/** What an event did to a part. Among branches, the greatest counts. */
export const Outcome = { none: 0, restarted: 1, finished: 2 } as const;

/**
 * The code may run several times for one event. `restart` follows an `advance` in which no branch took it, and
 * `linger` follows a match, to keep only each `repeat` that made that match.
 */
export const Pass = { advance: 0, restart: 1, linger: 2 } as const;

export interface Offer {
  state: Node;
  /** Whether the part may begin with this event. */
  begins: Node;
  /** Whether finishing the part finishes the attempt. */
  isLast: Node;
  /** The names that earlier events may have bound. */
  visible: string[];
}

interface Result {
  outcome: Ref;
  /** A part that is instant has none. */
  next?: Ref;
}

export interface Step extends Result {
  code: Node;
}

type Emitter<Kind> = (part: Kind, offer: Offer, result: Required<Result>) => Node[];

export class Stepper {
  readonly pass: Ref;
  /** What the attempt has bound, by name. Its branches share them. */
  readonly names = new Map<string, Binding>();
  /** The captures that each aggregator has gathered. */
  readonly windows: Ref[] = [];
  /** Each event is tested at most once, when a branch first waits for it. These hold the answers, or null. */
  readonly answers: Ref[] = [];
  /** The steps that bind names. They come last, so that each `where` sees only what earlier events bound. */
  readonly binding: Node[] = [];

  /** `eventName` holds `domain:type`, and is left out if the rule sees only one. */
  constructor(
    private readonly body: RulesBody,
    private readonly code: Code,
    whole: Part,
    private readonly eventName?: Ref,
  ) {
    this.pass = body.temporary(code);
    for (const name of new Set(runsOf(whole).flatMap(namesOf))) this.names.set(name, body.reserve(name));
  }

  step(part: Part, offer: Offer): Step {
    const { body, code } = this;
    const [state, outcome, next] = [0, 1, 2].map(() => body.temporary(code));
    const clear = code.set(outcome, Outcome.none);
    if (isInstant(part)) {
      const steps = this.emit(part, offer, { outcome, next });
      return { outcome, code: code.run([clear, code.when(offer.begins, code.run(steps))]) };
    }
    const steps = this.emit(part, { ...offer, state }, { outcome, next });
    const work = code.when(code.any([offer.begins, isSet(code, state)]), code.run(steps));
    return { outcome, next, code: code.run([clear, code.set(next, null), code.set(state, offer.state), work]) };
  }

  is(value: Node, constant: number): Node {
    return this.code.builtin("==", value, constant);
  }

  private emit(part: Part, offer: Offer, result: Required<Result>): Node[] {
    switch (part.kind) {
      case "run":
        return this.run(part, offer, result);
      case "choice":
        return this.choice(part, offer, result);
      case "sequence":
        return this.sequence(part, offer, result);
      case "gathering":
        return this.gathering(part, offer, result);
      case "absence":
        return this.absence(part, offer, result);
    }
  }

  private both(one: Node, other: Node): Node {
    return this.code.when(one, other, false);
  }

  private finished({ outcome }: Result): Node {
    return this.is(outcome, Outcome.finished);
  }

  private restarted({ outcome }: Result): Node {
    return this.is(outcome, Outcome.restarted);
  }

  /** A state is a list of slots. Each call of `take` reads one more, and `pack` takes their next values in that order. */
  private slots(state: Node) {
    const { code } = this;
    let count = 0;
    const take = () => code.krl("select.member", state, count++);
    return {
      take,
      takeFor: (part: Part) => (isInstant(part) ? code.node(null) : take()),
      pack: (values: (Node | undefined)[]) => code.krl("select.pack", code.list(values.filter((value) => !!value))),
    };
  }

  private variableOf(name: string): Ref {
    return readOf(this.code, this.names.get(name) as Binding);
  }

  /** Adds the steps that bind a run's names once the event has fitted it. */
  private bind({ event: { aggregator }, length }: Run, { bound, capture }: Fitting, answer: Ref, isWhole: Ref): void {
    const { body, code } = this;
    const steps = bound.map((own) => code.set(this.variableOf(own.name), readOf(code, own)));
    for (const [i, { value: name, loc }] of aggregator?.args.entries() ?? []) {
      const [at, window] = [new Code(loc), body.temporary(code)];
      this.windows.push(window);
      steps.push(
        at.set(window, at.krl("select.slide", window, capture(i), length)),
        at.when(isWhole, at.set(this.variableOf(name), at.krl(`select.${aggregator?.op}`, window))),
      );
    }
    if (steps.length > 0) this.binding.push(code.when(answer, code.run(steps)));
  }

  /** The state lists how many events each branch has had, the most first. */
  private run: Emitter<Run> = (part, { state, begins, isLast, visible }, { outcome, next }) => {
    const { body, code, pass, eventName } = this;
    const { event, length, slides } = part;
    const fit = body.scoped(() => {
      for (const name of visible) body.provide(name, this.names.get(name));
      return fitting(body, event);
    });
    const [answer, isWhole] = [body.temporary(code), body.temporary(code)];
    this.answers.push(answer, ...(event.aggregator ? [isWhole] : []));
    this.bind(part, fit, answer, isWhole);

    const finish = code.run([
      code.set(outcome, Outcome.finished),
      ...(event.aggregator ? [code.set(isWhole, true)] : []),
    ]);
    const isNth = length === 1 ? code.node(true) : this.is(code.krl("select.member", state, 0), length - 1);
    const count = code.set(next, code.krl("select.count", state, begins, length, slides));
    const advance = isInstant(part) ? finish : code.run([count, code.when(isNth, finish)]);
    const linger = code.when(this.both(isLast, isNth), code.run([code.set(next, code.list([length - 1])), finish]));
    const isLingering = this.is(pass, Pass.linger);
    const breaks = this.both(this.is(pass, Pass.restart), isSet(code, state));
    const work = code.run([
      code.when(code.builtin("isNil", answer), code.set(answer, fit.test)),
      slides
        ? code.when(
            answer,
            code.when(isLingering, linger, advance),
            code.when(breaks, code.set(outcome, Outcome.restarted)),
          )
        : code.when(this.both(answer, code.builtin("not", isLingering)), advance),
    ]);
    const name = `${event.event_domain.value}:${event.event_type.value}`;
    return [eventName ? code.when(code.builtin("==", eventName, name), work) : work];
  };

  private greatest(steps: Step[]): Node {
    return this.code.builtin("max", this.code.list(steps.map(({ outcome }) => outcome)));
  }

  private choice: Emitter<Choice> = (part, offer, { outcome, next }) => {
    const { code } = this;
    const { takeFor, pack } = this.slots(offer.state);
    const steps = part.parts.map((each) => this.step(each, { ...offer, state: takeFor(each) }));
    return [
      ...steps.map((step) => step.code),
      code.set(outcome, this.greatest(steps)),
      ...(isInstant(part) ? [] : [code.set(next, pack(steps.map((step) => step.next)))]),
    ];
  };

  /** Before each part but the first, a slot is true if that part may begin. */
  private sequence: Emitter<Sequence> = ({ parts, adjacent }, offer, { outcome, next }) => {
    const { code } = this;
    const { take, takeFor, pack } = this.slots(offer.state);
    const visible = new Set(offer.visible);
    const beginnings: Node[] = [];
    const steps = parts.map((part, i) => {
      const begins = i === 0 ? offer.begins : take();
      const isLast = i === parts.length - 1 ? offer.isLast : code.node(false);
      const step = this.step(part, { state: takeFor(part), begins, isLast, visible: [...visible] });
      for (const name of runsOf(part).flatMap(namesOf)) visible.add(name);
      beginnings.push(begins);
      return step;
    });
    const slots = steps.flatMap((step, i) => [
      i > 0 ? code.any([this.finished(steps[i - 1]), this.restarted(step)]) : undefined,
      step.next,
    ]);
    const missed = adjacent.map((i) => this.both(this.is(this.pass, Pass.restart), beginnings[i]));
    return [
      ...steps.map((step) => step.code),
      code.set(next, pack(slots)),
      this.conclude(outcome, steps[steps.length - 1], code.any([this.restarted(steps[0]), ...missed])),
    ];
  };

  private conclude(outcome: Ref, last: Step, restarts: Node): Node {
    const { code } = this;
    return code.first([
      [this.finished(last), code.set(outcome, Outcome.finished)],
      [restarts, code.set(outcome, Outcome.restarted)],
    ]);
  }

  private absence: Emitter<Absence> = ({ parts: [first, ...later] }, offer, { outcome, next }) => {
    const { code } = this;
    const { take, takeFor, pack } = this.slots(offer.state);
    const never = code.node(false);
    const opening = this.step(first, { ...offer, state: takeFor(first), isLast: never });
    const [begins, visible] = [take(), [...offer.visible, ...runsOf(first).flatMap(namesOf)]];
    const [forbidden, closing] = later.map((part, i) =>
      this.step(part, { state: takeFor(part), begins, isLast: i === 0 ? never : offer.isLast, visible }),
    );
    const isOpen = code.any([this.finished(opening), this.restarted(forbidden), this.restarted(closing)]);
    const watched = forbidden.next && code.when(this.finished(forbidden), null, forbidden.next);
    const isSpoilt = this.both(this.is(this.pass, Pass.restart), this.finished(forbidden));
    return [
      ...[opening, forbidden, closing].map((step) => step.code),
      code.set(next, pack([opening.next, isOpen, watched, closing.next])),
      this.conclude(outcome, closing, code.any([this.restarted(opening), isSpoilt])),
    ];
  };

  /**
   * The state lists the ways to read the events so far. A way is what it has gathered, and the slots of the parts that
   * are under way. There are several only when an event finishes one part and also advances a longer one.
   */
  private gathering: Emitter<Gathering> = (part, offer, { outcome, next }) => {
    const { body, code } = this;
    const [ways, place, gathered, running, open, best, kept] = Array.from({ length: 7 }, () => body.temporary(code));
    const { takeFor, pack } = this.slots(running);
    const lacksOne = this.is(code.builtin("len", gathered), part.needed - 1);
    const isLast = this.both(offer.isLast, lacksOne);
    const visible = [...new Set([...offer.visible, ...runsOf(part).flatMap(namesOf)])];
    const steps = part.parts.map((each, i) =>
      this.step(each, { state: takeFor(each), begins: code.krl("select.member", open, i), isLast, visible }),
    );
    const keep = (all: Node, slots: Node) => code.append(kept, code.list([all, slots]));
    const none = code.node(null);
    const outcomes = code.list(steps.map((step) => this.finished(step)));
    const finish = code.when(
      lacksOne,
      code.set(outcome, Outcome.finished),
      keep(code.krl("select.gather", gathered, outcomes), none),
    );
    const restart = code.when(
      this.is(code.builtin("len", gathered), 0),
      code.set(outcome, code.builtin("max", outcome, Outcome.restarted)),
      keep(gathered, none),
    );
    const field = (i: number) => code.builtin("index", code.builtin("index", ways, place), i);
    const eachWay = code.loop(body.target("ways").label, code.builtin("<", place, code.builtin("len", ways)), [
      code.set(gathered, field(0)),
      code.set(running, field(1)),
      code.set(open, code.when(isSet(code, running), null, code.krl("select.open", gathered, steps.length))),
      ...steps.map((step) => step.code),
      code.set(best, this.greatest(steps)),
      code.first([
        [this.is(best, Outcome.finished), finish],
        [this.is(best, Outcome.restarted), restart],
      ]),
      code.set(running, pack(steps.map((step) => step.next))),
      code.when(isSet(code, running), keep(gathered, running)),
      code.increment(place),
    ]);
    return [
      code.set(ways, code.when(isSet(code, offer.state), offer.state, code.list([]))),
      code.when(offer.begins, code.append(ways, code.list([code.list([]), null]))),
      code.set(kept, code.list([])),
      code.set(place, 0),
      eachWay,
      code.set(next, code.krl("select.distinct", kept)),
    ];
  };
}

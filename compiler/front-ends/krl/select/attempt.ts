/** A rule's attempt from event to event: when it begins, what it keeps, and what ends it. */
import type { Node } from "../../../genson/nodes.js";
import { readOf } from "../../go-json/body.js";
import type { Code } from "../../go-json/code.js";
import type { RulesBody } from "../unit.js";
import { isSet } from "./fitting.js";
import { allParts, canRestart, isInstant, type Part, runsOf } from "./parts.js";
import { Outcome, Pass, type Stepper } from "./stepper.js";

export interface Selecting {
  rule: string;
  whole: Part;
  stepper: Stepper;
  /** How many milliseconds an attempt may last. */
  limit?: Node;
}

/** It tells apart expressions whose states differ in form, so that neither takes up an attempt of the other. */
const shapeOf = (part: Part): string =>
  part.kind === "run" ? "e" : `${part.kind[0]}${part.parts.map(shapeOf).join("")}.`;

/** Takes the event in hand, and is true if it completes the expression. */
export function attempting(body: RulesBody, code: Code, { rule, whole, stepper, limit }: Selecting): Node {
  const [saved, state, started, isLingering, isMatch] = Array.from({ length: 5 }, () => body.temporary(code));
  const { pass, answers, binding, windows } = stepper;
  const begins = isInstant(whole) ? code.node(true) : code.builtin("isNil", state);
  const { code: offer, outcome, next } = stepper.step(whole, { state, begins, isLast: code.node(true), visible: [] });
  const bound = [...[...stepper.names.values()].map((name) => readOf(code, name)), ...windows];
  const clear = (variables: typeof bound) => variables.map((variable) => code.set(variable, null));
  const finished = stepper.is(outcome, Outcome.finished);
  const begin = [code.set(pass, Pass.advance), ...clear(answers)];
  if (!next) return code.run([...begin, ...clear(bound), offer, ...binding], finished);

  const owner = `${rule} ${shapeOf(whole)}`;
  const kept = [state, started, isLingering, ...bound];
  const resume = [
    code.set(saved, code.krl("select.unseal", code.krl("progress.get", rule), owner)),
    ...kept.map((variable, i) => code.set(variable, code.krl("select.member", saved, i))),
  ];
  const isLate = limit && code.builtin(">", code.builtin("-", code.krl("turn.time"), started), limit);
  const expire = isLate ? [code.when(isSet(code, state), code.when(isLate, code.run(clear(kept))))] : [];

  const label = body.target("passes").label;
  const end = (...steps: Node[]) => code.run([...steps, code.exit(label)]);
  const take = end(code.set(state, next), code.set(isLingering, isMatch));
  const slides = runsOf(whole).some((run) => run.slides);
  const restarts = allParts(whole).some(canRestart);
  const match = code.set(isMatch, true);
  // A branch that does not end the loop has set up another pass.
  const decide = code.first(
    [
      [stepper.is(pass, Pass.linger), take],
      [finished, slides ? code.run([match, code.set(pass, Pass.linger)]) : end(match, code.set(state, null))],
      [isSet(code, next), take],
      [stepper.is(outcome, Outcome.restarted), end(code.set(state, null))],
      [isLingering, code.run(clear([...kept, ...answers]))],
      [code.when(stepper.is(pass, Pass.advance), restarts, false), code.set(pass, Pass.restart)],
    ],
    end(),
  );
  const clock = limit ? [code.when(begins, code.set(started, code.krl("turn.time")))] : [];
  const attempt = code.when(isSet(code, state), code.krl("select.seal", code.list(kept), owner), null);
  return code.run(
    [
      ...resume,
      ...expire,
      ...begin,
      code.set(isMatch, false),
      code.loop(label, code.node(true), [...clock, offer, decide]),
      ...binding,
      code.krl("progress.set", rule, attempt),
    ],
    isMatch,
  );
}

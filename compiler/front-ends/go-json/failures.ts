/** The steps that raise errors, and those that deal with them: `try`, `retry` and `parallel`. */

import type { Node, Ref } from "../../genson/nodes.js";
import { type JsonMember, member } from "../../json/parse.js";
import { readOf } from "./body.js";
import { Code } from "./code.js";
import { expression } from "./expressions.js";
import { asNumber } from "./operators.js";
import { define, store } from "./places.js";
import type { Step } from "./step.js";
import { readReturning, settable } from "./steps.js";
import { computed } from "./values.js";

export function readError(step: Step): Node {
  const { body, unit, code, json } = step;
  const given = member(json, "error");
  const error = given?.kind === "object" ? step.part(given, "error", ["code", "message", "details"]) : undefined;
  if (!error) return code.library("error.raise", "ERROR", step.value("error"), null);
  const details = member(error.json, "details");
  const parts = [error.value("code", "ERROR"), error.value("message", "")];
  return code.library("error.raise", ...parts, details ? expression(body, computed(unit, details)) : null);
}

export function readAssert(step: Step): Node {
  const given = member(step.json, "assert");
  const code = new Code(given?.loc ?? step.json.loc);
  const fails = code.not(step.value("assert"));
  const message = step.value("message", `assertion failed${given?.kind === "string" ? `: ${given.value}` : ""}`);
  return code.when(fails, code.library("error.raise", "ASSERTION_FAILED", message, null));
}

export function sleep({ body, code }: Step, milliseconds: Node): Node {
  const duration = body.temporary(code);
  const slept = code.shared("@slept");
  const wait = [
    code.set(slept, code.library("frame.sleep", code.shared("@frame"), slept, duration)),
    code.host(["clock", "sleep"], [duration]),
  ];
  const setup = code.set(duration, asNumber(code, milliseconds));
  return code.run([setup, code.when(code.builtin(">", duration, 0), code.run(wait))]);
}

/** Runs a node, and leaves its error in `error`, or else nil. */
const caughtInto = (code: Code, error: Ref, value: Node): Node =>
  code.attempt(code.run([value, code.set(error, null)]), error, code.run([]));

const passOn = (code: Code, error: Ref): Node =>
  code.when(code.builtin("not", code.builtin("isNil", error)), code.library("error.pass", error));

function tryAndCatch(step: Step): Node[] {
  const { body, unit, code, json } = step;
  const given = member(json, "catch");
  if (!given) return step.steps("try");
  const { value, resume } = body.shield(code, () => step.steps("try"));
  const handler = given.kind === "array" ? undefined : step.part(given, "catch", ["as", "steps"]);
  return body.scoped(() => {
    const name = handler && unit.word(member(handler.json, "as"), '"as"')?.name;
    const error = readOf(code, body.provide(name ?? "err", { kind: "map" }));
    const steps = given.kind === "array" ? step.steps("catch") : handler?.has("steps") ? handler.steps("steps") : [];
    return [code.attempt(value, error, code.run(steps)), ...resume];
  });
}

export function readTry(step: Step): Node {
  const { body, code } = step;
  if (!step.has("finally")) return code.run(tryAndCatch(step));
  const error = body.temporary(code);
  const { value, resume } = body.shield(code, () => tryAndCatch(step));
  return code.run([caughtInto(code, error, value), ...step.steps("finally"), passOn(code, error), ...resume]);
}

export function readRetry(outer: Step): Node {
  const { body, unit, code } = outer;
  const step = outer.part(member(outer.json, "retry"), "retry", ["steps", "max", "delay", "backoff"]);
  if (!step) return code.run([]);
  const [most, delay, attempt, error] = Array.from({ length: 4 }, () => body.temporary(code));
  const setup = [
    code.set(most, asNumber(code, step.value("max", 3))),
    code.set(delay, asNumber(code, step.value("delay", 1000))),
    code.set(attempt, 1),
  ];
  const backoff = unit.oneOf(step.json, "backoff", ["fixed", "linear", "exponential"]);
  const factors = { fixed: 1, linear: attempt, exponential: code.library("**", 2, code.builtin("-", attempt, 1)) };
  const { label } = body.target("retry");
  const { value, resume } = body.shield(code, () => step.steps("steps"));
  const attempts = code.loop(label, code.node(true), [
    caughtInto(code, error, value),
    ...resume,
    code.when(code.builtin("isNil", error), code.exit(label)),
    code.when(code.builtin(">=", attempt, most), code.library("error.exhaust", error, attempt)),
    sleep(outer, code.builtin("*", delay, factors[backoff])),
    code.increment(attempt),
  ]);
  return code.run([...setup, attempts]);
}

/** The steps of a branch, on its own copies of the variables that it uses, and the variable that takes its result. */
function branchOf({ body: outer, path }: Step, { key, value }: JsonMember): [Node, Ref] {
  const code = new Code(value.loc);
  const body = outer.branch();
  const [steps, result] = readReturning(body, code, value, `${path}.parallel.${key.value}`);
  const copies = body.snapshot?.copies.map(({ original, copy }) =>
    code.set(readOf(code, copy), readOf(code, original)),
  );
  return [code.run([...(copies ?? []), ...steps]), result];
}

/** Runs the branches in the order in which they are written, and gives the map of their results. */
function joined(step: Step): Node {
  const { body, unit, code, json } = step;
  const join = unit.oneOf(json, "join", ["all", "any", "settled"]);
  const onError = unit.oneOf(json, "on_error", ["cancel_all", "continue", "collect"]);
  const branches = unit.entries(json, "parallel").map((entry) => [entry.key.value, ...branchOf(step, entry)] as const);
  const error = body.temporary(code);
  if (join === "any" && branches.length > 0) {
    const winner = body.temporary(code);
    const { label } = body.target("any");
    const tries = branches.flatMap(([name, steps, result]) => [
      caughtInto(code, error, steps),
      code.when(
        code.builtin("isNil", error),
        code.run([code.set(winner, code.map([[name, result]])), code.exit(label)]),
      ),
    ]);
    return code.run([code.block(label, [...tries, code.library("error.pass", error)])], winner);
  }
  const report = () => code.map(Object.entries({ error: true, message: code.builtin("index", error, "message") }));
  const runs = branches.map(([, steps, result]) => {
    if (join === "all" && onError === "cancel_all") return steps;
    return code.attempt(steps, error, code.set(result, join === "all" && onError === "continue" ? null : report()));
  });
  return code.run(runs, code.map(branches.map(([name, , result]) => [name, result])));
}

export function readParallel(step: Step): Node {
  const { body, unit, code, json } = step;
  const results = joined(step);
  const word = unit.word(member(json, "into"), '"into"');
  if (!word) return results;
  if (!body.find(word.name)) return define(body, code, word, results);
  const binding = settable(body, word, true);
  return binding ? store(body, code, { binding, keys: [] }, results) : results;
}

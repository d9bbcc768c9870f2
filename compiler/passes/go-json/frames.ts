/** The library's calls on frames, for executions in which a frame is only its depth and the limits are constants. */
import type { GoJsonLimits } from "../../../runtime-lib/go-json/limits.js";
import { ANY, is, NUMBER, numberWithin, TEXT, WHOLE } from "./facts.js";
import { hasKind } from "./library.js";
import { allOf, anyOf, literal, type Term, taken, type Writer } from "./writer.js";

/** In characters. Counting more would be charged to the host's step limit, so the library measures longer text. */
const SHORT_TEXT = 250;

/** A real frame that is made when it is first needed, and serves the rest of the execution. */
function lastingFrame(writer: Writer): Term {
  const { frame } = writer.execution.shared;
  writer.when(writer.core("isNil", writer.read(frame)), () => writer.assign(frame, writer.newFrame()));
  return writer.read(frame);
}

/** Checks the size of a value with the library's function `name`, unless it is plainly within `most`. */
function sized(writer: Writer, name: string, given: Term, most: number): Term {
  if (given.fact.size <= most) return given;
  const term = writer.keep(given);
  const { hasLongText } = writer.execution.shared;
  const isText = most >= 2 * SHORT_TEXT ? hasKind(writer, term, TEXT) : literal(false);
  const isShort = writer.core("<=", writer.core("len", taken(term, TEXT)), literal(SHORT_TEXT));
  const isShortText = allOf(isText, writer.core("not", writer.read(hasLongText)), isShort);
  const measure = () => {
    writer.when(isText, () => writer.assign(hasLongText, literal(true)));
    writer.discard(writer.library(name, [lastingFrame(writer), term], ANY, "limit"));
  };
  writer.when(
    anyOf(hasKind(writer, term, NUMBER), isShortText),
    () => {},
    () => writer.rarely(measure),
  );
  return term;
}

/** Adds one to a count that must be below `most`. */
function countUp(writer: Writer, count: Term, most: number, failure: () => Term): Term {
  writer.demand(writer.core("<", count, literal(most)), failure);
  if (is(count.fact, WHOLE)) writer.bound(count, most - 1);
  const { code, fact } = writer.core("+", count, literal(1));
  const isBounded = is(fact, WHOLE) && fact.value === undefined;
  return { code, fact: isBounded ? numberWithin([fact.low, Math.min(fact.high, most + 1)], true) : fact };
}

/** `args` are those of the call, with the depth in place of the frame. */
export function frameCall(writer: Writer, name: string, args: Term[], limits: GoJsonLimits): Term {
  const [depth, second] = args;
  const withFrame = (rest: Term[]) => writer.library(name, [writer.newFrame(), ...rest], ANY, "limit");
  switch (name) {
    case "frame.depth":
      return depth;
    case "frame.maxSteps":
      return literal(limits.max_steps);
    case "frame.enter":
      return countUp(writer, depth, limits.max_depth, () =>
        writer.library("frame.overflow", [writer.newFrame(), second], ANY, "limit"),
      );
    case "frame.pass": {
      if (!is(second.fact, NUMBER)) break;
      const passes = writer.keep(second);
      return countUp(writer, passes, limits.max_loop_iterations, () => withFrame([passes]));
    }
    case "frame.hold":
      return sized(writer, name, second, limits.max_variable_size);
    case "frame.output":
      return sized(writer, name, second, limits.max_output_size);
    case "frame.watch": {
      const watched = writer.keep(args[0]);
      return writer.library(name, [watched, lastingFrame(writer)], ANY, "limit");
    }
  }
  writer.risk("fault");
  return withFrame(args.slice(1));
}

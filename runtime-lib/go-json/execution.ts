/** The limits and the errors of one execution: a program that runs alone, or one call into a module from GenLang. */
import type { Context } from "../context.js";
import { Fault } from "../fault.js";
import { checkCollection } from "../sizes.js";
import { List, sizeOf, type Value } from "../values.js";
import { isoText } from "./dates.js";
import {
  asEntries,
  asItems,
  asNumber,
  asString,
  borrowing,
  expected,
  type Functions,
  fieldOf,
  quick,
  reserve,
  toMap,
} from "./define.js";
import { GO_JSON_DEFAULTS, type GoJsonLimits, LIMIT_NAMES } from "./limits.js";
import { Opaque } from "./objects.js";
import { show, toJson } from "./text.js";

const LONGEST_SLEEP = 300_000;

/** One open call. It never changes, so nothing has to be undone when an error leaves the call. */
class Frame extends Opaque {
  constructor(
    readonly name: string,
    readonly caller: Frame | undefined,
    readonly calls: number,
    readonly limits: GoJsonLimits,
  ) {
    super();
  }
}

/** An error that a program raises. It can be caught even when its code ends like a limit's, as `RATE_LIMIT` does. */
class Raised extends Fault {
  override get isLimit(): boolean {
    return false;
  }
}

/** An error object on its way out of a `finally` or a `parallel`, which keeps the step and the stack that it had. */
class Passing extends Opaque {
  constructor(readonly error: Value) {
    super();
  }
}

function asFrame(value: Value): Frame {
  if (value instanceof Frame) return value;
  throw expected("a call frame", value);
}

function limitsFrom(stated: Value, otherwise: GoJsonLimits): GoJsonLimits {
  if (asEntries(stated).size === 0) return otherwise;
  const limits = { ...otherwise };
  for (const name of LIMIT_NAMES) limits[name] = asNumber(fieldOf(stated, name) ?? otherwise[name]);
  return limits;
}

function overflow([frame, name]: Value[]): never {
  const most = asFrame(frame).limits.max_depth;
  throw new Fault("DEPTH_LIMIT", `${asString(name)}: recursion depth limit (${most}) exceeded`);
}

function enter([from, name]: Value[]): Frame {
  const caller = asFrame(from);
  const { calls, limits } = caller;
  if (calls < limits.max_depth) return new Frame(asString(name), caller, calls + 1, limits);
  return overflow([from, name]);
}

/** A step's own limits count from where the step starts, and can only be stricter. */
function narrow([from, stated, steps, slept]: Value[]): Frame {
  const { name, caller, calls, limits } = asFrame(from);
  const used: Partial<GoJsonLimits> = { max_steps: asNumber(steps), max_depth: calls, timeout: asNumber(slept) };
  const narrowed = { ...limitsFrom(stated, limits) };
  for (const limit of LIMIT_NAMES) narrowed[limit] = Math.min(limits[limit], narrowed[limit] + (used[limit] ?? 0));
  return new Frame(name, caller, calls, narrowed);
}

function sized(value: Value, most: number, code: string, what: string): Value {
  if (sizeOf(value) <= most) return value;
  throw new Fault(code, `${what} size limit (${most} bytes) exceeded`);
}

const held = (frame: Value, value: Value): Value =>
  sized(value, asFrame(frame).limits.max_variable_size, "VARIABLE_SIZE_LIMIT", "variable");

/** Gives the new total of time slept. */
function sleep([from, slept, duration]: Value[]): number {
  const { timeout } = asFrame(from).limits;
  const total = asNumber(slept) + asNumber(duration);
  if (asNumber(duration) > LONGEST_SLEEP) {
    throw new Fault("SLEEP_LIMIT", `a sleep may last at most ${LONGEST_SLEEP} ms, not ${duration}`);
  }
  if (total > timeout) throw new Fault("TIMEOUT_LIMIT", `this sleep would pass the timeout (${timeout} ms)`);
  return total;
}

/** The error object, from what the VM tells of a fault. */
function caught([fault, step, from]: Value[], context: Context): Value {
  const details = fieldOf(fault, "details");
  if (details instanceof Passing) return details.error;
  const stack: Value[] = [];
  reserve(asFrame(from).calls, context);
  for (let frame: Frame | undefined = asFrame(from); frame?.caller; frame = frame.caller) stack.push(frame.name);
  const fields = { message: fieldOf(fault, "message"), code: fieldOf(fault, "code"), details, step };
  return checkCollection(toMap(Object.entries({ ...fields, stack: new List(stack) })), context);
}

const partsOf = (error: Value, context: Context): string[] =>
  ["code", "message", "step"].map((key) => show(fieldOf(error, key), context));

function fail(fault: Fault): never {
  throw fault;
}

export const EXECUTION_SUPPORT: Functions = {
  "frame.start": quick(1, 1, ([stated]) => new Frame("", undefined, 0, limitsFrom(stated, GO_JSON_DEFAULTS))),
  "frame.enter": quick(2, 2, enter),
  "frame.overflow": quick(2, 2, overflow),
  "frame.narrow": quick(4, 4, narrow),
  "frame.depth": quick(1, 1, ([frame]) => asFrame(frame).calls),
  "frame.maxSteps": quick(1, 1, ([frame]) => asFrame(frame).limits.max_steps),
  "frame.overrun": quick(1, 1, ([frame]) => {
    const hint = 'a program may ask for more, as in "limits": {"max_steps": 100000}';
    return fail(new Fault("STEP_LIMIT", `step limit (${asFrame(frame).limits.max_steps}) exceeded`, { hint }));
  }),
  "frame.pass": quick(2, 2, ([frame, passes]) => {
    const most = asFrame(frame).limits.max_loop_iterations;
    if (asNumber(passes) < most) return asNumber(passes) + 1;
    throw new Fault("LOOP_LIMIT", `loop iteration limit (${most}) exceeded`);
  }),
  "frame.hold": quick(2, 2, ([frame, value]) => held(frame, value)),
  /** The same check, for a variable that has changed in place. */
  "frame.watch": borrowing(quick(2, 2, ([value, frame]) => held(frame, value) && null)),
  "frame.output": quick(2, 2, ([frame, value]) =>
    sized(value, asFrame(frame).limits.max_output_size, "OUTPUT_SIZE_LIMIT", "output"),
  ),
  "frame.sleep": quick(3, 3, sleep),
  "error.raise": quick(3, 3, ([code, message, value], context) =>
    fail(new Raised(show(code, context), show(message, context), { value })),
  ),
  "error.pass": quick(1, 1, ([error], context) => {
    const [code, message, step] = partsOf(error, context);
    return fail(new Raised(code, message, { value: new Passing(error), hint: `it was raised at ${step}` }));
  }),
  "error.exhaust": quick(2, 2, ([error, attempts], context) => {
    const [code, message, step] = partsOf(error, context);
    const summary = `retry exhausted after ${attempts} ${attempts === 1 ? "attempt" : "attempts"}: ${message}`;
    return fail(new Raised("RETRY_EXHAUSTED", summary, { value: error, hint: `the last was ${code}, at ${step}` }));
  }),
  "error.caught": quick(3, 3, caught),
  "as.number": quick(1, 1, ([value]) => asNumber(value)),
  "as.length": quick(1, 1, ([list]) => asItems(list).length),
  "as.output": quick(1, 1, ([value], context) => (typeof value === "string" ? value : toJson(value, false, context))),
  "as.time": quick(1, 1, ([milliseconds]) =>
    isoText({ time: Math.floor(asNumber(milliseconds) / 1000) * 1000, offset: 0 }),
  ),
};

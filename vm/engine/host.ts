/** Calls from a program to the functions of its host. */
import type { Callable } from "../../bytecode/format.js";
import { Fault } from "../../runtime-lib/fault.js";
import { fromHost, toHost } from "../../runtime-lib/host-values.js";
import type { Value } from "../../runtime-lib/values.js";
import type { SamplerOptions } from "../options.js";
import type { Machine } from "./machine.js";

/** What each call gave, in order, so that a replay need not call the host again. */
export type HostLog = (Value | Fault)[];

/** An own property, or a method of the holder's class. What every object inherits stays out of a program's reach. */
function memberOf(holder: unknown, key: string): unknown {
  if (typeof holder !== "object" || holder === null) return undefined;
  if (Object.hasOwn(holder, key)) return Reflect.get(holder, key);
  const isPlain = Object.prototype.toString.call(holder) === "[object Object]";
  return isPlain && !(key in Object.prototype) ? Reflect.get(holder, key) : undefined;
}

function callHost(
  options: SamplerOptions,
  { name: role, args: path }: Callable,
  args: Value[],
  maxOutput: number,
): Value {
  const name = path.join(".");
  let holder: unknown;
  let found: unknown = role === "module" ? options.modules : role === "hook" ? options.hooks : options.filters;
  try {
    for (const key of path) [holder, found] = [found, memberOf(found, key)];
    if (typeof found === "function") return fromHost(found.apply(holder, args.map(toHost)), maxOutput);
    if (found !== undefined && args.length === 0) return fromHost(found, maxOutput);
  } catch (cause) {
    let fault = new Fault("HOST_ERROR", `${name} failed`, { cause });
    // Looking at what the host threw can throw too.
    try {
      fault =
        cause instanceof Fault
          ? new Fault(cause.code, `${name}: ${cause.message}`, cause.details)
          : new Fault(fault.code, `${fault.message}: ${fromHost(`${(cause as Error).message ?? cause}`)}`, { cause });
    } catch {}
    throw fault;
  }
  if (role === "hook") return null;
  throw new Fault("MISSING_HOST_FUNCTION", `the host supplies no ${role === "module" ? "function" : role} ${name}`);
}

export function liveHost(options: SamplerOptions, maxOutput: number, log: HostLog): Machine["host"] {
  return (callable, args) => {
    try {
      log.push(callHost(options, callable, args, maxOutput));
    } catch (fault) {
      log.push(fault as Fault);
    }
    return outcomeAt(log, log.length - 1);
  };
}

function outcomeAt(log: HostLog, index: number): Value {
  const outcome = log[index];
  if (outcome instanceof Fault) throw outcome;
  return outcome ?? null;
}

/** Answers calls from a log, starting at `position`. */
export class RecordedHost {
  constructor(
    private readonly log: HostLog,
    public position = 0,
  ) {}

  readonly call: Machine["host"] = () => outcomeAt(this.log, this.position++);
}

/** Calls the host as an engine would. */
import { Fault } from "../../runtime-lib/fault.js";
import { fromHost, toHost } from "../../runtime-lib/host-values.js";

/** `role` is "module", "hook" or "filter". A member of a module that is no function is its own value. */
export function callHost(options, role, path, args) {
  let member = options[`${role}s`];
  for (const name of path) member = member && Object.hasOwn(member, name) ? member[name] : undefined;
  if (member === undefined && role !== "hook")
    throw new Fault("MISSING_HOST_FUNCTION", `the host has no ${path.join(".")}`);
  try {
    if (typeof member === "function") member = member(...args.map(toHost));
  } catch {
    throw new Fault("HOST_ERROR", `${path.join(".")} failed`);
  }
  return fromHost(member);
}

/** Times as KRL has them: ISO 8601 text. Nothing here reads a clock. */
import { expected } from "../go-json/define.js";
import type { Value } from "../values.js";

/** The host's milliseconds, from a number of them or from ISO text. */
export function toMilliseconds(time: Value): number {
  const milliseconds = typeof time === "string" ? Date.parse(time) : time;
  if (Number.isFinite(milliseconds)) return milliseconds as number;
  throw expected("a time", time);
}

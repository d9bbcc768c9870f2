/** The times of an event that repeats. */
import { invalid } from "../go-json/define.js";

/** The first time after `after` that a cron line names, in UTC, if there is one. */
export function nextRepetition(line: string, after: number): number | undefined {
  throw invalid(`cannot repeat ${line} after ${after}`);
}

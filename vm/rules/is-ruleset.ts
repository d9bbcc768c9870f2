/** For the tools, which take either a grammar or a ruleset and must turn the other away. */
import { misuse } from "../errors.js";
import { type AnyProgram, imageOf } from "../image.js";
import { describeRules } from "./description.js";

export const isRuleset = (program: AnyProgram): boolean => describeRules(imageOf(program)) !== undefined;

export function refuseRuleset(program: AnyProgram): void {
  if (!isRuleset(program)) return;
  const hint = "send it events with genvm signal, or give this the grammar that it uses";
  throw misuse("NO_ENTRY", "a ruleset only answers events, so it has no samples to generate, count or time", hint);
}

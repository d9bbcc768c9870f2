import { WEIGHING_BITS, WORK_PER_STEP, Word } from "../layout.js";
import type { Machine } from "../machine.js";

/** Charges a short cut for all the work of its instruction. Gives false, and does not, if `Machine.charge` has more to do. */
export function tryCharge({ words }: Machine, work: number): boolean {
  if (work < WORK_PER_STEP) return true;
  const before = words[Word.steps];
  const after = before - Math.floor(work / WORK_PER_STEP);
  if ((before ^ after) >> WEIGHING_BITS) return false;
  words[Word.steps] = after;
  return true;
}

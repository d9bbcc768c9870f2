/** Finds out whether the formula guard changes the cells of a record, as it does the phone number `+8610…`. */
import { imageOf } from "../../vm/image.js";
import type { Program } from "../../vm/index.js";
import { isDelimited } from "./formats.js";
import type { Job } from "./job.js";
import { createProducer } from "./producer.js";

/** How many rows are tried. */
const TRIAL = 50;

export async function guardsEarlyCells(job: Job, program: Program): Promise<boolean> {
  if (!job.record || !isDelimited(job.format) || !job.formulaGuard || job.unique || job.list) return false;
  // A host's functions must not be called for rows that are never written.
  if (!imageOf(program).isRepeatable || Object.keys(job.moduleFiles).length > 0) return false;
  const sizeOf = async (formulaGuard: boolean, rows: number) => {
    const produce = await createProducer({ ...job, formulaGuard, sampler: { ...job.sampler, engine: "vm" } }, program);
    const { bytes, count } = produce(job.start, rows);
    return { size: bytes.length, count };
  };
  if (job.count === 0) return false;
  const guarded = await sizeOf(true, Math.min(job.count, TRIAL));
  return guarded.count > 0 && guarded.size > (await sizeOf(false, guarded.count)).size;
}

import { imageOf } from "../../vm/image.js";
import type { Program } from "../../vm/with-wasm.js";
import type { Job } from "./job.js";

const LINE_FEED = 10;

function holdsLineBreak(data: unknown): boolean {
  if (typeof data === "string") return data.includes("\n");
  return typeof data === "object" && data !== null && Object.values(data).some(holdsLineBreak);
}

/** Whether the program or its inputs hold a line break. Searching the output itself would cost more than making it. */
export function canBreakLines({ sampler }: Job, program: Program): boolean {
  const { pool, frame } = imageOf(program).fast;
  return pool.includes(LINE_FEED) || holdsLineBreak([frame, sampler.inputs]);
}

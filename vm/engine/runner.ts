/** Generates chunks of samples in any framing, for bulk output. */
import { NO_FUNCTION } from "../../bytecode/format.js";
import { BaseRunner } from "./base-runner.js";
import type { Job, Outcome } from "./engines.js";
import { escapedEngines, runRecords } from "./jsonl.js";

export type { Chunk } from "./base-runner.js";
export type { Framing } from "./framing.js";

export class Runner extends BaseRunner {
  protected override run(job: Job): Outcome {
    if (job.frames !== "jsonl") return super.run(job);
    const { image } = this;
    const records = { ...job, runStretch: runRecords };
    const escaped = image.fast.roots[job.entry.root] !== NO_FUNCTION && escapedEngines(image);
    if (!escaped) return super.run(records);
    const outcome = escaped.run({ ...records, frames: "escaped" });
    if (!outcome.fault) return outcome;
    // Escapes make text longer, so only the program itself can say whether a sample passes the output limit.
    return outcome.count > 0 ? { ...outcome, fault: undefined } : super.run({ ...records, count: 1 });
  }
}

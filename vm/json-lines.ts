/** The framing of samples as JSON Lines. */
import { NO_FUNCTION } from "../bytecode/format.js";
import { cached } from "./cached.js";
import { Engines, type Job, type Outcome } from "./engine/engines.js";
import { onlyCopiesStrings, runRecords, withEscapedStrings } from "./engine/jsonl.js";
import type { Image } from "./image.js";

/** Engines that write JSON-escaped text at no cost, for a program that allows it. */
const escapedEngines = cached(({ isRepeatable, fast, wasm }: Image) =>
  isRepeatable && onlyCopiesStrings(fast) ? new Engines(withEscapedStrings(fast), wasm) : undefined,
);

export function asJsonLines(image: Image, given: Job): Outcome {
  const job = { ...given, runStretch: runRecords };
  const escaped = image.fast.roots[job.entry.root] !== NO_FUNCTION && escapedEngines(image);
  if (!escaped) return image.engines.run(job);
  const outcome = escaped.run({ ...job, frames: "escaped" });
  if (!outcome.fault) return outcome;
  // Escapes make text longer, so only the program itself can say whether a sample passes the output limit.
  return outcome.count > 0 ? { ...outcome, fault: undefined } : image.engines.run({ ...job, count: 1 });
}

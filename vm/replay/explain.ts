/** Finds where a sample failed, by replaying it. */
import type { Side } from "../../bytecode/format.js";
import { unpackVarints } from "../../bytecode/varints.js";
import type { SourceSpan } from "../../runtime-lib/diagnostic.js";
import type { Fault } from "../../runtime-lib/fault.js";
import { cached } from "../cached.js";
import type { Executable } from "../engine/executable.js";
import { ObservedRun, watchList } from "../engine/observed-run.js";
import { type Circumstances, RunError } from "../errors.js";
import { type History, plainLimits, RUNAWAY_STEPS, spareMachine } from "./history.js";
import { record } from "./recording.js";

/** A sample that outgrows the output limit is taken to be in its loop by this size. */
const RUNAWAY_BYTES = 1_000_000;

/** The place of each plain instruction that has one. */
export const placesOf = cached(({ sites, notes }: Side<Executable>): Map<number, SourceSpan> => {
  const numbers = unpackVarints(sites);
  const places = new Map<number, SourceSpan>();
  for (let at = 0, pc = 0; at + 6 <= numbers.length; at += 6) {
    const [distance, file, start, length, line, column] = numbers.subarray(at, at + 6);
    pc += distance;
    places.set(pc, { file: notes.files[file] ?? "", start, end: start + length, line, column });
  }
  return places;
});

const placedInstructions = cached((side: Side<Executable>) =>
  watchList(side.plain, ({ pc }) => placesOf(side).has(pc)),
);

function locate(history: History, side: Side<Executable>, index: number, fault: Fault): Circumstances {
  const isRunaway = fault.code === "STEP_LIMIT" || fault.code === "OUTPUT_SIZE_LIMIT";
  const limits = { ...history.limits };
  if (isRunaway) limits.maxSteps = Math.min(limits.maxSteps, RUNAWAY_STEPS);
  if (fault.code === "OUTPUT_SIZE_LIMIT") limits.maxOutput = Math.min(limits.maxOutput, RUNAWAY_BYTES);
  const plain = spareMachine(side.plain);
  plain.loadState(record(history, index, plain, limits), isRunaway ? limits : plainLimits(limits));
  let lastPlaced = -1;
  new ObservedRun(plain, placedInstructions(side), { before: ({ pc }) => (lastPlaced = pc) }).sample(history.entry);
  const generators = plain.openLabels().map((label) => side.notes.labels[label]);
  return { span: placesOf(side).get(lastPlaced), generators };
}

export function explain(history: History, index: number, fault: Fault): RunError {
  const { image, seed } = history;
  return new RunError(fault, { ...(image.side && locate(history, image.side, index, fault)), seed, index });
}

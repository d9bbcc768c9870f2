/** Finds where a sample failed, by replaying it. */
import type { Side } from "../bytecode/format.js";
import { OPCODES } from "../bytecode/opcodes.js";
import { unpackVarints } from "../bytecode/varints.js";
import type { SourceSpan } from "../runtime-lib/diagnostic.js";
import type { Fault } from "../runtime-lib/fault.js";
import { HIGHEST_LIMITS } from "../runtime-lib/limits.js";
import { type Circumstances, RunError } from "./errors.js";
import type { Executable } from "./executable.js";
import { RecordedHost } from "./host.js";
import { Machine } from "./machine.js";
import { attempt, type History, Playback, Recording, readPicks, rewind, watching } from "./replay.js";

/** A runaway sample is in its loop long before it reaches a limit, so its replay stops after this many steps. */
const RUNAWAY_STEPS = 200_000;

/** The plain code makes calls that the optimiser removed, so it is given more steps. */
const PLAIN_STEPS_FACTOR = 8;

/** The place of each plain instruction that has one. */
export function readSites({ sites, notes }: Side<Executable>): Map<number, SourceSpan> {
  const numbers = unpackVarints(sites);
  const places = new Map<number, SourceSpan>();
  for (let at = 0, pc = 0; at + 6 <= numbers.length; at += 6) {
    const [distance, file, start, length, line, column] = numbers.subarray(at, at + 6);
    pc += distance;
    places.set(pc, { file: notes.files[file] ?? "", start, end: start + length, line, column });
  }
  return places;
}

function locate(history: History, side: Side<Executable>, index: number, fault: Fault): Circumstances {
  const { image, entry, limits } = history;
  const isRunaway = fault.code === "STEP_LIMIT" || fault.code === "OUTPUT_SIZE_LIMIT";
  const { machine: fast, host } = rewind(history, index);
  const state = fast.saveState(history.state);
  const plain = new Machine(side.plain);
  plain.host = new RecordedHost(history.hostLog, host.position).call;

  const maxSteps = isRunaway ? Math.min(limits.maxSteps, RUNAWAY_STEPS) : limits.maxSteps;
  const recording = new Recording(readPicks(image.fast, side));
  fast.loadState(state, { ...limits, maxSteps });
  fast.recorder = recording;
  attempt(fast, entry, watching());

  const plainSteps = Math.max(maxSteps * PLAIN_STEPS_FACTOR, RUNAWAY_STEPS);
  plain.loadState(state, { ...limits, maxSteps: isRunaway ? maxSteps : Math.min(plainSteps, HIGHEST_LIMITS.maxSteps) });
  plain.director = new Playback(recording.decisions);
  const places = readSites(side);
  const { code } = side.plain;
  let span: SourceSpan | undefined;
  /** Where on the stack each open span keeps its label. */
  const open: number[] = [];
  const observe = (pc: number) => {
    span = places.get(pc) ?? span;
    while (open[open.length - 1] >= plain.stackSize) open.pop();
    if ((code[pc] & 0xff) === OPCODES.Enter.code) open.push(plain.stackSize);
  };
  attempt(plain, entry, watching(observe));
  return { span, generators: open.map((place) => side.notes.labels[plain.stack[place]]) };
}

export function explain(history: History, index: number, fault: Fault): RunError {
  const { image, seed } = history;
  return new RunError(fault, { ...(image.side && locate(history, image.side, index, fault)), seed, index });
}

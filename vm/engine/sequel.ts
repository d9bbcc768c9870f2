/** How the VM passes from one sample to the next. */
import { startStream } from "../../runtime-lib/random.js";
import { Word } from "./layout.js";
import type { Machine } from "./machine.js";

/** Further samples for the loop to go straight on with, since leaving it costs as much as a short sample. */
export interface Sequel {
  /** Where a sample starts, and where the entry does if that is the setup, or else -1. */
  pc: number;
  afterSetup: number;
  /** The byte after each sample, or -1 to record its end at `ends[done]`. */
  terminator: number;
  done: number;
  /** The sequel ends when this many are done, or the output has reached `stop`. */
  count: number;
  stop: number;
}

export function beginSample(machine: Machine, { afterSetup }: Sequel): void {
  machine.startSample();
  machine.stack[0] = 0;
  // The setup returns into the entry.
  machine.stack[1] = afterSetup * 2;
  machine.stackSize = afterSetup < 0 ? 1 : 2;
}

export function endSample(machine: Machine, terminator: number, done: number): void {
  if (terminator < 0) machine.ends[done] = machine.out;
  else {
    machine.reserve(machine.out);
    machine.output[machine.out++] = terminator;
  }
  machine.words[Word.index]++;
}

/** Gives false when the sample that just ended was the last. */
export function goOn(machine: Machine, sequel: Sequel): boolean {
  const { words } = machine;
  endSample(machine, sequel.terminator, sequel.done++);
  if (sequel.done === sequel.count || machine.out >= sequel.stop) return false;
  words[Word.frame] = machine.out;
  startStream(words, machine.key, words[Word.index]);
  beginSample(machine, sequel);
  return true;
}

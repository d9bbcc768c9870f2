/** What stands around each sample in a chunk of output, and the VM's loop over samples. */
import { NO_FUNCTION, Root } from "../bytecode/format.js";
import { functionStart } from "../bytecode/unit.js";
import { startStream } from "../runtime-lib/random.js";
import { beginSample, endSample, interpret, runFunction } from "./interpreter.js";
import { Word } from "./layout.js";
import type { Machine } from "./machine.js";
import { encodeText } from "./utf8.js";

/** `raw` puts nothing between samples, and records where each ends. */
export type Framing = "text" | "nul" | "jsonl" | "raw";

/** `escaped` is jsonl from a program whose strings are escaped already. */
export type Frames = Framing | "escaped";

/** A chunk ends with the sample that takes it past this size. It is small enough to stay in the processor's cache. */
export const CHUNK_BYTES = 1 << 17;

export const JSONL_START = '{"index":';
export const JSONL_END = '"}\n';

/** The longest escape is `\u0000`. */
export const MOST_ESCAPED_BYTES = 6;

/** By byte: its JSON escape, or nothing. */
const ESCAPES = Array.from({ length: 256 }, (_, byte) =>
  byte < 0x20 || byte === 0x22 || byte === 0x5c ? JSON.stringify(String.fromCharCode(byte)).slice(1, -1) : "",
);
const GROWTH = Uint8Array.from(ESCAPES, (sequence) => Math.max(sequence.length - 1, 0));

export function escapeGrowth(bytes: Uint8Array, start: number, end: number): number {
  let growth = 0;
  for (let i = start; i < end; i++) growth += GROWTH[bytes[i]];
  return growth;
}

/** Escapes the bytes before `end` in place, working backwards until all `growth` is used. */
export function escapeInPlace(bytes: Uint8Array, end: number, growth: number): void {
  for (let from = end, to = end + growth; to > from; ) {
    const byte = bytes[--from];
    if (GROWTH[byte] === 0) bytes[--to] = byte;
    else for (let i = GROWTH[byte]; i >= 0; i--) bytes[--to] = ESCAPES[byte].charCodeAt(i);
  }
}

export function escapeJson(machine: Machine, start: number): void {
  const growth = escapeGrowth(machine.output, start, machine.out);
  machine.reserve(machine.out + growth);
  escapeInPlace(machine.output, machine.out, growth);
  machine.out += growth;
}

/** An entry to run. Without a function it prints its name. */
export interface Entry {
  /** Its place in a unit's `roots`. */
  root: number;
  name: string;
}

/** Samples in a row that share a key. */
export interface Stretch {
  start: number;
  count: number;
  frames: Frames;
  /** The samples that the chunk already has. */
  done: number;
  /** The output position after which no sample starts. */
  stop: number;
}

function writeAscii(machine: Machine, text: string): void {
  machine.reserve(machine.out + text.length);
  machine.out = encodeText(text, machine.output, machine.out, machine.output.length);
}

export function runSample(machine: Machine, { root, name }: Entry, run = runFunction): void {
  const { roots } = machine.program;
  machine.startSample();
  if (roots[Root.setup] !== NO_FUNCTION) run(machine, roots[Root.setup]);
  if (roots[root] === NO_FUNCTION) machine.writeText(name);
  else run(machine, roots[root]);
}

function runRecords(machine: Machine, entry: Entry, { start, count, frames, stop }: Stretch): void {
  const { words } = machine;
  for (let i = 0; i < count && machine.out < stop; i++) {
    words[Word.frame] = machine.out;
    writeAscii(machine, `${JSONL_START}${start + i},"text":"`);
    const textStart = machine.out;
    startStream(words, machine.key, words[Word.index]);
    runSample(machine, entry);
    if (frames === "jsonl") escapeJson(machine, textStart);
    writeAscii(machine, JSONL_END);
    words[Word.index]++;
  }
}

/**
 * Runs at least one sample, from the index and key in the machine's words. Those words then say how far it got, also
 * when a sample throws.
 */
export function runStretch(machine: Machine, entry: Entry, stretch: Stretch): void {
  const { count, frames, done, stop } = stretch;
  if (frames === "jsonl" || frames === "escaped") {
    runRecords(machine, entry, stretch);
    return;
  }
  const { words, program } = machine;
  const terminator = { raw: -1, text: 10, nul: 0 }[frames];
  const [setup, main] = [Root.setup, entry.root].map((root) => program.roots[root]);
  words[Word.frame] = machine.out;
  startStream(words, machine.key, words[Word.index]);
  if (main === NO_FUNCTION) {
    runSample(machine, entry);
    endSample(machine, terminator, done);
    return;
  }
  const [first, afterSetup] = [setup === NO_FUNCTION ? main : setup, main].map((index) =>
    functionStart(program, index),
  );
  const sequel = {
    pc: first,
    afterSetup: setup === NO_FUNCTION ? -1 : afterSetup,
    terminator,
    done,
    count: done + count,
    stop,
  };
  beginSample(machine, sequel);
  interpret(machine, first, 0, sequel);
}

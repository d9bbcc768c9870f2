/** Samples as JSON records. */
import { may, OPCODES } from "../../bytecode/opcodes.js";
import { startStream } from "../../runtime-lib/random.js";
import { type Executable, withStrings } from "./executable.js";
import { type Entry, runSample, type Stretch } from "./framing.js";
import { Word } from "./layout.js";
import type { Machine } from "./machine.js";
import { encodeText } from "./utf8.js";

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

function writeAscii(machine: Machine, text: string): void {
  machine.reserve(machine.out + text.length);
  machine.out = encodeText(text, machine.output, machine.out, machine.output.length);
}

/** As `runStretch`, for jsonl. */
export function runRecords(machine: Machine, entry: Entry, { start, count, frames, stop }: Stretch): void {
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

/** Whether text only ever goes from the pool straight to the output, where nothing looks at it again. */
export const onlyCopiesStrings = ({ uses }: Executable): boolean =>
  [...uses].every((name) => {
    const opcode = OPCODES[name];
    const readsPool = opcode.operands.some((kind) => kind === "string" || kind === "texts" || kind === "rows");
    if (!opcode.may || opcode.opens === "text") return false;
    return may(opcode, "print") ? readsPool && !opcode.operands.includes("result") : !readsPool;
  });

export function withEscapedStrings(program: Executable): Executable {
  const { pool, offsets } = program;
  const escapedOffsets = new Int32Array(offsets.length);
  for (let i = 1; i < offsets.length; i++)
    escapedOffsets[i] =
      escapedOffsets[i - 1] + offsets[i] - offsets[i - 1] + escapeGrowth(pool, offsets[i - 1], offsets[i]);
  const escaped = new Uint8Array(escapedOffsets[offsets.length - 1]);
  escaped.set(pool);
  escapeInPlace(escaped, pool.length, escaped.length - pool.length);
  return withStrings(program, { pool: escaped, offsets: escapedOffsets });
}

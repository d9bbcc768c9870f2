/** The loop over samples: it seeds each, clears the last one's state, runs the entry and frames the text. */
import type { Frames } from "../engine/framing.js";
import { JSONL_END } from "../engine/jsonl.js";
import { Word } from "../engine/layout.js";
import {
  branchIf,
  CHUNK,
  COUNTER,
  FROM,
  fill,
  i64,
  int,
  long,
  loop,
  OUT,
  S0,
  S1,
  SAMPLE,
  START,
  type Statement,
  vector,
  when,
} from "./instructions.js";
import { callBack, getWord, setWord, type Target } from "./runtime.js";
import { writeDigits, writeShort } from "./text.js";

/** `startStream` for all four words at once. It works a sample ahead, so that no draw waits for it. */
function prepareNextState({ addresses: { seeding } }: Target): Statement {
  const fold = (shift: number) => vector.xor(CHUNK, vector.shiftWordsRight(CHUNK, shift));
  return [
    CHUNK.set(vector.load(4 * Word.nextUnmixed)),
    vector.store(4 * Word.nextUnmixed, 0, vector.addWords(CHUNK, vector.load(seeding))),
    CHUNK.set(vector.multiplyWords(fold(16), vector.load(seeding + 16))),
    CHUNK.set(vector.multiplyWords(fold(15), vector.load(seeding + 32))),
    vector.store(4 * Word.nextState, 0, fold(15)),
  ];
}

function clear(start: number, end: number): Statement {
  if (end - start > 256) return fill(start, 0, end - start);
  const stores: Statement[] = [];
  let at = start;
  for (; at + 8 <= end; at += 8) stores.push(long.store(at, 0, i64(0)));
  for (; at < end; at++) stores.push(int.storeByte(at, 0, 0));
  return stores;
}

function startSample(target: Target): Statement {
  const { program, layout } = target;
  const hasValues = program.frame.registers + program.constants.length > 0;
  return [
    START.set(OUT),
    setWord(Word.end, int.add(OUT, getWord(Word.maxOutput))),
    setWord(Word.steps, getWord(Word.maxSteps)),
    hasValues ? [setWord(Word.arena, layout.arena), setWord(Word.heap, layout.heap)] : [],
    clear(layout.tags + program.lasting, layout.tags + program.frame.registers),
    clear(...layout.sampleDecks),
    S0.set(long.or(long.load(4 * Word.nextState), i64(2 ** 32))),
    S1.set(long.load(4 * Word.nextState + 8)),
    prepareNextState(target),
  ];
}

const perSample = int.add(getWord(Word.perSample), int.shiftLeft(SAMPLE, 2));

const ascii = (text: string): number[] => [...text].map((letter) => letter.charCodeAt(0));

const OPEN_RECORD: Statement = [
  [0, 16].map((offset) => vector.store(offset, OUT, vector.load(4 * Word.prefix + offset))),
  OUT.set(int.add(OUT, getWord(Word.prefixLength))),
  writeDigits(int.load(0, perSample)),
  writeShort(ascii(',"text":')),
  writeShort(ascii('"')),
];

const isByte = (byte: number): Statement => vector.equalBytes(CHUNK, vector.ofBytes(byte));

/** Has the VM escape the sample if it holds a quote, a backslash or a control character. */
const ESCAPE: Statement = [
  vector.store(0, OUT, vector.ofBytes(0x20)),
  FROM.set(START),
  COUNTER.set(0),
  loop(
    "scan",
    CHUNK.set(vector.load(0, FROM)),
    COUNTER.set(
      int.or(
        COUNTER,
        vector.topBits(vector.or(vector.or(isByte(0x22), isByte(0x5c)), vector.lessBytes(CHUNK, vector.ofBytes(0x20)))),
      ),
    ),
    FROM.set(int.add(FROM, 16)),
    branchIf(int.less(FROM, OUT), "scan"),
  ),
  when(COUNTER, callBack("escape", START)),
];

function closeFrame({ addresses }: Target, frames: Frames): Statement {
  if (frames === "raw") return int.store(0, perSample, int.subtract(OUT, addresses.output));
  if (frames === "text" || frames === "nul") return writeShort([frames === "text" ? 10 : 0]);
  return [frames === "jsonl" ? ESCAPE : [], writeShort(ascii(JSONL_END))];
}

export function sampleLoop(target: Target, frames: Frames, sample: Statement): Statement {
  const unmixed = vector.multiplyWords(vector.ofWords(SAMPLE), vector.load(target.addresses.seeding));
  return [
    SAMPLE.set(getWord(Word.index)),
    vector.store(4 * Word.nextUnmixed, 0, vector.addWords(unmixed, vector.load(4 * Word.key))),
    prepareNextState(target),
    loop(
      "samples",
      setWord(Word.frame, OUT),
      frames === "jsonl" || frames === "escaped" ? OPEN_RECORD : [],
      startSample(target),
      sample,
      closeFrame(target, frames),
      SAMPLE.set(int.add(SAMPLE, 1)),
      setWord(Word.index, SAMPLE),
      branchIf(int.and(int.unequal(SAMPLE, getWord(Word.endIndex)), int.less(OUT, getWord(Word.stop))), "samples"),
    ),
    OUT,
  ];
}

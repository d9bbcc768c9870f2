// The entry point of a worker thread. The pool calls its exports by name.
import { workerData } from "node:worker_threads";
import { loadProgram } from "../../vm/libraries-on-demand.js";
import { type Block, deflateBlock } from "../files/deflate.js";
import { ByteBuffer } from "./byte-buffer.js";
import { columnsOf } from "./columns.js";
import type { Job, Piece } from "./job.js";
import { type LegTask, type Outcome, type PackedError, pack, type RangeResult, type RangeTask } from "./messages.js";
import { Pace } from "./pace.js";
import type { RowGroups, Rows } from "./parquet/row-groups.js";
import { createProducer } from "./producer.js";
import { Leg } from "./relay.js";
import { Turns } from "./turns.js";

/** A range whose samples prove far longer than expected is cut short here. */
const MOST_RANGE_BYTES = 4_000_000;

/** The pool keeps the first element for itself. */
const job: Job = workerData[1];
let ready: Promise<Pace> | undefined;

async function attempt<Result>(work: (pace: Pace) => Result | Promise<Result>): Promise<Outcome<Result>> {
  try {
    ready ??= loadProgram(job.bytecode).then(async (program) => new Pace(await createProducer(job, program)));
    return { result: await work(await ready) };
  } catch (error) {
    return { error: pack(error) };
  }
}

export function runLeg({ memory, target }: LegTask): Promise<Outcome<PackedError | undefined>> {
  return attempt(async (pace) => {
    const leg = new Leg(job, pace, new Turns(memory), target);
    await leg.run();
    return leg.firstSkipped && pack(leg.firstSkipped);
  });
}

function fill(pace: Pace, { start, count, memory }: RangeTask): RangeResult {
  const output = new ByteBuffer(memory);
  const made: { piece: Piece; from: number; to: number }[] = [];
  for (let done = 0; done < count && output.length < MOST_RANGE_BYTES; ) {
    const piece = pace.produce(start + done, count - done);
    made.push({ piece, from: output.length, to: output.length + piece.bytes.length });
    output.append(piece.bytes);
    done += piece.count;
    if (piece.error && job.onError === "stop") break;
  }
  const pieces = made.map(({ piece, from, to }) => ({
    ...piece,
    bytes: output.memory.subarray(from, to),
    error: piece.error && pack(piece.error),
  }));
  return { pieces, pieceSize: pace.size, memory: output.memory };
}

/** Hands a result's memory over, in place of copying it. */
async function moving(outcome: Outcome<{ memory: Uint8Array }>): Promise<unknown> {
  const { Tinypool } = await import("tinypool");
  const moved = "result" in outcome ? [outcome.result.memory.buffer] : [];
  return Tinypool.move({ [Tinypool.transferableSymbol]: moved, [Tinypool.valueSymbol]: outcome } as never);
}

export const fillRange = async (task: RangeTask): Promise<unknown> => moving(await attempt((pace) => fill(pace, task)));

let rowGroups: Promise<RowGroups> | undefined;

export async function encodeRows(rows: Rows): Promise<unknown> {
  try {
    rowGroups ??= import("./parquet/row-groups.js").then(({ RowGroups }) => new RowGroups(columnsOf(job)));
    return await moving({ result: (await rowGroups).encode(rows) });
  } catch (error) {
    return { error: pack(error) };
  }
}

/** It does not load the program, which a thread that only compresses never needs. */
export const deflate = (block: Block): Outcome<number> => ({ result: deflateBlock(block) });

// The entry point of a worker thread.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { loadProgram } from "../../vm/libraries-on-demand.js";
import { deflateBlock } from "../files/deflate.js";
import { ByteBuffer } from "./byte-buffer.js";
import { columnsOf } from "./columns.js";
import type { Job, Piece } from "./job.js";
import {
  type Answer,
  type LegTask,
  type Outcome,
  type PackedError,
  pack,
  type RangeResult,
  type RangeTask,
  READY,
  type Request,
  type Sealed,
  seal,
  unseal,
} from "./messages.js";
import { Pace } from "./pace.js";
import type { EncodedRows, RowGroups, Rows } from "./parquet/row-groups.js";
import { createProducer } from "./producer.js";
import { Leg } from "./relay.js";
import { Turns } from "./turns.js";

/** A range whose samples prove far longer than expected is cut short here. */
const MOST_RANGE_BYTES = 4_000_000;

const job: Job = workerData;
const port = parentPort as MessagePort;

let loaded: Promise<Pace> | undefined;

/** A thread that only compresses never loads the program. */
function load(): Promise<Pace> {
  loaded ??= loadProgram(job.bytecode).then(async (program) => new Pace(await createProducer(job, program)));
  return loaded;
}

async function runLeg({ memory, target }: LegTask): Promise<PackedError | undefined> {
  const leg = new Leg(job, await load(), new Turns(memory), target);
  await leg.run();
  return leg.firstSkipped && pack(leg.firstSkipped);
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

let rowGroups: Promise<RowGroups> | undefined;

async function encodeRows(rows: Rows): Promise<EncodedRows> {
  rowGroups ??= import("./parquet/row-groups.js").then(({ RowGroups }) => new RowGroups(columnsOf(job)));
  return (await rowGroups).encode(rows);
}

const TASKS: Record<Request["name"], (input: never) => unknown> = {
  runLeg,
  fillRange: async (task: RangeTask) => fill(await load(), task),
  encodeRows,
  deflate: deflateBlock,
};

/** What a host module has printed goes through the main thread, and is lost if this one is stopped first. */
async function flushConsole(): Promise<void> {
  for (const stream of [process.stdout, process.stderr])
    if (stream.writableLength > 0) await new Promise((resolve) => stream.write("", resolve));
}

port.on("message", async (request: Sealed<Request>) => {
  const { id, name, input } = unseal(request);
  let outcome: Outcome<unknown>;
  let memory: Uint8Array | undefined;
  try {
    outcome = { result: await TASKS[name](input as never) };
    memory = (outcome.result as { memory?: Uint8Array } | undefined)?.memory;
  } catch (error) {
    outcome = { error: pack(error) };
  }
  if (Object.keys(job.moduleFiles).length > 0) await flushConsole();
  // A result's memory is handed over, in place of being copied.
  port.postMessage(seal<Answer>({ id, outcome }), memory ? [memory.buffer as ArrayBuffer] : []);
});
port.postMessage(READY);

// Node aborts when its heap is full. This stops the compiler a little earlier, with a diagnostic.
import { createRequire } from "node:module";
import { Failure } from "../node/errors.js";
import { MEGABYTE, oldGenerationLimit } from "./heap-limit.js";

/** The rest is room for what is made between two checks. V8 collects garbage before the heap is this full of it. */
const FULLEST = 0.88;

/** `node:v8` is slow to load, and a small source never needs it. */
function openHeap() {
  const require = createRequire(import.meta.url);
  const { getHeapStatistics } = require("node:v8") as typeof import("node:v8");
  const { totalmem } = require("node:os") as typeof import("node:os");
  const room = oldGenerationLimit({
    heapLimit: getHeapStatistics().heap_size_limit,
    options: [process.env.NODE_OPTIONS, ...process.execArgv].join(" "),
    v8Version: process.versions.v8,
    memory: Math.min(totalmem(), process.constrainedMemory() || Infinity),
  });
  return { room, used: () => getHeapStatistics().used_heap_size };
}

let heap: ReturnType<typeof openHeap> | undefined;

export function requireMemory(filename: string): void {
  heap ??= openHeap();
  const { room, used } = heap;
  if (used() < FULLEST * room) return;
  const megabytes = Math.round(room / MEGABYTE);
  const message = `compiling ${filename} needs more than the ${megabytes} MB of memory that Node allows`;
  const hint = `allow more, as with NODE_OPTIONS=--max-old-space-size=${4 * megabytes}`;
  throw new Failure("MEMORY_LIMIT", message, { hint });
}

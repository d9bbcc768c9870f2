// Node aborts when its heap is full. This stops the compiler a little earlier, with a diagnostic.
import { createRequire } from "node:module";
import { Failure } from "../node/errors.js";

const MEGABYTE = 2 ** 20;

/** The part of V8's limit that only short-lived objects can use. */
const YOUNG_GENERATION = 48 * MEGABYTE;

/** The rest is room for what is made between two checks. V8 collects garbage before the heap is this full of it. */
const FULLEST = 0.88;

/** `node:v8` is slow to load, and a small source never needs it. */
let v8: typeof import("node:v8") | undefined;

export function requireMemory(filename: string): void {
  v8 ??= createRequire(import.meta.url)("node:v8") as typeof import("node:v8");
  const { used_heap_size: used, heap_size_limit: limit } = v8.getHeapStatistics();
  const room = limit - YOUNG_GENERATION;
  if (used < FULLEST * room) return;
  const megabytes = Math.round(room / MEGABYTE);
  const message = `compiling ${filename} needs more than the ${megabytes} MB of memory that Node allows`;
  const hint = `allow more, as with NODE_OPTIONS=--max-old-space-size=${4 * megabytes}`;
  throw new Failure("MEMORY_LIMIT", message, { hint });
}

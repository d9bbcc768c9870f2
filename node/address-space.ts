// Node aborts when it runs out of addresses, so under `ulimit -v` what needs many is counted before it starts.
import { readKernelFile } from "./files/kernel.js";

/** A thread's heap, code, stack and buffers. */
const THREAD_BYTES = 320 * 2 ** 20;
/** The C library reserves addresses for each of Node's own threads when that first has work. */
const SPARE_BYTES = 512 * 2 ** 20;
const WASM_BYTES = 10 * 2 ** 30;

function freeBytes(): number {
  const limit = /^Max address space +(\d+)/m.exec(readKernelFile("/proc/self/limits"))?.[1];
  if (!limit) return Infinity;
  const used = /^VmSize:\s*(\d+)/m.exec(readKernelFile("/proc/self/status"))?.[1] ?? 0;
  return Number(limit) - 1024 * Number(used) - SPARE_BYTES;
}

let fitsWasm: boolean | undefined;

/**
 * With less room, Node 24 gives a WebAssembly memory all the addresses that are left, and then aborts for lack of them.
 * The first answer stands, since the memory that it allows is itself counted afterwards.
 */
export function hasRoomForWasm(): boolean {
  fitsWasm ??= freeBytes() >= WASM_BYTES;
  return fitsWasm;
}

/** How many of `wanted` threads fit, and how many of those can have a WebAssembly memory too. */
export function roomForThreads(wanted: number): { threads: number; withWasm: number } {
  const free = freeBytes();
  // The main thread may not have taken its own memory yet.
  const room = hasRoomForWasm() && free >= WASM_BYTES ? free - WASM_BYTES : free;
  const threads = Math.max(0, Math.min(wanted, Math.floor(room / THREAD_BYTES)));
  return { threads, withWasm: Math.floor((room - threads * THREAD_BYTES) / WASM_BYTES) };
}

// The engines give the same text, so nothing else shows that a wish for WebAssembly was not met.
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import type { Framing, Runner } from "../../vm/runner.js";
import { hasRoomForWasm } from "../address-space.js";

function obstacle(runner: Runner, entry: string | undefined, framing: Framing): string | undefined {
  if (typeof WebAssembly === "undefined") return "WebAssembly is turned off here";
  if (!hasRoomForWasm()) return "WebAssembly reserves 10 GB of addresses, which the limit (ulimit -v) does not allow";
  if (runner.fill(entry, 0, 0, framing).engine === "wasm") return undefined;
  return "WebAssembly could not compile this entry, or get the memory for its longest output";
}

/** Gives a warning if an entry that is meant for WebAssembly would run on the VM. It makes no sample. */
export function wasmFallback(runner: Runner, entry: string | undefined, framing: Framing): Diagnostic | undefined {
  const message = runner.options.engine === "wasm" && obstacle(runner, entry, framing);
  if (!message) return undefined;
  const hint = "the VM runs in its place; the output is the same, but may take longer";
  return { code: "WASM_UNAVAILABLE", severity: "warning", message, hint };
}

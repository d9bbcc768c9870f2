import type { WasmSupport } from "./options.js";
import { WasmTier } from "./wasm/tier.js";

/** The WebAssembly engine for a reader that keeps a chunk across awaits. While `isOpen`, no other program takes its memory. */
export const wasmForStream = (isOpen: () => boolean): WasmSupport => ({
  name: "wasm",
  tierFor: (program) => new WasmTier(program, isOpen),
});

/** `genvm/wasm`: the WebAssembly engine, for `load(bytecode, { wasm })`. It pays off from some thousands of samples. */
import type { WasmSupport } from "../options.js";
import { WasmEngine } from "./engine.js";

export const wasm: WasmSupport = {
  name: "wasm",
  prepare(program, current, maxOutput, frames) {
    const room = WasmEngine.roomFor(maxOutput, frames);
    return current && current.room >= room ? current : new WasmEngine(program, room);
  },
};

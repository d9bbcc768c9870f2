/** `genvm/wasm`: the WebAssembly engine, for `load(bytecode, { wasm })`. It pays off from some thousands of samples. */
import type { WasmSupport } from "../options.js";
import { WasmTier } from "./tier.js";

export const wasm: WasmSupport = { name: "wasm", tierFor: (program) => new WasmTier(program) };

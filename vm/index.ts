/** The VM with the WebAssembly engine built in, as `genvm` and the command line use it. */
import { type LoadOptions, load as loadLean, type Program } from "./lean.js";
import { wasm } from "./wasm/index.js";

export * from "./lean.js";

export const load = (bytecode: Uint8Array | ArrayBuffer, options?: LoadOptions): Program =>
  loadLean(bytecode, { wasm, ...options });

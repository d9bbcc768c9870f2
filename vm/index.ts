/** The VM with the WebAssembly engine built in, as `genvm` and the command line use it. */
import { type LoadOptions, load as loadLean, type Program } from "./lean.js";
import type { AnyTypes, ProgramTypes } from "./options.js";
import { wasm } from "./wasm/index.js";

export * from "./lean.js";

export const load = <Types extends ProgramTypes = AnyTypes>(
  bytecode: Uint8Array | ArrayBuffer,
  options?: LoadOptions,
): Program<Types> => loadLean(bytecode, { wasm, ...options });

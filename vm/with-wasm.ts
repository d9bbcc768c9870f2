/** The VM with the WebAssembly engine and the short cuts on values built in, as `genvm` and the command line use it. */
import { fastValues } from "./engine/short-cuts/index.js";
import { type LoadOptions, load as loadLean, type Program } from "./index.js";
import type { AnyTypes, ProgramTypes } from "./options.js";
import { wasm } from "./wasm/index.js";

export * from "./index.js";

export const load = <Types extends ProgramTypes = AnyTypes>(
  bytecode: Uint8Array | ArrayBuffer,
  options?: LoadOptions,
): Program<Types> => loadLean(bytecode, { wasm, ...options, libraries: [...(options?.libraries ?? []), fastValues] });

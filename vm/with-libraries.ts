/** Kept out of `genvm/vm`, so that a game without go-json or rules does not carry their libraries. */
import { goJson } from "../runtime-lib/go-json/index.js";
import type { AnyTypes, ProgramTypes } from "./options.js";
import { krl } from "./rules/index.js";
import { type LoadOptions, load as loadBare, type Program } from "./with-wasm.js";

/** Verifies a `.glbc` file, and supplies the libraries that come with genvm. Throws `BytecodeError`. */
export const load = <Types extends ProgramTypes = AnyTypes>(
  bytecode: Uint8Array | ArrayBuffer,
  options: LoadOptions = {},
): Program<Types> => loadBare(bytecode, { ...options, libraries: [...(options.libraries ?? []), goJson, krl] });

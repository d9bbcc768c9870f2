/** Kept out of `genvm/vm`, so that a game without go-json does not carry its library. */
import { goJson } from "../runtime-lib/go-json/index.js";
import { type LoadOptions, load as loadBare, type Program } from "./index.js";

/** Verifies a `.glbc` file, and supplies the libraries that come with genvm. Throws `BytecodeError`. */
export const load = (bytecode: Uint8Array | ArrayBuffer, options: LoadOptions = {}): Program =>
  loadBare(bytecode, { ...options, libraries: [...(options.libraries ?? []), goJson] });

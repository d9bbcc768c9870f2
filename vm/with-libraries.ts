/** Kept out of `genvm/vm`, so that a game without go-json does not carry its library. */
import { goJson } from "../runtime-lib/go-json/index.js";
import type { LoadOptions } from "./options.js";
import { Program } from "./program.js";

/** Verifies a `.glbc` file, and supplies the libraries that come with genvm. Throws `BytecodeError`. */
export const load = (bytecode: Uint8Array | ArrayBuffer, options: LoadOptions = {}): Program =>
  new Program(bytecode, { ...options, libraries: [...(options.libraries ?? []), goJson] });

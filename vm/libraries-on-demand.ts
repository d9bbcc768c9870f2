import { BytecodeError, load, type Program } from "./with-wasm.js";

/** Loads bytecode. The libraries are large, so they are fetched only for a program that proves to need one. */
export async function loadProgram(bytecode: Uint8Array): Promise<Program> {
  try {
    return load(bytecode);
  } catch (error) {
    if (!(error instanceof BytecodeError) || error.code !== "MISSING_LIBRARY") throw error;
    return (await import("./with-libraries.js")).load(bytecode);
  }
}

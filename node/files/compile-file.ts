import { fileURLToPath } from "node:url";
import { type CompileOptions, compile } from "../../compiler/compile.js";
import { CompileError } from "../../compiler/errors.js";
import { Failure } from "../errors.js";
import { decodeSource } from "./decode.js";
import { createImporter, type ReadOptions } from "./importer.js";
import { displayName, readBytes } from "./read.js";

export type CompileFileOptions = Omit<CompileOptions, "filename"> & ReadOptions;

/** Compiles a file and its imports. It throws `CompileError`, also when a file cannot be read or decoded. */
export function compileFile(path: string | URL, options: CompileFileOptions = {}): ReturnType<typeof compile> {
  const file = typeof path === "string" ? path : fileURLToPath(path);
  const filename = displayName(file);
  try {
    const source = decodeSource(readBytes(file), filename, options.encoding);
    return compile(source, { ...options, filename, importer: options.importer ?? createImporter(file, options) });
  } catch (error) {
    throw error instanceof Failure ? new CompileError([error.diagnostic]) : error;
  }
}

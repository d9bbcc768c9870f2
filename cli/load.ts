// How commands read their FILE argument. Warnings are printed here, and errors are thrown for `main` to print.

import { isBytecode } from "../bytecode/format.js";
import type { CompileOptions } from "../compiler/compile.js";
import { isFakerSource } from "../compiler/faker/source.js";
import { Failure, UsageError } from "../node/errors.js";
import { decodeSource } from "../node/files/decode.js";
import { createImporter } from "../node/files/importer.js";
import { protectFromOutput } from "../node/files/output.js";
import { displayName, readBytes } from "../node/files/read.js";
import { BytecodeError, type Program } from "../vm/index.js";
import { loadProgram } from "../vm/libraries-on-demand.js";
import { requireMemory } from "./memory.js";
import { printDiagnostics, rememberSource, rememberStateful } from "./terminal/report.js";

/** What `addSourceOptions` yields. */
export interface SourceFlags {
  O?: "0" | "1" | "s";
  strict?: boolean;
  root?: string;
  encoding?: string;
  filter?: string[];
  finishDepth?: number;
  finishCalls?: number;
  /** For `--watch`: called with the path of each import, before the file is read. */
  onImport?: (path: string) => void;
}

/** A source file, ready for `compile` or `analyze`. */
export interface Source {
  text: string;
  options: CompileOptions;
}

export const finishOf = ({ finishDepth: depth, finishCalls: calls }: SourceFlags): CompileOptions["finish"] =>
  depth === undefined && calls === undefined ? undefined : { depth, calls };

function readInput(file: string): Uint8Array {
  if (file !== "-") protectFromOutput(file);
  return readBytes(file);
}

/** A damaged or empty `.glbc` must not be taken for a grammar. */
const holdsBytecode = (file: string, bytes: Uint8Array): boolean => isBytecode(bytes) || /\.glbc$/i.test(file);

function toSource(file: string, bytes: Uint8Array, flags: SourceFlags): Source {
  const filename = displayName(file);
  const text = decodeSource(bytes, filename, flags.encoding);
  rememberSource(filename, text);
  const readImport = createImporter(file, flags, flags.onImport);
  const importer = (path: string, from: string) => {
    const imported = readImport(path, from);
    if (isFakerSource(path, imported.source)) return imported;
    protectFromOutput(imported.filename);
    rememberSource(imported.filename, imported.source);
    return imported;
  };
  const { strict, filter: filters } = flags;
  const checkpoint = () => requireMemory(filename);
  const optimize = flags.O === "s" ? "size" : flags.O !== "0";
  return { text, options: { filename, importer, checkpoint, strict, filters, optimize, finish: finishOf(flags) } };
}

/** Reads a file that must be source. */
export function readSource(file: string, flags: SourceFlags): Source {
  const bytes = readInput(file);
  if (holdsBytecode(file, bytes)) throw new UsageError(`${displayName(file)} is bytecode, and this needs its source`);
  return toSource(file, bytes, flags);
}

/** Reads a source file that must not be a ruleset. `reason` says why the command has no use for one. */
export function readGrammar(file: string, flags: SourceFlags, reason: string, hint: string): Source {
  const source = readSource(file, flags);
  if (/\.krl$/i.test(file)) throw new Failure("UNSUPPORTED_FEATURE", `${file} is a ruleset, ${reason}`, { hint });
  return source;
}

/** Gives the bytecode, and a function that compiles it again in silence. */
async function compileSource({ text, options }: Source, more: CompileOptions) {
  const { compile } = await import("../compiler/compile.js");
  const rebuild = () => compile(text, { ...options, ...more });
  const { bytecode, warnings } = rebuild();
  await printDiagnostics(warnings);
  return { bytecode, rebuild };
}

async function verified(file: string, bytecode: Uint8Array): Promise<Program> {
  try {
    return await loadProgram(bytecode);
  } catch (error) {
    throw error instanceof BytecodeError ? new Failure(error.code, `${displayName(file)}: ${error.message}`) : error;
  }
}

/** Reads bytecode, or compiles source of any format. The compiler is loaded only for source. */
async function bytecodeOf(
  file: string,
  flags: SourceFlags,
  more: CompileOptions,
): Promise<{ bytecode: Uint8Array; rebuild?: () => unknown }> {
  const bytes = readInput(file);
  if (!holdsBytecode(file, bytes)) return compileSource(toSource(file, bytes, flags), more);
  if (more.entries || more.strip || flags.O === "s" || finishOf(flags))
    throw new UsageError(`${displayName(file)} is already built; give its source`);
  return { bytecode: bytes };
}

/** The bytecode of a file, to be written and not run. What has just been compiled is verified when it is loaded. */
export async function buildFile(file: string, flags: SourceFlags, more: CompileOptions): Promise<Uint8Array> {
  const { bytecode, rebuild } = await bytecodeOf(file, flags, more);
  if (!rebuild) await verified(file, bytecode);
  return bytecode;
}

/** Loads bytecode, or source of any format. */
export async function loadFile(
  file: string,
  flags: SourceFlags,
  more: CompileOptions = {},
): Promise<{ bytecode: Uint8Array; program: Program; rebuild?: () => unknown }> {
  const { bytecode, rebuild } = await bytecodeOf(file, flags, more);
  const program = await verified(file, bytecode);
  rememberStateful(program.stateful);
  return { bytecode, program, rebuild };
}

/** Reads a source file. Bytecode is verified instead, and gives nothing. */
export async function verifyOrRead(file: string, flags: SourceFlags): Promise<Source | undefined> {
  const bytes = readInput(file);
  if (!holdsBytecode(file, bytes)) return toSource(file, bytes, flags);
  await verified(file, bytes);
  return undefined;
}

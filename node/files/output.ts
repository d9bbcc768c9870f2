import * as fs from "node:fs";
import { Failure, UsageError } from "../errors.js";
import type { Compressor } from "./compressor.js";
import { attempt, closing, type Target, writeAll } from "./descriptors.js";
import { replaceFile } from "./replace.js";
import { isTerminal, printOutput, STANDARD_OUTPUT } from "./standard-output.js";

export interface Output {
  /** The caller may reuse `bytes` once this has settled. */
  write(bytes: Uint8Array): void | Promise<void>;
  /** Present when bytes go to a descriptor unchanged, so that other threads may write there too. */
  target?: Target;
  /** Present when bytes are compressed, so that other threads may take on that work. */
  compressor?: Compressor;
  isFile: boolean;
  isTerminal: boolean;
}

type Writer<Result> = (output: Output) => Result | Promise<Result>;

/** Names that promise a kind of compression or archive that genvm does not write. */
const PACKED_EXTENSION =
  /\.(zstd?|xz|lzma|lz[4o]?|bz2?|bzip2|br|sz|snappy|bgz|gzip|zip|7z|rar|tar|tgz|txz|tbz2?)(?:\.gz)?$/i;

const inputs = new Set<string>();

/** Marks a file that was read, so that a slip such as `-o quests.gl` cannot replace it. */
export function protectFromOutput(file: string): void {
  inputs.add(file);
}

async function writeTo<Result>(target: Target, writer: Writer<Result>): Promise<Result> {
  const kind = { isFile: fs.fstatSync(target.descriptor).isFile(), isTerminal: isTerminal(target.descriptor) };
  if (target === STANDARD_OUTPUT && kind.isTerminal) return writer({ ...kind, write: printOutput });
  if (!/\.gz$/i.test(target.name)) return writer({ ...kind, target, write: (bytes) => writeAll(target, bytes) });
  const { Compressor } = await import("./compressor.js");
  const compressor = new Compressor(target);
  const result = await writer({ ...kind, compressor, write: (bytes) => compressor.write(bytes) });
  await compressor.finish();
  return result;
}

/** Windows numbers files with all of 64 bits, so as doubles two files can have one number. */
function identityOf(path: string): string | undefined {
  const file = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
  // Some network drives give every file the number 0.
  return file && (file.ino === 0n ? fs.realpathSync.native(path) : `${file.dev} ${file.ino}`);
}

/** Whether writing to a path would replace a file that was read. */
export function isInputFile(path: string): boolean {
  return fs.existsSync(path) && [...inputs].map(identityOf).includes(identityOf(path));
}

/** Whether a name says that its file is compressed, or is an archive. */
export const isPackedName = (path: string): boolean => /\.gz$/i.test(path) || PACKED_EXTENSION.test(path);

function refusePacked(path: string): void {
  const extension = PACKED_EXTENSION.exec(path)?.[1];
  if (!extension) return;
  const advice = "end the name in .gz for gzip, or pipe standard output into a program that does";
  throw new UsageError(`genvm writes no .${extension} files; ${advice}`);
}

/**
 * Lets `writer` fill the file at `path`, or standard output for `-`. A file is written beside its target and renamed
 * once `writer` succeeds. A device or pipe is written directly. A name that ends in `.gz` is compressed.
 */
export async function withOutput<Result>(path: string, writer: Writer<Result>): Promise<Result> {
  if (path === "-" || path === "/dev/stdout") return writeTo(STANDARD_OUTPUT, writer);
  if (path === "") throw new UsageError("the name of the output file is empty");
  refusePacked(path);
  const earlier = attempt(path, () => fs.statSync(path, { throwIfNoEntry: false }));
  if (earlier?.isDirectory()) throw new Failure("WRITE_ERROR", `cannot write to ${path}: it is a folder`);
  // Such a path may lead to a plain file, but one that the shell has open.
  const inherited = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path === "/dev/stderr" ? "/dev/fd/2" : path);
  if (earlier && inherited) return writeTo({ descriptor: Number(inherited[1]), name: path }, writer);
  const fill = (target: Target) => writeTo(target, writer);
  if (earlier && !earlier.isFile())
    return closing({ descriptor: attempt(path, () => fs.openSync(path, "w")), name: path }, fill);
  if (isInputFile(path)) throw new UsageError(`the output would replace the input ${path}; change -o`);
  return replaceFile(path, earlier, fill);
}

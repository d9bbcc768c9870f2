import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { Failure, UsageError } from "../errors.js";
import { breathe } from "../time.js";
import type { Compressor } from "./compressor.js";
import { type Target, writeAll, writeFailure } from "./descriptors.js";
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

const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const inputs = new Set<string>();

/** Marks a file that was read, so that a slip such as `-o quests.gl` cannot replace it. */
export function protectFromOutput(file: string): void {
  inputs.add(file);
}

function attempt<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw writeFailure(path, error);
  }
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

async function writeAndClose<Result>(target: Target, writer: Writer<Result>): Promise<Result> {
  try {
    return await writeTo(target, writer);
  } finally {
    attempt(target.name, () => fs.closeSync(target.descriptor));
  }
}

/** The file that a path leads to, which need not exist. Renaming onto a link would replace the link. */
function followLinks(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}

async function replaceFile<Result>(path: string, earlier: fs.Stats | undefined, writer: Writer<Result>) {
  if (earlier) attempt(path, () => fs.accessSync(path, fs.constants.W_OK));
  const destination = attempt(path, () => followLinks(path));
  const temporary = join(dirname(destination), `.genvm-${Math.random().toString(36).slice(2)}.tmp`);
  const discard = () => fs.rmSync(temporary, { force: true });
  const stop = (signal: NodeJS.Signals) => {
    discard();
    // Dying of the signal itself tells the shell to stop a loop or a script too.
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.once(signal, stop);
  process.once("exit", discard);
  try {
    const descriptor = attempt(path, () => fs.openSync(temporary, "wx", earlier?.mode));
    const result = await writeAndClose({ descriptor, name: path }, writer);
    await breathe();
    if (earlier && fs.statSync(temporary).mode !== earlier.mode) fs.chmodSync(temporary, earlier.mode);
    attempt(path, () => fs.renameSync(temporary, destination));
    return result;
  } finally {
    if (fs.existsSync(temporary)) discard();
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
    process.off("exit", discard);
  }
}

function isInput({ dev, ino }: fs.Stats): boolean {
  return [...inputs].some((file) => {
    const input = fs.statSync(file, { throwIfNoEntry: false });
    return input?.dev === dev && input.ino === ino;
  });
}

/** Whether writing to a path would replace a file that was read. */
export const isInputFile = (path: string): boolean => fs.existsSync(path) && isInput(fs.statSync(path));

/**
 * Lets `writer` fill the file at `path`, or standard output for `-`. A file is written beside its target and renamed
 * once `writer` succeeds. A device or pipe is written directly. A name that ends in `.gz` is compressed.
 */
export async function withOutput<Result>(path: string, writer: Writer<Result>): Promise<Result> {
  if (path === "-" || path === "/dev/stdout") return writeTo(STANDARD_OUTPUT, writer);
  if (path === "") throw new UsageError("the name of the output file is empty");
  const earlier = attempt(path, () => fs.statSync(path, { throwIfNoEntry: false }));
  if (earlier?.isDirectory()) throw new Failure("WRITE_ERROR", `cannot write to ${path}: it is a folder`);
  // Such a path may lead to a plain file, but one that the shell has open.
  const inherited = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path === "/dev/stderr" ? "/dev/fd/2" : path);
  if (earlier && inherited) return writeTo({ descriptor: Number(inherited[1]), name: path }, writer);
  if (earlier && !earlier.isFile()) {
    return writeAndClose({ descriptor: attempt(path, () => fs.openSync(path, "w")), name: path }, writer);
  }
  if (earlier && isInput(earlier)) throw new UsageError(`the output would replace the input ${path}; change -o`);
  return replaceFile(path, earlier, writer);
}

// Replaces a file so that its name always leads to the whole of the old one, or the whole of the new.
import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { codeOf } from "../errors.js";
import { dieOf, whenStopped } from "../signals.js";
import { breathe } from "../time.js";
import { attempt, closing, type Target } from "./descriptors.js";

/** What a file system answers if it has no way to flush. */
const CANNOT_FLUSH = new Set<unknown>(["EINVAL", "ENOTSUP", "ENOSYS"]);

/** The file that a path leads to, which need not exist. Renaming onto a link would replace the link. */
function followLinks(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}

function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

/** Only root may give a file away, but others may still keep its group. A change of owner clears some bits of the mode. */
function inherit(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  const made = fs.fstatSync(descriptor);
  if (made.uid !== uid || made.gid !== gid)
    [uid, made.uid].some((owner) => succeeds(() => fs.fchownSync(descriptor, owner, gid)));
  if (fs.fstatSync(descriptor).mode !== mode) fs.fchmodSync(descriptor, mode);
}

/** Otherwise a power cut could keep the new name and lose the bytes. A network disk may also say only now that it is full. */
function flush(descriptor: number): void {
  try {
    fs.fsyncSync(descriptor);
  } catch (error) {
    if (!CANNOT_FLUSH.has(codeOf(error))) throw error;
  }
}

/** Makes a rename last. The file is in place by then, so it is no failure that a folder cannot be flushed, as on Windows. */
function flushFolder(folder: string): void {
  succeeds(() => {
    const descriptor = fs.openSync(folder, "r");
    succeeds(() => fs.fsyncSync(descriptor));
    fs.closeSync(descriptor);
  });
}

/** Lets `fill` write a hidden file, which takes the place of `path` if it succeeds. */
export async function replaceFile<Result>(
  path: string,
  earlier: fs.Stats | undefined,
  fill: (target: Target) => Promise<Result>,
): Promise<Result> {
  if (earlier) attempt(path, () => fs.accessSync(path, fs.constants.W_OK));
  const destination = attempt(path, () => followLinks(path));
  const temporary = join(dirname(destination), `.genvm-${Math.random().toString(36).slice(2)}.tmp`);
  const discard = () => fs.rmSync(temporary, { force: true });
  const release = whenStopped((signal) => {
    succeeds(discard);
    dieOf(signal);
  });
  process.once("exit", discard);
  try {
    const descriptor = attempt(path, () => fs.openSync(temporary, "wx", earlier?.mode));
    const result = await closing({ descriptor, name: path }, async (target) => {
      const filled = await fill(target);
      if (earlier) attempt(path, () => inherit(descriptor, earlier));
      attempt(path, () => flush(descriptor));
      return filled;
    });
    await breathe();
    attempt(path, () => fs.renameSync(temporary, destination));
    flushFolder(dirname(destination));
    return result;
  } finally {
    if (fs.existsSync(temporary)) discard();
    release();
    process.off("exit", discard);
  }
}

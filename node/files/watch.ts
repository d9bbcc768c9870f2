import { statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { codeOf } from "../errors.js";

const POLL_MILLISECONDS = 100;

function stampOf(path: string): string {
  try {
    const { ino, size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
    return `${ino} ${size} ${mtimeNs} ${ctimeNs}`;
  } catch (error) {
    return `${codeOf(error)}`;
  }
}

/**
 * The files that one build read, or tried to. It polls their paths, because events follow a file rather than its name,
 * and so lose one that an editor saves by rename, that does not exist yet, or that lies on a network drive.
 */
export class WatchedFiles {
  private readonly stamps = new Map<string, string>();

  /** Call it before the file is read, so that a change during the build counts. */
  readonly add = (path: string): void => {
    if (!this.stamps.has(path)) this.stamps.set(path, stampOf(path));
  };

  private poll(): boolean {
    let hasChanged = false;
    for (const [path, before] of this.stamps) {
      const stamp = stampOf(path);
      this.stamps.set(path, stamp);
      hasChanged ||= stamp !== before;
    }
    return hasChanged;
  }

  /** Waits for a change, and then for the files to hold still, since a save can take several steps. */
  async change(): Promise<void> {
    while (!this.poll()) await setTimeout(POLL_MILLISECONDS);
    do await setTimeout(POLL_MILLISECONDS / 2);
    while (this.poll());
  }
}

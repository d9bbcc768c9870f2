import { readFileSync } from "node:fs";

/** Reads one of the files in which Linux tells of a process. It gives empty text where there is none. */
export function readKernelFile(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

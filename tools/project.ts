// What `genvm play` hands to the page, and what a link carries.
import type { CompileOptions } from "../compiler/compile.js";

export interface ProjectFile {
  filename: string;
  source: string;
}

/** A grammar with all that it needs to compile. Filenames are relative to the grammar's folder. */
export interface Project extends ProjectFile {
  /** Each file stands under the `importKey` that leads to it. */
  imports?: [key: string, file: ProjectFile][];
  options?: Pick<CompileOptions, "strict" | "optimize" | "filters" | "finish">;
}

/** Where `path` leads from the file `from`, so that `./a.gl` and `b/../a.gl` find one file. */
export function importKey(path: string, from: string): string {
  const route = from.split("/").slice(0, -1);
  for (const step of path.split(/[/\\]/)) {
    if (step === ".." && route.length > 0 && route.at(-1) !== "..") route.pop();
    else if (step !== "." && step !== "") route.push(step);
  }
  return route.join("/");
}

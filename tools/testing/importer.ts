/** Imports in a test: its `file` fences first, then the files beside the Markdown file. */

import { posix } from "node:path";
import { FAKER_PREFIX } from "../../compiler/faker/source.js";
import type { Importer } from "../../compiler/link.js";
import type { TestCase } from "./cases.js";

export function importerFor({ files, flags }: TestCase): Importer {
  return (path, from) => {
    if (path.startsWith(FAKER_PREFIX)) return flags.readImport(path);
    const isFromFence = files.has(from);
    const folder = posix.dirname(from);
    const wanted = isFromFence && folder !== "." ? posix.join(folder, path) : path;
    const name = posix.normalize(wanted);
    const fence = isFromFence ? files.get(name) : undefined;
    if (fence) return { filename: name, source: fence.body.text };

    const { filename, source } = flags.readImport(wanted, isFromFence ? undefined : posix.normalize(from));
    // A file that has the name of a fence must stay a module of its own.
    return { filename: files.has(filename) ? `./${filename}` : filename, source };
  };
}

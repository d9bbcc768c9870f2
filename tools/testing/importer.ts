/** Imports in a test: its `file` fences first, then the files beside the Markdown file. */
import { dirname, posix, resolve } from "node:path";
import type { CompileOptions } from "../../compiler/compile.js";
import { createImporter } from "../../node/files/importer.js";
import type { TestCase } from "./cases.js";

type Importer = NonNullable<CompileOptions["importer"]>;

export function importerFor({ files, flags }: TestCase, markdownPath: string): Importer {
  let fromDisk: Importer | undefined;
  return (path, from) => {
    const isFromFence = files.has(from);
    const folder = posix.dirname(from);
    const wanted = isFromFence && folder !== "." ? posix.join(folder, path) : path;
    const name = posix.normalize(wanted);
    const fence = isFromFence ? files.get(name) : undefined;
    if (fence) return { filename: name, source: fence.body.text };

    const root = flags.root === undefined ? undefined : resolve(dirname(markdownPath), flags.root);
    fromDisk ??= createImporter(markdownPath, { root, encoding: flags.encoding });
    const { filename, source } = fromDisk(wanted, isFromFence ? markdownPath : posix.normalize(from));
    // A file that has the name of a fence must stay a module of its own.
    return { filename: files.has(filename) ? `./${filename}` : filename, source };
  };
}

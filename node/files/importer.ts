import { realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { isBytecode } from "../../bytecode/format.js";
import { FAKER_PREFIX } from "../../compiler/faker/source.js";
import type { Importer } from "../../compiler/link.js";
import { Failure, reasonOf } from "../errors.js";
import { decodeSource } from "./decode.js";
import { importFaker } from "./faker.js";
import { displayName, readBytes } from "./read.js";

export interface ReadOptions {
  /** The folder that imports may not leave. By default it is the one that holds the main file. */
  root?: string;
  /** The encoding of files that are not Unicode, such as "gbk". By default it is detected. */
  encoding?: string;
}

export function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== ".." && !isAbsolute(route);
}

function realPath(path: string, name = path): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    throw new Failure("READ_ERROR", `cannot read ${name}: ${reasonOf(error)}`);
  }
}

/**
 * Reads the imports of the file `main` from the disk. Every path that leads to one file gives one filename.
 * `onWanted` is told of each path within the root before it is read, also if nothing is there.
 */
export function createImporter(main: string, options: ReadOptions, onWanted?: (path: string) => void): Importer {
  const stats = main === "-" ? undefined : statSync(main, { throwIfNoEntry: false });
  const isPiped = main === "-" || stats?.isFile() === false;
  // An editor's document may not be on the disk yet.
  const filePath = () => (stats ? realPath(main) : join(realPath(dirname(main)), basename(main)));
  const mainPath = isPiped ? join(realPath("."), "-") : filePath();
  const mainFolder = dirname(mainPath);
  const root = options.root === undefined ? mainFolder : realPath(options.root);
  const paths = new Map([[displayName(main), mainPath]]);
  const sources = new Map<string, string>();

  /** Names a file as the user would, by the way that they named the main file. */
  function nameOf(path: string): string {
    if (path === mainPath) return displayName(main);
    const typed = isPiped ? "." : dirname(main);
    const name = resolve(typed) === mainFolder ? join(typed, relative(mainFolder, path)) : path;
    return name.replaceAll(sep, "/");
  }

  function locate(path: string, from: string): string {
    if (/^[a-z][a-z\d+.-]+:\/\//i.test(path)) throw new Error(`${path} is a URL, and only files can be imported`);
    const confine = (found: string, how: string) => {
      if (isInside(root, found)) return found;
      throw new Error(`${path} ${how} the root folder ${root} (--root names a wider one)`);
    };
    const wanted = resolve(dirname(paths.get(from) ?? mainPath), path.replaceAll("\\", "/"));
    // The first check comes before the disk is touched, so a grammar cannot learn which files exist outside.
    confine(wanted, "is outside");
    onWanted?.(wanted);
    const real = confine(realPath(wanted, path), "is a link that leaves");
    if (!statSync(real).isFile()) throw new Error(`${path} is not a file`);
    return real;
  }

  return (path, from) => {
    if (path.startsWith(FAKER_PREFIX)) return importFaker(path);
    const real = locate(path, from);
    const filename = nameOf(real);
    paths.set(filename, real);
    let source = sources.get(real);
    if (source === undefined) {
      const bytes = readBytes(real, path);
      if (isBytecode(bytes)) throw new Error(`${path} is bytecode, and only source can be imported`);
      source = decodeSource(bytes, path, options.encoding);
      sources.set(real, source);
    }
    return { filename, source };
  };
}

/** The files that an editor has open, laid over those on the disk, and the programs that they make. */

import { basename, dirname, join, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { FAKER_PREFIX } from "../../compiler/faker/source.js";
import { analyze, type Importer } from "../../compiler/link.js";
import { cached } from "../../compiler/resolve/facts.js";
import { type Page, pagesOf } from "./page.js";

/** What a client may pass as `initializationOptions`. */
export interface Settings {
  /** The names of the host's filters. */
  filters?: string[];
  /** The codes to silence everywhere. */
  ignore?: string[];
}

/** How the server reads files that are not open. Each function throws if it cannot. */
export interface Disk {
  read(filename: string): string;
  list(folder: string): { name: string; isFile(): boolean; isDirectory(): boolean }[];
  realPath(path: string): string;
  /** Reads the imports of `main`, which may not leave `root`. */
  importerFor(main: string, root?: string): Importer;
  /** Needs no file to import from, so it serves a document that is not saved. */
  importFaker(path: string): ReturnType<Importer>;
}

/** Texts that stand in for files, by filename. */
export type Overlay = Map<string, string>;

const MAY_IMPORT = /\.(gl|genlang|krl|genson|json[c5]?)$/i;

/** A folder may be a whole home directory, so the search of it has an end. */
const MOST_FOLDERS = 2000;

/** A file may vanish or be unreadable at any time, and that is no reason to fail a request about another. */
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export class Workspace {
  folders: string[] = [];
  settings: Settings = {};
  private readonly open = new Map<string, TextDocument>();
  private readonly programs = new Map<string, Page[]>();

  constructor(private readonly disk: Disk) {}

  /** Names a file as the importer does. A document that is no file goes by its URI, turned so that it ends in its extension. */
  filenameOf(uri: string): string {
    const path = attempt(() => fileURLToPath(uri));
    if (path === undefined) return uri.replace(/^([^?#]*)([?#].*)$/s, "$2 $1");
    return (attempt(() => this.disk.realPath(path)) ?? path).replaceAll(sep, "/");
  }

  /** Where a document lies or would lie on the disk. A URI such as `git:/a/b.gl?HEAD` names the path of another version. */
  placeOf(filename: string): string | undefined {
    const uri = this.uriOf(filename);
    if (!/^[^:]+:\//.test(uri)) return undefined;
    return attempt(() => {
      const path = fileURLToPath(uri.startsWith("file:") ? uri : `file://${new URL(uri).pathname}`);
      return join(this.disk.realPath(dirname(path)), basename(path)).replaceAll(sep, "/");
    });
  }

  /** A document with no place on the disk is taken to lie at the top of the workspace. */
  private importerFor(filename: string): Importer | undefined {
    const place = attempt(() => this.disk.realPath(filename)) ? filename : this.placeOf(filename);
    const root = place ? this.folders.find((folder) => place.startsWith(`${folder}/`)) : this.folders[0];
    const main = place ?? (root && `${root}/untitled`);
    return main ? attempt(() => this.disk.importerFor(main, root)) : undefined;
  }

  /** Notes that a file has changed. With `document` it is open, and otherwise it is read from the disk. */
  change(filename: string, document?: TextDocument): void {
    if (document) this.open.set(filename, document);
    else this.open.delete(filename);
    for (const [root, [{ analysis }]] of this.programs) {
      // A program with errors may be waiting for this very file.
      if (analysis.files.has(filename) || !analysis.tree) this.programs.delete(root);
    }
  }

  /** Drops what has been read, since an editor need not tell of changes on the disk. */
  forget(): void {
    this.programs.clear();
  }

  isOpen(filename: string): boolean {
    return this.open.has(filename);
  }

  uriOf(filename: string): string {
    return this.open.get(filename)?.uri ?? pathToFileURL(filename).href;
  }

  /** The program that starts at a file. */
  program(filename: string): Page[] {
    return cached(this.programs, filename, () => this.analyze(filename));
  }

  analyze(filename: string, overlay: Overlay = new Map()): Page[] {
    const textOf = (name: string) => overlay.get(name) ?? this.open.get(name)?.getText();
    let read: Importer | undefined;
    const importer: Importer = (path, from) => {
      if (path.startsWith(FAKER_PREFIX)) return this.disk.importFaker(path);
      read ??= this.importerFor(filename);
      if (!read) throw new Error("this file must be saved before it can import another");
      const found = read(path, from);
      return { ...found, source: textOf(found.filename) ?? found.source };
    };
    const text = textOf(filename) ?? this.read(filename);
    return pagesOf(analyze(text, { filename, importer, filters: this.settings.filters }));
  }

  /** Every program that holds a file: its own first, then those of the files that import it, however indirectly. */
  programsWith(filename: string): Page[][] {
    const candidates = new Map([...this.open.keys(), ...this.sources(filename)].map((name) => [name, this.read(name)]));
    const programs = [this.program(filename)];
    candidates.delete(filename);
    for (const [{ file }] of programs) {
      for (const [name, text] of candidates) {
        if (!text.includes(basename(file.name))) continue;
        candidates.delete(name);
        const program = this.program(name);
        if (program[0].analysis.files.has(filename)) programs.push(program);
      }
    }
    return programs;
  }

  private read(filename: string): string {
    return this.open.get(filename)?.getText() ?? attempt(() => this.disk.read(filename)) ?? "";
  }

  /** The files that could import `filename`. */
  private sources(filename: string): string[] {
    if (!attempt(() => this.disk.realPath(filename))) return [];
    const folders = new Set([dirname(filename), ...this.folders]);
    const files: string[] = [];
    for (const folder of folders) {
      for (const entry of attempt(() => this.disk.list(folder)) ?? []) {
        const path = join(folder, entry.name).replaceAll(sep, "/");
        const isSearched = entry.isDirectory() && !entry.name.startsWith(".") && entry.name !== "node_modules";
        if (isSearched && folders.size < MOST_FOLDERS) folders.add(path);
        else if (entry.isFile() && MAY_IMPORT.test(entry.name)) files.push(path);
      }
    }
    return files;
  }
}

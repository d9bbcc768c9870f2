// The files of the playground, with a grammar from the disk written into its page.

import { readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { FAKER_PREFIX } from "../../compiler/faker/source.js";
import { analyze, type Importer } from "../../compiler/link.js";
import { readBytes } from "../../node/files/read.js";
import { importKey, type Project, type ProjectFile } from "../../tools/project.js";
import { readGrammar, type SourceFlags } from "../load.js";
import type { Site } from "./server.js";

const PROJECT_SLOT = '<script id="project" type="application/json">';

const builtPath = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const builtFile = (path: string): Uint8Array => readBytes(builtPath(path));

/** Anything else is a pipe, which has no name and can be read only once. */
export const isOnDisk = (file: string): boolean => file !== "-" && statSync(file).isFile();

/** Reads a grammar and what it imports. Its faults are left for the page to show. */
export function readProject(file: string, flags: SourceFlags): Project {
  const { text: source, options } = readGrammar(
    file,
    flags,
    "and the playground shows only samples",
    "try it with genvm signal, or play the grammar that it uses",
  );
  const { strict, optimize, filters, finish } = options;
  const [folder, filename] = isOnDisk(file) ? [dirname(realpathSync(file)), basename(file)] : [".", "untitled"];
  // A link or a hosted page must not give away the folders of this machine.
  const shortName = (name: string) =>
    name === options.filename ? filename : relative(folder, name).replaceAll(sep, "/");
  const imports = new Map<string, ProjectFile>();
  const importer: Importer = (path, from) => {
    const found = (options.importer as Importer)(path, from);
    const name = path.startsWith(FAKER_PREFIX) ? found.filename : shortName(found.filename);
    imports.set(importKey(path, shortName(from)), { filename: name, source: found.source });
    return found;
  };
  analyze(source, { ...options, importer });
  return { filename, source, imports: [...imports], options: { strict, optimize, filters, finish } };
}

function pageWith(project: Project | undefined): Uint8Array {
  // Without `<`, nothing in a grammar can end the element.
  const json = JSON.stringify(project ?? null).replaceAll("<", "\\u003c");
  const page = Buffer.from(builtFile("playground/index.html")).toString();
  return Buffer.from(page.replace(`${PROJECT_SLOT}null`, () => PROJECT_SLOT + json));
}

export function playgroundSite(project: () => Project | undefined): Site {
  const manual = readdirSync(builtPath("playground/docs")).map((name) => `docs/${name}`);
  return new Map([
    ["index.html", () => pageWith(project())],
    ["playground.js", () => builtFile("playground/playground.js")],
    ["playground.css", () => builtFile("playground/playground.css")],
    ["licenses.txt", () => builtFile("BUNDLED-LICENSES.txt")],
    ...manual.map((name) => [name, () => builtFile(`playground/${name}`)] as const),
  ]);
}

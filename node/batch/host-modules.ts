import { statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { HostModule } from "../../vm/index.js";
import { Failure, reasonOf } from "../errors.js";

async function importModule(name: string, file: string): Promise<HostModule> {
  try {
    statSync(file);
    const { default: main, ...named } = await import(pathToFileURL(file).href);
    return { ...(typeof main === "object" ? main : {}), ...named };
  } catch (error) {
    throw new Failure("IMPORT_ERROR", `cannot load the module "${name}" from ${file}: ${reasonOf(error)}`);
  }
}

/** Runs JavaScript files. Each module is its file's named exports and the members of its default export. */
export async function importModules(files: Record<string, string> = {}): Promise<Record<string, HostModule>> {
  const modules = [];
  for (const [name, file] of Object.entries(files)) {
    modules.push([name.replace(/^(?:ext|io|script):/, ""), await importModule(name, file)]);
  }
  return Object.fromEntries(modules);
}

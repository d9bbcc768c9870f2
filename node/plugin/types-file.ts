/** Writes a grammar's types where the project's TypeScript will look for them. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import JSON5 from "json5";

interface CompilerOptions {
  module?: string;
  moduleResolution?: string;
  allowArbitraryExtensions?: boolean;
}

/** A config can extend a file, with or without its extension, or a package. */
function findBase(name: string, from: string): string | undefined {
  const { resolve } = createRequire(from);
  for (const candidate of [name, `${name}/tsconfig.json`]) {
    try {
      const found = resolve(candidate);
      if (found.endsWith(".json")) return found;
    } catch {
      // The next form may exist.
    }
  }
  return undefined;
}

function optionsIn(path: string | undefined, open: string[] = []): CompilerOptions {
  if (!path || open.includes(path)) return {};
  try {
    const config = JSON5.parse(readFileSync(path, "utf8"));
    const bases = [config.extends ?? []].flat().map((name) => optionsIn(findBase(name, path), [...open, path]));
    return Object.assign({}, ...bases, config.compilerOptions);
  } catch {
    // A broken config is for TypeScript to report.
    return {};
  }
}

function nearestConfig(folder: string): string | undefined {
  const found = ["tsconfig.json", "jsconfig.json"].map((name) => join(folder, name)).find(existsSync);
  return found ?? (dirname(folder) === folder ? undefined : nearestConfig(dirname(folder)));
}

/**
 * Under Node's rules TypeScript looks only for `quests.d.gl.ts`. That name is an error without
 * `allowArbitraryExtensions`, even beside a `quests.gl.d.ts`, so other projects must not get it.
 */
function needsInnerName(path: string): boolean {
  const { module, moduleResolution = module, allowArbitraryExtensions } = optionsIn(nearestConfig(dirname(path)));
  return allowArbitraryExtensions || /^node(1[6-9]|[2-9]\d|next)$/i.test(moduleResolution ?? "");
}

export function writeTypesFile(path: string, text: string, dts: true | "nodenext"): void {
  const [outer, inner] = [`${path}.d.ts`, path.replace(/\.[^./\\]+$/, ".d$&.ts")];
  const wanted = inner !== path && (dts === "nodenext" || needsInnerName(path)) ? inner : outer;
  // A file under the other name may be imported still, and must not go stale.
  for (const file of [outer, inner]) {
    const before = file !== path && existsSync(file) ? readFileSync(file, "utf8") : undefined;
    const isOurs = file === wanted || before?.startsWith("// Written by genvm.");
    // An unchanged file is left alone, so that it wakes no watcher.
    if (isOurs && before !== text) writeFileSync(file, text);
  }
}

import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import { isGrammar, type PluginOptions, translate, wordsOf } from "./translate.js";

/** The parts of Vite's interface that are used here, so that it need not be installed. */
interface Context {
  addWatchFile(path: string): void;
  warn(message: string): void;
  error(message: string): never;
}

interface DevServer {
  config: { base: string };
  watcher: {
    add(paths: string[]): unknown;
    on(event: "add" | "change" | "unlink", listener: (path: string) => void): unknown;
    emit(event: "change", path: string): unknown;
  };
  ws: { send(message: { type: "full-reload" }): void };
}

/** The dev server neither rewrites nor watches the imports of a `.json` file. So it gets the runtime through these modules. */
const RUNTIME = /^\0(genvm\/(?:vm|values|go-json|krl))$/;

function placed(diagnostic: Diagnostic): string {
  const { span } = diagnostic;
  return `${span ? `${span.file}:${span.line}:${span.column}: ` : ""}${wordsOf(diagnostic)}`;
}

/** It runs after Vite's own plugins, since the one for JSON could not read what this one makes of a JSON grammar. */
export function vitePlugin(options: PluginOptions = {}) {
  let root = ".";
  let server: DevServer | undefined;
  /** By grammar, the files of a build that failed. The dev server learns nothing of a module that it could not make. */
  const failed = new Map<string, string[]>();

  /** By JSON grammar, the files that it imports. */
  const importsOfJson = new Map<string, string[]>();

  function noteChange(changed: string): void {
    const file = resolve(changed);
    for (const [path, files] of importsOfJson) {
      if (!files.includes(file)) continue;
      // The next build lists them again. Until then, a cycle of imports cannot lead back here.
      importsOfJson.delete(path);
      server?.watcher.emit("change", path);
    }
    if ([...failed.values()].some((files) => files.includes(file))) server?.ws.send({ type: "full-reload" });
  }

  /** The file of a module that is a grammar. With `?raw` or `?url`, an import wants the file itself. */
  function grammarOf(id: string): string | undefined {
    const [path, query = ""] = id.split("?");
    return isGrammar(path, query, options) && !path.startsWith("\0") && !/(^|&)(raw|url)\b/.test(query)
      ? path
      : undefined;
  }

  /** Left to itself, a build would take a `.txt` grammar for an asset, and publish its source beside the bundle. */
  function load(this: Context, id: string): string | null {
    if (RUNTIME.test(id)) return `export * from "${id.slice(1)}";`;
    const path = grammarOf(id);
    if (server || !path || path.endsWith(".json")) return null;
    this.addWatchFile(path);
    // Watch mode compares this text with the last. Latin-1 keeps every byte, so it also shows a change in a GBK file.
    return readFileSync(path, "latin1");
  }

  return {
    name: "genvm",
    configResolved(config: { root: string }): void {
      root = config.root;
    },
    configureServer(started: DevServer): void {
      server = started;
      for (const event of ["add", "change", "unlink"] as const) server.watcher.on(event, noteChange);
    },
    resolveId: (id: string) => (RUNTIME.test(id) ? id : null),
    load: { order: "pre" as const, handler: load },
    // The dev server heeds watched files only in this hook. The file is read again, since it may not be UTF-8.
    transform(this: Context, _text: string, id: string, target?: { ssr?: boolean }) {
      const path = grammarOf(id);
      if (!path) return null;
      const isServedJson = server !== undefined && path.endsWith(".json");
      const runtime = isServedJson && !target?.ssr ? `${server?.config.base}@id/__x00__genvm` : "genvm";
      const { code, diagnostics, files } = translate(path, root, options, runtime);
      if (isServedJson) importsOfJson.set(path, files.slice(1));
      // The dev server takes a watched file for an import, and fails on one that it cannot find.
      for (const file of files.slice(1)) if (!server || existsSync(file)) this.addWatchFile(file);
      if (code === undefined) {
        failed.set(path, files);
        server?.watcher.add(files);
        return this.error(diagnostics.map(placed).join("\n"));
      }
      failed.delete(path);
      for (const warning of diagnostics) this.warn(placed(warning));
      return { code, map: { mappings: "" as const } };
    },
  };
}

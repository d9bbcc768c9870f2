import { existsSync } from "node:fs";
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
  watcher: { add(paths: string[]): unknown; on(event: "add" | "change", listener: (path: string) => void): unknown };
  ws: { send(message: { type: "full-reload" }): void };
}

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

  function reloadIfAwaited(file: string): void {
    if ([...failed.values()].some((files) => files.includes(resolve(file)))) server?.ws.send({ type: "full-reload" });
  }

  return {
    name: "genvm",
    configResolved(config: { root: string }): void {
      root = config.root;
    },
    configureServer(started: DevServer): void {
      server = started;
      server.watcher.on("add", reloadIfAwaited);
      server.watcher.on("change", reloadIfAwaited);
    },
    // The dev server heeds watched files only in this hook. The file is read again, since it may not be UTF-8.
    transform(this: Context, _text: string, id: string) {
      const [path, query = ""] = id.split("?");
      if (!isGrammar(path, query, options) || path.startsWith("\0") || /(^|&)(raw|url)\b/.test(query)) return null;
      const { code, diagnostics, files } = translate(path, root, options);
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

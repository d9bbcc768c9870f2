import { dirname } from "node:path";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import { isGrammar, type PluginOptions, translate, wordsOf } from "./translate.js";

/** The parts of esbuild's interface that are used here, so that it need not be installed. */
interface Message {
  text: string;
  location?: { file: string; line: number; column: number };
}

interface Result {
  contents?: string;
  resolveDir: string;
  errors: Message[];
  warnings: Message[];
  watchFiles: string[];
}

interface Build {
  initialOptions: { absWorkingDir?: string };
  onLoad(
    options: { filter: RegExp; namespace: string },
    load: (file: { path: string; suffix: string }) => Result | undefined,
  ): void;
}

/**
 * Any path that does not end in `js`, `ts`, `jsx` or `tsx`, written without a lookbehind, which esbuild's filters lack.
 * Each file that matches costs a call from esbuild's process, and most files are scripts.
 */
const NO_SCRIPT = /[^sx]$|[^jt]sx?$|[^s]x$/;

export function esbuildPlugin(options: PluginOptions = {}) {
  return {
    name: "genvm",
    setup(build: Build): void {
      build.onLoad({ filter: NO_SCRIPT, namespace: "file" }, ({ path, suffix }) => {
        if (!isGrammar(path, suffix, options)) return undefined;
        const { code, diagnostics, files } = translate(path, build.initialOptions.absWorkingDir ?? ".", options);
        const messages = (wanted: Diagnostic["severity"]) =>
          diagnostics
            .filter(({ severity }) => severity === wanted)
            .map(({ span, ...rest }) => ({
              text: wordsOf(rest),
              location: span && { file: span.file, line: span.line, column: span.column - 1 },
            }));
        return {
          contents: code,
          resolveDir: dirname(path),
          errors: messages("error"),
          warnings: messages("warning"),
          watchFiles: files,
        };
      });
    },
  };
}

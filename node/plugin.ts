// `genvm/plugin`: lets a bundler import a grammar as a loaded program. The compiler stays out of the bundle.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { BytecodeError, isBytecode } from "../bytecode/format.js";
import { CompileError } from "../compiler/errors.js";
import type { Diagnostic } from "../runtime-lib/diagnostic.js";
import { writeDeclarations } from "../tools/declarations.js";
import { imageOf } from "../vm/image.js";
import { load } from "../vm/with-libraries.js";
import { type CompileFileOptions, compileFile } from "./files/compile-file.js";
import { createImporter } from "./files/importer.js";

export interface PluginOptions extends Omit<CompileFileOptions, "importer" | "format"> {
  /** Writes the types of `quests.gl` to `quests.gl.d.ts`. */
  dts?: boolean;
}

const GRAMMAR = /\.(gl|glbc|krl)$/;

interface Outcome {
  /** Absent after errors. */
  code?: string;
  diagnostics: Diagnostic[];
  /** The files whose change should lead to another build. */
  files: string[];
}

const FAST_VALUES: [string, string] = ["values", "fastValues"];
const CALLED_LIBRARIES = Object.entries({ "go-json": "goJson", krl: "krl" });

/** The libraries that a program needs or gains by, each as its entry and its name. A bundle leaves out the others. */
function librariesFor(bytecode: Uint8Array): [entry: string, name: string][] {
  const { hasValues, fast, side } = imageOf(load(bytecode));
  // The optimiser may have removed every call of a library that the plain unit still needs.
  const called = [...fast.frame.callables, ...(side?.plain.frame.callables ?? [])];
  const isCalled = ([entry]: [string, string]) => called.some(({ name }) => name.startsWith(`${entry}:`));
  return [...(hasValues ? [FAST_VALUES] : []), ...CALLED_LIBRARIES.filter(isCalled)];
}

function moduleOf(bytecode: Uint8Array): string {
  const base64 = Buffer.from(bytecode).toString("base64");
  const libraries = librariesFor(bytecode);
  return `import { load } from "genvm/vm";
${libraries.map(([entry, name]) => `import { ${name} } from "genvm/${entry}";\n`).join("")}
const text = atob("${base64}");
export const bytecode = new Uint8Array(text.length);
for (let i = 0; i < text.length; i++) bytecode[i] = text.charCodeAt(i);
export default load(bytecode, { libraries: [${libraries.map(([, name]) => name).join(", ")}] });
`;
}

/** An unchanged file is left alone, so that it wakes no watcher. */
function writeIfChanged(path: string, text: string): void {
  if (!existsSync(path) || readFileSync(path, "utf8") !== text) writeFileSync(path, text);
}

function translate(path: string, { dts, ...options }: PluginOptions): Outcome {
  const files = new Set([path]);
  try {
    const bytes = readFileSync(path);
    const importer = createImporter(path, options, (file) => files.add(file));
    const isBuilt = isBytecode(bytes) || path.endsWith(".glbc");
    const { bytecode, warnings } = isBuilt
      ? { bytecode: bytes, warnings: [] }
      : compileFile(path, { ...options, importer });
    const program = load(bytecode);
    if (dts) writeIfChanged(`${path}.d.ts`, writeDeclarations(program));
    return { code: moduleOf(bytecode), diagnostics: warnings, files: [...files] };
  } catch (error) {
    if (error instanceof CompileError) return { diagnostics: error.diagnostics, files: [...files] };
    if (!(error instanceof BytecodeError)) throw error;
    const message = `${path}: ${error.message}`;
    return { diagnostics: [{ code: error.code, severity: "error", message }], files: [...files] };
  }
}

const wordsOf = ({ code, message, hint }: Diagnostic): string => `[${code}] ${message}${hint ? ` (${hint})` : ""}`;

const placed = (diagnostic: Diagnostic): string => {
  const { span } = diagnostic;
  return `${span ? `${span.file}:${span.line}:${span.column}: ` : ""}${wordsOf(diagnostic)}`;
};

/** The parts of each bundler's interface that are used here, so that neither has to be installed. */
interface ViteContext {
  addWatchFile(path: string): void;
  warn(message: string): void;
  error(message: string): never;
}

interface EsbuildMessage {
  text: string;
  location?: { file: string; line: number; column: number };
}

interface EsbuildResult {
  contents?: string;
  resolveDir: string;
  errors: EsbuildMessage[];
  warnings: EsbuildMessage[];
  watchFiles: string[];
}

interface EsbuildBuild {
  onLoad(options: { filter: RegExp; namespace: string }, load: (file: { path: string }) => EsbuildResult): void;
}

export function vitePlugin(options: PluginOptions = {}) {
  return {
    name: "genvm",
    enforce: "pre" as const,
    // The dev server heeds watched files only in this hook. The file is read again, since it may not be UTF-8.
    transform(this: ViteContext, _text: string, id: string) {
      const [path, query = ""] = id.split("?");
      if (!GRAMMAR.test(path) || path.startsWith("\0") || /(^|&)(raw|url)\b/.test(query)) return null;
      const { code, diagnostics, files } = translate(path, options);
      // Vite takes a watched file for an import, and fails on one that it cannot find.
      for (const file of files) if (file !== path && existsSync(file)) this.addWatchFile(file);
      if (code === undefined) return this.error(diagnostics.map(placed).join("\n"));
      for (const warning of diagnostics) this.warn(placed(warning));
      return { code, map: { mappings: "" as const } };
    },
  };
}

export function esbuildPlugin(options: PluginOptions = {}) {
  return {
    name: "genvm",
    setup(build: EsbuildBuild): void {
      build.onLoad({ filter: GRAMMAR, namespace: "file" }, ({ path }) => {
        const { code, diagnostics, files } = translate(path, options);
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

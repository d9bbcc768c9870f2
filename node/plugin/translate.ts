/** What the plugins of all bundlers do with one imported file. */
import { realpathSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { BytecodeError, isBytecode } from "../../bytecode/format.js";
import { compile } from "../../compiler/compile.js";
import { CompileError } from "../../compiler/errors.js";
import { FAKER_PREFIX } from "../../compiler/faker/source.js";
import type { Importer } from "../../compiler/link.js";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import { writeDeclarations } from "../../tools/declarations.js";
import { load } from "../../vm/with-libraries.js";
import { Failure } from "../errors.js";
import type { CompileFileOptions } from "../files/compile-file.js";
import { decodeSource } from "../files/decode.js";
import { createImporter, isInside } from "../files/importer.js";
import { readBytes } from "../files/read.js";
import { moduleOf } from "./module.js";
import { writeTypesFile } from "./types-file.js";

export interface PluginOptions extends Omit<CompileFileOptions, "importer" | "format"> {
  /**
   * Writes the types of `quests.gl` beside it. The file is `quests.gl.d.ts`, or `quests.d.gl.ts` with `"nodenext"` or where
   * the nearest `tsconfig.json` calls for that.
   */
  dts?: boolean | "nodenext";
  /** The paths of further files that are grammars, such as spreadsheets or JSON. One import can say so with `?genvm`. */
  include?: RegExp;
}

/** Other extensions, such as `.csv` and `.json`, may belong to another loader. */
const OWN_EXTENSION = /\.(gl|genlang|genson|krl|glbc)$/i;

/** `query` is what follows the path in the import, with or without its `?`. */
export function isGrammar(path: string, query: string, { include }: PluginOptions): boolean {
  if (OWN_EXTENSION.test(path) || new URLSearchParams(query).has("genvm")) return true;
  // Unlike `test`, `search` keeps no state in a global pattern.
  return include !== undefined && path.replaceAll(sep, "/").search(include) >= 0;
}

export interface Outcome {
  /** Absent after errors. */
  code?: string;
  /** Their files are absolute paths. */
  diagnostics: Diagnostic[];
  /** The files whose change should lead to another build. Some may not exist. */
  files: string[];
}

/** The bytecode keeps the names of its sources. They are relative, so that a bundle says nothing of where it was built. */
class Names {
  private readonly base: string;
  private readonly paths = new Map<string, string>();
  readonly main: string;

  constructor(path: string, project: string) {
    const [folder, root] = [dirname(path), project].map((each) => realpathSync.native(each));
    this.base = isInside(root, folder) ? root : folder;
    this.main = this.nameOf(path);
  }

  nameOf(path: string): string {
    if (path.startsWith(FAKER_PREFIX)) return path;
    const name = relative(this.base, join(realpathSync.native(dirname(path)), basename(path))).replaceAll(sep, "/");
    this.paths.set(name, path);
    return name;
  }

  pathOf(name: string): string {
    return this.paths.get(name) ?? name;
  }
}

function build(path: string, names: Names, options: PluginOptions, onWanted: (path: string) => void) {
  const bytes = readBytes(path);
  if (isBytecode(bytes) || /\.glbc$/i.test(path)) return { bytecode: bytes, warnings: [] };
  const fromDisk = createImporter(path, options, onWanted);
  const importer: Importer = (wanted, from) => {
    const { filename, source } = fromDisk(wanted, names.pathOf(from));
    return { filename: names.nameOf(filename), source };
  };
  return compile(decodeSource(bytes, path, options.encoding), { ...options, filename: names.main, importer });
}

function diagnosticsOf(error: unknown, path: string): Diagnostic[] {
  if (error instanceof CompileError) return error.diagnostics;
  if (error instanceof Failure) return [error.diagnostic];
  if (!(error instanceof BytecodeError)) throw error;
  return [{ code: error.code, severity: "error", message: `${path}: ${error.message}` }];
}

/** `project` is the bundler's root folder, and `runtime` is how the module names this package. */
export function translate(path: string, project: string, options: PluginOptions, runtime = "genvm"): Outcome {
  const files = new Set([resolve(path)]);
  const names = new Names(path, project);
  const outcome = (diagnostics: Diagnostic[], code?: string): Outcome => ({
    code,
    diagnostics: diagnostics.map(({ span, ...rest }) => ({
      ...rest,
      span: span && { ...span, file: names.pathOf(span.file) },
    })),
    files: [...files],
  });
  try {
    const { bytecode, warnings } = build(path, names, options, (file) => files.add(file));
    const program = load(bytecode);
    if (options.dts) writeTypesFile(path, writeDeclarations(program), options.dts);
    return outcome(warnings, moduleOf(bytecode, program, runtime));
  } catch (error) {
    return outcome(diagnosticsOf(error, path));
  }
}

export const wordsOf = ({ code, message, hint }: Omit<Diagnostic, "span">): string =>
  `[${code}] ${message}${hint ? ` (${hint})` : ""}`;

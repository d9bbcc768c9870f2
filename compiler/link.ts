/** Reads a program and all that it imports, and resolves them together. */

import type { Diagnostic } from "../runtime-lib/diagnostic.js";
import { MAX_NESTING, MAX_SOURCE_BYTES } from "../runtime-lib/limits.js";
import { withCheckpoint } from "./checkpoint.js";
import { outlineOf } from "./faker/outline.js";
import { FAKER_PREFIX, isFakerSource, parseLocale } from "./faker/source.js";
import { figuresFor } from "./finish/figures.js";
import { type Finish, finishRecursion } from "./finish/index.js";
import { readModule } from "./front-ends/formats.js";
import type { Module } from "./genson/nodes.js";
import { type Environment, type GeneratorBinding, Scopes } from "./genson/scope.js";
import { expandMacros, type Macro } from "./macros.js";
import type { Facts } from "./resolve/facts.js";
import { type InferredTypes, resolve, type Unit, type Use } from "./resolve/index.js";
import { silencer } from "./silence.js";
import { type Format, Reporter, SourceFile } from "./source.js";
import type { Tree } from "./tree/nodes.js";

/** Finds the file that `from` imports as `path`, or throws an `Error` that says why not. Equal filenames are one module. */
export type Importer = (path: string, from: string) => { filename: string; source: string };

export interface AnalyzeOptions {
  /** Names the source in diagnostics, and tells its format. */
  filename?: string;
  /** By default it follows from the extension and the content. */
  format?: Format;
  /** Turns each warning into an error. */
  strict?: boolean;
  /** The generators to keep as entries. By default every top-level one is kept. */
  entries?: string[];
  /** What `#!name(…)` calls. */
  macros?: Record<string, Macro>;
  /** The names of the filters that the host will supply. */
  filters?: string[];
  /** Makes recursion end, as `#finish` does. Each figure takes the place of the source's own. */
  finish?: Finish;
  /** Without it, a file can import only modules of the host. */
  importer?: Importer;
  /** @internal Called from time to time while a large source compiles. What it throws ends the compilation. */
  checkpoint?(): void;
}

export interface Analysis {
  /** File by file, in source order. */
  diagnostics: Diagnostic[];
  files: Map<string, SourceFile>;
  /** The Genson of the root, with its macros expanded. */
  module: Module;
  /** The Genson of every file, by filename. */
  modules: Map<string, Module>;
  uses: Use[];
  types: InferredTypes;
  /** What each name means, and the scopes of each file. */
  facts: Facts;
  /** Absent after errors. */
  tree?: Tree;
  /** The figures that `tree` finishes at, and the tree before that. */
  finish: Finish;
  unfinished?: Tree;
  /** Makes a tree that runs one generator, wherever it stands. Absent after errors. */
  treeOf?(generator: GeneratorBinding): Tree;
}

/** Why an import gave no module. It is absent when the file itself has said why. */
type Refusal = { code: string; message: string } | undefined;

function isTooLarge(text: string): boolean {
  if (text.length * 3 <= MAX_SOURCE_BYTES) return false;
  return text.length > MAX_SOURCE_BYTES || new TextEncoder().encode(text).length > MAX_SOURCE_BYTES;
}

class Linker {
  readonly diagnostics: Diagnostic[] = [];
  readonly files = new Map<string, SourceFile>();
  /** In the order in which they were finished, so each comes after all that it imports. */
  readonly units = new Map<string, Unit>();
  /** The files that are being read, outermost first. */
  private readonly chain: string[] = [];
  private readonly filters: Set<string>;

  constructor(private readonly options: AnalyzeOptions) {
    this.filters = new Set(options.filters);
  }

  read(filename: string, source: string, given?: Format): Unit {
    const isOversized = isTooLarge(source);
    const file = new SourceFile(filename, isOversized ? "" : source.replace(/^\uFEFF/, ""));
    const reporter = new Reporter(file, this.diagnostics);
    const start = { start: 0, end: 0 };
    this.files.set(filename, file);
    if (isOversized) reporter.error("SOURCE_SIZE_LIMIT", `the file is larger than ${MAX_SOURCE_BYTES / 1e6} MB`, start);

    const imported = new Map<string, Scopes | Refusal>();
    const environment: Environment = {
      filters: this.filters,
      load: (path) => {
        if (!imported.has(path)) imported.set(path, this.import(path, filename));
        const result = imported.get(path);
        return result instanceof Scopes ? result.top : undefined;
      },
    };
    this.chain.push(filename);
    const { module, format } = (!isOversized && readModule(reporter, environment, this.chain.length > 1, given)) || {};
    if (module) expandMacros(module, this.options.macros ?? {}, reporter);
    const scopes = new Scopes(module ?? { type: "module", items: [], loc: start }, environment);
    this.chain.pop();

    for (const { node } of scopes.imports) {
      const refusal = imported.get(node.path);
      if (refusal && !(refusal instanceof Scopes)) reporter.error(refusal.code, refusal.message, node.loc);
    }
    const unit = { reporter, scopes, format };
    this.units.set(filename, unit);
    return unit;
  }

  private readLocale(filename: string, source: string): Unit | undefined {
    const locale = parseLocale(source);
    if (!locale) return undefined;
    const { text, module, supplier } = outlineOf(filename, locale);
    const reporter = new Reporter(new SourceFile(filename, text), this.diagnostics);
    const unit = { reporter, scopes: new Scopes(module), supplier };
    this.files.set(filename, reporter.file);
    this.units.set(filename, unit);
    return unit;
  }

  private import(path: string, from: string): Scopes | Refusal {
    const { chain } = this;
    const refuse = (reason: string, code = "IMPORT_ERROR") => ({ code, message: `cannot import "${path}": ${reason}` });
    if (!this.options.importer) {
      const way = path.startsWith(FAKER_PREFIX)
        ? "; use compileFile, or an importer that returns fakerSource(faker)"
        : "";
      return refuse(`no importer was passed to compile()${way}`);
    }
    let found: ReturnType<Importer>;
    try {
      found = this.options.importer(path, from);
    } catch (error) {
      return refuse(error instanceof Error ? error.message : String(error));
    }
    if (typeof found?.filename !== "string" || typeof found.source !== "string") {
      return refuse("the importer must return { filename, source }");
    }
    const { filename, source } = found;
    if (isFakerSource(path, source)) {
      const locale = this.units.get(filename) ?? this.readLocale(filename, source);
      return locale?.scopes ?? refuse("the importer's source is not one that fakerSource() gave");
    }
    if (chain.includes(filename)) {
      const cycle = [...chain.slice(chain.indexOf(filename)), filename].join(" → ");
      return refuse(`the imports form a cycle, ${cycle}`, "CIRCULAR_IMPORT");
    }
    if (chain.length > MAX_NESTING) return refuse(`imports nest more than ${MAX_NESTING} deep`, "NESTING_LIMIT");
    const unit = this.units.get(filename) ?? this.read(filename, source);
    return unit.format ? unit.scopes : undefined;
  }
}

/** Puts diagnostics in order, file by file. With `strict` they all become errors. */
export function arrange(diagnostics: Diagnostic[], files: Analysis["files"], strict = false): Diagnostic[] {
  const ranks = new Map([...files.keys()].map((filename, rank) => [filename, rank]));
  const rank = ({ span }: Diagnostic) => (span ? (ranks.get(span.file) ?? 0) : files.size);
  return diagnostics
    .map((diagnostic): Diagnostic => (strict ? { ...diagnostic, severity: "error" } : diagnostic))
    .sort((a, b) => rank(a) - rank(b) || (a.span?.start ?? 0) - (b.span?.start ?? 0));
}

function link(source: string, options: AnalyzeOptions): Analysis {
  const linker = new Linker(options);
  const root = linker.read(options.filename ?? "<source>", source, options.format);
  const { files, units } = linker;
  const { facts, types, lower } = resolve([...units.values()], root.format ? (options.entries ?? []) : []);

  const modules = new Map([...units].map(([filename, { scopes }]) => [filename, scopes.module]));
  const figures = figuresFor(root.scopes.module, [...modules.values()], options.finish);
  const isFinished = (figures.depth ?? figures.calls) !== undefined;
  const hasNoErrors = (found: Diagnostic[]) => !found.some(({ severity }) => severity === "error");
  const lowered = hasNoErrors(linker.diagnostics) ? lower(isFinished) : undefined;

  const isSilenced = silencer(facts.units);
  const heard = linker.diagnostics.filter((diagnostic) => diagnostic.severity === "error" || !isSilenced(diagnostic));
  const diagnostics = arrange(heard, files, options.strict);
  const treeOf = (generator?: GeneratorBinding) => finishRecursion(lower(isFinished, generator), figures);
  const unfinished = hasNoErrors(diagnostics) ? lowered : undefined;
  return {
    diagnostics,
    files,
    module: root.scopes.module,
    modules,
    get uses() {
      return facts.uses;
    },
    types,
    facts,
    finish: figures,
    ...(unfinished && { tree: finishRecursion(unfinished, figures), unfinished, treeOf }),
  };
}

/** Finds out all that the compiler can about a source, short of optimising it. No source makes it throw. */
export const analyze = (source: string, options: AnalyzeOptions = {}): Analysis =>
  withCheckpoint(options.checkpoint, () => link(source, options));

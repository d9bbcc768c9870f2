/** Compiles a project, and finds out all that the editor shows about it. */

import type { Column } from "../../bytecode/column-types.js";
import { Root } from "../../bytecode/format.js";
import { generateBytecode } from "../../compiler/codegen/index.js";
import { FAKER_PREFIX } from "../../compiler/faker/source.js";
import { type Highlight, highlight } from "../../compiler/front-ends/genlang/highlight.js";
import { writeGenson } from "../../compiler/genson/write.js";
import { type Analysis, analyze } from "../../compiler/link.js";
import type { Tree } from "../../compiler/tree/nodes.js";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import { importKey, type Project } from "../../tools/project.js";
import { imageOf } from "../../vm/image.js";
import type { ParameterInfo, VariableInfo } from "../../vm/index.js";
import { load } from "../../vm/with-libraries.js";

export interface Built {
  bytecode: Uint8Array;
  entries: string[];
  /** Inner generators too, by their paths. */
  generators: string[];
  inputs: VariableInfo[];
  /** By entry, where `""` is the default one. */
  parameters: Map<string, ParameterInfo[]>;
  /** The columns of each entry that is a record, by name. */
  records: Map<string, readonly Column[]>;
  /** The record to show when no entry is chosen: the default entry, or the first when the program has none. */
  firstRecord?: string;
}

export interface Build {
  isJson: boolean;
  highlights: Highlight[];
  diagnostics: Diagnostic[];
  /** Absent after errors. */
  built?: Built;
}

/** The page itself must stay quick, however large the grammar. */
const MOST_HIGHLIGHTS = 50_000;
const MOST_NAMES = 1_000;
const MOST_INPUTS = 100;
const MOST_DIAGNOSTICS = 200;

function analyzeProject({ filename, source, imports, options }: Project): Analysis {
  const files = new Map(imports);
  const importer = (path: string, from: string) => {
    const file = files.get(importKey(path, from));
    if (file) return file;
    if (path.startsWith(FAKER_PREFIX))
      throw new Error("the playground has a locale of Faker only if FILE imported it when `genvm play FILE` read it");
    throw new Error("the playground has only the files that were imported when `genvm play FILE` read the grammar");
  };
  return analyze(source, { ...options, filename, importer });
}

function describe(tree: Tree, optimize: boolean | "size"): Built {
  const start = tree.main && (tree.entries.find(({ routine }) => routine === tree.main)?.name ?? "");
  const bytecode = generateBytecode(tree, { optimize, strip: false });
  const program = load(bytecode);
  const entries = program.entries.slice(0, MOST_NAMES);
  const starts = imageOf(program).manifest.parameters?.some(({ root }) => root === Root.main)
    ? ["", ...entries]
    : entries;
  const records = new Map(Object.entries(program.records));
  return {
    bytecode,
    records,
    firstRecord: [...records.keys()].find((name) => start === undefined || name === start),
    entries,
    parameters: new Map(starts.map((name) => [name, program.parameters(name || undefined).slice(0, MOST_INPUTS)])),
    generators: imageOf(program).side?.notes.labels.slice(0, MOST_NAMES) ?? [],
    inputs: program.inputs.slice(0, MOST_INPUTS),
  };
}

export function build(project: Project): Build {
  const { source, options: { optimize = true } = {} } = project;
  const { tree, diagnostics, facts } = analyzeProject(project);
  // Each file comes after all that it imports.
  const { format, scopes } = facts.units[facts.units.length - 1];
  const highlights = format === "genlang" ? highlight(source, scopes.environment) : [];
  const errorsFirst = diagnostics.toSorted((one, other) => one.severity.localeCompare(other.severity));
  return {
    isJson: format !== "genlang" && format !== "words",
    highlights: highlights.slice(0, MOST_HIGHLIGHTS),
    diagnostics: errorsFirst.slice(0, MOST_DIAGNOSTICS),
    built: tree && describe(tree, optimize),
  };
}

export const genson = (project: Project): string => writeGenson(analyzeProject(project).module);

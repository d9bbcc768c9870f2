/** Compiles a project, and finds out all that the editor shows about it. */

import { Root } from "../../bytecode/format.js";
import { generateBytecode } from "../../compiler/codegen/index.js";
import { FAKER_PREFIX } from "../../compiler/faker/source.js";
import { type Highlight, highlight } from "../../compiler/front-ends/genlang/highlight.js";
import { writeGenson } from "../../compiler/genson/write.js";
import { type Analysis, analyze } from "../../compiler/link.js";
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

function describe(bytecode: Uint8Array): Built {
  const program = load(bytecode);
  const entries = program.entries.slice(0, MOST_NAMES);
  const starts = imageOf(program).manifest.parameters?.some(({ root }) => root === Root.main)
    ? ["", ...entries]
    : entries;
  return {
    bytecode,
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
    built: tree && describe(generateBytecode(tree, { optimize, strip: false })),
  };
}

export const genson = (project: Project): string => writeGenson(analyzeProject(project).module);

/** Compiles a project, and finds out all that the editor shows about it. */

import type { Column } from "../../bytecode/column-types.js";
import { Root } from "../../bytecode/format.js";
import { generateBytecode } from "../../compiler/codegen/index.js";
import { type Highlight, highlight } from "../../compiler/front-ends/genlang/highlight.js";
import { writeGenson } from "../../compiler/genson/write.js";
import type { Analysis } from "../../compiler/link.js";
import type { Tree } from "../../compiler/tree/nodes.js";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import { check } from "../../tools/lint/index.js";
import type { Project } from "../../tools/project.js";
import { imageOf } from "../../vm/image.js";
import { load } from "../../vm/with-libraries.js";
import { type Field, Fields } from "./fields.js";
import { analyzeProject } from "./project.js";

export interface Built {
  bytecode: Uint8Array;
  entries: string[];
  /** Inner generators too, by their paths. */
  generators: string[];
  /** The name of the default entry, if it has one. */
  start?: string;
  inputs: Field[];
  /** By entry, where `""` is the default one. */
  parameters: Map<string, Field[]>;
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

function describe(analysis: Analysis, tree: Tree, optimize: boolean | "size"): Built {
  const start = tree.main && (tree.entries.find(({ routine }) => routine === tree.main)?.name ?? "");
  const bytecode = generateBytecode(tree, { optimize, strip: false });
  const program = load(bytecode);
  const entries = program.entries.slice(0, MOST_NAMES);
  const starts = imageOf(program).manifest.parameters?.some(({ root }) => root === Root.main)
    ? ["", ...entries]
    : entries;
  const records = new Map(Object.entries(program.records));
  const fields = new Fields(analysis);
  const parametersOf = (entry: string) =>
    program
      .parameters(entry || undefined)
      .slice(0, MOST_INPUTS)
      .map((parameter) => fields.ofParameter(entry || (start ?? ""), parameter));
  const inputs = program.inputs.map((input) => fields.ofInput(input));
  return {
    bytecode,
    start,
    records,
    firstRecord: [...records.keys()].find((name) => start === undefined || name === start),
    entries,
    parameters: new Map(starts.map((name) => [name, parametersOf(name)])),
    generators: imageOf(program).side?.notes.labels.slice(0, MOST_NAMES) ?? [],
    inputs: inputs.sort((one, other) => Number(one.isInner) - Number(other.isInner)).slice(0, MOST_INPUTS),
  };
}

export function build(project: Project): Build {
  const { source, options: { optimize = true } = {} } = project;
  const analysis = analyzeProject(project);
  const { tree, facts } = analysis;
  // Each file comes after all that it imports.
  const { format, scopes } = facts.units[facts.units.length - 1];
  const highlights = format === "genlang" ? highlight(source, scopes.environment) : [];
  const errorsFirst = check(analysis).toSorted((one, other) => one.severity.localeCompare(other.severity));
  return {
    isJson: format !== "genlang" && format !== "words",
    highlights: highlights.slice(0, MOST_HIGHLIGHTS),
    diagnostics: errorsFirst.slice(0, MOST_DIAGNOSTICS),
    built: tree && describe(analysis, tree, optimize),
  };
}

export const genson = (project: Project): string => writeGenson(analyzeProject(project).module);

/** What `genvm check` adds to the compiler's own diagnostics. */

import { type Analysis, arrange } from "../../compiler/link.js";
import { silencer } from "../../compiler/silence.js";
import { Reporter } from "../../compiler/source.js";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import { applyRules, type Rule } from "../query/index.js";
import { blankOptions } from "./blank-options.js";
import { commentsInWords } from "./comments-in-words.js";
import { drawnHeaders, strayCells } from "./doubtful-tables.js";
import { duplicateOptions } from "./duplicate-options.js";
import { ebnfMarks } from "./ebnf-marks.js";
import { explosiveRecursion } from "./explosive-recursion.js";
import { neverDrawn } from "./never-drawn.js";
import { neverEnds } from "./never-ends.js";
import { neverMatches } from "./never-matches.js";
import { overlappingRanges } from "./overlapping-ranges.js";
import { pointlessBest } from "./pointless-best.js";
import { rulesets } from "./rules/index.js";
import { silentOptions } from "./silent-options.js";
import { type Lint, Subject } from "./subject.js";
import { unreachableArms } from "./unreachable-arms.js";
import { unusedGenerators } from "./unused-generators.js";
import { unusedInner } from "./unused-inner.js";
import { unusedVariables } from "./unused-variables.js";

/** Checks that hold whatever the faulty lines of a file were meant to say. */
const LOCAL: Lint[] = [
  blankOptions,
  silentOptions,
  commentsInWords,
  drawnHeaders,
  duplicateOptions,
  ebnfMarks,
  neverDrawn,
  neverMatches,
  overlappingRanges,
  strayCells,
  unreachableArms,
  rulesets,
];

/** Checks that need every line, since any one may use a name, change a variable or end a recursion. */
const GLOBAL: Lint[] = [neverEnds, explosiveRecursion, pointlessBest, unusedGenerators, unusedInner, unusedVariables];

export interface CheckOptions {
  /** Turns each warning into an error. */
  strict?: boolean;
  rules?: Rule[];
  /** The codes to silence everywhere. */
  ignore?: string[];
  /** The generators that the host runs by name. */
  entries?: string[];
  /** The depth limit that the host will set. */
  maxDepth?: number;
}

/** Every diagnostic of a program, in order. `analysis` must not be strict, or a warning would hide what needs its tree. */
export function check(analysis: Analysis, options: CheckOptions = {}): Diagnostic[] {
  const { units } = analysis.facts;
  const subject = new Subject(analysis, options);
  for (const lint of analysis.tree ? [...LOCAL, ...GLOBAL] : LOCAL) lint(subject);
  for (const { scopes, reporter, format } of options.rules?.length ? units : []) {
    if (format === "krl") continue;
    applyRules(options.rules ?? [], scopes.module, new Reporter(reporter.file, subject.findings));
  }

  const isSilenced = silencer(units);
  const isHeard = ({ code }: Diagnostic) => !options.ignore?.includes(code);
  const compiled = analysis.diagnostics.filter((diagnostic) => diagnostic.severity === "error" || isHeard(diagnostic));
  const found = subject.findings.filter((finding) => isHeard(finding) && !isSilenced(finding));
  return arrange([...compiled, ...found], analysis.files, options.strict);
}

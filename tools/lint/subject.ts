/** The program that is being checked, and what several analyses need to know about it. */

import type { Loc } from "../../compiler/genson/nodes.js";
import type { Analysis } from "../../compiler/link.js";
import { cached, type Unit } from "../../compiler/resolve/facts.js";
import type { SourceFile } from "../../compiler/source.js";
import type { Tree } from "../../compiler/tree/nodes.js";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import { DEFAULT_LIMITS } from "../../runtime-lib/limits.js";
import { type Choice, choicesOf } from "./choices.js";
import { Constants } from "./constants.js";
import type { CheckOptions } from "./index.js";
import { endlessTerms } from "./recursion/endless.js";
import { buildModel, type Model, type Term } from "./recursion/model.js";

export type Lint = (subject: Subject) => void;

const LONGEST_MARK = 200;

export class Subject {
  readonly findings: Diagnostic[] = [];
  readonly constants: Constants;
  private readonly choices = new Map<Unit, Choice[]>();
  private model?: Model & { endless: Set<Term> };

  constructor(
    readonly analysis: Analysis,
    readonly options: CheckOptions = {},
  ) {
    this.constants = new Constants(analysis);
  }

  /** The files that are grammars. go-json and KRL are code, and have no options, matchers or generators of an author's. */
  get grammars(): Unit[] {
    return this.analysis.facts.units.filter(
      ({ format, supplier }) => format !== "go-json" && format !== "krl" && !supplier,
    );
  }

  choicesOf(unit: Unit): Choice[] {
    return cached(this.choices, unit, () => choicesOf(this.analysis.facts, unit.scopes));
  }

  get maxDepth(): number {
    return Math.min(this.options.maxDepth ?? DEFAULT_LIMITS.maxDepth, this.analysis.tree?.limits?.maxDepth ?? Infinity);
  }

  /** Only for a program without errors. */
  get recursion(): Model & { endless: Set<Term> } {
    if (this.model) return this.model;
    const { tree, unfinished, finish } = this.analysis;
    // The model takes a counter to be as high as suits it, which is too hopeful for a depth that no sample lives to reach.
    const isTooLate = finish.calls === undefined && (finish.depth ?? 0) > this.maxDepth;
    const model = buildModel((isTooLate ? unfinished : tree) as Tree);
    this.model = { ...model, endless: endlessTerms(model) };
    return this.model;
  }

  warning(code: string, message: string, file: SourceFile, loc: Loc, hint: string): void {
    this.findings.push({ code, severity: "warning", message, span: firstLine(file, loc), hint });
  }

  error(code: string, message: string, file: SourceFile, loc: Loc, hint: string): void {
    this.findings.push({ code, severity: "error", message, span: firstLine(file, loc), hint });
  }
}

/** The place of a generator takes in all of its lines, and an editor should not underline them all. */
function firstLine(file: SourceFile, { start, end }: Loc) {
  const length = file.text.slice(start, Math.min(end, start + LONGEST_MARK)).search(/[\r\n]|$/);
  return file.span({ start, end: start + length });
}

/** One file of an analysed program, and the look-ups by position that an editor needs. Each is made on first use. */

import { type Highlight, highlight } from "../../compiler/front-ends/genlang/highlight.js";
import type { Binding, Scope } from "../../compiler/genson/scope.js";
import type { Analysis } from "../../compiler/link.js";
import type { Unit } from "../../compiler/resolve/facts.js";
import { countUpTo, type SourceFile } from "../../compiler/source.js";
import { type KeyUse, keyUsesIn, type Named } from "./columns.js";
import { findOccurrences, type Occurrence } from "./occurrences.js";
import { rulesetHighlights } from "./rulesets.js";

export const declaredIn = ({ generators, variables, functions }: Scope): Binding[] => [
  ...generators.values(),
  ...variables.values(),
  ...functions.values(),
];

export class Page {
  readonly file: SourceFile;
  private stretches?: Highlight[];
  private names?: Occurrence[];
  private keys?: KeyUse[];
  private nested?: { scopes: Scope[]; starts: number[] };

  constructor(
    readonly analysis: Analysis,
    readonly unit: Unit,
  ) {
    this.file = unit.reporter.file;
  }

  /** It goes by the name, since a ruleset with errors of syntax has no format. */
  get isRuleset(): boolean {
    return /\.krl$/i.test(this.file.name);
  }

  get highlights(): Highlight[] {
    if (this.isRuleset) this.stretches ??= rulesetHighlights(this.file);
    this.stretches ??= this.unit.format === "genlang" ? highlight(this.file.text, this.unit.scopes.environment) : [];
    return this.stretches;
  }

  /** Every name that is written in the file, in order. */
  get occurrences(): Occurrence[] {
    this.names ??= findOccurrences(this);
    return this.names;
  }

  /** Every place that reads a key, and so perhaps a column. */
  get keyUses(): KeyUse[] {
    this.keys ??= keyUsesIn(this.analysis.facts, this.unit);
    return this.keys;
  }

  get bindings(): Binding[] {
    return [...this.unit.scopes.all.values()].flatMap(declaredIn);
  }

  /** The numbers of the lines that the compiler could not accept. */
  get faultyLines(): Set<number> {
    const errors = this.analysis.diagnostics.filter(({ severity }) => severity === "error");
    return new Set(errors.flatMap(({ span }) => (span?.file === this.file.name ? span.line : [])));
  }

  /** The name under the cursor, or else the one that it touches. */
  occurrenceAt(offset: number): Occurrence | undefined {
    const { occurrences } = this;
    return (
      occurrences.find(({ start, end }) => start <= offset && offset < end) ??
      occurrences.find(({ token }) => token.start <= offset && offset <= token.end)
    );
  }

  scopeAt(offset: number): Scope {
    if (!this.nested) {
      const scopes = [...this.unit.scopes.all.values()].sort((a, b) => a.node.loc.start - b.node.loc.start);
      this.nested = { scopes, starts: scopes.map(({ node }) => node.loc.start) };
    }
    let scope = this.nested.scopes[countUpTo(this.nested.starts, offset) - 1] ?? this.unit.scopes.top;
    while (scope.parent && scope.node.loc.end < offset) scope = scope.parent;
    return scope;
  }
}

/** The files of a program, its root first. */
export const pagesOf = (analysis: Analysis): Page[] =>
  analysis.facts.units.toReversed().map((unit) => new Page(analysis, unit));

/** Names a declaration alike in every analysis that includes its file. */
export function identityOf({ facts }: Analysis, { owner, loc, kind, name }: Named): string {
  const { file } = facts.reporter(owner);
  // A Tracery symbol that is pushed is a variable as well as a generator.
  const isTracery =
    !owner.parent && facts.units.some(({ scopes, format }) => scopes === owner.scopes && format === "tracery");
  return isTracery ? `${file.name}:${name}` : `${file.name}:${loc.start}:${kind}:${name}`;
}

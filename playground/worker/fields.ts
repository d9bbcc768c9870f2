/** Adds to a program's inputs and parameters what only the source says of them. */
import type { VariableBinding } from "../../compiler/genson/scope.js";
import type { Analysis } from "../../compiler/link.js";
import { Paths } from "../../compiler/resolve/paths.js";
import { shortened } from "../../tools/display.js";
import { Constants } from "../../tools/lint/constants.js";
import type { ParameterInfo, VariableInfo } from "../../vm/index.js";

export interface Field extends VariableInfo, Partial<Pick<ParameterInfo, "required">> {
  /** The default value, or the code that works it out. */
  fallback?: string;
  /** A prop within a generator. The host may set one, but it is usually the grammar's own working state. */
  isInner?: boolean;
}

const LONGEST_FALLBACK = 60;

export class Fields {
  readonly #inputs = new Map<string, VariableBinding>();
  readonly #constants: Constants;

  constructor(private readonly analysis: Analysis) {
    const { facts } = analysis;
    const paths = new Paths(facts);
    this.#constants = new Constants(analysis);
    // The root comes last, so its declaration of a name is the one that stays.
    for (const scope of facts.units.flatMap(({ scopes }) => [...scopes.all.values()].reverse())) {
      for (const variable of scope.variables.values())
        if (facts.isInput(variable)) this.#inputs.set(paths.ofInput(variable), variable);
    }
  }

  ofInput(input: VariableInfo): Field {
    const variable = this.#inputs.get(input.name);
    const isInner = Boolean(variable?.declaration?.public && variable.owner.parent && !variable.declaration.extern);
    return { ...input, fallback: this.#fallbackOf(variable), isInner };
  }

  ofParameter(entry: string, parameter: ParameterInfo): Field {
    const generator = this.analysis.facts.units.at(-1)?.scopes.top.generators.get(entry);
    const variable = generator?.kind === "generator" ? generator.scope?.variables.get(parameter.name) : undefined;
    return { ...parameter, fallback: this.#fallbackOf(variable) };
  }

  #fallbackOf(variable: VariableBinding | undefined): string | undefined {
    const node = variable?.declaration?.value;
    if (!node) return undefined;
    const value = this.#constants.of(node);
    if (value !== undefined && typeof value !== "object") return shortened(`${value}` || '""', LONGEST_FALLBACK);
    const unit = this.analysis.facts.units.find(({ scopes }) => scopes === variable.owner.scopes);
    if (unit?.format !== "genlang") return undefined;
    return shortened(unit.reporter.file.text.slice(node.loc.start, node.loc.end), LONGEST_FALLBACK);
  }
}

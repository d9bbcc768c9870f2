/**
 * Finds the generators that print nothing but records. As a value, such a one gives its record, or the list of them if
 * it can print several.
 */
import type { Node } from "../../genson/nodes.js";
import { isRecord } from "../../genson/records.js";
import type { Scope } from "../../genson/scope.js";
import { cached, type Facts } from "../facts.js";

export interface Printed {
  records: Scope[];
  /** The most that one run prints. */
  most: number;
}

const NONE: Printed = { records: [], most: 0 };

/** A longer chain of generators is taken to print text, so that it needs no deep stack. */
const LONGEST_CHAIN = 100;

export class PrintedRecords {
  private readonly known = new Map<Scope, Printed | undefined>();
  private readonly open = new Set<Scope>();

  /** `filler` matches the text that may stand between records. */
  constructor(
    private readonly facts: Facts,
    private readonly filler = /^\s*$/,
  ) {}

  /** For a node whose value is needed. A template in quotes is always text. */
  asValue(node: Node): Printed | undefined {
    const printed = node.type === "sequence" ? undefined : this.of(node);
    return printed?.records.length ? printed : undefined;
  }

  /** The generator that a node runs. */
  generatorOf(node: Node): Scope | undefined {
    const meaning = this.facts.meanings.get(node) ?? this.facts.applications.get(node)?.callee;
    return meaning?.kind === "generator" ? meaning.scope : undefined;
  }

  private of(node: Node): Printed | undefined {
    if (node.type === "text") return this.filler.test(node.text) ? NONE : undefined;
    if (node.type === "set" || node.type === "effect") return NONE;
    if (node.type === "layer") return this.of(node.items);
    if (node.type === "sequence") return this.all(node.items, (one, other) => one + other);
    if (node.type === "option") return this.all(node.items, Math.max);
    if (node.type === "roulette" || node.type === "if") {
      const options = (node.type === "if" ? node.branch : node.items).map(({ value }) => value);
      return this.all(options, Math.max);
    }
    if (node.type === "repetition" || node.type === "delegate") return this.all([node.value], () => Infinity);
    const scope = this.generatorOf(node);
    return scope && this.ofGenerator(scope);
  }

  private all(nodes: Node[], combine: (one: number, other: number) => number): Printed | undefined {
    const records = new Set<Scope>();
    let most = 0;
    for (const node of nodes) {
      const printed = this.of(node);
      if (!printed) return undefined;
      for (const record of printed.records) records.add(record);
      most = combine(most, printed.most);
    }
    return { records: [...records], most };
  }

  private ofGenerator(scope: Scope): Printed | undefined {
    if (isRecord(scope)) return { records: [scope], most: 1 };
    if (this.open.has(scope)) return { records: [], most: Infinity };
    const { layer } = scope;
    if (layer?.type !== "layer" || scope.generator?.item?.else || this.open.size > LONGEST_CHAIN) return undefined;
    if (this.known.has(scope)) return this.known.get(scope);
    this.open.add(scope);
    const printed = this.of(layer);
    this.open.delete(scope);
    // Within a cycle, the records of the generators that are still open are not yet among these.
    const isFinal = !printed || printed.most < Infinity || this.open.size === 0;
    return isFinal ? cached(this.known, scope, () => printed) : printed;
  }
}

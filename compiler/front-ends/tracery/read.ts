/** Turns a Tracery grammar into Genson that draws from the same distribution as tracery-grammar 2.8.4. */
import { checkpoint } from "../../checkpoint.js";
import { concatenation, generatorRef, ref, text, variable } from "../../genson/build.js";
import type { Item, Loc, Module, Node, Var } from "../../genson/nodes.js";
import { describeJson, type Json } from "../../json/parse.js";
import type { Reporter } from "../../source.js";
import { Suggester } from "../../suggest.js";
import { checkEscapes } from "./escapes.js";
import { analyseFlows, type Flows, NOTHING, type Starts } from "./flow.js";
import { type Definition, type Grammar, type Rule, reachableFrom, readGrammar } from "./grammar.js";
import { Names } from "./names.js";
import { forEachPart, type Modifier, type Part, type PartOf } from "./rules.js";
import { withoutEscapes } from "./sections.js";
import { type DeclareLocal, missingText, Store } from "./store.js";

export const MODIFIERS = ["a", "s", "ed", "capitalize", "capitalizeAll", "firstS", "replace"];

class Translator {
  private readonly names = new Names();
  private readonly generators = new Map<string, string>();
  private readonly stores = new Map<string, Store>();
  private readonly flows: Flows;
  /** The statements that stand for each pop which undoes a push of the same rule. */
  private readonly undoing = new Map<Part, Node[]>();
  private readonly suggester = new Suggester();
  private fromOrigin?: Set<string>;
  private current = "";

  constructor(
    private readonly grammar: Grammar,
    starts: Starts,
    private readonly reporter: Reporter,
  ) {
    for (const name of grammar.definitions.keys()) this.generators.set(name, this.names.claim(name));
    this.flows = analyseFlows(grammar, starts);
    const reads = new Map([...this.flows.bySymbol.keys()].map((symbol) => [symbol, [] as PartOf<"read">[]]));
    for (const { rules } of reads.size > 0 ? grammar.definitions.values() : [])
      for (const { parts } of rules)
        forEachPart(parts, (part) => part.kind === "read" && reads.get(part.symbol)?.push(part));
    for (const [symbol, flow] of this.flows.bySymbol) {
      const actions = grammar.mentions.get(symbol)?.actions ?? [];
      const uses = { pushes: actions.filter((action) => action.kind === "push"), reads: reads.get(symbol) ?? [] };
      this.stores.set(symbol, new Store(symbol, this.generators.get(symbol), flow, uses, this.names, actions[0].loc));
    }
  }

  module(loc: Loc): Module {
    const items = [...this.grammar.definitions.values()].map((definition) => this.item(definition));
    const stores = [...this.stores.values()];
    const variables = stores.flatMap((store) => store.variables);
    const helpers = stores.flatMap((store) => [...store.helpers.values()]);
    const module: Module = { type: "module", items, loc };
    if (this.generators.has("origin")) module.entry = "origin";
    if (variables.length > 0) module.prop = byName(variables);
    if (helpers.length > 0) module.decl = byName(helpers);
    return module;
  }

  private item({ name: symbol, rules, loc }: Definition): Item {
    this.current = symbol;
    const name = this.generators.get(symbol);
    const options = rules.map((rule) => this.rule(rule));
    const items: Node = options.length > 1 ? { type: "option", items: options, loc } : concatenation(options, loc);
    return { name, value: { type: "layer", name, items, loc }, loc };
  }

  private rule({ parts, loc }: Rule): Node {
    checkpoint();
    const locals: Var[] = [];
    const local: DeclareLocal = (wanted, initial) => {
      const name = this.names.claimVariable(wanted);
      locals.push(variable(name, initial, initial.loc));
      return name;
    };
    const nodes = this.nodes(parts, local);
    const items = nodes.length === 1 && nodes[0].type === "if" ? asText(nodes, loc) : concatenation(nodes, loc);
    return locals.length > 0 ? { type: "layer", prop: byName(locals), items, loc } : items;
  }

  private nodes(parts: Part[], local: DeclareLocal): Node[] {
    const lowered = parts.map((part) => this.nodesOf(part, local));
    // `flat` is slow, and only actions give several nodes.
    return lowered.some(Array.isArray) ? lowered.flat() : (lowered as Node[]);
  }

  private nodesOf(part: Part, local: DeclareLocal): Node | Node[] {
    const { loc } = part;
    if (part.kind === "text") return text(withoutEscapes(part.escaped), loc);
    if (part.kind === "read") return part.modifiers.reduce((left, next) => this.modify(left, next), this.read(part));
    if (part.kind === "run") {
      const items = this.nodes(part.parts, local).filter((node) => node.type !== "text");
      return items.length > 0 ? { type: "effect", items, loc } : [];
    }
    const store = this.stores.get(part.symbol) as Store;
    if (part.kind === "pop") {
      if (!store.flow.stacked) return this.undoing.get(part) ?? [];
      if (this.isSurelyEmpty(store, part))
        this.reporter.warning("TRACERY_QUIRK", `nothing has pushed "${part.symbol}" yet, so Tracery fails here`, loc);
      return store.pop(loc);
    }
    const rules = part.rules.map((rule) => asText(this.nodes(rule, local), loc));
    const pop = this.flows.partners.get(part);
    const { push, undo } = store.push(part, rules, pop !== undefined, local);
    if (pop) this.undoing.set(pop, undo);
    return push;
  }

  private isSurelyEmpty(store: Store, part: Part): boolean {
    if (store.flow.topsAt(part) !== NOTHING) return false;
    this.fromOrigin ??= reachableFrom(this.grammar, "origin");
    return this.fromOrigin.has(this.current);
  }

  private read(part: PartOf<"read">): Node {
    checkpoint();
    const { symbol, loc } = part;
    const store = this.stores.get(symbol);
    if (store) {
      if (this.isSurelyEmpty(store, part))
        this.reporter.warning(
          "UNDEFINED_NAME",
          `"${symbol}" has no rules at this point, so it prints ((${symbol}))`,
          loc,
        );
      return store.read(part);
    }
    const generator = this.generators.get(symbol);
    if (generator !== undefined) return generatorRef(generator, loc);
    // A tag without a name has had its own warning.
    if (symbol !== "undefined" || this.reporter.file.text.slice(loc.start, loc.end).includes(symbol)) {
      const hint =
        this.suggester.hint(symbol, this.grammar.definitions.keys()) ?? this.suggester.hint(symbol, this.stores.keys());
      this.reporter.warning("UNDEFINED_NAME", `no symbol is named "${symbol}", so it prints ((${symbol}))`, loc, hint);
    }
    return missingText(symbol, loc);
  }

  private modify(left: Node, { name, args, loc: at }: Modifier): Node {
    const loc = { start: left.loc.start, end: Math.max(left.loc.end, at.end) };
    if (!MODIFIERS.includes(name)) {
      const hint = this.suggester.hint(name, MODIFIERS) ?? `the modifiers are ${MODIFIERS.join(", ")}`;
      this.reporter.warning("UNKNOWN_FILTER", `no modifier is named "${name}", so it prints ((.${name}))`, at, hint);
      return { type: "sequence", items: [left, missingText(`.${name}`, at)], loc };
    }
    const filter = ref(`tracery_${name}`, at);
    if (name !== "replace") return { type: "expression", op: "|", left, right: [filter], loc };
    if (args.length < 2) {
      const outcome = args.length === 0 ? "Tracery fails here" : 'Tracery puts in "undefined"';
      this.reporter.warning(
        "TRACERY_QUIRK",
        `replace takes two arguments, so ${outcome}`,
        at,
        "write replace(old,new)",
      );
      if (args.length === 0) return left;
    }
    const [pattern, replacement] = [args[0], args[1] ?? "undefined"].map((arg) => text(withoutEscapes(arg), at));
    return { type: "expression", op: "|", left, right: [filter, pattern, replacement], loc };
  }
}

/** The nodes as a value that stays text, even when it spells a number. */
function asText(items: Node[], loc: Loc): Node {
  const [first = text("", loc)] = items;
  const isText = first.type === "text" || (first.type === "ref" && !first.generator);
  return items.length <= 1 && isText ? first : { type: "sequence", items, loc };
}

function byName<Named extends { name: string }>(nodes: Named[]): Record<string, Named> {
  return Object.fromEntries(nodes.map((node) => [node.name, node]));
}

/** `starts` says where runs may begin, which decides how much is known about the stacks. An import is "repeated". */
export function readTracery(json: Json, reporter: Reporter, starts: Starts = "any"): Module {
  const { loc } = json;
  const opening = { start: loc.start, end: loc.start + 1 };
  if (json.kind !== "object") {
    const message = `a Tracery grammar is an object of rule lists, but this is ${describeJson(json)}`;
    reporter.error("SYNTAX", message, opening, 'for example: {"origin": ["Hello"]}');
    return { type: "module", items: [], loc };
  }
  const grammar = readGrammar(json, reporter);
  checkEscapes(grammar, reporter);
  const module = new Translator(grammar, starts, reporter).module(loc);
  if (module.entry === undefined && module.items.length > 0 && starts !== "repeated") {
    const message = 'no symbol is named "origin", where a grammar starts, so it prints ((origin))';
    reporter.warning("UNDEFINED_NAME", message, opening, "add one, or name another symbol as the entry");
    module.default = missingText("origin", opening);
  }
  return module;
}

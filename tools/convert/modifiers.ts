/** Puts GenLang's own filter in the place of a Tracery modifier, wherever the two give the same text. */

import { FILTERS } from "../../compiler/callables.js";
import type { Expression, Module, Node } from "../../compiler/genson/nodes.js";
import { parsePath } from "../../compiler/genson/path.js";
import { walk } from "../../compiler/genson/walk.js";
import type { Context, Filter } from "../../runtime-lib/context.js";

const NATIVE = new Map(
  Object.entries({
    tracery_a: "a",
    tracery_s: "plural",
    tracery_ed: "past",
    tracery_capitalize: "capitalize",
    tracery_capitalizeAll: "title",
  }),
);

/** A proof may take this many steps, and all of them together a hundred times as many. */
const STEPS_PER_PROOF = 50_000;
const LONGEST_TEXT = 2_000;
const DEEPEST_FILTERS = 20;

const CONTEXT = { maxOutput: Number.POSITIVE_INFINITY, charge() {} } as unknown as Context;

type Pipe = Expression & { op: "|" };

/** The nodes that are still to be expanded, nearest first. */
type Rest = { node: Node; next: Rest } | undefined;

class Unproven {}

class Prover {
  /** What each generator and variable may stand for, by its path. */
  private readonly meanings = new Map<string, Node[]>();
  private readonly verdicts = new Map<string, boolean>();
  private stepsInAll = 100 * STEPS_PER_PROOF;
  private steps = 0;

  constructor(module: Module) {
    walk(module, (node) => {
      if (node.type === "layer" && node.name !== undefined) this.add(`#${node.name}`, node.items);
      else if (node.type === "set") this.add(node.path, node.value);
      // A variable that starts empty is never read before it is assigned.
      else if (node.type === "var" && node.value && !(node.value.type === "text" && node.value.text === ""))
        this.add(node.name, node.value);
    });
  }

  private add(key: string, node: Node): void {
    if (!this.meanings.get(key)?.push(node)) this.meanings.set(key, [node]);
  }

  agree({ left, right }: Pipe, nativeName: string): boolean {
    const key = left.type === "ref" ? `${nativeName} ${left.to}` : "";
    const verdict = this.verdicts.get(key) ?? this.prove(left, right[0].to, nativeName);
    if (key) this.verdicts.set(key, verdict);
    return verdict;
  }

  private prove(node: Node, ...names: string[]): boolean {
    const [quirky, native] = names.map((name) => FILTERS.get(name) as Filter);
    // When both look at the same end of the text, the rest need not be expanded once that end has settled them.
    const isSettled = (text: string) =>
      quirky.reach === native.reach && !!quirky.settles?.(text) && !!native.settles?.(text);
    this.steps = Math.min(STEPS_PER_PROOF, this.stepsInAll);
    try {
      for (const text of this.texts(node, 0, native.reach === "last", isSettled))
        if (quirky.apply(text, [], CONTEXT) !== native.apply(text, [], CONTEXT)) return false;
      return true;
    } catch (error) {
      if (error instanceof Unproven) return false;
      throw error;
    }
  }

  /** Every text that a node can give, and perhaps more, each cut short where it is enough. */
  private *texts(root: Node, depth: number, fromEnd: boolean, isEnough: (text: string) => boolean): Generator<string> {
    const pending: [string, Rest][] = [["", { node: root, next: undefined }]];
    const seen = new Map<Rest, Set<string>>();
    for (let state = pending.pop(); state; state = pending.pop()) {
      const [text, rest] = state;
      if (text.length > LONGEST_TEXT || depth > DEEPEST_FILTERS) throw new Unproven();
      if (!rest || isEnough(text)) {
        yield text;
        continue;
      }
      const { node, next } = rest;
      if (node.type === "ref") {
        // Variables that are saved in each other would go round for ever.
        const tried = seen.get(next) ?? new Set();
        const key = `${node.to.length} ${node.to}${text}`;
        if (tried.has(key)) continue;
        seen.set(next, tried.add(key));
      }
      const add = (more: string) => {
        this.spend(1);
        pending.push([fromEnd ? more + text : text + more, next]);
      };
      if (node.type === "text") add(node.text);
      else if (node.type === "set" || node.type === "effect") add("");
      else if (node.type === "expression" && node.op === "|") {
        const [name, ...args] = node.right;
        const { apply } = FILTERS.get(name.to) as Filter;
        const words = args.map((argument) => (argument.type === "text" ? argument.text : ""));
        for (const inner of this.texts(node.left, depth + 1, false, () => false)) add(apply(inner, words, CONTEXT));
      } else if (node.type === "sequence") {
        this.spend(node.items.length);
        const items = fromEnd ? node.items : node.items.toReversed();
        pending.push([text, items.reduce((after: Rest, item) => ({ node: item, next: after }), next)]);
      } else {
        const options = this.optionsOf(node);
        this.spend(options.length);
        for (const option of options) pending.push([text, { node: option, next }]);
      }
    }
  }

  private optionsOf(node: Node): Node[] {
    if (node.type === "option") return node.items;
    if (node.type === "if") return node.branch.map(({ value }) => value);
    if (node.type === "layer") return [node.items];
    if (node.type !== "ref") throw new Unproven();
    return this.meanings.get(node.generator ? `#${parsePath(node.to).steps[0].name}` : node.to) ?? [];
  }

  private spend(steps: number): void {
    this.stepsInAll -= Math.min(steps + 1, Math.max(this.steps, 0));
    this.steps -= steps + 1;
    if (this.steps < 0) throw new Unproven();
  }
}

/** The module must be one that `readTracery` made. */
export function useNativeFilters(module: Module): void {
  const prover = new Prover(module);
  walk(module, (node) => {
    if (node.type !== "expression" || node.op !== "|") return;
    const native = NATIVE.get(node.right[0].to);
    if (native && prover.agree(node, native)) node.right[0] = { ...node.right[0], to: native };
  });
}

/** Expands `#!name(args)`, and refuses a tree too deep for the stages that follow. */
import { MAX_NESTING } from "../runtime-lib/limits.js";
import type { AnyNode, Call, Module, Node } from "./genson/nodes.js";
import { readMacroResult } from "./genson/read.js";
import { children, replace } from "./genson/walk.js";
import type { Reporter } from "./source.js";
import { Suggester } from "./suggest.js";

/** Returns Genson. An argument that is a constant arrives as its value, and any other as its Genson node. */
// biome-ignore lint/suspicious/noExplicitAny: each macro states its own parameter types.
export type Macro = (...args: any[]) => unknown;

/** One level of nesting in a source file may take several nodes. */
const DEEPEST_TREE = MAX_NESTING * 5;

/** How many macros may come from the results of others. Without a bound, one that doubles itself would never end. */
const MOST_NESTED_EXPANSIONS = 100_000;

function constantOrNode(node: Node): unknown {
  if (node.type === "text") return node.text;
  if (node.type === "literal") return node.value;
  if (node.type === "vec") return node.items.map(constantOrNode);
  if (node.type === "map") return Object.fromEntries(node.items.map(({ key, value }) => [key, constantOrNode(value)]));
  const isNegative = node.type === "expression" && node.op === "neg";
  return isNegative && node.left.type === "literal" && typeof node.left.value === "number" ? -node.left.value : node;
}

/** Changes the module in place. Whatever cannot be expanded, or lies too deep, becomes empty text. */
export function expandMacros(module: Module, macros: Record<string, Macro>, reporter: Reporter): void {
  const suggester = new Suggester();
  let nested = 0;
  let isRefused = false;

  const run = ({ path, args, loc }: Call): Node | undefined => {
    if (!Object.hasOwn(macros, path)) {
      const hint = suggester.hint(path, Object.keys(macros)) ?? "a host passes macros to compile()";
      reporter.error("FUNC_NOT_FOUND", `there is no macro named "${path}"`, loc, hint);
      return undefined;
    }
    try {
      return readMacroResult(macros[path](...args.map(constantOrNode)), loc, reporter);
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      reporter.error("MACRO_ERROR", `the macro "${path}" failed: ${reason}`, loc);
      return undefined;
    }
  };

  const refuse = (node: Node, message: string): void => {
    if (!isRefused) reporter.error("NESTING_LIMIT", message, node.loc);
    isRefused = true;
    replace(node, { type: "text", text: "", loc: node.loc });
  };

  const visit = (node: AnyNode, depth: number, expansions: number): void => {
    if (node.type === "text") return;
    const isReplaceable = !["pattern", "var", "match", "ref", "layer", "domain", "import"].includes(node.type);
    if (depth > DEEPEST_TREE && isReplaceable) {
      refuse(node as Node, "this is nested too deeply");
      return;
    }
    for (const child of children(node)) visit(child, depth + 1, expansions);
    if (node.type !== "call" || node.kind !== "macro") return;
    if (expansions >= MAX_NESTING || (expansions > 0 && (isRefused || ++nested > MOST_NESTED_EXPANSIONS))) {
      refuse(node, `the macro "${node.path}" keeps expanding to more macros`);
      return;
    }
    replace(node, run(node) ?? { type: "text", text: "", loc: node.loc });
    visit(node, depth, expansions + 1);
  };
  visit(module, 0, 0);
}

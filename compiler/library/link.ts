/**
 * Turns each call of the library that is left in a tree into a call of a routine. Those routines have no places, spans
 * or names. So traces and analyses pass over them, and a fault or a draw in one belongs to the author's call.
 */
import { storeValue } from "../../runtime-lib/stored-values.js";
import type { Value } from "../../runtime-lib/values.js";
import { after, assign, read, sequence, text } from "../tree/build.js";
import { type Component, components, routinesIn } from "../tree/calls.js";
import type { Expression, ExpressionOf, Routine, Step, Tree, Variable } from "../tree/nodes.js";
import { type TreeNode, transform } from "../tree/walk.js";
import type { Definition } from "./code.js";
import { definitionOf, write } from "./definitions.js";
import { evaluate } from "./evaluate.js";

interface Linked {
  routine: Routine;
  result: Variable;
  /** A lone parameter, which the caller sets itself. That saves a move. */
  input?: Variable;
}

/** A definition gets this many copies for constant settings, and other calls share its general form. */
const MOST_COPIES = 32;

class Linker {
  isUsed = false;
  private readonly linked = new Map<Definition, Map<string, Linked>>();
  /** The captures of what a library routine prints, and the calls that they were. */
  private readonly captures = new Map<TreeNode, ExpressionOf<"builtin">>();

  readonly rewrite = (node: TreeNode): TreeNode => {
    if (node.kind === "print" && node.value.kind === "capture" && this.captures.has(node.value)) return node.value.body;
    // The engines print text faster than they print true and false.
    if (node.kind === "print" && node.value.kind === "builtin" && node.value.name === "contains")
      return { kind: "if", condition: node.value, yes: text("true"), no: text("false") };
    if (node.kind !== "builtin") return node;
    const inner = node.name === "grouped" ? this.captures.get(node.args[0]) : undefined;
    if (inner?.name !== "fixed" || inner.args.length > 2) return this.call(node);
    return this.call({ ...inner, args: [...inner.args, node.args[1] ?? { kind: "constant", value: "," }] });
  };

  private call(node: ExpressionOf<"builtin">): Expression {
    const { name, args, at } = node;
    const definition = definitionOf(name, args.length);
    if (!definition) return node;
    this.isUsed = true;
    const hasRoom = definition.isSmall || (this.linked.get(definition)?.size ?? 0) < MOST_COPIES;
    const known = args.map((argument, i) =>
      hasRoom && argument.kind === "constant" && definition.settings?.includes(i) ? argument.value : undefined,
    );
    const { routine, result, input } = this.link(name, definition, known);
    const passed = args.filter((_, i) => known[i] === undefined);
    const call: Step = { kind: "call", routine, args: input ? [] : passed, at };
    const body = input ? sequence([assign(input, passed[0]), call]) : call;
    if (definition.gives === "value") return after([body], read(result));
    const capture: Expression = { kind: "capture", body, numeric: false, at };
    this.captures.set(capture, node);
    return capture;
  }

  private link(name: string, definition: Definition, known: (Value | undefined)[]): Linked {
    const copies = this.linked.get(definition) ?? new Map<string, Linked>();
    this.linked.set(definition, copies);
    const key = JSON.stringify(known.map((value) => (value === undefined ? [] : [storeValue(value, (of) => of.name)])));
    let linked = copies.get(key);
    if (!linked) {
      const { parameters, locals, body, result } = write(definition, known, evaluate);
      const input = parameters.length === 1 ? parameters.pop() : undefined;
      linked = {
        routine: { name, parameters, locals, body: transform(body, this.rewrite), recursive: false },
        result,
        input,
      };
      copies.set(key, linked);
    }
    return linked;
  }
}

/** Rewrites the tree's own routines, so borrow them first. `ordered` is its components, and the result is the new ones. */
export function linkLibrary(tree: Tree, ordered: Component[]): Component[] {
  const linker = new Linker();
  for (const routine of routinesIn(ordered, "computing")) routine.body = transform(routine.body, linker.rewrite);
  return linker.isUsed ? components(tree) : ordered;
}

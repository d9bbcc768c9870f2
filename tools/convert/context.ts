/** What the parts of the GenLang printer share. */
import type { AnyNode, Loc } from "../../compiler/genson/nodes.js";
import type { Scope, VariableBinding } from "../../compiler/genson/scope.js";
import { walk } from "../../compiler/genson/walk.js";
import type { Reporter } from "../../compiler/source.js";
import type { Naming } from "./naming.js";

export interface Line {
  source: string;
  /** The weight of an option: a number, or `[expression]`. */
  weight?: number | string;
  children?: Line[];
}

export interface Context {
  naming: Naming;
  reporter: Reporter;
  scope: Scope;
  /** The name that new generators are named after. */
  stem: string;
  /** Receives the generators that the scope must hold but never draw. */
  members: Line[];
  /** Receives the generators made for what cannot be written within a line. Absent where none could be reached. */
  helpers?: Line[];
  /** The lines being written belong to a helper, which is no scope in the Genson. */
  inHelper?: boolean;
  /** Within `#[…]` or the like, which may have no effects. */
  pure?: boolean;
  /** The variable being set up, which its own value cannot see. */
  hidden?: VariableBinding;
}

export function refuse({ reporter }: Pick<Context, "reporter">, what: string, loc: Loc, hint?: string): string {
  reporter.error("CANNOT_CONVERT", `GenLang has no way to write ${what}`, loc, hint);
  return "nil";
}

/** Whether the node itself changes a variable. */
export function isEffect(node: AnyNode): boolean {
  if (node.type !== "expression") return node.type === "set" || node.type === "effect";
  return node.op === "match_mut" || (node.op === "match" && ["append", "pop"].includes(node.right.to));
}

/** Whether an effect would be written within the node's own line. */
export function hasEffects(root: AnyNode): boolean {
  let found = false;
  walk(root, (node) => {
    found ||= isEffect(node);
    return !found && node.type !== "layer";
  });
  return found;
}

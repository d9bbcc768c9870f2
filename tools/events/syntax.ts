/** A ruleset as its author wrote it. Its Genson is generated code, so the checks and the editor read this tree instead. */
import type { Node, Ruleset } from "../../compiler/front-ends/krl/ast.js";
import { parseKrl } from "../../compiler/front-ends/krl/parse.js";
import { Reporter, type SourceFile } from "../../compiler/source.js";
import { cached } from "../../vm/cached.js";

const parsed = cached((file: SourceFile) => ({ ruleset: parseKrl(new Reporter(file)) }));

/** Gives nothing while the file has errors of syntax. */
export const rulesetOf = (file: SourceFile): Ruleset | undefined => parsed(file).ruleset;

/** Every node within a part of the tree, each before its own parts. */
export function nodesIn(part: unknown, found: Node[] = []): Node[] {
  if (typeof part !== "object" || part === null) return found;
  if ("type" in part) found.push(part as Node);
  for (const [key, inner] of Object.entries(part)) if (key !== "loc") nodesIn(inner, found);
  return found;
}

export const nodesOfType = <Type extends Node["type"]>(part: unknown, ...types: Type[]) =>
  nodesIn(part).filter((node): node is Extract<Node, { type: Type }> => types.includes(node.type as Type));

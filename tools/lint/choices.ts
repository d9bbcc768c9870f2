/** Every choice of a module in one form, whether it is inline, under a generator or among the top-level items. */
import type { Layer, Loc, Node } from "../../compiler/genson/nodes.js";
import type { Scopes } from "../../compiler/genson/scope.js";
import { walk } from "../../compiler/genson/walk.js";
import { freeItems, statedEntry } from "../../compiler/resolve/entries.js";
import type { Facts } from "../../compiler/resolve/facts.js";

export interface Option {
  weight?: Node;
  value: Node;
  loc: Loc;
}

export interface Choice {
  options: Option[];
  pick?: Layer["pick"];
  /** Set for the pick among top-level items that a module without a stated entry makes. */
  isTopLevel?: boolean;
}

export const hasStatedEntry = ({ top, module }: Scopes): boolean =>
  statedEntry(top) !== undefined || module.default !== undefined;

/** A choice comes before those within it. */
export function choicesOf(facts: Facts, scopes: Scopes): Choice[] {
  const { module, top } = scopes;
  const choices: Choice[] = [];
  if (!hasStatedEntry(scopes)) choices.push({ options: freeItems(facts, top), pick: module.pick, isTopLevel: true });
  const picks = new Map<Node | undefined, Layer["pick"]>([[module.default, module.pick]]);
  walk(module, (node) => {
    if (node.type === "layer" && node.pick) picks.set(node.items, node.pick);
    if (node.type !== "option" && node.type !== "roulette") return;
    const options = node.type === "option" ? node.items.map((value) => ({ value, loc: value.loc })) : node.items;
    choices.push({ options, pick: picks.get(node) });
  });
  return choices;
}

/** Every choice of a module in one form, whether it is inline, under a generator or among the top-level items. */
import type { Layer, Loc, Module, Node } from "../../compiler/genson/nodes.js";
import type { Scopes } from "../../compiler/genson/scope.js";
import { walk } from "../../compiler/genson/walk.js";
import { freeItems, statedEntry } from "../../compiler/resolve/entries.js";
import type { Facts } from "../../compiler/resolve/facts.js";
import { drawable } from "../../compiler/resolve/parameters.js";

export interface Option {
  weight?: Node;
  value: Node;
  loc: Loc;
}

export interface Choice {
  options: Option[];
  pick?: Layer["pick"];
  /** The place of the layer or module that has the pick. */
  holder?: Loc;
  /** Set for the pick among top-level items that a module without a stated entry makes. */
  isTopLevel?: boolean;
}

export const hasStatedEntry = ({ top, module }: Scopes): boolean =>
  statedEntry(top) !== undefined || module.default !== undefined;

/** A choice comes before those within it. */
export function choicesOf(facts: Facts, scopes: Scopes): Choice[] {
  const { module, top } = scopes;
  const choices: Choice[] = [];
  if (!hasStatedEntry(scopes))
    choices.push({ options: freeItems(facts, top), pick: module.pick, holder: module.loc, isTopLevel: true });
  const holders = new Map<Node | undefined, Layer | Module>([[module.default, module]]);
  walk(module, (node) => {
    if (node.type === "layer" && node.pick) holders.set(node.items, node);
    if (node.type !== "option" && node.type !== "roulette") return;
    const own = drawable(node);
    const options = own.type === "option" ? own.items.map((value) => ({ value, loc: value.loc })) : own.items;
    const holder = holders.get(node);
    choices.push({ options, pick: holder?.pick, holder: holder?.loc });
  });
  return choices;
}

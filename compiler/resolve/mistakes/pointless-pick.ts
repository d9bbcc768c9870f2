/** `#pick` orders a generator's own options. Above a single one it does nothing, whatever that option draws from. */

import { isHostModule, tableOf } from "../../genson/lookup.js";
import type { Layer, Loc, Module, Node } from "../../genson/nodes.js";
import type { ImportBinding, Scope } from "../../genson/scope.js";
import { walk } from "../../genson/walk.js";
import { freeItems, statedEntry } from "../entries.js";
import type { Facts } from "../facts.js";
import { needsArguments } from "../parameters.js";

function optionsIn(node: Node): Node[] {
  if (node.type === "option") return node.items.filter((item) => !needsArguments(item));
  return node.type === "roulette" ? node.items.map(({ value }) => value) : [node];
}

function optionsOf(facts: Facts, scope: Scope, layer: Layer | Module): Node[] {
  if (layer.type === "layer") return optionsIn(layer.items);
  if (statedEntry(scope)) return [];
  return layer.default ? optionsIn(layer.default) : freeItems(facts, scope).map(({ value }) => value);
}

/** A lone option of fixed text misleads nobody: its author may be about to add more. */
function mayVary(option: Node): boolean {
  let varies = false;
  walk(option, ({ type }) => {
    varies ||= type !== "text" && type !== "sequence";
    return !varies;
  });
  return varies;
}

/** Genson keeps no place for a pick, so this finds the least indented `#pick` line within the layer. */
export function placeOfPick(source: string, { start, end }: Loc): Loc {
  const lines = [...source.slice(start, end).matchAll(/^([^\S\r\n]*)#pick .*/gm)];
  const [line] = lines.sort((a, b) => a[1].length - b[1].length);
  if (!line) return { start, end: Math.min(start + 1, end) };
  return { start: start + line.index + line[1].length, end: start + line.index + line[0].length };
}

export function warnOfPointlessPicks(facts: Facts, scope: Scope): void {
  const { layer } = scope;
  if (!layer?.pick) return;
  const [only, another] = optionsOf(facts, scope, layer);
  // Even one option can be spent, or be weighed.
  if (only && (layer.pick.mode ?? "unique") === "unique") return;
  if (another || (only ? !mayVary(only) : layer.type === "layer")) return;
  const pick = `"#pick ${layer.pick.mode ?? "best"}"`;
  const message = only
    ? `${pick} has only one option here, so what that option draws may still repeat`
    : `${pick} applies to the top-level lines, and this file picks none of them`;
  const isNested = only?.type === "if" || only?.type === "layer";
  const hint = `put ${pick} directly above the options themselves${only && !isNested ? ", each on a line of its own" : ""}`;
  const reporter = facts.reporter(scope);
  reporter.warning("POINTLESS_PICK", message, placeOfPick(reporter.file.text, layer.loc), hint);
}

/** A grammar has many choices, so a `#pick` under its import cannot say which it means. */
export function warnOfPickedImport(facts: Facts, binding: ImportBinding): void {
  const { node, module, owner } = binding;
  if (!node.pick || tableOf(binding) || (!module && !isHostModule(binding))) return;
  if (facts.units.some(({ scopes, format }) => scopes.top === module && format === "words")) return;
  const reporter = facts.reporter(owner);
  const message = '"#pick" under an import applies only to a word list or a table, so it does nothing here';
  const hint = "put it above the options themselves, in the file that has them";
  reporter.warning("POINTLESS_PICK", message, placeOfPick(reporter.file.text, node.loc), hint);
}

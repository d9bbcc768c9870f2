/** Rewrites the Genson of a Tracery grammar as a person would have written it. Only printed text may matter in it. */
import { concatenation } from "../../compiler/genson/build.js";
import type { AnyNode, Layer, Module, Node, Ref } from "../../compiler/genson/nodes.js";
import { parsePath } from "../../compiler/genson/path.js";
import { children, walk } from "../../compiler/genson/walk.js";
import { useNativeFilters } from "./modifiers.js";

const isGeneratorRef = (node: AnyNode): node is Ref => node.type === "ref" && node.generator === true;
const nameIn = (ref: Ref): string => parsePath(ref.to).steps[0].name;

/**
 * Finds the generators that hold a node for which `holds` is true, or that call one which does, and gives a test of
 * whether a node does. Neither looks into a node for which `isOpaque` is true.
 */
function reaching(layers: Layer[], holds: (node: AnyNode) => boolean, isOpaque = (_: AnyNode) => false) {
  const found = new Set<string | undefined>();
  const callers = new Map<string | undefined, Layer[]>();
  for (const layer of layers)
    walk(layer.items, (node) => {
      if (holds(node)) found.add(layer.name);
      if (isGeneratorRef(node) && !callers.get(nameIn(node))?.push(layer)) callers.set(nameIn(node), [layer]);
      return !isOpaque(node);
    });
  for (const name of found) for (const caller of callers.get(name) ?? []) found.add(caller.name);
  const reaches = (node: AnyNode): boolean =>
    holds(node) ||
    (isGeneratorRef(node) && found.has(nameIn(node))) ||
    (!isOpaque(node) && children(node).some(reaches));
  return reaches;
}

/** The locals of each rule have names of their own, so the symbol can declare them all. */
function liftLocals(layer: Layer): void {
  const locals: Layer["prop"] = {};
  const lift = (rule: Node): Node => {
    if (rule.type !== "layer") return rule;
    Object.assign(locals, rule.prop);
    return rule.items;
  };
  if (layer.items.type === "option") layer.items.items = layer.items.items.map(lift);
  else layer.items = lift(layer.items);
  if (Object.keys(locals).length > 0) layer.prop = locals;
}

/** `[#setPronouns#]` is just `#setPronouns` when that prints nothing. */
function unwrapSilentActions(layers: Layer[]): void {
  const isSilent = (node: AnyNode) => node.type === "set" || node.type === "effect";
  const isLoud = (node: AnyNode) =>
    node.type === "text" ? node.text !== "" : node.type === "expression" || (node.type === "ref" && !node.generator);
  const prints = reaching(layers, isLoud, isSilent);
  const unwrap = (node: Node): Node =>
    node.type === "effect" && node.items.every((item) => isGeneratorRef(item) && !prints(item))
      ? concatenation(node.items, node.loc)
      : node;
  for (const layer of layers) {
    layer.items = unwrap(layer.items);
    walk(layer, (node) => {
      if (node.type === "sequence" || node.type === "option") node.items = node.items.map(unwrap);
    });
  }
}

/** What the entry pushes before anything else can be the first value of a variable. */
function declareFirstPushes(module: Module, layers: Layer[]): void {
  const { prop = {}, entry } = module;
  const start = layers.find(({ name }) => name === entry);
  let isCalled = false;
  walk(module, (node) => {
    isCalled ||= isGeneratorRef(node) && nameIn(node) === entry;
  });
  if (start?.items.type !== "sequence" || isCalled) return;
  const usesVariables = reaching(layers, (node) => node.type === "set" || (node.type === "ref" && node.to[0] === "$"));
  const { items } = start.items;
  const declared = new Set<string>();
  for (const node of items) {
    if (node.type !== "set" || !Object.hasOwn(prop, node.path) || declared.has(node.path) || usesVariables(node.value))
      break;
    prop[node.path].value = node.value;
    declared.add(node.path);
  }
  start.items = concatenation(items.slice(declared.size), start.loc);
}

export function tidyTracery(module: Module): void {
  useNativeFilters(module);
  const layers = [...module.items.map(({ value }) => value), ...Object.values(module.decl ?? {})].filter(
    (node) => node.type === "layer",
  );
  for (const layer of layers) liftLocals(layer);
  // Stored text that spells a number may as well be that number, since it prints the same.
  walk(module, (node) => {
    if (node.type === "set" && node.value.type === "sequence" && node.value.items.length === 1)
      [node.value] = node.value.items;
  });
  unwrapSilentActions(layers);
  declareFirstPushes(module, layers);
}

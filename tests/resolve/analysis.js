import * as assert from "uvu/assert";
import { analyze } from "../../compiler/link.js";
import { treeDistribution } from "../reference/tree.js";

export const lines = (...all) => all.join("\n");

export const codes = (source, options) => analyze(source, options).diagnostics.map(({ code }) => code);

export function treeOf(source, options) {
  const { tree, diagnostics } = analyze(source, options);
  assert.equal(diagnostics, []);
  return tree;
}

/** Every text that a program can give. */
export const textsOf = (source, options, host) => [...treeDistribution(treeOf(source, options), host).texts.keys()];

/** An importer over files that are held in memory. */
export const importerOf = (files) => (path) => {
  if (!Object.hasOwn(files, path)) throw new Error("there is no such file");
  return { filename: path, source: files[path] };
};

/** Every step and expression that a tree's entries and setup can reach. */
export function nodesOf(tree) {
  const seen = new Set([tree.setup, tree.main]);
  for (const holder of seen) {
    for (const [key, part] of Object.entries(holder)) if (key !== "at" && part instanceof Object) seen.add(part);
  }
  return [...seen].filter((part) => part.kind);
}

import { readdirSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import { analyze } from "../compiler/link.js";
import type { Tree } from "../compiler/tree/nodes.js";

export interface Workload {
  name: string;
  filename: string;
  source: string;
}

export const readWorkload = (filename: string): Workload => ({
  name: parse(filename).name,
  filename,
  source: readFileSync(filename, "utf8"),
});

/** A table of made-up words of 3 to 12 letters. */
function wordTable(size: number): Workload {
  let state = 1;
  const below = (bound: number) => {
    state = (Math.imul(state, 1_103_515_245) + 12_345) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  const word = () => Array.from({ length: 3 + below(10) }, () => String.fromCharCode(97 + below(26))).join("");
  const source = `main\n  #word #word #word\nword\n${Array.from({ length: size }, () => `  ${word()}\n`).join("")}`;
  return { name: `words-1e${Math.log10(size)}`, filename: "words.gl", source };
}

export function ownWorkloads(): Workload[] {
  const folder = join(import.meta.dirname, "grammars");
  const grammars = readdirSync(folder).map((name) => readWorkload(join(folder, name)));
  return [...grammars, ...[1e2, 1e4, 1e6].map(wordTable)];
}

/** The program as written, from which the peers' own grammars are made. */
export function treeOf({ source, filename }: Workload): Tree {
  const { tree, diagnostics } = analyze(source, { filename });
  if (!tree) throw new Error(`${filename}: ${diagnostics[0].message}`);
  return tree;
}

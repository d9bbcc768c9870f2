/** Limits on how much the optimiser may add, so that no grammar makes it blow up and the hot tables stay in cache. */
import type { Routine, Step } from "../tree/nodes.js";
import { rarestOf, weightsOf } from "../tree/options.js";
import { eachNode, isTable, type TreeNode } from "../tree/walk.js";

/** A new table is worth this many bytes for each time that it saves a draw in a sample. */
const BYTES_PER_SAVED_DRAW = 48_000;
const SMALL_TABLE_BYTES = 256;

/** Any program may grow by this much, and a large one by a multiple of its size. */
const SPARE_BYTES = 600_000;
const SPARE_NODES = 10_000;
const GROWTH = 2;

/** Past this many nodes, improving what seldom runs would take most of the build and only crowd the cache. */
const LARGE_PROGRAM = 50_000;
const SELDOM = 1e-4;

/** An entry costs its text and its offset. */
const ENTRY_BYTES = 4;

/** A table's size, or that of text as a table of one. */
export interface Extent {
  count: number;
  bytes: number;
  /** The probability of its least likely entry. */
  rarest: number;
}

export const footprint = ({ count, bytes }: Extent): number => bytes + count * ENTRY_BYTES;

function utf8Length(text: string): number {
  let bytes = text.length;
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) > 0x7f) bytes += text.charCodeAt(i) < 0x800 ? 1 : 2;
  return bytes;
}

const extents = new WeakMap<TreeNode, Extent>();

/** For text and choices. Only the options that are text count as bytes. */
export function extentOf(step: Step): Extent {
  if (step.kind !== "choice") return { count: 1, bytes: step.kind === "text" ? utf8Length(step.text) : 0, rarest: 1 };
  let extent = extents.get(step);
  if (!extent) {
    const bytes = step.options.reduce((sum, { body }) => sum + (body.kind === "text" ? utf8Length(body.text) : 0), 0);
    extent = { count: step.options.length, bytes, rarest: rarestOf(weightsOf(step.options)) };
    extents.set(step, extent);
  }
  return extent;
}

export const isLiteral = (step: Step): boolean => step.kind === "text" || isTable(step);

/** The largest table that is worth making to save one draw at a place with this heat. */
export const worthOf = (heat: number): number => SMALL_TABLE_BYTES + BYTES_PER_SAVED_DRAW * Math.min(heat, 1.5);

export class Budget {
  private bytes = SPARE_BYTES;
  private nodes = SPARE_NODES;
  private size = 0;

  constructor(routines: Routine[]) {
    for (const { body } of routines) {
      eachNode(body, (node) => {
        this.size++;
        this.nodes += GROWTH;
        if (node.kind === "text" || node.kind === "choice") this.bytes += GROWTH * footprint(extentOf(node));
      });
    }
  }

  /** Whether code with this heat is worth making larger. */
  repays(heat: number): boolean {
    return this.size <= LARGE_PROGRAM || heat >= SELDOM;
  }

  spendBytes(bytes: number): boolean {
    if (bytes > this.bytes) return false;
    this.bytes -= bytes;
    return true;
  }

  spendNodes(nodes: number): boolean {
    if (nodes > this.nodes) return false;
    this.nodes -= nodes;
    return true;
  }
}

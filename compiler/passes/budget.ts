/** Limits on how much the optimiser may add, so that no grammar makes it blow up and the hot tables stay in cache. */
import type { Alternative, Routine, Step } from "../tree/nodes.js";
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

const textBytes = (options: Alternative[]): number =>
  options.reduce((sum, { body }) => sum + (body.kind === "text" ? utf8Length(body.text) : 0), 0);

const extents = new WeakMap<TreeNode, Extent>();

/** For text and choices. Only the options that are text count as bytes. */
export function extentOf(step: Step): Extent {
  if (step.kind !== "choice") return { count: 1, bytes: step.kind === "text" ? utf8Length(step.text) : 0, rarest: 1 };
  let extent = extents.get(step);
  if (!extent) {
    extent = { count: step.options.length, bytes: textBytes(step.options), rarest: rarestOf(weightsOf(step.options)) };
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
  /** The bodies that have not yet added their share. Few large programs need it all. */
  private readonly uncounted: Step[];
  private readonly isLarge: boolean;

  /** Unless it `allowsGrowth`, it refuses whatever would add to the program. */
  constructor(
    routines: Routine[],
    private readonly allowsGrowth = true,
  ) {
    this.uncounted = routines.map(({ body }) => body);
    this.countUntil(() => this.size > LARGE_PROGRAM);
    this.isLarge = this.size > LARGE_PROGRAM;
  }

  private countUntil(isEnough: () => boolean): void {
    while (this.uncounted.length > 0 && !isEnough()) {
      eachNode(this.uncounted.pop() as Step, (node) => {
        this.size++;
        this.nodes += GROWTH;
        if (node.kind === "text") this.bytes += GROWTH * (utf8Length(node.text) + ENTRY_BYTES);
        if (node.kind === "choice")
          this.bytes += GROWTH * (textBytes(node.options) + node.options.length * ENTRY_BYTES);
      });
    }
  }

  /** Whether code with this heat is a seldom run part of a large program. */
  isCold(heat: number): boolean {
    return this.isLarge && heat < SELDOM;
  }

  /** Whether code with this heat is worth making larger. */
  repays(heat: number): boolean {
    return this.allowsGrowth && !this.isCold(heat);
  }

  spendBytes(bytes: number): boolean {
    this.countUntil(() => bytes <= this.bytes);
    if (bytes > (this.allowsGrowth ? this.bytes : 0)) return false;
    this.bytes -= bytes;
    return true;
  }

  spendNodes(nodes: number): boolean {
    this.countUntil(() => nodes <= this.nodes);
    if (nodes > (this.allowsGrowth ? this.nodes : 0)) return false;
    this.nodes -= nodes;
    return true;
  }
}

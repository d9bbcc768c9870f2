/** The fences that hold patterns: over Genson, the resolved tree, its types, the optimised tree and the disassembly. */
import { disassemble } from "../../bytecode/disassembler.js";
import type { Analysis } from "../../compiler/link.js";
import { optimize, PASSES } from "../../compiler/passes/index.js";
import { Refusal } from "../../compiler/refusal.js";
import type { SourceFile } from "../../compiler/source.js";
import { didYouMean } from "../../compiler/suggest.js";
import type { Tree } from "../../compiler/tree/nodes.js";
import { SearchLimit } from "../matching/search.js";
import type { Datum } from "../sexy/data.js";
import { findMismatch, type Mismatch, subpatterns } from "../sexy/match.js";
import { type Pattern, parseSexy } from "../sexy/parse.js";
import { Printer } from "../sexy/print.js";
import { renderGenson } from "../sexy/render-genson.js";
import { renderTree, renderTypes } from "../sexy/render-tree.js";
import { TestFailure } from "./failure.js";
import { checkListing } from "./listing.js";
import type { Fence } from "./markdown.js";

export const TREE_FENCES = ["ast", "ast-sym", "types", "optimized", "asm"];

const SHOWN_LINES = 60;

/** What a test's input compiled to. */
export interface Compiled {
  analysis: Analysis;
  file: SourceFile;
  /** Absent after errors. */
  bytecode?: () => Uint8Array;
}

/** Throws a `TestFailure` unless its fence holds. */
export type TreeCheck = (compiled: Compiled) => void;

function describe({ reason, found, within }: Mismatch, printer: Printer): string {
  const shown = printer.brief(found);
  const place = within ? ` in ${printer.brief(within, 100)}` : "";
  if (reason === "missing") return `no item is left that matches this in ${printer.brief(found, 100)}`;
  if (reason === "extra") return `it also has ${shown}${place}`;
  return reason === "label" ? `this label does not stand for ${shown}${place}` : `found ${shown}${place}`;
}

function checkPattern(fence: Fence, pattern: Pattern, datum: Datum): void {
  let mismatch: Mismatch | undefined;
  try {
    mismatch = findMismatch(pattern, datum);
  } catch (error) {
    throw error instanceof SearchLimit ? new Refusal(error.code, error.message, fence.loc, error.hint) : error;
  }
  if (!mismatch) return;
  const metadata = subpatterns(pattern).flatMap((part) => (part.kind === "list" ? part.meta : []));
  const printer = new Printer(new Set(metadata.map(({ key }) => key)));
  const details = `The ${fence.kind} tree is:\n${printer.print(datum, SHOWN_LINES)}`;
  const message = `the ${fence.kind} tree differs here: ${describe(mismatch, printer)}`;
  throw new TestFailure(message, fence.locate(mismatch.loc), undefined, details);
}

/** The passes that the fence names, in its order, or else the whole optimiser. */
function readPasses({ info, loc }: Fence): (tree: Tree) => Tree {
  if (info === "") return optimize;
  const names = [...new Set(PASSES.map(({ name }) => name))];
  const passes = info.split(/[\s,]+/).map((wanted) => {
    const pass = PASSES.find(({ name }) => name === wanted);
    if (pass) return pass;
    const hint = didYouMean(wanted, names) ?? `use one of ${names.join(", ")}`;
    throw new Refusal("UNKNOWN_PASS", `no pass is named "${wanted}"`, loc, hint);
  });
  return (first) => passes.reduce((tree, pass) => pass.run(tree), first);
}

export function readTreeCheck(fence: Fence): TreeCheck {
  const { kind, info, loc } = fence;
  if (info && kind !== "optimized") throw new Refusal("SYNTAX", `nothing follows "${kind}" here`, loc);
  const built = <Result>(result: Result | undefined): Result => {
    if (result) return result;
    throw new TestFailure(`the input has errors, so there is no ${kind} to match`, loc);
  };
  if (kind === "asm") {
    const lines = fence.lines();
    return ({ bytecode }) => checkListing(lines, disassemble(built(bytecode)()));
  }
  const pattern = fence.parse(parseSexy);
  if (kind === "ast") return ({ analysis, file }) => checkPattern(fence, pattern, renderGenson(analysis.module, file));
  const rewrite = kind === "optimized" ? readPasses(fence) : (tree: Tree) => tree;
  const render = kind === "types" ? renderTypes : renderTree;
  return ({ analysis }) => checkPattern(fence, pattern, render(rewrite(built(analysis.tree))));
}

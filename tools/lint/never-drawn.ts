/** Options that no sample can draw: those that always weigh 0, dead branches, and top-level lines beside an entry. */
import type { If, Loc } from "../../compiler/genson/nodes.js";
import { walk } from "../../compiler/genson/walk.js";
import { generatorOfItem } from "../../compiler/resolve/entries.js";
import { hasStatedEntry } from "./choices.js";
import type { Constants } from "./constants.js";
import type { Lint } from "./subject.js";

type Report = (message: string, loc: Loc, hint: string) => void;

function checkBranches({ branch }: If, constants: Constants, report: Report): void {
  let isSettled = false;
  for (const { cond, loc } of branch) {
    const truth = !cond || constants.truthOf(cond);
    if (isSettled)
      report(
        "this branch is never taken, since one before it always is",
        loc,
        "delete it, or mend the condition before it",
      );
    else if (truth === false) {
      const hint = "mend the condition; a variable that the host sets must be extern";
      report("this branch is never taken, since its condition is always false", loc, hint);
    }
    isSettled ||= truth === true;
  }
}

export const neverDrawn: Lint = (subject) => {
  const { constants, analysis } = subject;
  const named = new Set(analysis.uses.map(({ binding }) => binding.kind === "generator" && binding.scope?.node));
  for (const unit of subject.grammars) {
    // Tracery has no weights or conditions. Those in its tree are the translation's.
    if (unit.format === "tracery") continue;
    const { scopes, reporter } = unit;
    const report: Report = (message, loc, hint) => subject.warning("NEVER_DRAWN", message, reporter.file, loc, hint);
    for (const { options, isTopLevel } of subject.choicesOf(unit)) {
      for (const { weight, value, loc } of options) {
        // A weight of 0 is how a generator is kept for those who call it by name.
        const isCalled = value.type === "layer" && value.name !== undefined && (isTopLevel || named.has(value));
        if (!weight || isCalled || constants.ofWeight(weight) !== 0) continue;
        const hint =
          weight.type === "literal"
            ? "raise the weight, or delete the option"
            : "mend the weight; a variable that the host sets must be extern";
        report("this option is never drawn, since its weight is always 0", loc, hint);
      }
    }
    walk(scopes.module, (node) =>
      node.type === "if" ? checkBranches(node, constants, report) : node.type !== "function",
    );

    for (const item of hasStatedEntry(scopes) && unit.format === "genlang" ? scopes.module.items : []) {
      if (generatorOfItem(scopes.top, item) || item.value.type === "text" || !analysis.tree) continue;
      report('this line is never drawn, since every sample starts at "main"', item.loc, "indent it under a generator");
    }
  }
};

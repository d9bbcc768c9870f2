/** Slips in tables that may do no harm. The compiler warns of them only where the grammar shows that they do. */
import { straysOf } from "../../compiler/genson/strays.js";
import { walk } from "../../compiler/genson/walk.js";
import { drawnHeader } from "../../compiler/resolve/mistakes/drawn-header.js";
import type { Lint } from "./subject.js";

const USUAL_HEADER =
  /^(?:(?:(?:first|last|full|given|family)[ _-]?|sur)?names?|words?|items?|values?|text|label|名称|名字|姓名|名稱|名前|词语)$/i;

export const strayCells: Lint = (subject) => {
  const { reportedStrays } = subject.analysis.facts;
  for (const { scopes, reporter } of subject.grammars) {
    walk(scopes.module, (node) => {
      for (const stray of node.type === "table" ? straysOf(node) : [])
        if (!reportedStrays.has(stray))
          subject.warning("AMBIGUOUS_TABLE", stray.message, reporter.file, stray.loc, stray.hint);
    });
  }
};

export const drawnHeaders: Lint = (subject) => {
  for (const { scopes, reporter } of subject.grammars) {
    for (const binding of scopes.imports) {
      const header = drawnHeader(subject.analysis.facts, binding);
      if (header && !header.isRead && USUAL_HEADER.test(header.first))
        subject.warning("AMBIGUOUS_TABLE", header.message, reporter.file, binding.loc, header.hint);
    }
  }
};

/** The checks of a KRL ruleset. They need only its syntax to be sound. */
import { rulesetOf } from "../../events/syntax.js";
import type { Lint } from "../subject.js";
import { deadParts } from "./dead-parts.js";
import { endlessEvents } from "./endless-events.js";
import { entities } from "./entities.js";
import { capturesAsNumbers, unstartedVariables } from "./joined-numbers.js";
import { lostValues } from "./lost-values.js";
import { markupInText } from "./markup-in-text.js";
import { missingCalls } from "./missing-calls.js";
import { unselectedEvents } from "./unselected-events.js";
import { unusedNames } from "./unused-names.js";
import { variablesAsEvents } from "./variables-as-events.js";

const LINTS = [
  unselectedEvents,
  entities,
  unstartedVariables,
  capturesAsNumbers,
  missingCalls,
  lostValues,
  markupInText,
  unusedNames,
  deadParts,
  variablesAsEvents,
  endlessEvents,
];

export const rulesets: Lint = (subject) => {
  for (const { format, reporter } of subject.analysis.facts.units) {
    const ruleset = format === "krl" && rulesetOf(reporter.file);
    if (!ruleset) continue;
    for (const lint of LINTS) lint(subject, ruleset, reporter.file);
  }
};

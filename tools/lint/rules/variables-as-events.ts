/** `and` and `or` join events, and an event may be written `domain:type`. So `where a and ent:b` parses, and waits for ever. */
import { nodesOfType } from "../../events/syntax.js";
import type { RulesLint } from "./flow.js";

export const variablesAsEvents: RulesLint = (subject, ruleset, file) => {
  for (const { event_domain: domain, event_type: type } of nodesOfType(ruleset, "EventExpression")) {
    if (domain.value !== "ent" || file.text[domain.loc.end] !== ":") continue;
    const loc = { start: domain.loc.start, end: type.loc.end };
    const hint = "test a variable after where, and join tests with && or ||";
    subject.warning(
      "UNREACHABLE",
      `this waits for an event named ent:${type.value}, and reads no variable`,
      file,
      loc,
      hint,
    );
  }
};

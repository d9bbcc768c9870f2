/** Rules, actions and statements that can never run. */
import { nodesOfType } from "../../events/syntax.js";
import { certainEvents, certainStatements, isActive, mayNotFire, namedEvents, type RulesLint } from "./flow.js";

export const deadParts: RulesLint = (subject, ruleset, file) => {
  const endedBy = new Map<string, string>();
  for (const rule of ruleset.rules.filter(isActive)) {
    const { name, postlude } = rule;
    const events = namedEvents(rule);
    if (events.length > 0 && events.every((event) => endedBy.has(event))) {
      const message = `"${name.value}" never runs, since "${endedBy.get(events[0])}" always ends ${events[0]} with last`;
      subject.warning("UNREACHABLE", message, file, name.loc, "move it above that rule, or give last a condition");
    }
    if (certainStatements(rule).some(({ type }) => type === "LastStatement"))
      for (const event of certainEvents(rule)) if (!endedBy.has(event)) endedBy.set(event, name.value);

    const [first] = postlude?.notfired ?? [];
    if (first && !mayNotFire(rule)) {
      const hint =
        'only "if … then" before the action can keep a rule from firing; "where" keeps it from running at all';
      subject.warning("UNREACHABLE", "this never runs, since the rule always fires", file, first.loc, hint);
    }
  }
  for (const { block_type: type, actions } of nodesOfType(ruleset, "ActionBlock")) {
    const labels = new Set<string>();
    for (const { label } of type === "choose" ? actions : []) {
      if (!label || labels.size < labels.add(label.value).size) continue;
      const message = `an earlier action has the label "${label.value}", so this one never runs`;
      subject.warning("UNREACHABLE_ARM", message, file, label.loc, "rename it, or join the two in a defaction");
    }
  }
};

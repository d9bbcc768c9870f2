/** Events that a rule raises or schedules, and that no rule selects. They never reach the host, so nothing comes of them. */
import { Suggester } from "../../../compiler/suggest.js";
import { nodesOfType } from "../../events/syntax.js";
import { isActive, namedEvents, type RulesLint, seesAll, sentEvent } from "./flow.js";

export const unselectedEvents: RulesLint = (subject, ruleset, file) => {
  const active = ruleset.rules.filter(isActive);
  const selected = new Set(active.flatMap(namedEvents));
  const dormant = new Map(ruleset.rules.flatMap((rule) => namedEvents(rule).map((name) => [name, rule.name.value])));
  const hasCatchAll = active.some(seesAll);
  const suggester = new Suggester();
  for (const statement of nodesOfType(active, "RaiseEventStatement", "ScheduleEventStatement")) {
    const event = sentEvent(statement, ruleset);
    if (!event || selected.has(event.name)) continue;
    const sleeper = dormant.get(event.name);
    const near = sleeper ? `the rule "${sleeper}" would, but it is inactive` : suggester.hint(event.name, selected);
    // `select where` may be meant to take it, unless it looks like a slip.
    if (hasCatchAll && !near) continue;
    const hint = near ?? "add a rule for it; to tell the host something, send a directive";
    subject.warning("UNSELECTED_EVENT", `no rule selects the event ${event.name}`, file, event.loc, hint);
  }
};

/** Rules that raise each other's events whatever happens, so that the first such event runs into the step limit. */
import type { Rule } from "../../../compiler/front-ends/krl/ast.js";
import type { Loc } from "../../../compiler/genson/nodes.js";
import { cached } from "../../../compiler/resolve/facts.js";
import { nodesOfType } from "../../events/syntax.js";
import { certainEvents, certainStatements, isActive, namedEvents, type RulesLint, seesAll, sentEvent } from "./flow.js";

const MOST_SHOWN = 6;

/** An event that is certain to follow another, and the rule that raises it. */
interface Link {
  rule: string;
  name: string;
  loc: Loc;
}

export const endlessEvents: RulesLint = (subject, ruleset, file) => {
  const active = ruleset.rules.filter(isActive);
  const canFail = (rule: Rule) => nodesOfType(rule.postlude, "ErrorStatement").some(({ level }) => level === "error");
  // An `error` drops the events that wait, so it may end any loop.
  if (active.some(canFail)) return;
  const links = new Map<string, Link[]>();
  const mayBeEnded = new Set<string>();
  for (const rule of active) {
    const raised = certainStatements(rule).flatMap(
      (statement) => (statement.type === "RaiseEventStatement" && sentEvent(statement, ruleset)) || [],
    );
    for (const event of certainEvents(rule).filter((name) => !mayBeEnded.has(name)))
      cached(links, event, () => []).push(...raised.map((sent) => ({ rule: rule.name.value, ...sent })));
    if (nodesOfType(rule.postlude, "LastStatement").length === 0) continue;
    if (seesAll(rule)) break;
    for (const event of namedEvents(rule)) mayBeEnded.add(event);
  }

  const report = (cycle: Link[]) => {
    const names = cycle.map(({ rule }) => rule);
    const shown = names.length > MOST_SHOWN ? [...names.slice(0, MOST_SHOWN - 1), "…"] : names;
    const message = `"${names[0]}" can never end, since it always raises its own event again: ${[...shown, names[0]].join(" → ")}`;
    subject.error("NEVER_ENDS", message, file, cycle[0].loc, 'give one "raise" a condition, or schedule it for later');
  };
  // A search in depth, with a stack of its own, since a chain may be as long as the ruleset.
  const depths = new Map<string, number>();
  for (const start of links.keys()) {
    if (depths.has(start)) continue;
    const path = [{ event: start, taken: 0 }];
    const linkAt = ({ event, taken }: (typeof path)[number]) => (links.get(event) ?? [])[taken - 1];
    depths.set(start, 0);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      top.taken++;
      const link = linkAt(top);
      const depth = link && depths.get(link.name);
      if (!link) {
        depths.set(top.event, Infinity);
        path.pop();
      } else if (depth === undefined) {
        depths.set(link.name, path.length);
        path.push({ event: link.name, taken: 0 });
      } else if (depth < path.length) {
        report(path.slice(depth).map(linkAt));
        // One report is enough for the loops that share an event.
        depths.set(link.name, Infinity);
      }
    }
  }
};

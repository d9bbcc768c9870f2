/** Which events a rule selects and sends, as far as its source tells. An event goes by `domain:type`. */
import type {
  EventNode,
  PostludeStatement,
  RaiseEventStatement,
  Rule,
  Ruleset,
  ScheduleEventStatement,
} from "../../../compiler/front-ends/krl/ast.js";
import type { Loc } from "../../../compiler/genson/nodes.js";
import type { SourceFile } from "../../../compiler/source.js";
import { nodesIn, nodesOfType } from "../../events/syntax.js";
import type { Subject } from "../subject.js";

export type RulesLint = (subject: Subject, ruleset: Ruleset, file: SourceFile) => void;

export const isActive = ({ rule_state: state, select }: Rule): boolean => state === "active" && select !== null;

export const seesAll = ({ select }: Rule): boolean => select?.kind === "where";

export const namedEvents = ({ select }: Rule): string[] =>
  nodesOfType(select, "EventExpression").map((event) => `${event.event_domain.value}:${event.event_type.value}`);

/** The names that a part declares, in any scope. */
export function boundNames(part: unknown): Set<string> {
  const names = nodesIn(part).flatMap((node) => {
    if (node.type === "Declaration") return node.left;
    if (node.type === "Parameter") return node.id;
    if (node.type === "EventAggregator") return node.args;
    return ("setting" in node && node.setting) || [];
  });
  return new Set(names.map(({ value }) => value));
}

function alwaysMatching(event: EventNode): string[] {
  if (event.type === "EventOperator") return event.op === "or" ? event.args.flatMap(alwaysMatching) : [];
  const isPlain = event.type === "EventExpression" && !event.where && event.event_attrs.length === 0;
  return isPlain ? [`${event.event_domain.value}:${event.event_type.value}`] : [];
}

/** The events that run the rule whatever their attributes are, and whatever came before. */
export function certainEvents({ select }: Rule): string[] {
  if (select?.kind !== "when" || select.within) return [];
  const operators = nodesOfType(select, "EventOperator", "EventGroupOperator");
  // While one branch of `or` is under way, no other begins.
  return operators.every(({ op }) => op === "or") ? alwaysMatching(select.event) : [];
}

/** Whether the rule has an `if`. In a `choose` without one, the condition only picks the label. */
export const mayNotFire = ({ action_block: block }: Rule): boolean =>
  !!block?.condition && (block.block_type !== "choose" || !!block.discriminant);

/** The statements of the postlude that every run of the rule reaches. A guard is a statement of its own. */
export function certainStatements(rule: Rule): PostludeStatement[] {
  if (rule.foreach.length > 0) return [];
  return [...((!mayNotFire(rule) && rule.postlude?.fired) || []), ...(rule.postlude?.always ?? [])];
}

/** The event that a statement sends to its own ruleset, unless that is worked out as the rule runs. */
export function sentEvent(
  statement: RaiseEventStatement | ScheduleEventStatement,
  { rid }: Ruleset,
): { name: string; loc: Loc } | undefined {
  const target = statement.type === "RaiseEventStatement" && statement.for_rid;
  if (target && (target.type !== "String" || target.value !== rid.value)) return undefined;
  if ("event_domain" in statement) {
    const { event_domain: domain, event_type: type } = statement;
    const loc = { start: domain.loc.start, end: type.loc.end };
    return type.type === "String" ? { name: `${domain.value}:${type.value}`, loc } : undefined;
  }
  const both = statement.event_domainAndType;
  return both.type === "String" ? { name: both.value.replace(/\s+/g, ""), loc: both.loc } : undefined;
}

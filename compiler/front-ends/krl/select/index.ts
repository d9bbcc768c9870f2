/** What a rule selects, as code that takes one event. */
import type { Node } from "../../../genson/nodes.js";
import { Code } from "../../go-json/code.js";
import type { EventWithin, Expression, RuleSelect, TimeUnit } from "../ast.js";
import { expression, whereCondition } from "../expressions.js";
import type { RulesBody } from "../unit.js";
import { attempting } from "./attempt.js";
import { fitting } from "./fitting.js";
import { isInstant, readParts, runsOf } from "./parts.js";
import { Stepper } from "./stepper.js";

export interface Selection {
  /** The domain and type of each event that the rule sees. Without them it sees every event. */
  events?: [domain: string, type: string][];
  /** Takes the event in hand, and is true if the rule is to run. The names that it binds are then set. */
  matches: Node;
}

const DAY = 86_400_000;

const MILLISECONDS: Record<TimeUnit, number> = {
  second: 1000,
  minute: 60_000,
  hour: 3_600_000,
  day: DAY,
  week: 7 * DAY,
  month: 30 * DAY,
  year: 365 * DAY,
};

/** Whether the source alone shows that this is no amount of time. */
function isNoAmount(syntax: Expression): boolean {
  if (syntax.type === "String") return syntax.value.trim() === "" || !(Number(syntax.value) >= 0);
  if (syntax.type === "UnaryOperator") return syntax.op === "-" && syntax.arg.type === "Number" && syntax.arg.value > 0;
  return ["Boolean", "Null", "RegExp", "Array", "Map", "Function", "DefAction"].includes(syntax.type);
}

function timeLimit(body: RulesBody, { expression: amount, time_period: period }: EventWithin): Node {
  const { loc } = amount;
  if (isNoAmount(amount)) body.unit.error("INVALID_ARGUMENT", "within needs a number that is not negative", loc);
  return new Code(loc).krl(
    "select.limit",
    expression(body, amount),
    MILLISECONDS[period.replace(/s$/, "") as TimeUnit],
  );
}

/** Declares in `body` the names that the selection binds. `rule` is the name under which its progress is kept. */
export function selection(body: RulesBody, rule: string, syntax: RuleSelect): Selection {
  if (syntax.kind === "where") return { matches: whereCondition(body, syntax.expression) };
  const code = new Code(syntax.loc);
  const limit = syntax.within ? timeLimit(body, syntax.within) : undefined;
  const whole = readParts(body.unit, syntax.event);
  const events = runsOf(whole).map(({ event }): [string, string] => [event.event_domain.value, event.event_type.value]);
  if (whole.kind === "run" && isInstant(whole) && !whole.event.aggregator)
    return { events, matches: fitting(body, whole.event).test };

  const eventName = new Set(events.map(String)).size > 1 ? body.temporary(code) : undefined;
  const stepper = new Stepper(body, code, whole, eventName);
  const matches = attempting(body, code, { rule, whole, stepper, limit });
  for (const [name, binding] of stepper.names) body.provide(name, binding);
  return { events, matches: code.run(eventName ? [code.set(eventName, code.krl("select.eventName"))] : [], matches) };
}

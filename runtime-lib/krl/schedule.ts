/** The `schedule:` module, which shows and removes the events that wait. */
import { ENTRY_COST, type Functions, fieldOf, toMap } from "../go-json/define.js";
import { checkCollection } from "../sizes.js";
import { type Dict, List, type Value } from "../values.js";
import { onTurn } from "./events.js";
import type { Scheduled } from "./state.js";
import { isMap, toText } from "./values.js";

const mapOf = (fields: Record<string, Value>): Dict => toMap(Object.entries(fields));

/** A scheduled event as a ruleset sees it. */
export function describeScheduled({ id, time, repeat, domain, type, attrs }: Scheduled): Dict {
  const event = mapOf({ domain, name: type, data: mapOf({ attrs }) });
  const when: Record<string, Value> =
    repeat === undefined ? { type: "at", time } : { type: "repeat", timespec: repeat };
  return mapOf({ id: `${id}`, ...when, event });
}

/** What describing an event costs, against 1 for reading a character. */
const DESCRIPTION_COST = 32 * ENTRY_COST;

/** An event is named by its id, or by its whole description. */
const idOf = (given: Value): string => toText(isMap(given) ? fieldOf(given, "id") : given);

export const SCHEDULE: Functions = {
  "schedule.list": onTurn(0, ({ schedule }, _, context) => {
    context.charge(schedule.length * DESCRIPTION_COST);
    const oldestFirst = schedule.toSorted((one, other) => one.id - other.id);
    return checkCollection(new List(oldestFirst.map(describeScheduled)), context);
  }),
  "schedule.get": onTurn(1, ({ schedule }, [given], context) => {
    context.charge(schedule.length * ENTRY_COST);
    const id = idOf(given);
    const found = schedule.find((event) => `${event.id}` === id);
    return found ? checkCollection(describeScheduled(found), context) : null;
  }),
  "schedule.remove": onTurn(1, (turn, [given], context) => {
    context.charge(turn.schedule.length * ENTRY_COST);
    return turn.remove(idOf(given));
  }),
  "schedule.clear": onTurn(0, (turn) => {
    turn.clearSchedule();
    return null;
  }),
};

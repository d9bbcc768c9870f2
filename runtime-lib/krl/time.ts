/** The `time:` module. Times are ISO 8601 text in UTC, and the present is the host's. Nothing here reads a clock. */
import type { Context } from "../context.js";
import { Fault } from "../fault.js";
import { DAY, HOUR, MINUTE, SECOND } from "../go-json/dates.js";
import { ENTRY_COST, type Functions, invalid } from "../go-json/define.js";
import type { Value } from "../values.js";
import { asEntries, asString, describeValue } from "./checks.js";
import { dayStart, toMilliseconds } from "./dates.js";
import { onTurn } from "./events.js";
import { strftime } from "./strftime.js";
import { currentTurn } from "./turn.js";
import { isTrue, needNumber } from "./values.js";

/** What reading or writing a time costs, against 1 for reading a character. */
const DATE_COST = 1024;

function toDate(time: Value, context: Context): Date {
  context.charge(DATE_COST);
  const date = new Date(toMilliseconds(time, currentTurn().time));
  if (Number.isNaN(date.getTime())) throw invalid("this time is too far from 1970");
  return date;
}

/** Months and days are added whole, and the rest as milliseconds. */
type Span = Record<"months" | "days" | "milliseconds", number>;

const UNITS: [name: string, letter: string, part: keyof Span, size: number][] = [
  ["year", "y", "months", 12],
  ["quarter", "Q", "months", 3],
  ["month", "M", "months", 1],
  ["week", "w", "days", 7],
  ["day", "d", "days", 1],
  ["hour", "h", "milliseconds", HOUR],
  ["minute", "m", "milliseconds", MINUTE],
  ["second", "s", "milliseconds", SECOND],
  ["millisecond", "ms", "milliseconds", 1],
];

function spanOf(amounts: Value, context: Context): Span {
  const span = { months: 0, days: 0, milliseconds: 0 };
  for (const [key, amount] of asEntries(amounts)) {
    context.charge(key.length + UNITS.length * ENTRY_COST);
    const singular = key.toLowerCase().replace(/s$/, "");
    const unit = UNITS.find(([name, letter]) => singular === name || key === letter);
    if (!unit) {
      const hint = `the units are ${UNITS.map(([name]) => `${name}s`).join(", ")}`;
      throw new Fault("INVALID_ARGUMENT", `${describeValue(key)} is no unit of time`, { hint });
    }
    span[unit[2]] += needNumber(amount, context) * unit[3];
  }
  return span;
}

const nearest = (count: number): number => Math.sign(count) * Math.round(Math.abs(count));

/** A month after the 31st of January is the last day of February. */
function add(date: Date, { months, days, milliseconds }: Span, context: Context): Date {
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth() + nearest(months)];
  const day = Math.min(dayStart(year, month, date.getUTCDate()), dayStart(year, month + 1, 0));
  const clock = date.getTime() - Math.floor(date.getTime() / DAY) * DAY;
  const time = day + nearest(days) * DAY + clock + milliseconds;
  return toDate(Number.isFinite(time) ? time : Number.MAX_VALUE, context);
}

export const TIME: Functions = {
  /** The options may name a zone, which changes nothing, since the text is in UTC. */
  "time.now": onTurn(1, ({ time }, [options], context) => {
    if (isTrue(options)) asEntries(options);
    return toDate(time, context).toISOString();
  }),
  "time.new": onTurn(1, (_, [time], context) => toDate(time, context).toISOString()),
  "time.add": onTurn(2, (_, [time, amounts], context) =>
    add(toDate(time, context), spanOf(amounts, context), context).toISOString(),
  ),
  "time.strftime": onTurn(2, (_, [time, format], context) =>
    strftime(toDate(time, context), asString(format), context),
  ),
  "time.compare": onTurn(2, (_, [one, other], context) =>
    Math.sign(toDate(one, context).getTime() - toDate(other, context).getTime()),
  ),
};

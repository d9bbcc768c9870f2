/** Dates, which are ISO 8601 text, and durations, which are text such as `1h30m`. */
import type { Builtin } from "../context.js";
import { TextBuilder } from "../sizes.js";
import type { Value } from "../values.js";
import { asNumber, asString, expected, type Functions, invalid, linear } from "./define.js";

/** `time` is in milliseconds since 1970, and `offset` is how many minutes its zone is ahead of UTC. */
interface Moment {
  time: number;
  offset: number;
}

export const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const UNITS = new Map(Object.entries({ ms: 1, s: SECOND, m: MINUTE, h: HOUR, d: DAY }));
const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d{1,9})?)?(?:Z|([+-])([01]\d|2[0-3]):([0-5]\d))?)?$/;
export const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);
export const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");

function asMoment(value: Value): Moment {
  const [, day, minute = "00:00", second = ":00", sign = "+", hours = 0, minutes = 0] =
    DATE.exec(asString(value)) ?? [];
  const wall = new Date(`${day}T${minute}${second}Z`);
  // The 30th of February parses, as a day in March.
  if (!wall.toJSON()?.startsWith(day)) throw expected('a date such as "2031-05-06" or "2031-05-06T07:08:09Z"', value);
  const offset = Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes));
  return { time: wall.getTime() - offset * MINUTE, offset };
}

/** Its UTC fields are what a clock in the moment's zone shows. */
const wallClock = ({ time, offset }: Moment): Date => new Date(time + offset * MINUTE);

const twoDigits = (number: number): string => `${number}`.padStart(2, "0");

const offsetText = (offset: number, separator: string): string =>
  (offset < 0 ? "-" : "+") + [Math.floor(Math.abs(offset) / 60), Math.abs(offset) % 60].map(twoDigits).join(separator);

export function isoText(moment: Moment): string {
  const text = wallClock(moment).toJSON();
  if (!/^\d{4}-/.test(text)) throw invalid("this time is outside the years 0 to 9999");
  return text.replace(/\.?0{0,3}Z$/, moment.offset === 0 ? "Z" : offsetText(moment.offset, ":"));
}

function asDuration(value: Value): number {
  const text = asString(value);
  let total = 0;
  const rest = text.replace(/^[+-]/, "").replace(/(\d{1,16}(?:\.\d{1,16})?)(ms|[smhd])/gy, (_, count, unit) => {
    total += count * (UNITS.get(unit) ?? 0);
    return "";
  });
  if (rest !== "" || !/\d/.test(text)) throw expected('a duration such as "1h30m" or "-7d"', value);
  return Math.round(text.startsWith("-") ? -total : total);
}

/** As Go prints one, with hours as the largest unit. */
function durationText(milliseconds: number): string {
  if (milliseconds < 0) return `-${durationText(-milliseconds)}`;
  if (milliseconds > 0 && milliseconds < SECOND) return `${milliseconds}ms`;
  const hours = milliseconds < HOUR ? "" : `${Math.floor(milliseconds / HOUR)}h`;
  const minutes = milliseconds < MINUTE ? "" : `${Math.floor(milliseconds / MINUTE) % 60}m`;
  return `${hours}${minutes}${(milliseconds % MINUTE) / SECOND}s`;
}

/** What each part of a layout stands for. Go spells a layout as its reference date, the 2nd of January 2006. */
function layoutParts(moment: Moment): Map<string, string | number> {
  const wall = wallClock(moment);
  const [year, month, day, hour, minute, second, fraction] = wall.toJSON().split(/\D/);
  const [monthName, weekday] = [MONTHS[wall.getUTCMonth()], WEEKDAYS[wall.getUTCDay()]];
  const hourOfHalf = Number(hour) % 12 || 12;
  const half = Number(hour) < 12 ? "AM" : "PM";
  const offset = offsetText(moment.offset, ":");
  const rows: [string, string | number][] = [
    ["YYYY 2006", year],
    ["YY 06", year.slice(2)],
    ["MMMM January", monthName],
    ["MMM Jan", monthName.slice(0, 3)],
    ["MM 01", month],
    ["1", Number(month)],
    ["Monday", weekday],
    ["Mon", weekday.slice(0, 3)],
    ["DD 02", day],
    ["2", Number(day)],
    ["HH 15", hour],
    ["hh 03", twoDigits(hourOfHalf)],
    ["3", hourOfHalf],
    ["mm 04", minute],
    ["4", Number(minute)],
    ["ss 05", second],
    ["5", Number(second)],
    ["SSS 000", fraction],
    ["PM", half],
    ["pm", half.toLowerCase()],
    ["Z07:00", moment.offset === 0 ? "Z" : offset],
    ["-07:00", offset],
    ["-0700", offsetText(moment.offset, "")],
    ["MST", moment.offset === 0 ? "UTC" : offsetText(moment.offset, "")],
  ];
  return new Map(rows.flatMap(([spellings, value]) => spellings.split(" ").map((spelling) => [spelling, value])));
}

const formatDate: Builtin["run"] = ([date, layout], context) => {
  const parts = layoutParts(asMoment(date));
  const longestFirst = [...parts.keys()].sort((left, right) => right.length - left.length);
  const builder = new TextBuilder(context);
  for (const [part] of asString(layout).matchAll(new RegExp(`${longestFirst.join("|")}|[^]`, "gu"))) {
    builder.add(`${parts.get(part) ?? part}`);
  }
  return builder.finish();
};

/** The day of that number in the same year and the given month, which counts from 0. Day 0 is the one before day 1. */
function dayOf(wall: Date, month: number, day: number): number {
  return new Date(0).setUTCFullYear(wall.getUTCFullYear(), month, day);
}

const reading = (read: (wall: Date) => Value): Builtin => linear(1, 1, ([date]) => read(wallClock(asMoment(date))));

/** `move` gives what the clock in the date's own zone is to show. */
const moving = (move: (wall: Date) => number): Builtin =>
  linear(1, 1, ([date]) => {
    const moment = asMoment(date);
    return isoText({ ...moment, time: move(wallClock(moment)) - moment.offset * MINUTE });
  });

const comparing = (run: (difference: number) => Value): Builtin =>
  linear(2, 2, ([left, right]) => run(asMoment(left).time - asMoment(right).time));

const lengthOfMonth = (wall: Date, month: number): number => new Date(dayOf(wall, month + 1, 0)).getUTCDate();

export const DATE_FUNCTIONS: Functions = {
  date: moving((wall) => wall.getTime()),
  toISO: moving((wall) => wall.setUTCMilliseconds(0)),
  toUnix: linear(1, 1, ([date]) => Math.floor(asMoment(date).time / SECOND)),
  fromUnix: linear(1, 1, ([seconds]) => isoText({ time: Math.trunc(asNumber(seconds)) * SECOND, offset: 0 })),
  formatDate: linear(2, 2, formatDate),
  addDuration: linear(2, 2, ([date, duration]) => {
    const { time, offset } = asMoment(date);
    return isoText({ time: time + asDuration(duration), offset });
  }),
  diffDates: comparing(durationText),
  isBefore: comparing((difference) => difference < 0),
  isAfter: comparing((difference) => difference > 0),
  startOfDay: moving((wall) => wall.setUTCHours(0, 0, 0, 0)),
  endOfDay: moving((wall) => wall.setUTCHours(24, 0, 0, -1)),
  startOfMonth: moving((wall) => dayOf(wall, wall.getUTCMonth(), 1)),
  endOfMonth: moving((wall) => dayOf(wall, wall.getUTCMonth() + 1, 1) - 1),
  daysInMonth: reading((wall) => lengthOfMonth(wall, wall.getUTCMonth())),
  isLeapYear: reading((wall) => lengthOfMonth(wall, 1) === 29),
  isWeekend: reading((wall) => wall.getUTCDay() % 6 === 0),
};

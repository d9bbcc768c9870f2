/** Reads the dates and times of ISO 8601. One without a zone is in UTC. */

import { DAY, HOUR, MINUTE, SECOND } from "../go-json/dates.js";
import type { Value } from "../values.js";
import { expected } from "./checks.js";

/** The start of a day. Months count from 0, and a month or a day past the last runs on into the next. */
export const dayStart = (year: number, month: number, day: number): number =>
  new Date(0).setUTCFullYear(year, month, day);

const YEAR = String.raw`^(\d{4}|[+-]\d{6})`;
const CALENDAR_DATE = new RegExp(String.raw`${YEAR}(?:(-?)(\d\d)(?:\2(\d\d))?)?$`);
const ORDINAL_DATE = new RegExp(String.raw`${YEAR}-?(\d{3})$`);
const WEEK_DATE = new RegExp(String.raw`${YEAR}(-?)W(\d\d)(?:\2([1-7]))?$`);
const CLOCK = /^(\d\d)(?:(:?)([0-5]\d)(?:\2([0-5]\d)(?:[.,](\d+))?)?)?(?: ?Z|([+-])(\d\d)(?::?([0-5]\d))?)?$/;

/** Week 1 is the one with the 4th of January in it. */
function firstMonday(year: number): number {
  const fourth = dayStart(year, 0, 4);
  return fourth - ((new Date(fourth).getUTCDay() + 6) % 7) * DAY;
}

/** A day that lies outside its month or its year does not exist. */
const within = (time: number, start: number, end: number): number => (time >= start && time < end ? time : Number.NaN);

function readDay(text: string): number {
  const year = Number(new RegExp(YEAR).exec(text)?.[1]);
  const inYear = (time: number) => within(time, dayStart(year, 0, 1), dayStart(year + 1, 0, 1));
  const calendar = CALENDAR_DATE.exec(text);
  if (calendar) {
    const [month, day] = [Number(calendar[3] ?? 1) - 1, Number(calendar[4] ?? 1)];
    return inYear(within(dayStart(year, month, day), dayStart(year, month, 1), dayStart(year, month + 1, 1)));
  }
  const week = WEEK_DATE.exec(text);
  if (!week) return inYear(dayStart(year, 0, Number(ORDINAL_DATE.exec(text)?.[2])));
  const days = (Number(week[3]) - 1) * 7 + Number(week[4] ?? 1) - 1;
  return within(firstMonday(year) + days * DAY, firstMonday(year), firstMonday(year + 1));
}

/** The time since midnight in UTC. */
function readClock(text: string): number {
  const [, hours, , minutes = 0, seconds = 0, fraction = "", sign = "+", zoneHours = 0, zoneMinutes = 0] =
    CLOCK.exec(text) ?? [];
  const milliseconds = Number(fraction.slice(0, 3).padEnd(3, "0"));
  const wall = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND + milliseconds;
  const offset = Number(`${sign}1`) * (Number(zoneHours) * HOUR + Number(zoneMinutes) * MINUTE);
  return wall <= DAY ? wall - offset : Number.NaN;
}

const LONGEST_DATE = 100;

/** Milliseconds since 1970, or NaN. A time of day alone is on the day of `now`. */
function readTime(text: string, now: number): number {
  if (text.length > LONGEST_DATE) return Number.NaN;
  const [, day, clock = "00"] = /^([^T ]*)(?:[T ](.*))?$/s.exec(text) ?? [];
  const time = readDay(day) + readClock(clock);
  return Number.isNaN(time) ? Math.floor(now / DAY) * DAY + readClock(text) : time;
}

/** The host's milliseconds, from a number of them or from ISO text. */
export function toMilliseconds(time: Value, now: number): number {
  const milliseconds = typeof time === "string" ? readTime(time, now) : time;
  if (Number.isFinite(milliseconds)) return milliseconds as number;
  throw expected('a time such as "2031-05-06T07:08:09Z"', time);
}

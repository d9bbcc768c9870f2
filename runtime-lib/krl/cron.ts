/** The times of an event that repeats, in cron's notation. */
import { Fault } from "../fault.js";
import { DAY, MONTHS, SECOND, WEEKDAYS } from "../go-json/dates.js";
import { describeValue } from "./checks.js";
import { dayStart } from "./dates.js";

interface Field {
  name: string;
  low: number;
  high: number;
  /** The names of the values, from the lowest. Their first three letters stand for them. */
  words?: string[];
}

const FIELDS: Field[] = [
  { name: "second", low: 0, high: 59 },
  { name: "minute", low: 0, high: 59 },
  { name: "hour", low: 0, high: 23 },
  { name: "day of the month", low: 1, high: 31 },
  { name: "month", low: 1, high: 12, words: MONTHS },
  { name: "day of the week", low: 0, high: 7, words: WEEKDAYS },
];

const NICKNAMES = new Map(
  Object.entries({
    "@yearly": "0 0 1 1 *",
    "@monthly": "0 0 1 * *",
    "@weekly": "0 0 * * 0",
    "@daily": "0 0 * * *",
    "@hourly": "0 * * * *",
  }),
);

const LONGEST_LINE = 500;
/** The longest wait is for a fifth Monday in February, or the like, across a century that has no leap day. */
const MONTHS_SEARCHED = 41 * 12;

interface Times {
  /** Each in rising order. */
  seconds: number[];
  minutes: number[];
  hours: number[];
  months: number[];
  hasDay(day: number, weekday: number): boolean;
}

const malformed = (line: string, why: string): Fault =>
  new Fault("INVALID_ARGUMENT", `cannot repeat at ${describeValue(line)}: ${why}`, {
    hint: 'give the minute, hour, day, month and weekday, as in "*/5 * * * *", with the second before them if you like',
  });

function readField(text: string, { name, low, high, words = [] }: Field, line: string): number[] {
  const numberOf = (word: string): number => {
    const place = words.findIndex((full) => full.slice(0, 3).toLowerCase() === word.toLowerCase());
    return place >= 0 ? low + place : /^\d+$/.test(word) ? Number(word) : Number.NaN;
  };
  const values = new Set<number>();
  for (const part of text.split(",")) {
    const [, all, from = "", to, step] = /^(?:([*?])|(\w+)(?:-(\w+))?)(?:\/(\d+))?$/.exec(part) ?? [];
    const first = all ? low : numberOf(from);
    const last = to ? numberOf(to) : all || step ? high : first;
    if (!(low <= first && first <= last && last <= high) || Number(step) === 0)
      throw malformed(line, `"${part}" names no ${name}, which is from ${low} to ${high}`);
    for (let value = first; value <= last; value += Number(step ?? 1)) values.add(value);
  }
  return [...values].sort((one, other) => one - other);
}

function readLine(line: string): Times {
  if (line.length > LONGEST_LINE) throw malformed(line, `it has more than ${LONGEST_LINE} characters`);
  // `#2` after the weekday means the second such day of the month.
  const [, rest, nth] = /^(.*?)(?:#([1-5]))?$/s.exec(NICKNAMES.get(line) ?? line.trim()) as RegExpExecArray;
  const parts = rest.split(/\s+/);
  if (parts.length === 5) parts.unshift("0");
  if (parts.length !== FIELDS.length) throw malformed(line, "it must have five or six fields");
  const [seconds, minutes, hours, days, months, named] = parts.map((part, i) => readField(part, FIELDS[i], line));
  const weekdays = new Set(named.map((weekday) => weekday % 7));
  const eitherWillDo = days.length < 31 && weekdays.size < 7;
  const hasDay = (day: number, weekday: number): boolean => {
    const fitsWeek = weekdays.has(weekday) && (!nth || Math.ceil(day / 7) === Number(nth));
    return eitherWillDo ? days.includes(day) || fitsWeek : days.includes(day) && fitsWeek;
  };
  return { seconds, minutes, hours, months, hasDay };
}

const CACHE_SIZE = 64;
const cache = new Map<string, Times>();

function timesOf(line: string): Times {
  const times = cache.get(line) ?? readLine(line);
  if (cache.size === CACHE_SIZE && !cache.has(line)) cache.clear();
  cache.set(line, times);
  return times;
}

/** The first second of a day, counted from midnight, that the times name and that is not before `earliest`. */
function firstSecond({ hours, minutes, seconds }: Times, earliest: number): number | undefined {
  for (const hour of hours) {
    if ((hour + 1) * 3600 <= earliest) continue;
    for (const minute of minutes) {
      const start = hour * 3600 + minute * 60;
      const second = start + 60 > earliest ? seconds.find((each) => start + each >= earliest) : undefined;
      if (second !== undefined) return start + second;
    }
  }
  return undefined;
}

/** The first time after `after` that a cron line names, in UTC, if there is one. */
export function nextRepetition(line: string, after: number): number | undefined {
  const times = timesOf(line);
  const earliest = (Math.floor(after / SECOND) + 1) * SECOND;
  const from = new Date(earliest);
  const [year, firstMonth] = [from.getUTCFullYear(), from.getUTCMonth()];
  for (let month = firstMonth; month < firstMonth + MONTHS_SEARCHED; month++) {
    if (!times.months.includes((month % 12) + 1)) continue;
    const [start, end] = [dayStart(year, month, 1), dayStart(year, month + 1, 1)];
    const firstWeekday = new Date(start).getUTCDay();
    for (let day = month === firstMonth ? from.getUTCDate() : 1; start + (day - 1) * DAY < end; day++) {
      if (!times.hasDay(day, (firstWeekday + day - 1) % 7)) continue;
      const midnight = start + (day - 1) * DAY;
      const second = firstSecond(times, (earliest - midnight) / SECOND);
      if (second !== undefined) return midnight + second * SECOND;
    }
  }
  return undefined;
}

/**
 * Prints dates and timestamps, which programs hold as ISO 8601 text. Within this folder a day is counted from 0000-01-01
 * in the Gregorian calendar, and a second from the start of that day.
 */
import {
  type Code,
  either,
  equal,
  floor,
  knownValue,
  less,
  listOf,
  minus,
  over,
  plus,
  type Term,
  times,
} from "../code.js";

export const DAY = 86_400;

/** 0001-01-01 and 9999-12-31. */
export const [FIRST_DAY, LAST_DAY] = [366, 3_652_424];

const LONGEST_MONTHS = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

export const twoDigits = (number: number): string => `${number}`.padStart(2, "0");

export const DAYS_OF_LEAP_YEAR = LONGEST_MONTHS.flatMap((length, month) =>
  Array.from({ length }, (_, day) => `-${twoDigits(month + 1)}-${twoDigits(day + 1)}`),
);

/** The place of 29 February among those. */
export const LEAP_DAY = 59;

/** A year that starts in March ends with its leap day, so one table serves every year. */
const DAYS_FROM_MARCH = listOf(366, (day) => DAYS_OF_LEAP_YEAR[(day + LEAP_DAY + 1) % 366]);

export const HOURS = listOf(24, (hour) => `T${twoDigits(hour)}:`);
export const MINUTES = listOf(60, (minute) => `${twoDigits(minute)}:`);
export const SECONDS = listOf(60, (second) => `${twoDigits(second)}Z`);

/** How many leap days the centuries before a day have left out. With them added, every fourth year is a leap year. */
function skippedBefore(code: Code, day: Term): Term {
  const centuries = code.let(floor(over(minus(day, 59.25), 36_524.25)));
  return minus(centuries, floor(times(centuries, 0.25)));
}

/** `low` and `high` bound the day. Where they are known, they spare most ranges the work of centuries and of padding. */
export function printDate(code: Code, day: Term, low: Term = FIRST_DAY, high: Term = LAST_DAY): void {
  const isBounded = [low, high].every((bound) => typeof knownValue(bound) === "number");
  const [fewest, most] = isBounded ? [low, high].map((bound) => skippedBefore(code, bound)) : [0, 1];
  const regular = code.let(plus(day, knownValue(equal(fewest, most)) ? fewest : skippedBefore(code, day)));
  const year = code.let(floor(over(regular, 365.25)));
  if (!isBounded || knownValue(less(low, 1001 * 365.25)))
    code.if(less(year, 1000), () => code.print(either(less(year, 10), "000", either(less(year, 100), "00", "0"))));
  code.print(year);
  // Each year is taken to have 365¼ days, and the quarters add up to a 366th in every fourth.
  const sinceMarch = code.let(minus(regular, LEAP_DAY + 0.25));
  code.printMember(DAYS_FROM_MARCH, floor(minus(sinceMarch, times(floor(over(sinceMarch, 365.25)), 365.25))));
}

export function printTimestamp(
  code: Code,
  second: Term,
  low: Term = FIRST_DAY * DAY,
  high: Term = LAST_DAY * DAY,
): void {
  const [day, ofDay] = code.divide(second, DAY);
  printDate(code, day, floor(over(low, DAY)), floor(over(high, DAY)));
  const [hour, ofHour] = code.divide(ofDay, 3600);
  const [minute, ofMinute] = code.divide(ofHour, 60);
  code.printMember(HOURS, hour);
  code.printMember(MINUTES, minute);
  code.printMember(SECONDS, ofMinute);
}

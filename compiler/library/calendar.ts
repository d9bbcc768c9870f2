/**
 * Dates and timestamps, which programs hold as ISO 8601 text. Within this file a day is counted from 0000-01-01 in the
 * Gregorian calendar, and a second from the start of that day.
 */
import { Dict, List } from "../../runtime-lib/values.js";
import {
  all,
  any,
  atLeast,
  atMost,
  type Code,
  call,
  type Definition,
  either,
  equal,
  floor,
  knownValue,
  less,
  listOf,
  minus,
  not,
  over,
  plus,
  type Term,
  times,
  unequal,
} from "./code.js";
import { DIGITS_AS_ZEROS } from "./spellings.js";

const DAY = 86_400;

/** 0001-01-01 and 9999-12-31. */
const [FIRST_DAY, LAST_DAY] = [366, 3_652_424];

const DATE_LENGTH = "2024-03-01".length;

const LONGEST_MONTHS = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

const twoDigits = (number: number): string => `${number}`.padStart(2, "0");

const daysOfYear = (isLeap: boolean): string[] =>
  LONGEST_MONTHS.flatMap((length, month) =>
    Array.from({ length }, (_, day) => `-${twoDigits(month + 1)}-${twoDigits(day + 1)}`),
  ).filter((day) => isLeap || day !== "-02-29");

const FOUR_YEARS = new List([true, false, false, false].flatMap(daysOfYear));
const MINUTES = listOf(24 * 60, (minute) => `T${twoDigits(Math.floor(minute / 60))}:${twoDigits(minute % 60)}:`);
const SECONDS = listOf(60, (second) => `${twoDigits(second)}Z`);

/** How many leap days the centuries before a day have left out. With them added, every fourth year is a leap year. */
function skippedBefore(code: Code, day: Term): Term {
  const centuries = code.let(floor(over(minus(day, 59.25), 36_524.25)));
  return minus(centuries, floor(times(centuries, 0.25)));
}

/** `low` and `high` bound the day. Where they are known, they spare most ranges the work of centuries and of padding. */
function printDate(code: Code, day: Term, low: Term = FIRST_DAY, high: Term = LAST_DAY): void {
  const isBounded = [low, high].every((bound) => typeof knownValue(bound) === "number");
  const [fewest, most] = isBounded ? [low, high].map((bound) => skippedBefore(code, bound)) : [0, 1];
  const regular = code.let(plus(day, knownValue(equal(fewest, most)) ? fewest : skippedBefore(code, day)));
  const year = code.let(floor(over(regular, 365.25)));
  if (!isBounded || knownValue(less(low, 1001 * 365.25)))
    code.if(less(year, 1000), () => code.print(either(less(year, 10), "000", either(less(year, 100), "00", "0"))));
  code.print(year);
  code.printMember(FOUR_YEARS, call("%", regular, FOUR_YEARS.items.length));
}

function printTimestamp(code: Code, second: Term, low: Term = FIRST_DAY * DAY, high: Term = LAST_DAY * DAY): void {
  const [day, ofDay] = code.divide(second, DAY);
  printDate(code, day, floor(over(low, DAY)), floor(over(high, DAY)));
  const [minute, ofMinute] = code.divide(ofDay, 60);
  code.printMember(MINUTES, minute);
  code.printMember(SECONDS, ofMinute);
}

/** Text is read by looking its pieces up, which checks them too. */
const placesOf = (pieces: string[]): Dict => new Dict(new Map(pieces.map((piece, place) => [piece, place])));

const counting = (count: number, before = "", after = ""): Dict =>
  placesOf(Array.from({ length: count }, (_, number) => before + twoDigits(number) + after));

const TWO_DIGITS = counting(100);
const PLACES_IN_LEAP_YEAR = placesOf(daysOfYear(true));
const LEAP_DAY = 59;

/** The pieces of the time in a canonical timestamp. */
const [HOUR_PIECES, MINUTE_PIECES, SECOND_PIECES] = [
  counting(24, "T", ":"),
  counting(60, "", ":"),
  counting(60, "", "Z"),
];

/** Ends a function that reads text, by giving false, unless all these hold. */
const expect = (code: Code, ...tests: Term[]): void => code.if(not(all(...tests)), () => code.give(false));

const lookUp = (code: Code, pieces: Dict, text: Term, from: number, length: number): Term =>
  code.let(call("index", pieces, call("slice", text, from, from + length)));

const areFound = (...pieces: Term[]): Term => all(...pieces.map((piece) => not(call("isNil", piece))));

const shapeOf = (text: Term): Term => call("translate", text, DIGITS_AS_ZEROS, "");

const numberAt = (code: Code, text: Term, from: number): Term => lookUp(code, TWO_DIGITS, text, from, 2);

/** The day with which text starts, or false if it starts with none. */
const leadingDay: Definition = {
  gives: "value",
  write(code, text) {
    const [century, year] = [numberAt(code, text, 0), numberAt(code, text, 2)];
    const place = lookUp(code, PLACES_IN_LEAP_YEAR, text, 4, 6);
    expect(code, areFound(century, year, place), any(century, year));
    code.if(equal(place, LEAP_DAY), () => expect(code, not(call("%", either(year, year, century), 4))));
    // Years that start in March end with their leap days. No branch decides, since none could be predicted.
    const early = code.let(call("min", call("max", minus(LEAP_DAY + 1, place), 0), 1));
    const years = code.let(minus(plus(times(century, 100), year), early));
    const centuries = code.let(floor(over(years, 100)));
    const days = plus(minus(floor(times(years, 365.25)), centuries), floor(times(centuries, 0.25)));
    code.give(plus(days, place, times(early, 366)));
  },
};

/** The seconds that a zone is ahead of UTC, from what follows the minutes or seconds of a timestamp. */
function zoneOffset(code: Code, rest: Term): Term {
  const shape = code.let(shapeOf(rest));
  const offset = code.variable(0);
  code.if(all(unequal(shape, "Z"), unequal(shape, "")), () => {
    expect(code, any(equal(shape, "+00:00"), equal(shape, "-00:00")));
    const [hours, minutes] = [numberAt(code, rest, 1), numberAt(code, rest, 4)];
    expect(code, less(hours, 24), less(minutes, 60));
    code.set(offset, times(plus(times(hours, 60), minutes), either(equal(shape, "+00:00"), 60, -60)));
  });
  return offset;
}

/** The second of a timestamp with a zone, a fraction, a space for its `T` or no seconds, or else false. */
const secondOfLoose: Definition = {
  gives: "value",
  write(code, text, day) {
    const shape = code.let(shapeOf(text));
    const start = code.let(call("slice", shape, 0, 16));
    expect(code, any(equal(start, "0000-00-00T00:00"), equal(start, "0000-00-00 00:00")));
    const [seconds, end] = [code.variable(0), code.variable(16)];
    const shapeAtEnd = (length: number) => call("slice", shape, end, plus(end, length));
    code.if(equal(shapeAtEnd(3), ":00"), () => {
      code.set(seconds, numberAt(code, text, 17));
      code.set(end, 19);
      code.if(equal(shapeAtEnd(2), ".0"), () => {
        code.set(end, 21);
        code.while(all(less(end, 29), equal(shapeAtEnd(1), "0")), () => code.set(end, plus(end, 1)));
      });
    });
    const [hours, minutes] = [numberAt(code, text, 11), numberAt(code, text, 14)];
    expect(code, less(hours, 24), less(minutes, 60), less(seconds, 60));
    const offset = zoneOffset(code, code.let(call("slice", text, end)));
    const second = code.let(minus(plus(times(day, DAY), times(hours, 3600), times(minutes, 60), seconds), offset));
    expect(code, atLeast(second, FIRST_DAY * DAY), less(second, (LAST_DAY + 1) * DAY));
    code.give(second);
  },
};

/** The second at which the text of a date or a timestamp starts, or false for any other text. */
const secondOf: Definition = {
  gives: "value",
  write(code, text) {
    const day = code.let(call("calendar.leadingDay", text));
    expect(code, day);
    const rest = code.let(call("slice", text, DATE_LENGTH));
    code.if(equal(rest, ""), () => code.give(times(day, DAY)));
    const hours = lookUp(code, HOUR_PIECES, rest, 0, 4);
    const minutes = lookUp(code, MINUTE_PIECES, rest, 4, 3);
    // One more character is taken, so that nothing may follow.
    const seconds = lookUp(code, SECOND_PIECES, rest, 7, 4);
    code.if(areFound(hours, minutes, seconds), () =>
      code.give(plus(times(day, DAY), times(hours, 3600), times(minutes, 60), seconds)),
    );
    code.give(call("calendar.secondOfLoose", text, day));
  },
};

const isDateLength = (text: Term): Term => equal(call("slice", text, DATE_LENGTH), "");

interface Moment {
  text: Term;
  second: Term;
  isDate: Term;
}

/** Reads an argument of the function with this name. */
function momentOf(code: Code, argument: Term, name: string): Moment {
  const text = code.let(call("str", argument));
  const second = code.let(code.call("calendar.secondOf", text));
  code.require(second, `${name} needs a real date, such as "2024-03-01" or "2024-03-01T12:30:05Z"`, argument);
  return { text, second, isDate: isDateLength(text) };
}

function requireOrder(code: Code, name: string, low: Term, high: Term, from: Moment, to: Moment): void {
  code.require(atMost(low, high), plus(`${name} needs an end that is not before `, from.text), to.text);
}

const date: Definition = {
  gives: "text",
  settings: [0, 1],
  isSmall: true,
  draws: true,
  write(code, ...bounds) {
    const [from, to] = bounds.map((bound) => momentOf(code, bound, "date"));
    const [low, high] = [from, to].map(({ second }) => code.let(floor(over(second, DAY))));
    requireOrder(code, "date", low, high, from, to);
    printDate(code, code.let(call("randint", low, high)), low, high);
  },
};

const timestamp: Definition = {
  gives: "text",
  settings: [0, 1],
  isSmall: true,
  draws: true,
  write(code, ...bounds) {
    const [from, to] = bounds.map((bound) => momentOf(code, bound, "timestamp"));
    const [low, high] = [from.second, code.let(plus(to.second, either(to.isDate, DAY - 1, 0)))];
    requireOrder(code, "timestamp", low, high, from, to);
    printTimestamp(code, code.let(call("randint", low, high)), low, high);
  },
};

const addDays: Definition = {
  gives: "text",
  settings: [0],
  write(code, when, count) {
    const { second, isDate } = momentOf(code, when, "add_days");
    const days = code.wholeNumber(count, -LAST_DAY, LAST_DAY, "add_days needs a whole number of days");
    const later = code.let(plus(second, times(days, DAY)));
    const isInRange = all(atLeast(later, FIRST_DAY * DAY), less(later, (LAST_DAY + 1) * DAY));
    code.require(isInRange, "add_days needs a number of days that keeps the year from 1 to 9999", count);
    code.if(
      isDate,
      () => printDate(code, code.let(over(later, DAY))),
      () => code.print(call("calendar.timestampAt", later)),
    );
  },
};

const addSeconds: Definition = {
  gives: "text",
  settings: [0],
  write(code, when, count) {
    const { second } = momentOf(code, when, "add_seconds");
    const end = (LAST_DAY + 1) * DAY;
    const later = code.let(
      plus(second, code.wholeNumber(count, -end, end, "add_seconds needs a whole number of seconds")),
    );
    const isInRange = all(atLeast(later, FIRST_DAY * DAY), less(later, end));
    code.require(isInRange, "add_seconds needs a number of seconds that keeps the year from 1 to 9999", count);
    code.print(call("calendar.timestampAt", later));
  },
};

/** How many starts of a unit of that many seconds lie after one moment, up to another. */
const between = (name: string, unit: number): Definition => ({
  gives: "value",
  settings: [0, 1],
  write(code, ...bounds) {
    const [from, to] = bounds.map((bound) => floor(over(momentOf(code, bound, name).second, unit)));
    code.give(minus(to, from));
  },
});

/** Where each field of a layout starts in a timestamp. */
export const FIELDS = new Map(Object.entries({ YYYY: 0, MM: 5, DD: 8, HH: 11, mm: 14, ss: 17 }));

/** Splits a layout into its fields and the text between them. */
export const FIELD = new RegExp(`(${[...FIELDS.keys()].join("|")})`);

const formatDate: Definition = {
  gives: "text",
  settings: [1],
  write(code, when, layout) {
    const { text, second, isDate } = momentOf(code, when, "format_date");
    const full = code.let(either(isDate, plus(text, "T00:00:00Z"), call("calendar.timestampAt", second)));
    const digitsOf = (field: string, start: number) => call("slice", full, start, start + field.length);
    const known = knownValue(layout);
    if (typeof known === "string") {
      for (const part of known.split(FIELD)) {
        const start = FIELDS.get(part);
        code.print(start === undefined ? part : digitsOf(part, start));
      }
    } else {
      const fill = (rest: Term, [field, start]: [string, number]) =>
        call("replace", rest, field, digitsOf(field, start));
      code.print([...FIELDS].reduce(fill, layout));
    }
  },
};

/** Brings a value to a type of column. Nil stays nil. */
const conversion = (expected: string, convert: (code: Code, text: Term) => void): Definition => ({
  gives: "value",
  write(code, value) {
    code.if(call("isNil", value), () => code.give(null));
    convert(code, code.let(call("str", value)));
    code.mismatch(expected, value);
  },
});

const asDate = conversion('a real date, such as "2024-03-01"', (code, text) =>
  code.if(all(isDateLength(text), call("calendar.leadingDay", text)), () => code.give(text)),
);

const asTimestamp = conversion('a real timestamp, such as "2024-03-01T12:30:05Z"', (code, text) => {
  const second = code.let(call("calendar.secondOf", text));
  code.if(second, () => code.give(call("calendar.timestampAt", second)));
});

export const CALENDAR: Record<string, Definition> = {
  "calendar.leadingDay": leadingDay,
  "calendar.secondOfLoose": secondOfLoose,
  "calendar.secondOf": secondOf,
  "calendar.timestampAt": { gives: "text", write: (code, second) => printTimestamp(code, second) },
  date,
  timestamp,
  add_days: addDays,
  add_seconds: addSeconds,
  days_between: between("days_between", DAY),
  seconds_between: between("seconds_between", 1),
  format_date: formatDate,
  as_date: asDate,
  as_timestamp: asTimestamp,
};

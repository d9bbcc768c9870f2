/** The functions that draw dates and timestamps, move them and lay them out. */
import {
  all,
  atLeast,
  atMost,
  type Code,
  call,
  type Definition,
  either,
  floor,
  knownValue,
  less,
  minus,
  over,
  plus,
  type Term,
  times,
} from "../code.js";
import { DAY, FIRST_DAY, LAST_DAY, printDate, printTimestamp } from "./calendar.js";
import { DATE_READERS, isDateLength } from "./reading.js";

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

export const DATES: Record<string, Definition> = {
  ...DATE_READERS,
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

/** Reads the text of a date or a timestamp as a day or a second. */
import { Dict, type Value } from "../../../runtime-lib/values.js";
import {
  all,
  any,
  atLeast,
  type Code,
  call,
  type Definition,
  either,
  equal,
  floor,
  less,
  minus,
  not,
  over,
  plus,
  type Term,
  times,
  unequal,
} from "../code.js";
import { DIGITS_AS_ZEROS } from "../spellings.js";
import {
  DAY,
  DAYS_OF_LEAP_YEAR,
  FIRST_DAY,
  HOURS,
  LAST_DAY,
  LEAP_DAY,
  MINUTES,
  SECONDS,
  twoDigits,
} from "./calendar.js";

const DATE_LENGTH = "2024-03-01".length;

export const isDateLength = (text: Term): Term => equal(call("slice", text, DATE_LENGTH), "");

/** Text is read by looking its pieces up, which checks them too. */
const placesOf = (pieces: Value[]): Dict => new Dict(new Map(pieces.map((piece, place) => [`${piece}`, place])));

const TWO_DIGITS = placesOf(Array.from({ length: 100 }, (_, number) => twoDigits(number)));
const PLACES_IN_LEAP_YEAR = placesOf(DAYS_OF_LEAP_YEAR);

/** The pieces of the time in a canonical timestamp. */
const [HOUR_PIECES, MINUTE_PIECES, SECOND_PIECES] = [HOURS, MINUTES, SECONDS].map(({ items }) => placesOf(items));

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

export const DATE_READERS: Record<string, Definition> = {
  "calendar.leadingDay": leadingDay,
  "calendar.secondOfLoose": secondOfLoose,
  "calendar.secondOf": secondOf,
};

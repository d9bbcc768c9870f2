/** The functions on dates, by JavaScript's `Date`. */
import { Fault } from "../../runtime-lib/fault.js";
import { toNumber } from "../../runtime-lib/operators.js";
import { print } from "../../runtime-lib/printing.js";

const DAY = 86_400_000;
const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?::(\d\d)(?:\.\d{1,9})?)?(Z|[+-]\d\d:\d\d)?)?$/;

const isInRange = (time) => time >= Date.parse("0001-01-01") && time < Date.parse("9999-12-31") + DAY;
export const timestampAt = (time) => new Date(time).toISOString().replace(".000", "");
export const dateAt = (time) => timestampAt(time).slice(0, 10);

/** Milliseconds since 1970, or nothing. `Date` takes 30 February and 24:00 for later days, so it must print them back. */
export function timeOf(text) {
  const [, day, minute = "00:00", second = "00", zone = "Z"] = ISO.exec(text) ?? [];
  const local = `${day}T${minute}:${second}`;
  const [plain, zoned] = ["Z", zone].map((end) => Date.parse(local + end));
  return isInRange(plain) && isInRange(zoned) && timestampAt(plain) === `${local}Z` ? zoned : undefined;
}

function need(isMet, code = "INVALID_ARGUMENT") {
  if (!isMet) throw new Fault(code, "an argument is out of range");
}

export function dateFunctions(way) {
  const isDate = (value) => print(value, way).length === 10;
  const time = (value, code) => {
    const found = timeOf(print(value, way));
    need(found !== undefined, code);
    return found;
  };
  const between = (low, high, unit) => {
    const [first, last] = [low, high].map((bound) => Math.floor(bound / unit));
    need(first <= last);
    return (first + way.below(last - first + 1)) * unit;
  };
  return {
    date: (from, to) => dateAt(between(time(from), time(to), DAY)),
    timestamp: (from, to) => timestampAt(between(time(from), time(to) + (isDate(to) ? DAY - 1 : 0), 1000)),
    add_days(when, count) {
      const later = time(when) + toNumber(count) * DAY;
      need(Number.isInteger(toNumber(count)) && isInRange(later));
      return isDate(when) ? dateAt(later) : timestampAt(later);
    },
    add_seconds(when, count) {
      const later = time(when) + toNumber(count) * 1000;
      need(Number.isInteger(toNumber(count)) && isInRange(later));
      return timestampAt(later);
    },
    days_between: (from, to) => -Math.floor(time(from) / DAY) + Math.floor(time(to) / DAY),
    seconds_between: (from, to) => (-time(from) + time(to)) / 1000,
    format_date(when, layout) {
      const [YYYY, MM, DD, HH, mm, ss] = timestampAt(time(when)).match(/\d+/g);
      return print(layout, way).replace(/YYYY|MM|DD|HH|mm|ss/g, (field) => ({ YYYY, MM, DD, HH, mm, ss })[field]);
    },
    as_date(value) {
      need(value === null || isDate(value), "TYPE_MISMATCH");
      return value === null ? null : dateAt(time(value, "TYPE_MISMATCH"));
    },
    as_timestamp: (value) => (value === null ? null : timestampAt(time(value, "TYPE_MISMATCH"))),
  };
}

/** Writes a time by a format such as `%Y-%m-%d`, in English and in UTC. */
import type { Context } from "../context.js";
import { DAY, MONTHS, SECOND, WEEKDAYS } from "../go-json/dates.js";
import { TextBuilder } from "../sizes.js";
import { dayStart } from "./dates.js";

/** The letters that stand for other formats. */
const SHORTHANDS = new Map(
  Object.entries({
    c: "%a %d %b %Y %X %Z",
    D: "%m/%d/%y",
    F: "%Y-%m-%d",
    h: "%b",
    R: "%H:%M",
    r: "%I:%M:%S %p",
    T: "%H:%M:%S",
    v: "%e-%b-%Y",
    X: "%r",
    x: "%D",
  }),
);

const FILLERS = new Map(Object.entries({ "-": "", _: " ", "0": "0" }));

/** Text as it is, or a number with its width and what pads it. */
type Field = string | [number: number, width: number, filler?: string];

const ordinalEnding = (day: number): string =>
  day >= 11 && day <= 13 ? "th" : (["th", "st", "nd", "rd"][day % 10] ?? "th");

function fieldsOf(date: Date): Map<string, Field> {
  const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth(), date.getUTCDate()];
  const [weekday, hour] = [date.getUTCDay(), date.getUTCHours()];
  const daysBefore = Math.floor((date.getTime() - dayStart(year, 0, 1)) / DAY);
  const weekFrom = (firstDay: number) => Math.floor((daysBefore + 7 - ((weekday + 7 - firstDay) % 7)) / 7);
  const fields: Record<string, Field> = {
    A: WEEKDAYS[weekday],
    a: WEEKDAYS[weekday].slice(0, 3),
    B: MONTHS[month],
    b: MONTHS[month].slice(0, 3),
    C: [Math.floor(year / 100), 2],
    d: [day, 2],
    e: [day, 2, " "],
    H: [hour, 2],
    I: [hour % 12 || 12, 2],
    j: [daysBefore + 1, 3],
    k: [hour, 2, " "],
    L: [date.getUTCMilliseconds(), 3],
    l: [hour % 12 || 12, 2, " "],
    M: [date.getUTCMinutes(), 2],
    m: [month + 1, 2],
    n: "\n",
    o: day + ordinalEnding(day),
    P: hour < 12 ? "am" : "pm",
    p: hour < 12 ? "AM" : "PM",
    S: [date.getUTCSeconds(), 2],
    s: `${Math.floor(date.getTime() / SECOND)}`,
    t: "\t",
    U: [weekFrom(0), 2],
    u: `${weekday || 7}`,
    W: [weekFrom(1), 2],
    w: `${weekday}`,
    Y: `${year}`,
    y: [Math.abs(year % 100), 2],
    Z: "UTC",
    z: "+0000",
    ":z": "+00:00",
    "%": "%",
  };
  return new Map(Object.entries(fields));
}

/** What a field costs to write, against 1 for reading a character. */
const FIELD_COST = 64;

/** A code that means nothing stays as it is. */
export function strftime(date: Date, format: string, context: Context): string {
  const fields = fieldsOf(date);
  const builder = new TextBuilder(context);
  const write = (layout: string): void => {
    for (const [whole, flag, letter] of layout.matchAll(/%([-_0]?)(:z|[a-zA-Z%])|[^%]+|%/g)) {
      context.charge(FIELD_COST);
      const [shorthand, field = whole] = [SHORTHANDS.get(letter), fields.get(letter)];
      if (shorthand) write(shorthand);
      else if (typeof field === "string") builder.add(field);
      else builder.add(`${field[0]}`.padStart(field[1], FILLERS.get(flag) ?? field[2] ?? "0"));
    }
  };
  write(format);
  return builder.finish();
}

/** The JSON lines that `genvm signal` and the `events` fence of a test hold, and the answer to each. */
import { didYouMean } from "../../compiler/suggest.js";
import { misuse } from "../../vm/errors.js";
import type { Sampler, SavedState } from "../../vm/index.js";
import { shortened } from "../display.js";

export interface Request {
  /** Gives the answer as plain JSON, or throws `RunError` and leaves the sampler as it was. */
  send(sampler: Sampler): unknown;
  /** For an event, its `domain:type`. */
  event?: string;
}

type Fields = Record<string, unknown>;

const EVENT_FIELDS = ["domain", "type", "attrs", "time"];
const ALL_FIELDS = [...EVENT_FIELDS, "query", "args", "save", "restore"];
/** What KRL's source and pico-engine call the fields. */
const OTHER_NAMES = new Map(Object.entries({ name: "type", attributes: "attrs", timestamp: "time" }));
const EXAMPLE = 'write {"domain": "player", "type": "steal", "attrs": {…}, "time": 1000}';

const MAY_BE_INEXACT = /\d{16}|\d[eE]\+?\d{3}/;

export const badEvent = (message: string, hint?: string) => misuse("BAD_EVENT", message, hint);

const isObject = (value: unknown): value is Fields => typeof value === "object" && !!value && !Array.isArray(value);
const shown = (value: unknown): string =>
  typeof value !== "object" || !value ? shortened(JSON.stringify(value), 60) : isObject(value) ? "an object" : "a list";

/** Escapes go first, since one pattern for both overflows the stack on a long string. */
const withoutStrings = (line: string): string => line.replace(/\\./g, "").replace(/"[^"]*"/g, " ");

/** A game's 64-bit id would otherwise come back as another. */
function refuseInexactNumbers(line: string): void {
  if (!MAY_BE_INEXACT.test(line)) return;
  for (const [token] of withoutStrings(line).matchAll(/-?\d[\d.eE+-]*/g)) {
    const number = Number(token);
    const isRounded = /^-?\d+$/.test(token) && Math.abs(number) >= 2 ** 53 && `${number}` !== token;
    if (isRounded || !Number.isFinite(number))
      throw badEvent(`the number ${shortened(token, 60)} is too large to keep exactly`, "put it in quotes, as text");
  }
}

function parse(line: string): Fields {
  let value: unknown;
  try {
    value = JSON.parse(line);
  } catch (error) {
    const mark = /[“”，：｛｝]/.exec(withoutStrings(line))?.[0];
    const hint = mark ? `JSON's punctuation is ASCII, and ${mark} is not` : "write one whole object on each line";
    throw badEvent(`this is not valid JSON (${(error as Error).message.replace(/ \(line \d.*/, "")})`, hint);
  }
  if (!isObject(value)) throw badEvent(`expected an object, but found ${shown(value)}`, EXAMPLE);
  refuseInexactNumbers(line);
  return value;
}

function allowOnly(fields: Fields, allowed: string[], what: string): void {
  const stray = Object.keys(fields).find((key) => !allowed.includes(key));
  if (stray === undefined) return;
  if (ALL_FIELDS.includes(stray)) throw badEvent(`${what} has no field "${stray}"`, "give each a line of its own");
  const meant = OTHER_NAMES.get(stray);
  const hint = meant ? `did you mean "${meant}"?` : didYouMean(stray, ALL_FIELDS);
  throw badEvent(`${what} has no field ${shown(stray)}`, hint ?? `its fields are ${allowed.join(", ")}`);
}

function nameIn(fields: Fields, key: string): string {
  const value = fields[key];
  if (typeof value === "string" && value !== "") return value;
  if (value === undefined) throw badEvent(`the event has no "${key}"`, EXAMPLE);
  throw badEvent(`"${key}" must be a name in quotes, but is ${shown(value)}`);
}

/** Null counts as left out, since many languages write an absent field so. */
function readEvent(given: Fields): Request {
  allowOnly(given, EVENT_FIELDS, "an event");
  const fields = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== null));
  const { attrs, time } = fields;
  if (time !== undefined && typeof time !== "number")
    throw badEvent(`"time" must be a number of milliseconds, but is ${shown(time)}`);
  if (time !== undefined && Object.keys(fields).length === 1) return { send: (sampler) => sampler.advance(time) };
  const [domain, type] = [nameIn(fields, "domain"), nameIn(fields, "type")];
  if (attrs !== undefined && !isObject(attrs)) throw badEvent(`"attrs" must be an object, but is ${shown(attrs)}`);
  return { send: (sampler) => sampler.signal(domain, type, attrs, { time }), event: `${domain}:${type}` };
}

/** Throws `RunError` with the code `BAD_EVENT` for a malformed line. */
export function readRequest(line: string): Request {
  const fields = parse(line);
  if ("query" in fields) {
    allowOnly(fields, ["query", "args"], "a query");
    const [name, args = null] = [nameIn(fields, "query"), fields.args];
    if (typeof args !== "object") throw badEvent(`"args" must be an object or a list, but is ${shown(args)}`);
    return { send: (sampler) => ({ value: sampler.query(name, args) }) };
  }
  if ("save" in fields) {
    allowOnly(fields, ["save"], "a request to save");
    if (fields.save !== true) throw badEvent(`"save" must be true, but is ${shown(fields.save)}`);
    return { send: (sampler) => ({ state: sampler.save() }) };
  }
  if ("restore" in fields) {
    allowOnly(fields, ["restore"], "a request to restore");
    return { send: (sampler) => ({ dropped: sampler.restore(fields.restore as SavedState) }) };
  }
  return readEvent(fields);
}

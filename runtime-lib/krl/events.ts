/** What compiled rules call to take events, keep state and answer. The rules themselves are bytecode. */
import type { Builtin, Context } from "../context.js";
import { Fault } from "../fault.js";
import { asMap, asNumber, characters, type Functions, fieldOf, invalid, quick, toMap } from "../go-json/define.js";
import { kindOf } from "../go-json/objects.js";
import { checkCollection, checkSize } from "../sizes.js";
import { type Dict, List, sizeOf, type Value } from "../values.js";
import { asItems, asString, expected } from "./checks.js";
import { nextRepetition } from "./cron.js";
import { toMilliseconds } from "./dates.js";
import type { Event } from "./state.js";
import { beginTurn, currentTurn, type Turn } from "./turn.js";
import { membersOf, toData, toText } from "./values.js";

/** The work that an event and a rule count as, so that rules which raise each other soon reach the step limit. */
const EVENT_WORK = 100 * 256;
const RULE_WORK = 20 * 256;

/** They are marked as random so that nothing folds or moves them. */
export const onTurn = (count: number, run: (turn: Turn, args: Value[], context: Context) => Value): Builtin => ({
  ...quick(count, count, (args, context) => run(currentTurn(), args, context)),
  random: true,
});

const effect = (count: number, run: (turn: Turn, args: Value[], context: Context) => void): Builtin =>
  onTurn(count, (turn, args, context) => {
    run(turn, args, context);
    return null;
  });

const NO_ATTRIBUTES = toMap([]);
const NO_RULES = new List([]);

/** What waits in a turn counts against the limit on output. */
function queued(turn: Turn, what: string, given: Value, context: Context): Dict {
  if (given !== null && kindOf(given) !== "map") throw expected(`a map of ${what}`, given);
  turn.bytes += sizeOf(given);
  checkSize(turn.bytes, context);
  return asMap(toData(given ?? NO_ATTRIBUTES, context));
}

/** Without a domain, the type holds both, as in `guard:calm`. */
function eventOf(turn: Turn, [domain, name, attrs]: Value[], context: Context): Event {
  const [first, ...rest] =
    domain === null ? toText(name).replace(/\s+/g, "").split(":") : [domain, toText(name).trim()];
  const type = rest.join(":");
  if (!first || !type || name === null)
    throw invalid(`an event needs a domain and a type, but this is ${toText(name)}`);
  return { domain: asString(first), type, attrs: queued(turn, "attributes", attrs, context) };
}

/** The numbers of the rules that name the event in hand, and of those that see every event, in order. */
function candidates({ event }: Turn, [byDomain, always]: Value[], context: Context): List {
  const byType = event && fieldOf(byDomain, event.domain);
  const named = (byType && fieldOf(byType, event.type)) || NO_RULES;
  if (asItems(always).length === 0) return named as List;
  const all = [...asItems(named), ...asItems(always)];
  context.charge(all.length);
  return new List(all.map(asNumber).sort((one, other) => one - other));
}

function scheduleRepeating(turn: Turn, [given, ...event]: Value[], context: Context): Value {
  const repeat = asString(given);
  const time = nextRepetition(repeat, turn.time);
  if (time === undefined) throw invalid(`"${repeat}" names no time to come`);
  return `${turn.add({ ...eventOf(turn, event, context), time, repeat })}`;
}

function unknownQuery({ request }: Turn, [names]: Value[]): never {
  const shared = asItems(names).map((name) => JSON.stringify(name));
  const hint = shared.length > 0 ? `it shares ${shared.join(", ")}` : 'name a global after "shares", in meta';
  throw new Fault("NO_ENTRY", `the ruleset shares nothing named ${JSON.stringify(request.query?.name)}`, { hint });
}

export const EVENT_SUPPORT: Functions = {
  /** Its argument describes the ruleset, for the sake of saved state. It gives the name that is queried, if any. */
  "turn.begin": { ...quick(1, 1, () => beginTurn().request.query?.name ?? null), random: true },
  "turn.advance": onTurn(0, (turn, _, context) => {
    const hasEvent = turn.advance();
    if (hasEvent) context.charge(EVENT_WORK);
    return hasEvent;
  }),
  "turn.candidates": onTurn(2, candidates),
  "turn.time": onTurn(0, ({ time }) => time),
  "turn.isEnded": onTurn(0, ({ isEnded }) => isEnded),
  "turn.end": effect(0, (turn) => {
    turn.isEnded = true;
  }),
  "turn.dropRaised": effect(0, (turn) => turn.dropRaised()),
  "rule.enter": effect(1, (turn, [name], context) => {
    turn.rule = asString(name);
    turn.runs.set(turn.rule, (turn.runs.get(turn.rule) ?? 0) + 1);
    context.charge(RULE_WORK);
  }),
  "rule.name": onTurn(0, ({ rule }) => rule ?? null),
  "progress.get": onTurn(1, (turn, [rule]) => turn.progress.get(asString(rule))),
  /** Null ends the attempt. */
  "progress.set": effect(2, (turn, [rule, value], context) =>
    turn.progress.set(asString(rule), toData(value, context)),
  ),
  "entity.get": onTurn(1, (turn, [name]) => turn.entities.get(asString(name))),
  "entity.set": effect(2, (turn, [name, value], context) => turn.entities.set(asString(name), toData(value, context))),
  "global.has": onTurn(1, ({ globals }, [name]) => globals.has(asString(name))),
  "global.get": onTurn(1, ({ globals }, [name]) => globals.get(asString(name)) ?? null),
  "global.set": effect(2, ({ globals }, [name, value]) => void globals.set(asString(name), value)),
  "event.domain": onTurn(0, ({ event }) => event?.domain ?? null),
  "event.type": onTurn(0, ({ event }) => event?.type ?? null),
  "event.attrs": onTurn(0, ({ event }) => event?.attrs ?? null),
  "event.raise": effect(3, (turn, args, context) => turn.raise(eventOf(turn, args, context))),
  "schedule.once": onTurn(4, (turn, [time, ...event], context) => {
    return `${turn.add({ ...eventOf(turn, event, context), time: toMilliseconds(time, turn.time) })}`;
  }),
  "schedule.repeating": onTurn(4, scheduleRepeating),
  "directive.send": onTurn(2, (turn, [name, given], context) => {
    if (typeof name !== "string") throw expected("text as the name of a directive", name);
    const options = queued(turn, "options", given, context);
    turn.directives.push({ name, options });
    return toMap([
      ["name", name],
      ["options", options],
    ]);
  }),
  "query.arguments": onTurn(0, ({ request }) => request.query?.args ?? null),
  "query.answer": effect(1, (turn, [value], context) => {
    turn.answer = toData(value, context);
  }),
  "query.unknown": onTurn(1, unknownQuery),
  /** The members of a list, a map or a text as `[key, value]`, for `foreach`. Anything else has none. */
  pairs: quick(1, 1, ([whole], context) => {
    const pairs = membersOf(typeof whole === "string" ? new List(characters(whole, context)) : whole, context);
    return checkCollection(new List(pairs.map((pair) => new List(pair))), { maxOutput: 3 * context.maxOutput });
  }),
};

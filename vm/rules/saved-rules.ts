/** The state of a ruleset as JSON. It goes by name, so that it still fits after the rules have changed. */
import { nextRepetition } from "../../runtime-lib/krl/cron.js";
import { emptyState, isTime, MOST_SCHEDULED, type RuleState, type Scheduled } from "../../runtime-lib/krl/state.js";
import { reviveValue } from "../../runtime-lib/stored-values.js";
import { Dict, type Value } from "../../runtime-lib/values.js";
import { check, type Dropped, entriesOf, type SavedRules, store } from "../saved-state.js";
import type { Description } from "./description.js";

export function writeRules({ selections }: Description, state: RuleState): SavedRules {
  const { time, entities, progress, schedule, scheduled } = state;
  const attempts = [...progress].map(([rule, attempt]) => [
    rule,
    { selects: selections.get(rule), attempt: store(attempt) },
  ]);
  return {
    time,
    entities: Object.fromEntries([...entities].map(([name, value]) => [name, store(value)])),
    progress: Object.fromEntries(attempts),
    schedule: schedule.map((event) => ({ ...event, attrs: store(event.attrs) })),
    scheduled,
  };
}

function revive(stored: unknown, part: string): Value {
  const value = reviveValue(stored, () => undefined);
  check(value !== undefined, part);
  return value;
}

function isRepetition(repeat: unknown): boolean {
  try {
    return typeof repeat === "string" && nextRepetition(repeat, 0) !== undefined;
  } catch {
    return false;
  }
}

function readScheduled(stored: SavedRules["schedule"][number] | null): Scheduled {
  check(stored && typeof stored === "object", "a scheduled event");
  const { id, time, domain, type, repeat } = stored;
  const attrs = revive(stored.attrs, "a scheduled event");
  const hasNames = typeof domain === "string" && typeof type === "string";
  const hasTimes = Number.isFinite(time) && (repeat === undefined || isRepetition(repeat));
  check(Number.isSafeInteger(id) && hasNames && hasTimes && attrs instanceof Dict, "a scheduled event");
  return { domain, type, attrs, time, ...(repeat !== undefined && { repeat }), id };
}

/** Throws `RunError` for what `writeRules` could not have written. */
export function readRules(
  description: Description,
  saved: SavedRules | undefined,
): { state: RuleState; dropped: Dropped[] } {
  const state = emptyState();
  const dropped: Dropped[] = [];
  if (saved === undefined) return { state, dropped };
  check(saved && isTime(saved.time) && Number.isSafeInteger(saved.scheduled), '"rules"');
  check(Array.isArray(saved.schedule) && saved.schedule.length <= MOST_SCHEDULED, '"schedule"');
  state.time = saved.time;
  state.scheduled = saved.scheduled;
  state.schedule = saved.schedule.map(readScheduled).sort((one, other) => one.time - other.time);
  // Otherwise a later event would get an id that is in use.
  check(
    state.schedule.every(({ id }) => id <= state.scheduled),
    '"scheduled"',
  );
  for (const [name, stored] of entriesOf(saved.entities, '"entities"')) {
    const value = revive(stored, `ent:${name}`);
    if (!description.entities.has(name)) dropped.push({ kind: "variable", name: `ent:${name}` });
    else if (value !== null) state.entities.set(name, value);
  }
  for (const [name, stored] of entriesOf(saved.progress, '"progress"')) {
    const { selects, attempt } = Object.fromEntries(entriesOf(stored, `the rule ${name}`));
    const value = revive(attempt, `the rule ${name}`);
    if (selects === undefined || description.selections.get(name) !== selects) dropped.push({ kind: "rule", name });
    else if (value !== null) state.progress.set(name, value);
  }
  return { state, dropped };
}

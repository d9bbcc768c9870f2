/** What a ruleset says of itself, in one of its constants. */
import { RULESET_KEY } from "../../runtime-lib/krl/state.js";
import { Dict, List, type Value } from "../../runtime-lib/values.js";
import { cached } from "../cached.js";
import type { Image } from "../image.js";

export interface Description {
  /** By rule, a digest of what it selects. Progress is kept only while that stays the same. */
  selections: Map<string, Value>;
  entities: Set<Value>;
  /** The events that rules name, as `domain:type`. */
  events: Set<Value>;
}

/** Gives nothing for a program without rules. */
export const describeRules = cached(({ fast }: Image): Description | undefined => {
  if (!fast.frame.callables.some(({ name }) => name === "krl:turn.begin")) return undefined;
  const found = fast.constants.find((constant) => constant instanceof Dict && constant.entries.has(RULESET_KEY));
  const [selections, entities, events] = ["selections", "entities", "events"].map((key) =>
    (found as Dict | undefined)?.entries.get(key),
  );
  return {
    selections: selections instanceof Dict ? selections.entries : new Map(),
    entities: new Set(entities instanceof List ? entities.items : []),
    events: new Set(events instanceof List ? events.items : []),
  };
});

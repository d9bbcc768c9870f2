/** A ruleset ignores the events that it does not select, so a slip in a name would pass in silence. */
import { type AnyProgram, imageOf } from "../../vm/image.js";
import { describeRules } from "../../vm/rules/description.js";

/** Without case, width, spaces and punctuation. A name that differs by a letter may well be another event. */
const folded = (name: string): string =>
  name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}:]/gu, "");

/** The events that a ruleset's rules name, as `domain:type`. */
export const selectedEvents = (program: AnyProgram): string[] =>
  [...(describeRules(imageOf(program))?.events ?? [])].map(String);

/** Makes a function that gives the selected event that another was likely meant to be. It gives each only once. */
export function nearNames(program: AnyProgram): (name: string) => string | undefined {
  const selected = new Set(selectedEvents(program));
  const untold = new Map([...selected].map((name) => [folded(name), name]));
  return (name) => {
    if (selected.has(name)) return undefined;
    const meant = untold.get(folded(name));
    untold.delete(folded(name));
    return meant;
  };
}

/** Lowers `pattern` and `uuid` to choices, which the optimiser fuses into a few tables. */
import { charactersOf, type Range } from "../pattern/characters.js";
import { type Part, parsePattern } from "../pattern/parse.js";
import type { Site } from "../source.js";
import { builtin, choice, constant, NOTHING, sequence, text } from "../tree/build.js";
import type { Step } from "../tree/nodes.js";
import { cached } from "./facts.js";
import type { Lowering } from "./lowering.js";

export const UUID_PATTERN = "[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}";

/** A character that repeats no more often than this is written out, so that its neighbours can be fused with it. */
const MOST_WRITTEN_OUT = 16;

const evenly = (bodies: Step[], at: Site): Step =>
  choice(
    bodies.map((body) => ({ weight: 1, body })),
    at,
  );

/** A class has the same options wherever it stands in a program, and so one table. */
function characterOf(lowering: Lowering, set: Range[], at: Site): Step {
  const tables = lowering.once("classes", lowering, () => new Map<string, Step>());
  return { ...cached(tables, `${set}`, () => evenly(charactersOf(set).map(text), at)), at };
}

/** The pattern must be valid. */
export function drawnText(lowering: Lowering, pattern: string, at: Site): Step {
  const characters = new Map<string, Step>();
  const repeat = ({ part, fewest, most }: Extract<Part, { kind: "repeat" }>): Step => {
    const body = lower(part);
    const copies = (count: number) => sequence(Array(count).fill(body));
    if (most <= (part.kind === "characters" ? MOST_WRITTEN_OUT : 1)) {
      const extras = Array.from({ length: most - fewest + 1 }, (_, count) => copies(count));
      return sequence([copies(fewest), evenly(extras, at)]);
    }
    const count = fewest === most ? constant(most) : builtin("randint", [constant(fewest), constant(most)], at);
    return { kind: "repeat", count, index: lowering.temporary(), body, at };
  };
  const lower = (part: Part): Step => {
    switch (part.kind) {
      case "characters":
        return cached(characters, `${part.set}`, () => characterOf(lowering, part.set, at));
      case "sequence":
        return sequence(part.parts.map(lower));
      case "alternatives":
        return evenly(part.parts.map(lower), at);
      case "repeat":
        return repeat(part);
      case "anchor":
        return NOTHING;
    }
  };
  return lower(parsePattern(pattern));
}

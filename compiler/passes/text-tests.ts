/** Checks a property of every text that some steps can print, by following stand-ins for the text so far. */
import type { TextTest } from "../english/reach.js";
import type { Routine, Step } from "../tree/nodes.js";

/** The stand-ins of the texts that have no verdict yet. It is `undefined` once some text fails or is unknown. */
export type Undecided = Set<string> | undefined;

const MOST_STAND_INS = 64;
const LONGEST_STAND_IN = 200;
const DEEPEST_CALL = 12;

/** One reader may read this many pieces from anything but the first stand-in that it meets at a place. */
const SPARE_READS = 200_000;

export const isSilent = ({ kind }: Step): boolean => kind === "assign" || kind === "update" || kind === "evaluate";

function union<Item>(items: Iterable<Item>, follow: (item: Item) => Undecided): Undecided {
  const all = new Set<string>();
  for (const item of items) {
    const texts = follow(item);
    if (!texts) return undefined;
    for (const text of texts) all.add(text);
    if (all.size > MOST_STAND_INS) return undefined;
  }
  return all;
}

export class TextReader {
  private readonly known = new Map<Step | Routine, Map<string, Undecided>>();
  private spareReads = SPARE_READS;
  private callDepth = 0;

  constructor(private readonly read: TextTest["read"]) {}

  after(before: Undecided, steps: Step[]): Undecided {
    let texts = before;
    for (const step of steps) {
      if (!texts?.size) break;
      texts = union(texts, (text) => this.afterStep(text, step));
    }
    return texts;
  }

  private remembering(place: Step | Routine, text: string, cost: number, work: () => Undecided): Undecided {
    const known = this.known.get(place) ?? new Map<string, Undecided>();
    this.known.set(place, known);
    if (!known.has(text)) {
      if (known.size > 0) this.spareReads -= cost;
      if (known.size > 0 && this.spareReads < 0) return undefined;
      // A routine that comes back to itself finds this, and is unknown.
      known.set(text, undefined);
      known.set(text, work());
    }
    return known.get(text);
  }

  private afterStep(text: string, step: Step): Undecided {
    const after = (body: Step) => this.afterStep(text, body);
    switch (step.kind) {
      case "text": {
        const verdict = this.read(text + step.text);
        if (typeof verdict === "boolean") return verdict ? new Set() : undefined;
        return verdict.length > LONGEST_STAND_IN ? undefined : new Set([verdict]);
      }
      case "choice":
        return this.remembering(step, text, step.options.length, () => union(step.options, ({ body }) => after(body)));
      case "if":
        return this.remembering(step, text, 2, () => union([step.yes, step.no], after));
      case "sequence":
        return this.remembering(step, text, step.items.length, () => this.after(new Set([text]), step.items));
      case "call": {
        if (this.callDepth >= DEEPEST_CALL) return undefined;
        this.callDepth++;
        const texts = this.remembering(step.routine, text, 1, () => after(step.routine.body));
        this.callDepth--;
        return texts;
      }
      default:
        return isSilent(step) ? new Set([text]) : undefined;
    }
  }
}

export const holdsForAll = (texts: Undecided, holds: (text: string) => boolean): boolean =>
  texts !== undefined && [...texts].every(holds);

/** Makes a check of whether a test holds for all that some steps print. It remembers what it has read. */
export function checkerOf({ read, atEnd }: TextTest): (steps: Step[]) => boolean {
  const reader = new TextReader(read);
  return (steps) => holdsForAll(reader.after(new Set([""]), steps), atEnd);
}

/** A sampler's state as JSON. Everything in it goes by name, so that it still fits after the program has changed. */
import { Fault } from "../runtime-lib/fault.js";
import { DEFAULT_LIMITS, type Limits } from "../runtime-lib/limits.js";
import { checkSize } from "../runtime-lib/sizes.js";
import { reviveValue, type StoredValue, storeValue } from "../runtime-lib/stored-values.js";
import { sizeOf, type Value } from "../runtime-lib/values.js";
import { Deck } from "./engine/decks.js";
import type { LastingState } from "./engine/machine.js";
import { misuse } from "./errors.js";
import type { Image } from "./image.js";
import { convert } from "./inputs.js";
import { spareMachine } from "./replay/history.js";

const VERSION = 1;

/** Parts with nothing in them are left out. */
export interface SavedState {
  version: number;
  seed: string;
  index: number;
  inputs?: Record<string, StoredValue>;
  /** The `once` variables. */
  variables?: Record<string, StoredValue>;
  /** For each `#pick … once`, the options that have been dealt, or else the last ones picked, oldest first. */
  decks?: Record<string, string[]>;
  rules?: SavedRules;
}

/** The state of a ruleset. */
export interface SavedRules {
  time: number;
  /** The `ent:` variables. */
  entities: Record<string, StoredValue>;
  /** For each rule that has an attempt under way, that attempt and a digest of what the rule selects. */
  progress: Record<string, { selects: string; attempt: StoredValue }>;
  schedule: { id: number; time: number; domain: string; type: string; attrs: StoredValue; repeat?: string }[];
  /** How many events have ever been scheduled. */
  scheduled: number;
}

/** A part of a save that the program no longer has, or whose value no longer fits. */
export interface Dropped {
  kind: "input" | "variable" | "deck" | "option" | "rule";
  /** For an option, the name of its deck. */
  name: string;
  option?: string;
}

export const store = (value: Value): StoredValue => storeValue(value, (domain) => domain.name);

export const revive = ({ manifest }: Image, stored: unknown): Value | undefined =>
  reviveValue(stored, (name) => manifest.domains.find((domain) => domain.name === name));

export function writeState(image: Image, seed: string, index: number, state: LastingState): SavedState {
  const { variables, decks } = image.manifest;
  const parts: Record<string, [string, unknown][]> = { inputs: [], variables: [], decks: [] };
  for (const [register, value] of state.values.entries()) {
    const { name, lifetime } = variables[register];
    if (value !== undefined) parts[lifetime === "input" ? "inputs" : "variables"].push([name, store(value)]);
  }
  for (const [i, { name, options }] of decks.entries()) {
    if (!options) break;
    const machine = spareMachine(image.fast);
    if (i === 0) machine.loadState(state, DEFAULT_LIMITS);
    const used = new Deck(machine, i).cards.map((card) => options[card]);
    if (used.length > 0) parts.decks.push([name, used]);
  }
  const filled = Object.entries(parts).flatMap(([key, part]) => (part[0] ? [[key, Object.fromEntries(part)]] : []));
  return { version: VERSION, seed, index, ...Object.fromEntries(filled) };
}

export function check(holds: unknown, part: string): asserts holds {
  if (!holds) throw misuse("DAMAGED_SAVE", `the saved state is damaged: ${part} is malformed`);
}

export function entriesOf(part: unknown, name: string): [string, unknown][] {
  check(part && typeof part === "object" && !Array.isArray(part), name);
  return Object.entries(part);
}

/** Throws `RunError` for what `writeState` could not have written. */
export function readState(image: Image, given: unknown, limits: Limits) {
  const { manifest, fast } = image;
  if (typeof given !== "object" || !given)
    throw misuse("DAMAGED_SAVE", "restore takes the object that save gave", "if it is text, use JSON.parse");
  let saved: SavedState | undefined;
  try {
    // A copy has no cycles, getters or prototypes.
    saved = JSON.parse(JSON.stringify(given));
  } catch {}
  check(saved && Number.isInteger(saved.version), "its version");
  const { version, seed, index, inputs = {}, variables = {}, decks = {} } = saved;
  if (version !== VERSION)
    throw misuse("UNKNOWN_VERSION", `the saved state has version ${version}, but this release reads ${VERSION}`);
  check(typeof seed === "string" && Number.isSafeInteger(index) && index >= 0, "its position");

  const dropped: Dropped[] = [];
  const values = new Array<Value | undefined>(fast.lasting).fill(undefined);
  for (const kind of ["input", "variable"] as const) {
    const lifetime = kind === "input" ? kind : "sampler";
    const registers = new Map(manifest.variables.map((known, i) => [known.lifetime === lifetime && known.name, i]));
    const lost = new Set<string>();
    for (const [name, stored] of entriesOf(kind === "input" ? inputs : variables, `"${kind}s"`)) {
      check(reviveValue(stored, () => ({ name, ranges: [] })) !== undefined, JSON.stringify(name));
      const register = registers.get(name) ?? -1;
      const value = revive(image, stored);
      let fits = register >= 0 && value !== undefined;
      JSON.stringify(stored, (key, part) => {
        fits &&= key !== "reference" || fast.references.has(part);
        return part;
      });
      try {
        checkSize(sizeOf(value ?? null), limits);
        // Nil beside a held generator is no value of the declared type.
        if (fits)
          values[register] =
            value === null && kind !== "input"
              ? null
              : convert(manifest, manifest.variables[register], value as Value, limits.maxOutput);
      } catch (fault) {
        if (!(fault instanceof Fault)) throw fault;
        fits = false;
      }
      // `*x` is the generator that the variable `x` holds. Without it, `x` has to be set up again.
      if (!fits && (name[0] !== "*" || stored !== null)) lost.add(name.replace(/^\*/, ""));
    }
    for (const name of lost) {
      dropped.push({ kind, name });
      if (registers.has(name)) values[registers.get(name) as number] = undefined;
    }
  }

  const machine = spareMachine(fast);
  const empty = { values, decks: new Uint8Array(0) };
  const deckNumbers = new Map(manifest.decks.map(({ name, options }, i) => [options && name, i]));
  machine.loadState(empty, limits);
  for (const [name, used] of entriesOf(decks, '"decks"')) {
    check(Array.isArray(used) && used.every((option) => typeof option === "string"), JSON.stringify(name));
    const number = deckNumbers.get(name);
    if (number === undefined) {
      dropped.push({ kind: "deck", name });
      continue;
    }
    const cards = new Map(manifest.decks[number].options?.map((option, card) => [option, card]));
    new Deck(machine, number).restore(used.flatMap((option) => cards.get(option) ?? []));
    for (const option of new Set(used)) if (!cards.has(option)) dropped.push({ kind: "option", name, option });
  }
  return { seed, index, state: machine.saveState(empty), dropped };
}

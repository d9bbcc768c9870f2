/** A verified unit, linked to the functions that it calls by name. */
import { BytecodeError, type Callable, check, type Manifest, Root } from "../../bytecode/format.js";
import { BY_CODE, decode, nextInstruction, type OpName } from "../../bytecode/opcodes.js";
import type { Unit } from "../../bytecode/unit.js";
import { BUILTINS } from "../../runtime-lib/builtins.js";
import type { Builtin, Filter } from "../../runtime-lib/context.js";
import { FORMAT_1_INDEX } from "../../runtime-lib/format-1/index-operator.js";
import { findFilterFunction, STORED_FILTERS } from "../../runtime-lib/stored-filters.js";
import { reviveValue } from "../../runtime-lib/stored-values.js";
import { UPDATES } from "../../runtime-lib/updates.js";
import type { Value } from "../../runtime-lib/values.js";
import type { Image } from "../image.js";
import type { Machine, ValuesInMemory } from "./machine.js";

/** Functions that only some programs need, and that `genvm/vm` therefore leaves out. */
export interface Library {
  name: string;
  builtins: Record<string, Builtin>;
  /** @internal */
  shortCutsFor?(machine: Machine): OuterShortCuts;
  /** @internal The class of a program's samplers, if the library gives it more methods. */
  samplerFor?(image: Image): unknown;
}

/** Faster ways to run what the hot loop does not run inline. Without them `step` runs it all. */
export interface OuterShortCuts {
  readonly held: ValuesInMemory;
  /** Runs the instruction at `pc` with output up to `room`. Gives the next address, or -1 to leave it to `step`. */
  run(pc: number, room: number): number;
  /** As `step`, and may learn from the outcome. */
  step(pc: number): number;
}

export interface Executable extends Unit {
  manifest: Manifest;
  constants: Value[];
  /** By the index of the callable. */
  builtins: Builtin[];
  filters: Filter[];
  /** The function of each name that `Generate` can reach. */
  references: Map<string, number>;
  /** How many registers outlive a sample. They come first. */
  lasting: number;
  /** Whether one sample can affect the next. */
  isStateful: boolean;
  /** The instructions in the code. */
  uses: Set<OpName>;
  shortCutsFor: ((machine: Machine) => OuterShortCuts) | undefined;
}

function findBuiltin(name: string, libraries: Library[]): Builtin | undefined {
  const [, libraryName, member] = /^([\w-]+):(.+)$/s.exec(name) ?? [];
  if (!libraryName) return BUILTINS.get(name);
  const library = libraries.find((candidate) => candidate.name === libraryName);
  if (!library) {
    const remedy = `import it from "genvm/${libraryName}" and pass it to load() in \`libraries\``;
    throw new BytecodeError("MISSING_LIBRARY", `the program needs the ${libraryName} library: ${remedy}`);
  }
  return Object.hasOwn(library.builtins, member) ? library.builtins[member] : undefined;
}

function checkKnown(found: unknown, { role, name }: Callable): asserts found {
  if (found) return;
  const cause = `it calls the ${role} ${JSON.stringify(name)}, which this release of genvm lacks`;
  throw new BytecodeError("UNKNOWN_VERSION", `the bytecode is too new: ${cause}`);
}

export function link(unit: Unit, manifest: Manifest, libraries: Library[]): Executable {
  const { code, frame, roots } = unit;
  const builtins: Builtin[] = [];
  const filters: Filter[] = [];
  for (const [i, callable] of frame.callables.entries()) {
    const { role, name, args } = callable;
    if (role === "builtin") {
      const isOldIndex = unit.version === 1 && name === "index";
      const builtin = isOldIndex ? FORMAT_1_INDEX : (findBuiltin(name, libraries) ?? findFilterFunction(name, args));
      checkKnown(builtin, callable);
      builtins[i] = builtin;
    } else if (role === "filter") {
      const filter = STORED_FILTERS.get(name);
      checkKnown(filter?.arity === args.length, callable);
      filters[i] = filter;
    } else {
      const known: readonly string[] = role === "update" ? UPDATES : ["module", "hook", "filter"];
      checkKnown(known.includes(name), callable);
    }
  }

  const uses = new Set<OpName>();
  for (let pc = 0; pc < code.length; pc = nextInstruction(code, pc)) {
    const { name } = BY_CODE[code[pc] & 0xff];
    uses.add(name);
    if (name !== "Builtin" && name !== "Update") continue;
    const { operands, list } = decode(code, pc);
    const [fewest, most] =
      name === "Builtin"
        ? builtins[operands[1]].arity
        : [{ set: 2, append: 1 }[frame.callables[operands[1]].name] ?? 0, Infinity];
    check(list.length >= fewest && list.length <= most, "a call has the wrong number of arguments");
  }

  const constants = frame.constants.map((stored) => {
    const value = reviveValue(stored, (key) => (typeof key === "number" ? manifest.domains[key] : undefined));
    check(value !== undefined, "a constant is malformed");
    return value;
  });
  const firstReference = Root.entries + manifest.entries.length;
  const references = new Map(manifest.references.map((name, i) => [name, roots[firstReference + i]]));
  const lasting = manifest.variables.filter((variable) => variable.lifetime !== "sample").length;
  const isStateful =
    manifest.variables.some((variable) => variable.lifetime === "sampler") ||
    manifest.decks.some((deck) => deck.options);
  const shortCutsFor = libraries.find((library) => library.shortCutsFor)?.shortCutsFor;
  const linked = { manifest, constants, builtins, filters, references, lasting, isStateful, uses, shortCutsFor };
  return withStrings({ ...unit, ...linked }, unit);
}

/** Lists every field, so that all programs have one shape and the dispatch loop stays specialised to it. */
export function withStrings(program: Executable, { pool, offsets }: Pick<Unit, "pool" | "offsets">): Executable {
  const { version, frame, code, functions, roots, numbers, tables, tableWords } = program;
  const { manifest, constants, builtins, filters, references, lasting, isStateful, uses, shortCutsFor } = program;
  // biome-ignore format: one field a line would only add length.
  return {
    version, frame, code, functions, roots, numbers, tables, tableWords, pool, offsets,
    manifest, constants, builtins, filters, references, lasting, isStateful, uses, shortCutsFor,
  };
}

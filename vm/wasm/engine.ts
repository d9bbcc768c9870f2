/** Runs translated entries on a machine whose memory is a WebAssembly memory. */
import type { Fault } from "../../runtime-lib/fault.js";
import { TWO_TO_32 } from "../../runtime-lib/random.js";
import { drawEntry } from "../engine/decisions.js";
import { dealRest } from "../engine/decks.js";
import type { NativeEntry } from "../engine/engines.js";
import { CHUNK_BYTES, type Frames, type Stretch } from "../engine/framing.js";
import { interpret } from "../engine/interpreter.js";
import { escapeJson, JSONL_START, MOST_ESCAPED_BYTES } from "../engine/jsonl.js";
import { Word } from "../engine/layout.js";
import { Machine } from "../engine/machine.js";
import { stepAndRemember } from "../engine/short-cuts/filters.js";
import { fastValues } from "../engine/short-cuts/index.js";
import { catchFault, isCatchable, restore } from "../engine/step.js";
import { encodeText } from "../engine/utf8.js";
import { writeData } from "./memory.js";
import { translateEntry } from "./module.js";
import type { Callback, Target } from "./runtime.js";
import { MOST_UNCHECKED } from "./translator.js";

interface Compiled {
  module: WebAssembly.Module;
  nativeDepth: number;
}

/** By entry and framing. The code fits any memory that the same program is laid out in. */
export type Translations = Map<string, Compiled | undefined>;

function callbacksFor(machine: Machine): Record<Callback, (out: number, first: number, second: number) => number> {
  const { words, program } = machine;
  const resume = (out: number) => {
    machine.reach(out);
    machine.out = out;
  };
  let caught: Fault | undefined;
  return {
    step(out, pc, mark) {
      const { savedSize } = machine;
      const depth = words[Word.depth];
      resume(out);
      if (mark >= 0) machine.push(mark);
      try {
        const next = stepAndRemember(machine, pc);
        words[Word.answer] = machine.stackSize > 0 ? interpret(machine, next, 0) : next;
      } catch (fault) {
        if (words[Word.tries] === 0 || !isCatchable(fault)) throw fault;
        // The VM's part is undone here. The translated code sees the flag, and undoes its own on the way to the `Try`.
        while (machine.savedSize > savedSize) restore(machine);
        machine.stackSize = 0;
        words[Word.depth] = depth;
        words[Word.failed] = 1;
        caught = fault;
      }
      return machine.out;
    },
    restore(out) {
      restore(machine);
      return out;
    },
    caught(out, result, start) {
      words[Word.failed] = 0;
      machine.out = out;
      catchFault(machine, caught as Fault, result, start);
      return start;
    },
    pick(out, table) {
      words[Word.answer] = drawEntry(words, program.tableWords, program.tables[table]);
      return out;
    },
    dealRest(out, deck, table) {
      machine.work = 0;
      words[Word.answer] = dealRest(machine, deck, program.tables[table]);
      return out;
    },
    escape(out, start) {
      machine.out = out;
      escapeJson(machine, start);
      return machine.out;
    },
    fail(out, steps) {
      resume(out);
      machine.takeSteps(steps);
      return out;
    },
  };
}

export class WasmEngine {
  readonly machine: Machine;
  /** The bytes that output may take. */
  readonly room: number;
  private readonly target: Target;
  private readonly imports: WebAssembly.Imports;
  private readonly entries = new Map<string, NativeEntry | undefined>();

  /** The memory is blank up to the output. */
  constructor(
    { program, layout, addresses }: Omit<Target, "tags">,
    memory: WebAssembly.Memory,
    private readonly translations: Translations,
  ) {
    writeData(program, layout, addresses, memory.buffer);
    this.room = memory.buffer.byteLength - addresses.output;
    this.machine = new Machine(program, layout, memory.buffer, fastValues.shortCutsFor);
    this.target = { program, layout, addresses, tags: this.machine.tags };
    this.imports = { vm: { memory, ...callbacksFor(this.machine) } };
  }

  /** What a chunk may need. Reserving it all spares the code every check of capacity, and untouched pages are free. */
  static roomFor(maxOutput: number, frames: Frames): number {
    return CHUNK_BYTES + maxOutput * (frames === "jsonl" ? MOST_ESCAPED_BYTES : 1) + 8 * MOST_UNCHECKED;
  }

  /** Throws where compiling WebAssembly is forbidden. */
  entry(index: number, frames: Frames): NativeEntry | undefined {
    const key = `${index} ${frames}`;
    if (this.entries.has(key)) return this.entries.get(key);
    if (!this.translations.has(key)) {
      const code = translateEntry(this.target, index, frames);
      this.translations.set(key, code && { module: new WebAssembly.Module(code.bytes), nativeDepth: code.nativeDepth });
    }
    const compiled = this.translations.get(key);
    this.entries.set(key, compiled && this.instantiate(compiled));
    return this.entries.get(key);
  }

  private instantiate({ module, nativeDepth }: Compiled): NativeEntry {
    const run = new WebAssembly.Instance(module, this.imports).exports.run as (out: number) => number;
    return {
      outputStart: this.target.addresses.output,
      run: (stretch) => {
        this.prepare(stretch, nativeDepth);
        this.machine.out = run(this.machine.out);
      },
    };
  }

  /** Tells the translated code which samples to run. */
  private prepare({ start, count, frames, done, stop }: Stretch, nativeDepth: number): void {
    const { machine } = this;
    const { words, bytes } = machine;
    const { addresses, layout } = this.target;
    const low = start % TWO_TO_32;
    let last = low + count;
    let perSample = layout.ends + 4 * done;
    if (frames === "jsonl" || frames === "escaped") {
      // Within a thousand records only the last three digits change, and a table has those.
      const thousands = Math.floor(start / 1000);
      const prefix = 4 * Word.prefix;
      words[Word.prefixLength] = encodeText(JSONL_START + (thousands || ""), bytes, prefix, prefix + 32) - prefix;
      perSample = (thousands ? addresses.paddedDigits : addresses.digits) + 4 * (start % 1000);
      last = Math.min(last, low + 1000 - (start % 1000));
    }
    words[Word.perSample] = perSample - 4 * low;
    words[Word.endIndex] = last;
    words[Word.stop] = stop;
    words[Word.nativeDepth] = Math.min(nativeDepth, machine.limits.maxDepth);
  }
}

/** Decides which jobs of one program run in WebAssembly, and keeps its translated code while others have its memory. */
import { NO_FUNCTION } from "../../bytecode/format.js";
import { fill, type Job, type NativeEntry, type Outcome } from "../engine/engines.js";
import type { Executable } from "../engine/executable.js";
import { layOut } from "../engine/layout.js";
import { type Translations, WasmEngine } from "./engine.js";
import { type Lease, leaseMemory, noteUse, renew, type Tenant } from "./memories.js";
import { placeData } from "./memory.js";
import type { Target } from "./runtime.js";

/** Translating and compiling cost about as much as this many samples on the VM, and some more for each word of code. */
const SAMPLES_TO_REPAY = 10_000;
const SAMPLES_PER_WORD = 20;

/** A long sample counts as one more for each so many of its steps. */
const STEPS_PER_SAMPLE = 16;

const MOST_PATIENCE = 64;

function placesOf(program: Executable): Omit<Target, "tags"> {
  const layout = layOut(program);
  return { program, layout, addresses: placeData(program, layout) };
}

export class WasmTier implements Tenant {
  private isRunning = false;
  private places?: Omit<Target, "tags">;
  private lease?: Lease;
  private engine?: WasmEngine;
  private isUnavailable = false;
  private readonly translations: Translations = new Map();
  /** The samples asked of each entry since the program last lost its memory. */
  private readonly demand = new Map<number, number>();
  /** It doubles with each memory lost, so that many busy programs do not spend their time on moving in. */
  private patience = 1;

  /** While `isHeld`, the last chunk stays as it is until this program makes another. */
  constructor(
    private readonly program: Executable,
    private readonly isHeld = () => false,
  ) {}

  get needsMemory(): boolean {
    return this.isRunning || this.isHeld();
  }

  evict(): void {
    this.lease = this.engine = undefined;
    this.demand.clear();
    this.patience = Math.min(2 * this.patience, MOST_PATIENCE);
  }

  /** Gives nothing for a job that the VM should run. `steps` is what the VM's last sample took. */
  run(job: Job, steps: number): Outcome | undefined {
    const native = this.nativeEntry(job, steps);
    const { engine, lease } = this;
    if (!native || !engine || !lease) return undefined;
    noteUse(lease);
    this.isRunning = true;
    try {
      return fill(engine.machine, job, native);
    } finally {
      this.isRunning = false;
    }
  }

  private nativeEntry({ entry, count, frames, engine, limits }: Job, steps: number): NativeEntry | undefined {
    const index = this.program.roots[entry.root];
    if (engine === "vm" || this.isUnavailable || index === NO_FUNCTION) return undefined;
    if (engine === "auto") {
      const demand = (this.demand.get(index) ?? 0) + count * (1 + steps / STEPS_PER_SAMPLE);
      this.demand.set(index, demand);
      if (demand < this.patience * SAMPLES_TO_REPAY + SAMPLES_PER_WORD * this.program.code.length) return undefined;
    }
    try {
      const room = WasmEngine.roomFor(limits.maxOutput, frames);
      if (!this.engine || this.engine.room < room) this.moveIn(room);
      return this.engine?.entry(index, frames);
    } catch {
      // WebAssembly is missing or forbidden here, or its memory cannot be had.
      this.isUnavailable = true;
      return undefined;
    }
  }

  private moveIn(room: number): void {
    this.places ??= placesOf(this.program);
    const { addresses } = this.places;
    if (this.lease) renew(this.lease, addresses.output + room, addresses.output);
    else this.lease = leaseMemory(this, addresses.output + room, addresses.output);
    this.engine = this.lease && new WasmEngine(this.places, this.lease.memory, this.translations);
  }
}

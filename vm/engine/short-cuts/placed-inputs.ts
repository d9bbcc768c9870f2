/** Keeps inputs in memory from one chunk to the next, so that changing one, or the sampler, lays out no other again. */
import { sizeOf, type Value } from "../../../runtime-lib/values.js";
import { INPUT_BYTES, type Room, Tag } from "../layout.js";
import { type Memory, Placer } from "./placer.js";

export class PlacedInputs {
  private placer: Placer;
  /** The tag and the two words of each text, list and map in the room. */
  private readonly placed = new Map<Value, [number, number, number]>();

  constructor(
    private readonly memory: Memory,
    private readonly room: Room,
  ) {
    this.placer = new Placer(memory, room);
  }

  /** Whether something has not fitted since this was last asked. */
  takeRefusal(): boolean {
    const { hasRefused } = this.placer;
    this.placer.hasRefused = false;
    return hasRefused;
  }

  clear(): void {
    this.placer = new Placer(this.memory, this.room);
    this.placed.clear();
  }

  /** As `Placer.place`. */
  place(value: Value, word: number): number {
    const { words } = this.memory;
    const size = sizeOf(value);
    if (size > INPUT_BYTES / 4) return Tag.object;
    const known = size > 0 && this.placed.get(value);
    if (known) {
      words[word] = known[1];
      words[word + 1] = known[2];
      return known[0];
    }
    const tag = this.placer.place(value, word);
    if (size > 0) this.placed.set(value, [tag, words[word], words[word + 1]]);
    return tag;
  }
}

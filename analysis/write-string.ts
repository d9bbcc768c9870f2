import type { Machine } from "../vm/engine/machine.js";

/** Moves whole words, past the true end. Valid UTF-8 never spells a NaN, so floats carry it unharmed. */
function copyFromPool(pool: DataView, start: number, length: number, output: DataView, at: number): void {
  let done = 0;
  do {
    output.setFloat64(at + done, pool.getFloat64(start + done, true), true);
    output.setFloat64(at + done + 8, pool.getFloat64(start + done + 8, true), true);
    done += 16;
  } while (done < length);
}

/** As the machine's own `writeString`, which is smaller but slower. */
export function writeString(machine: Machine, string: number): void {
  const { offsets } = machine.program;
  const length = offsets[string + 1] - offsets[string];
  machine.reach(machine.out + length);
  copyFromPool(machine.view, machine.layout.pool + offsets[string], length, machine.outputView, machine.out);
  machine.out += length;
}

/**
 * A slot is a place that holds part of a run's state: a register, a deck, the text of an open region, or a register
 * that `Save` has put aside. The last two belong to one call, and are negative.
 */
import { MAX_OPERAND } from "../../bytecode/opcodes.js";

/** In ascending order. A set never changes, and an operation that adds nothing gives the same array back. */
export type Slots = readonly number[];

export const NO_SLOTS: Slots = [];

export const deckSlot = (deck: number): number => MAX_OPERAND + 1 + deck;

/** Depth 0 is the text of the call itself. */
export const textSlot = (depth: number): number => -1 - 2 * depth;

/** `position` is where the code names the saved register. */
export const savedSlot = (position: number): number => -2 - 2 * position;

export function has(slots: Slots, slot: number): boolean {
  let low = 0;
  for (let high = slots.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (slots[middle] < slot) low = middle + 1;
    else high = middle;
  }
  return slots[low] === slot;
}

/** `more` may be in any order. */
export function union(slots: Slots, more: readonly number[]): Slots {
  if (slots === more || more.every((slot) => has(slots, slot))) return slots;
  return [...new Set([...slots, ...more])].sort((one, other) => one - other);
}

export function without(slots: Slots, removed: readonly number[]): Slots {
  if (!removed.some((slot) => has(slots, slot))) return slots;
  const gone = new Set(removed);
  return slots.filter((slot) => !gone.has(slot));
}

/** A row of a table prints and compares as its first cell. Only a first cell of text has a short cut. */
import { Header, Slot, Tag } from "../layout.js";
import type { Machine } from "../machine.js";
import { headerOf, slotAt } from "./collections.js";
import { KNOWN_ROW } from "./placer.js";
import { isSameText, LONGEST_COMPARED } from "./text.js";

/** The slot of the first cell, or 0 unless the register holds a row that starts with text. */
export function textOfRow(machine: Machine, register: number): number {
  const { words } = machine;
  const header = headerOf(machine, register);
  if (machine.tags[register] !== Tag.map || words[header + Header.isKnown] !== KNOWN_ROW) return 0;
  const slot = slotAt(words, header, 0);
  return words[header + Header.count] > 0 && (words[slot + Slot.tag] & 0xff) === Tag.text ? slot : 0;
}

/** Whether a row and a text are equal, in either order. Gives 1 or 0, or -1 to bail out. */
export function rowEquality(machine: Machine, one: number, other: number): number {
  const { words, tags, spans } = machine;
  const text = tags[one] === Tag.text ? one : other;
  const cell = textOfRow(machine, text === one ? other : one);
  const length = spans[2 * text + 1];
  if (cell === 0 || tags[text] !== Tag.text || length > LONGEST_COMPARED) return -1;
  return Number(words[cell + 1] === length && isSameText(machine.bytes, words[cell], spans[2 * text], length));
}

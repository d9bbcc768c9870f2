/** Finds the text that a spreadsheet would run as a formula. */
import { BLANKS, FORMULA_SIGNS, LONGEST_NUMBER } from "../../runtime-lib/formulas.js";

const [SPACE, MINUS] = Buffer.from(" -");
const SIGNS = [...Buffer.from(FORMULA_SIGNS)];
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?$/;

/** 1 for each byte that a formula can start with. 0xef leads the full-width signs. */
export const SUSPECT = new Uint8Array(256);
for (const byte of [...SIGNS, ...Buffer.from(BLANKS), 0xef]) SUSPECT[byte] = 1;

export function looksLikeFormula(bytes: Uint8Array, start: number, end: number): boolean {
  let at = start;
  while (at < end && bytes[at] === SPACE) at++;
  if (at === end) return false;
  const first = bytes[at];
  if (first === 0xef) return bytes[at + 1] === 0xbc && SIGNS.includes(bytes[at + 2] - 0x60);
  if (first !== MINUS || end - at > LONGEST_NUMBER) return SUSPECT[first] === 1;
  return !NEGATIVE_NUMBER.test(String.fromCharCode(...bytes.subarray(at, end)));
}

export function needsGuard(text: string): boolean {
  if (SUSPECT[text.charCodeAt(0)] !== 1 && text < "\uff00") return false;
  const bytes = Buffer.from(text);
  return looksLikeFormula(bytes, 0, bytes.length);
}

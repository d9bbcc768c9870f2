/** Prints numbers as bytes, exactly as `printNumber` does as a string. */

/** The most bytes that `putNumber` writes. */
export const LONGEST_NUMERAL = 24;

/** A product this close to a whole number, in proportion, has the same 15 digits. Half the last digit is 5e-16. */
export const NEARLY_WHOLE = 3e-16;

/** A product of 15 digits is out by at most 1/16, so rounding it is sure unless it lies near a half. */
export const SURE_ROUNDING = 0.43;

/** Smaller numbers print with an exponent. */
export const SMALLEST_PLAIN = 1e-6;

export function putDigits(whole: number, fewest: number, bytes: Uint8Array, at: number): number {
  let length = 1;
  for (let power = 10; power <= whole; power *= 10) length++;
  const end = at + Math.max(length, fewest);
  for (let rest = whole, to = end - 1; to >= at; to--) {
    const tenth = rest <= 0x7fffffff ? ((rest | 0) / 10) | 0 : Math.floor(rest / 10);
    bytes[to] = 0x30 + rest - tenth * 10;
    rest = tenth;
  }
  return end;
}

/** Gives the position after the number, or 0 if it needs an exponent or its last digit is in doubt. */
export function putNumber(number: number, bytes: Uint8Array, start: number): number {
  const size = Math.abs(number);
  if (!(size < 1e15) || (size < SMALLEST_PLAIN && size > 0)) return 0;
  let at = start;
  if (number < 0) bytes[at++] = 0x2d;
  if (size === Math.floor(size)) return putDigits(size, 1, bytes, at);

  let places = 0;
  let digits = 0;
  for (let scale = 1; ; scale *= 10, places++) {
    const scaled = size * scale;
    digits = Math.floor(scaled + 0.5);
    const error = Math.abs(scaled - digits);
    if (scaled < 1e14 ? error <= scaled * NEARLY_WHOLE : error < SURE_ROUNDING) break;
    if (scaled >= 1e14) return 0;
  }
  let end = putDigits(digits, places + 1, bytes, at);
  for (; places > 0 && bytes[end - 1] === 0x30; places--) end--;
  if (places === 0) return end;
  for (let to = end; to > end - places; to--) bytes[to] = bytes[to - 1];
  bytes[end - places] = 0x2e;
  return end + 1;
}

/** Samples as strings. Decoding costs more than generating, so it is done a chunk at a time. */
import type { Chunk } from "./runner.js";
import { decodeText } from "./utf8.js";

/** The samples of a chunk with `raw` framing. */
export function textsOf({ bytes, ends, count }: Chunk): string[] {
  const whole = decodeText(bytes, 0, bytes.length);
  if (count === 1) return [whole];
  const texts = new Array<string>(count);
  const isAscii = whole.length === bytes.length;
  for (let i = 0, byte = 0, start = 0; i < count; i++) {
    let end = isAscii ? ends[i] : start;
    if (!isAscii)
      for (; byte < ends[i]; byte++) end += Number((bytes[byte] & 0xc0) !== 0x80) + Number(bytes[byte] >= 0xf0);
    texts[i] = whole.slice(start, end);
    start = end;
  }
  return texts;
}

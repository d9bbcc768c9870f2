/** Samples as strings. Decoding costs more than generating, so it is done a chunk at a time. */
import { type Decoder, platformDecoder } from "../../bytecode/utf8.js";
import { decodeText } from "./utf8.js";

/** Samples with `raw` framing: their bytes, and where each of the first `count` ends. */
interface RawChunk {
  bytes: Uint8Array;
  ends: Uint32Array;
  count: number;
}

const HIGH_BITS = 0x80808080 | 0;

/** Larger chunks hold long samples, which gain nothing from being decoded together. */
const LARGEST_SHARED = 1 << 19;

/** It is made on first use, since Node loads a converter for it. Some platforms decode only UTF-8. */
let wide: { units: Uint16Array; decoder: Decoder | undefined } | undefined;

function isAscii(view: DataView, length: number): boolean {
  let seen = 0;
  let at = 0;
  for (; at + 4 <= length; at += 4) seen |= view.getInt32(at, true);
  for (; at < length; at++) seen |= view.getUint8(at);
  return (seen & HIGH_BITS) === 0;
}

/**
 * Writes the chunk as UTF-16 and moves `ends` to match. Platforms decode other text than ASCII several times faster
 * from UTF-16 than from UTF-8. The engines write only valid UTF-8, so nothing is checked.
 */
function widen({ bytes, ends, count }: RawChunk, view: DataView, units: Uint16Array): number {
  let from = 0;
  let to = 0;
  for (let i = 0; i < count; i++) {
    for (const end = ends[i]; from < end; ) {
      const lead = bytes[from];
      if (lead < 0x80) {
        const word = from + 4 <= end ? view.getInt32(from, true) : -1;
        units[to++] = lead;
        from++;
        if (word & HIGH_BITS) continue;
        units[to++] = (word >> 8) & 0xff;
        units[to++] = (word >> 16) & 0xff;
        units[to++] = word >> 24;
        from += 3;
        continue;
      }
      let point = (lead << 6) | (bytes[from + 1] & 0x3f);
      if (lead >= 0xe0) point = (point << 6) | (bytes[from + 2] & 0x3f);
      if (lead >= 0xf0) {
        point = ((point << 6) | (bytes[from + 3] & 0x3f)) & 0x1fffff;
        units[to++] = 0xd7c0 + (point >> 10);
        point = 0xdc00 + (point & 0x3ff);
      }
      // The store keeps the low 16 bits, which drops the marks of a three-byte lead.
      units[to++] = lead < 0xe0 ? point & 0x7ff : point;
      from += lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    }
    ends[i] = to;
  }
  return to;
}

/** The text of a whole chunk, with `ends` moved to match. Gives nothing if the platform cannot decode it so. */
function decodeWhole(chunk: RawChunk): string | undefined {
  const { bytes } = chunk;
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  if (isAscii(view, bytes.length)) return decodeText(bytes, 0, bytes.length);
  wide ??= { units: new Uint16Array(LARGEST_SHARED), decoder: platformDecoder("utf-16le", [0xff, 0xfe, 0xfd, 0xff]) };
  return wide.decoder?.decode(wide.units.subarray(0, widen(chunk, view, wide.units)));
}

/** The samples of a chunk, whose `ends` are of no use afterwards. */
export function textsOf(chunk: RawChunk): string[] {
  const { bytes, ends, count } = chunk;
  const texts = new Array<string>(count);
  const whole = count === 1 || bytes.length > LARGEST_SHARED ? undefined : decodeWhole(chunk);
  if (whole === undefined) for (let i = 0; i < count; i++) texts[i] = decodeText(bytes, i && ends[i - 1], ends[i]);
  else for (let i = 0; i < count; i++) texts[i] = whole.slice(i && ends[i - 1], ends[i]);
  return texts;
}

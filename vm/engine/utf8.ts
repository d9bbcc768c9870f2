import { decodeUtf8 } from "../../bytecode/utf8.js";
import { byteString, encoder } from "../../runtime-lib/utf8.js";

/** Below this length a loop beats the cost of a call into the platform. */
const SHORT = 24;

export function decodeText(bytes: Uint8Array, start: number, end: number): string {
  if (end - start < SHORT / 2) {
    let text = "";
    let at = start;
    for (; at < end && bytes[at] < 0x80; at++) text += String.fromCharCode(bytes[at]);
    if (at === end) return text;
  }
  return decodeUtf8(bytes.subarray(start, end));
}

/** Gives the position after the text, or -1 if it would pass `end`. */
export function encodeText(text: string, bytes: Uint8Array, start: number, end: number): number {
  if (text.length > end - start) return -1;
  if (text.length < SHORT * 2) {
    let i = 0;
    for (; i < text.length && text.charCodeAt(i) < 0x80; i++) bytes[start + i] = text.charCodeAt(i);
    if (i === text.length) return start + i;
  }
  if (!encoder) {
    const encoded = byteString(text);
    if (encoded.length > end - start) return -1;
    for (let i = 0; i < encoded.length; i++) bytes[start + i] = encoded.charCodeAt(i);
    return start + encoded.length;
  }
  const { read, written } = encoder.encodeInto(text, bytes.subarray(start, end));
  return read === text.length ? start + written : -1;
}

export function copyBytes(from: Uint8Array, start: number, length: number, to: Uint8Array, at: number): void {
  if (length < SHORT * 2) for (let i = 0; i < length; i++) to[at + i] = from[start + i];
  else to.set(from.subarray(start, start + length), at);
}

/** Reads UTF-8. The engines inside games often have no `TextDecoder`, or one that does only a part of its job. */

export interface Decoder {
  decode(data: Uint8Array | Uint16Array): string;
}

/** The platform's decoder, if it reads these bytes as a byte order mark and then U+FFFD. */
export function platformDecoder(encoding: string, trial: number[]): Decoder | undefined {
  try {
    const decoder = new globalThis.TextDecoder(encoding, { ignoreBOM: true });
    return decoder.decode(new Uint8Array(trial)) === "\ufeff\ufffd" ? decoder : undefined;
  } catch {
    return undefined;
  }
}

const decoder = platformDecoder("utf-8", [0xef, 0xbb, 0xbf, 0xff]);

/** A call can take only so many arguments. */
const BLOCK = 4096;

/** It throws on malformed bytes. The functions for URIs are native code, which an interpreter runs far faster than a loop. */
function decodeAsUri(bytes: Uint8Array): string {
  let escaped = "";
  for (let at = 0; at < bytes.length; at += BLOCK)
    escaped += escape(Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + BLOCK)));
  return decodeURIComponent(escaped);
}

/** For bytes that are known to be well formed. */
export const decodeUtf8 = (bytes: Uint8Array): string => (decoder ? decoder.decode(bytes) : decodeAsUri(bytes));

/** Gives nothing for malformed bytes. */
export function checkedUtf8(bytes: Uint8Array): string | undefined {
  try {
    const text = decodeUtf8(bytes);
    // The platform's decoder puts U+FFFD for what is malformed, but the text may hold one in its own right.
    return text.includes("\ufffd") ? decodeAsUri(bytes) : text;
  } catch {
    return undefined;
  }
}

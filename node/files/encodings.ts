// Decoders by the WHATWG Encoding Standard. Node's own `TextDecoder` departs from it for legacy encodings: it garbles
// Korean's CP949 and Hong Kong's Big5 with no error. So those come from a library, which loads only for such a file.
import { createRequire } from "node:module";

const UNICODE = ["utf-8", "utf-16le", "utf-16be"];

/** The names that Windows gives to code pages, where the Encoding Standard lacks them. */
const CODE_PAGES = new Map(Object.entries({ cp932: "shift_jis", cp936: "gbk", cp949: "euc-kr", cp950: "big5" }));

/** The standard names these two for browsers, and neither gives the text of a file. */
const NOT_TEXT = ["replacement", "x-user-defined"];

const library = (): typeof import("@exodus/bytes/encoding.js") =>
  createRequire(import.meta.url)("@exodus/bytes/encoding.js");

/** The standard name of an encoding, or nothing for one that is unknown. */
export function canonicalEncoding(label: string): string | undefined {
  const name = label.toLowerCase();
  const encoding = UNICODE.includes(name) ? name : library().normalizeEncoding(CODE_PAGES.get(name) ?? name);
  if (encoding === null || NOT_TEXT.includes(encoding)) return undefined;
  return encoding === "gbk" ? "gb18030" : encoding;
}

const decoderFor = (encoding: string, fatal: boolean) =>
  new (UNICODE.includes(encoding) ? TextDecoder : library().TextDecoder)(encoding, { fatal });

/** The text, with U+FFFD wherever the bytes are invalid. */
export const decodeLoosely = (bytes: Uint8Array, encoding: string): string => decoderFor(encoding, false).decode(bytes);

/** The text without its byte-order mark, or nothing when any byte is invalid or the encoding is unknown. */
export function tryDecode(bytes: Uint8Array, label: string): string | undefined {
  const encoding = canonicalEncoding(label);
  const decoder = encoding === undefined ? undefined : decoderFor(encoding, true);
  try {
    return decoder?.decode(bytes);
  } catch {
    return undefined;
  }
}

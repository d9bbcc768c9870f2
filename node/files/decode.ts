import { Failure } from "../errors.js";
import { guessLegacyEncoding, guessUtf16 } from "./detect-encoding.js";
import { canonicalEncoding, decodeLoosely, tryDecode } from "./encodings.js";

/** UTF-32's little-endian mark starts with UTF-16's, so it comes first. */
const BYTE_ORDER_MARKS: [encoding: string, mark: number[]][] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32", [0xff, 0xfe, 0, 0]],
  ["utf-32", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** Finds where decoding first goes wrong, and whether the file holds more good characters than bad beyond ASCII. */
function survey(bytes: Uint8Array, encoding: string): { line: number; isMostlyValid: boolean } {
  const text = decodeLoosely(bytes, encoding);
  let line = 1;
  let good = 0;
  let bad = 0;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit === 0xfffd) bad++;
    else if (unit > 0x7f) good++;
    else if (bad === 0 && (unit === 10 || (unit === 13 && text.charCodeAt(i + 1) !== 10))) line++;
  }
  return { line, isMostlyValid: good >= bad };
}

const refuse = (message: string): Failure => new Failure("BAD_ENCODING", message);

function decodeAs(encoding: string, bytes: Uint8Array, name: string): string {
  if (encoding === "utf-32") throw refuse(`${name} is UTF-32, which --encoding does not cover; save it as UTF-8`);
  const text = tryDecode(bytes, encoding);
  if (text !== undefined) return text;
  const { line } = survey(bytes, encoding);
  throw refuse(`line ${line} of ${name} is not valid ${encoding}; mend it, or check --encoding`);
}

function decodeLegacy(bytes: Uint8Array, name: string): string {
  const { line, isMostlyValid } = survey(bytes, "utf-8");
  const fault = `line ${line} of ${name} is not valid UTF-8`;
  const encoding = guessLegacyEncoding(bytes, isMostlyValid);
  if (encoding) return decodeAs(encoding, bytes, name);
  const cause = isMostlyValid ? "though other parts are, so it may mix encodings" : "and its encoding is not certain";
  const cure = "save it as UTF-8, or name its encoding with --encoding, such as gbk, big5, shift_jis or windows-1252";
  throw refuse(`${fault}, ${cause}; ${cure}`);
}

/**
 * Turns a file into text, or says why it cannot. A file that shows itself to be Unicode is read so even when `label`
 * names another encoding, because one label serves a grammar and all its imports.
 */
export function decodeSource(bytes: Uint8Array, name: string, label?: string): string {
  const named = label === undefined ? undefined : canonicalEncoding(label);
  if (label !== undefined && !named) throw refuse(`no encoding is named "${label}"`);
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte));
  if (marked) return decodeAs(marked[0], bytes, name);
  if (bytes.includes(0)) {
    const wide = named?.startsWith("utf-16") ? named : (guessUtf16(bytes) ?? named);
    if (wide) return decodeAs(wide, bytes, name);
    throw refuse(
      `${name} holds zero bytes, so it is no text file; if it is UTF-16, say --encoding utf-16le or utf-16be`,
    );
  }
  // ISO-2022-JP uses seven bits, so it would pass for UTF-8.
  const text = named === "iso-2022-jp" && bytes.includes(0x1b) ? undefined : tryDecode(bytes, "utf-8");
  return text ?? (named ? decodeAs(named, bytes, name) : decodeLegacy(bytes, name));
}

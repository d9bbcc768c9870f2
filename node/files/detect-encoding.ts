// Guesses the encoding of a file that does not state it. A wrong guess garbles text silently, so doubt gives no answer.
import { createRequire } from "node:module";
import { tryDecode } from "./encodings.js";

const SAMPLE_BYTES = 1 << 16;
const FEWEST_CHARACTERS = 4;
const EVERYDAY_SHARE = 0.9;

type Range = [low: number, high: number];

/** Where each double-byte encoding keeps its punctuation and its everyday characters. */
const DOUBLE_BYTE: { encoding: string; chardetName: string; lowestTrail: number; everyday: Range[] }[] = [
  {
    encoding: "gb18030",
    chardetName: "GB18030",
    lowestTrail: 0xa1,
    everyday: [
      [0xa1a1, 0xa3fe],
      [0xb0a1, 0xd7f9],
    ],
  },
  {
    encoding: "big5",
    chardetName: "Big5",
    lowestTrail: 0x40,
    everyday: [
      [0xa140, 0xa2fe],
      [0xa440, 0xc67e],
    ],
  },
  { encoding: "shift_jis", chardetName: "Shift_JIS", lowestTrail: 0x40, everyday: [[0x8140, 0x9872]] },
  {
    encoding: "euc-jp",
    chardetName: "EUC-JP",
    lowestTrail: 0xa1,
    everyday: [
      [0xa1a1, 0xa5f6],
      [0xb0a1, 0xcfd3],
    ],
  },
  {
    encoding: "euc-kr",
    chardetName: "EUC-KR",
    lowestTrail: 0xa1,
    everyday: [
      [0xa1a1, 0xa3fe],
      [0xb0a1, 0xc8fe],
    ],
  },
];

/** chardet's confidence in each encoding, from 0 to 100. It judges by the statistics of languages. */
function confidences(bytes: Uint8Array): Map<string, number> {
  const { analyse } = createRequire(import.meta.url)("chardet") as typeof import("chardet");
  return new Map(analyse(bytes).map(({ name, confidence }) => [name, confidence]));
}

/** How many characters are not everyday ones, or Infinity when the bytes do not read as words of this encoding. */
function misfits(bytes: Uint8Array, { lowestTrail, everyday }: (typeof DOUBLE_BYTE)[number]): number {
  let total = 0;
  let common = 0;
  let adjacent = 0;
  for (let i = 0; i < bytes.length - 1; i++) {
    if (bytes[i] < 0x80) continue;
    const code = (bytes[i] << 8) | bytes[++i];
    total++;
    if (bytes[i] >= lowestTrail && everyday.some(([low, high]) => code >= low && code <= high)) common++;
    if (bytes[i] >= 0x80 || bytes[i + 1] >= 0x80) adjacent++;
  }
  const fits = total >= FEWEST_CHARACTERS && common >= total * EVERYDAY_SHARE && adjacent >= total / 3;
  return fits ? total - common : Infinity;
}

function guessDoubleByte(bytes: Uint8Array, sample: Uint8Array): string | undefined {
  // Cyrillic and Greek words of even length pass for Chinese, but their letters all lie above these bytes.
  if (!sample.some((byte) => byte >= 0x80 && byte < 0xc0)) return undefined;
  const valid = DOUBLE_BYTE.filter(({ encoding }) => tryDecode(bytes, encoding) !== undefined);
  const counts = valid.map((candidate) => misfits(sample, candidate));
  const fewest = Math.min(...counts);
  const closest = valid.filter((_, i) => counts[i] <= fewest + 1);
  if (closest.length === 1 && fewest < Infinity) return closest[0].encoding;
  const scores = confidences(sample);
  const [best, second] = closest
    .map(({ encoding, chardetName }) => ({ encoding, score: scores.get(chardetName) ?? 0 }))
    .sort((a, b) => b.score - a.score);
  return best?.score >= 80 && best.score - (second?.score ?? 0) >= 30 ? best.encoding : undefined;
}

/** What other code pages look like when they are read as Windows-1252. */
const NOT_WESTERN = [
  // A sign or letter that Western text seldom has.
  /[^\t\n\r -~\xa0¡£§©«®°·»¿À-ÏÑ-Üß-ïñ-üÿŒœ€“”‘’„–—…•™ªº½]/,
  // Two accented letters in a row, other than the pairs that Western languages have.
  /(?!ç[àãõâûéèí]|[äöü]ß|[íúóé]ñ|ñ[áéíóú]|é[éèâ]|ää|öö|úç|éç|óç|íç|åø)[à-öø-ÿßªº]{2}/i,
  // A capital or a sign inside a word.
  /[a-z][À-ÖØ-Ü]|[a-z][£§©°¿¡½•™][a-z]/,
  // A Spanish opening mark that opens no word: Polish "ż", or the first byte of a Korean or Japanese character.
  /[a-z][¿¡](?![A-ZÀ-Ü])|[¿¡][À-Ü](?![A-Za-z])/,
];

function guessWestern(bytes: Uint8Array, sample: Uint8Array): string | undefined {
  const text = tryDecode(bytes, "windows-1252");
  if (text === undefined || NOT_WESTERN.some((pattern) => pattern.test(text))) return undefined;
  const scores = confidences(sample);
  const western = scores.get("windows-1252") ?? scores.get("ISO-8859-1") ?? 0;
  // With no language recognised, only letters that Central Europe's code page shares are safe.
  if (western === 0 && tryDecode(bytes, "windows-1250") !== text) return undefined;
  const hasRival = [...scores].some(
    ([name, score]) => /^(ISO-8859|windows|KOI8)/.test(name) && score >= western && tryDecode(bytes, name) !== text,
  );
  return hasRival ? undefined : "windows-1252";
}

/** @param isMostlyUtf8 Such a file is more likely damaged, or pasted together, than Western. */
export function guessLegacyEncoding(bytes: Uint8Array, isMostlyUtf8: boolean): string | undefined {
  const start = Math.max(0, bytes.findIndex((byte) => byte >= 0x80) - SAMPLE_BYTES / 2);
  const sample = bytes.subarray(start, start + SAMPLE_BYTES);
  return guessDoubleByte(bytes, sample) ?? (isMostlyUtf8 ? undefined : guessWestern(bytes, sample));
}

/** What the line ends and indents of an 8-bit file turn into when they are read in pairs. */
const PAIRED_WHITE_SPACE = /[\u0a0a\u0a0d\u0d0a\u0a20\u200a\u0a09\u090a\u2020]/g;

const occurrences = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/** Finds the byte order of UTF-16 without a mark. Only the right one shows spaces and line ends, or mostly ASCII. */
export function guessUtf16(bytes: Uint8Array): string | undefined {
  // UTF-16 is valid UTF-8 only when it is nearly all ASCII. Otherwise this is UTF-8 with a stray zero byte.
  const mustBeAscii = tryDecode(bytes, "utf-8") !== undefined;
  const plausible = ["utf-16le", "utf-16be"].filter((encoding) => {
    const text = tryDecode(bytes, encoding)?.slice(0, SAMPLE_BYTES);
    if (text === undefined || text.includes("\0")) return false;
    if (occurrences(text, /[ -~\t\r\n]/g) > text.length / 2) return true;
    return !mustBeAscii && occurrences(text, /[ \r\n]/g) > occurrences(text, PAIRED_WHITE_SPACE);
  });
  return plausible.length === 1 ? plausible[0] : undefined;
}

/** The tables by which `translate`, in runtime-lib/primitives.ts, rewrites characters. */
import { LEVEL_BITS } from "../../runtime-lib/primitives.js";
import { List, type Value } from "../../runtime-lib/values.js";

export const [KEEP, GAP, CLOSES_GAP] = [null, true, false];

type Entry = string | boolean | null;

/** The first and last code point of a range, and their entry. */
export type Range = [number, number, Entry];

const codeOf = (character: string): number => character.codePointAt(0) as number;

const each = (characters: string, entry: Entry): Range[] =>
  [...characters].map((character) => [codeOf(character), codeOf(character), entry]);

/** A later range takes over from an earlier one, and what none holds is kept. */
export function tableOf(ranges: Range[], start = 0, bits = 3 * LEVEL_BITS): Value {
  const end = start + (1 << bits) - 1;
  const within = ranges.filter(([first, last]) => first <= end && last >= start);
  const [first, last, entry] = within.at(-1) ?? [start, end, KEEP];
  if (first <= start && last >= end) return entry;
  const lower = bits - LEVEL_BITS;
  const items = Array.from({ length: 1 << LEVEL_BITS }, (_, i) => tableOf(within, start + (i << lower), lower));
  return new List(items.slice(0, items.findLastIndex((item) => item !== KEEP) + 1));
}

/** Replaces each of these code points by its text. */
export const replacing = (pairs: [number, string][]): List =>
  tableOf(pairs.map(([code, text]) => [code, code, text])) as List;

export const WITHOUT_DIGITS = tableOf(each("0123456789", "")) as List;
export const DIGITS_AS_ZEROS = tableOf(each("0123456789", "0")) as List;

const SPACES = "\t\n\v\f\r ";

/** Spaces that do not break are deliberate, and so is the full-width one. They stay. */
export const tidyTable = (): List => tableOf([...each(SPACES, GAP), ...each(",.", CLOSES_GAP)]) as List;

/** Small letters that are no ASCII letter with marks, each before its spelling. Capitals follow from them. */
const LETTERS = `
  ßss æae œoe øo ðd đd þth ħh ıi łl ŀl ŋng ŧt ĸk ŉn ƒf əe ɛe ɔo ɓb ɗd ƙk ƴy ɖd ɲn ʒzh ǝe ǥg
  αa βv γg δd εe ζz ηi θth ιi κk λl μm νn ξx οo πp ρr σs ςs τt υy φf χch ψps ωo
  аa бb вv гg дd еe ёyo жzh зz иi йy кk лl мm нn оo пp рr сs тt уu фf хkh цts чch шsh щshch ъ ыy ь эe юyu яya
  єye іi їyi ґg ђdj јj љlj њnj ћc џdz ѕdz`;

const SIGNS = `
  ‘' ’' ‚' ‛' ′' ‹' ›' ʻ' ʼ' ´' “" ”" „" ‟" ″" «" »" ‐- ‑- ‒- –- —- ―- −- ⁄/ ÷/ ×x ·. •* ¡! ¿? ©(c) ®(R) €EUR £GBP
  ¥JPY ¢c °deg ±+/- 、, 。.`;

/** Accents that are written apart from their letter, and characters that show nothing. */
const UNSEEN: Range[] = [
  [0xad, 0xad, ""],
  [0x300, 0x36f, ""],
  [0x200b, 0x200f, ""],
  [0x2060, 0x2060, ""],
  [0xfe00, 0xfe0f, ""],
  [0xfeff, 0xfeff, ""],
];

/** Blocks that have long been complete, so that every host takes their characters apart alike. */
const COMPOSED = [
  [0xa0, 0x233],
  [0x386, 0x3ce],
  [0x400, 0x45f],
  [0x1e00, 0x1ef9],
  [0x2000, 0x202f],
  [0x2122, 0x2122],
  [0x3000, 0x3000],
  [0xfb00, 0xfb06],
  [0xff01, 0xff5e],
];

/** The spelling in ASCII of each character that has one. */
function spellings(): Map<string, string> {
  const listed = (list: string) => list.match(/\S+/g)?.map((item): [string, string] => [item[0], item.slice(1)]) ?? [];
  const known = new Map([...listed(LETTERS), ...listed(SIGNS), ["ẞ", "SS"]]);
  for (const [letter, spelling] of listed(LETTERS)) {
    const capital = letter.toUpperCase();
    if (capital.length > 1 || capital < "\x80") continue;
    known.set(
      capital,
      "ÆŒ".includes(capital) ? spelling.toUpperCase() : spelling.replace(/^./, (first) => first.toUpperCase()),
    );
  }
  for (const [first, last] of COMPOSED) {
    for (let code = first; code <= last; code++) {
      const character = String.fromCodePoint(code);
      const parts = [...character.normalize("NFKD").replace(/[\u0300-\u036f]/g, "")];
      const spelling = parts.map((part) => known.get(part) ?? part).join("");
      if (!known.has(character) && /^[ -~]+$/.test(spelling)) known.set(character, spelling);
    }
  }
  return known;
}

/** A character with no spelling becomes "?", so that its loss shows. */
export function asciiTable(): List {
  const spelt = [...spellings()].flatMap(([character, spelling]) => each(character, spelling));
  return tableOf([[0x80, 0x1fffff, "?"], ...UNSEEN, ...spelt]) as List;
}

/** Punctuation, symbols and emoji. */
const NOT_LETTERS: Range[] = [
  [0, 0xbf, GAP],
  [0x2000, 0x2bff, GAP],
  [0x2e00, 0x2e7f, GAP],
  [0x3000, 0x3004, GAP],
  [0x3008, 0x3020, GAP],
  [0x30fb, 0x30fb, GAP],
  [0xfe10, 0xfe6f, GAP],
  [0xff00, 0xff65, GAP],
  [0x1f000, 0x1faff, GAP],
  [0xe0000, 0xe007f, GAP],
];

/** Letters with no spelling in ASCII stay, since a slug of Chinese would otherwise be empty. */
export function slugTable(): List {
  const ascii = Array.from({ length: 0x80 }, (_, code) => String.fromCharCode(code));
  const spelt = [...ascii.map((character) => [character, character]), ...spellings()];
  const ranges = spelt.flatMap(([character, spelling]) => {
    const isWord = /^[a-z\d]*$/i.test(spelling) && (character === spelling || !SIGNS.includes(character));
    return each(character, isWord ? spelling.toLowerCase() : spelling === "'" ? "" : GAP);
  });
  return tableOf([...NOT_LETTERS, ...UNSEEN, ...ranges]) as List;
}

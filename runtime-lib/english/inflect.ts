/** Finds the word that an article, a plural or a tense depends on, and applies a table's rules to it. */
import type { Rule, Table } from "./table.js";
import {
  isDigit,
  isLetterAt,
  isSpace,
  lettersEnd,
  markupEnd,
  stepOver,
  type Word,
  wordEnd,
  wordStart,
} from "./words.js";

/** Rules know the case of ASCII and Latin-1 letters only, where a capital is 32 below its small letter. */
const isCapital = (code: number): boolean => (code >= 0x41 && code <= 0x5a) || (code >= 0xc0 && code <= 0xde);
const isSmall = (code: number): boolean => isCapital(code - 32);

function count(word: string, test: (code: number) => boolean): number {
  let found = 0;
  for (let at = 0; at < word.length; at++) if (test(word.charCodeAt(at))) found++;
  return found;
}

function shift(word: string, test: (code: number) => boolean, distance: number): string {
  let shifted = "";
  let done = 0;
  for (let at = 0; at < word.length; at++) {
    if (!test(word.charCodeAt(at))) continue;
    shifted += word.slice(done, at) + String.fromCharCode(word.charCodeAt(at) + distance);
    done = at + 1;
  }
  return shifted + word.slice(done);
}

/** Rules see this many characters at each end of a word, so that a huge one costs no more than a long one. */
const REACH = 32;

/** A word as rules see it. */
export const keyOf = (word: string): string =>
  shift(word.length > 2 * REACH ? word.slice(0, REACH) + word.slice(-REACH) : word, isCapital, 32);

const isVowel = (code: number): boolean => code > 0x7f || "aeiouy".includes(String.fromCharCode(code));

/** Whether the word is read letter by letter, as "x", "NPC" and "UFO" are. */
function isSpelled(word: string, key: string, table: Table): boolean {
  if (isDigit(word.charCodeAt(0))) return false;
  if (word.length === 1) return word < "\x80";
  if (!isCapital(word.charCodeAt(0)) || count(word, isSmall) > 0) return false;
  return count(key, isVowel) === 0 || table.initialisms.find(key) !== undefined;
}

/** What the rule keeps of the word keeps its case, so "McFly" gives "McFlies". */
function rewrite(word: string, key: string, { cut, result }: Rule, isShouted: boolean): string {
  let shared = 0;
  while (shared < cut && key[key.length - cut + shared] === result[shared]) shared++;
  const kept = word.slice(0, word.length - cut + shared);
  const added = result.slice(shared);
  if (isShouted) return kept + shift(added, isSmall, -32);
  if (kept || !isCapital(word.charCodeAt(0))) return kept + added;
  return shift(added.slice(0, 1), isSmall, -32) + added.slice(1);
}

function inflect(text: string, place: Word | undefined, table: Table): string {
  if (!place) return text;
  const word = text.slice(place.start, place.end);
  const key = keyOf(word);
  const spelled = isSpelled(word, key, table);
  const rule = (spelled ? table.spelled : table.words).find(key);
  if (!rule) return text;
  const isShouted = !spelled && key !== word && count(word, isSmall) === 0 && count(word, isCapital) > 1;
  return text.slice(0, place.start) + rewrite(word, key, rule, isShouted) + text.slice(place.end);
}

export function withArticle(text: string, table: Table): string {
  const start = wordStart(text, 0);
  const word = text.slice(start, lettersEnd(text, start));
  const key = keyOf(word);
  const rule = (isSpelled(word, key, table) ? table.spelled : table.words).find(key);
  return text && rule ? `${rule.result} ${text}` : text;
}

/** A verb leads its phrase, after any adverbs. It is the last part of a word with hyphens, as in "double-check". */
export function findVerb(text: string, table: Table): Word | undefined {
  for (let start = wordStart(text, 0); start < text.length; ) {
    const end = wordEnd(text, start);
    const goesOn = text[end] === "-" && isLetterAt(text, end + 1);
    if (!goesOn && !table.asides.find(keyOf(text.slice(start, end)))) return { start, end };
    start = wordStart(text, end);
  }
  return undefined;
}

export const inflectVerb = (text: string, table: Table): string => inflect(text, findVerb(text, table), table);

/** What has been read of a noun phrase. */
export interface Phrase {
  /** The noun that it is about: its last word before any break. */
  head?: Word;
  /** The last word in brackets or with a sign, which serves when there is no head. */
  spare?: Word;
  /** How many brackets are open. */
  depth: number;
  /** Set from a link to the next space, as in "man-at-arms". A later word takes over: "man-at-arms helmet". */
  isLinked: boolean;
  /** Set when a break has made the head final, as in "potion of healing". */
  isBroken: boolean;
}

/** As in "sword +1" and "room #4", but not "AK-47". */
function isSignedNumber(text: string, at: number): boolean {
  if (at === 0 || !isDigit(text.charCodeAt(at))) return false;
  return "+−#×".includes(text[at - 1]) || (text[at - 1] === "-" && !isLetterAt(text, at - 2));
}

/** A colon before a space, or a dash between spaces. */
function isPause(text: string, at: number): boolean {
  if (!isSpace(text.charCodeAt(at + 1))) return false;
  return text[at] === ":" || ("-–—".includes(text[at]) && isSpace(text.charCodeAt(at - 1)));
}

function readWord(phrase: Phrase, text: string, word: Word, table: Table): void {
  const { start, end } = word;
  if (phrase.depth > 0 || isSignedNumber(text, start)) phrase.spare = word;
  else if (!phrase.head) phrase.head = word;
  else if (!phrase.isLinked) {
    const key = keyOf(text.slice(start, end));
    const followsHyphen = text[start - 1] === "-";
    if (followsHyphen && text[end] === "-" && table.links.find(key)) phrase.isLinked = true;
    else if (!followsHyphen && isSpace(text.charCodeAt(end)) && table.breaks.find(key)) phrase.isBroken = true;
    else if (!table.asides.find(key)) phrase.head = word;
  }
}

export function readPhrase(text: string, table: Table): Phrase {
  const phrase: Phrase = { head: undefined, spare: undefined, depth: 0, isLinked: false, isBroken: false };
  for (let at = 0; at < text.length && !phrase.isBroken; ) {
    if (isLetterAt(text, at)) {
      let end = wordEnd(text, at);
      // A decimal point or a comma between digits belongs to the number.
      while (isDigit(text.charCodeAt(at)) && isInNumber(text, end)) end = wordEnd(text, end + 1);
      readWord(phrase, text, { start: at, end }, table);
      at = end;
      continue;
    }
    const character = text[at];
    if (isSpace(text.charCodeAt(at))) phrase.isLinked = false;
    else if ("([{（".includes(character) && markupEnd(text, at) <= at) phrase.depth++;
    else if (")]}）".includes(character)) phrase.depth = Math.max(phrase.depth - 1, 0);
    else if (phrase.head && phrase.depth === 0) phrase.isBroken = isPause(text, at);
    at = stepOver(text, at);
  }
  return phrase;
}

const isInNumber = (text: string, at: number): boolean =>
  (text[at] === "." || text[at] === ",") && isDigit(text.charCodeAt(at + 1));

export function inflectNoun(text: string, table: Table): string {
  const { head, spare } = readPhrase(text, table);
  return inflect(text, head ?? spare, table);
}

/**
 * Which part of a text decides each English filter, so that the optimiser can apply the filter to that piece alone.
 * It is all worked out from the tables, so a new word needs no change here.
 */
import { findInitial } from "../../runtime-lib/english/capitals.js";
import { findVerb, keyOf, readPhrase } from "../../runtime-lib/english/inflect.js";
import { isClass, type Rule, type RuleList, readTable } from "../../runtime-lib/english/table.js";
import { isLetterAt, lettersEnd, markupEnd, stepOver, UNFINISHED, wordStart } from "../../runtime-lib/english/words.js";
import { ARTICLES } from "./articles.js";
import { PLURALS } from "./plurals.js";
import { CLASSES, itemsOf } from "./table.js";
import { PAST_TENSES } from "./verbs.js";

/** A property of texts that can be checked piece by piece, without listing every way to join the pieces. */
export interface TextTest {
  /**
   * Gives the verdict, if it is the same for every text that starts with this one. Otherwise it gives a stand-in: a
   * text, best a short one, that gets the same verdict as this one whatever follows.
   */
  read(text: string): boolean | string;
  /** The verdict on a stand-in that nothing follows. */
  atEnd(text: string): boolean;
}

/** Says when a filter leaves the start of a text alone: apply(a + b) = a + apply(b) if one of its splits holds. */
export interface Preamble {
  /** Reads `a`, as a test does. It never gives `true`. */
  read: TextTest["read"];
  /** For each, `endsWell` must hold for the stand-in of `a`, and `rest` for `b`. */
  splits: { endsWell(text: string): boolean; rest: TextTest }[];
}

/** Most programs use no English, so a table is read when it is first needed. */
function lazily<Result>(make: () => Result): () => Result {
  let result: Result | undefined;
  return () => (result ??= make());
}

const articles = lazily(() => readTable(ARTICLES, false));
const nouns = lazily(() => readTable(PLURALS, true));
const verbs = lazily(() => readTable(PAST_TENSES, true));

/** Whether more text could turn something before `end` into markup. */
function hasOpenMarkup(text: string, end = text.length): boolean {
  for (let at = 0; at < end; at = stepOver(text, at)) if (markupEnd(text, at) === UNFINISHED) return true;
  return false;
}

const membersOf = (name: string): string[] => (name in CLASSES ? itemsOf(CLASSES[name]) : ["_"]);
const LETTER_CLASSES = new Map(
  Object.keys(CLASSES)
    .map((name) => [name, membersOf(name)] as const)
    .filter(([, members]) => members.every((member) => member.length === 1 && member !== "_")),
);

/** Whether a rule that is read from the start matches all the words that begin with `key`, none of them, or some. */
function matchesFrom(key: string, { pattern, isOpen }: Rule): "all" | "some" | "none" {
  for (let at = 0; at < Math.min(key.length, pattern.length); at++) {
    const allowed = isClass(pattern[at]) ? LETTER_CLASSES.get(pattern[at]) : [pattern[at]];
    if (!allowed) return "some";
    if (!allowed.includes(key[at])) return "none";
  }
  if (isOpen) return key.length >= pattern.length ? "all" : "some";
  return key.length > pattern.length ? "none" : "some";
}

function addResults(key: string, { rules }: RuleList, results: Set<string | undefined>): void {
  for (const rule of rules) {
    const match = matchesFrom(key, rule);
    if (match !== "none") results.add(rule.isException ? undefined : rule.result);
    if (match === "all") return;
  }
  results.add(undefined);
}

export function settlesArticle(piece: string): boolean {
  const start = wordStart(piece, 0);
  if (start === piece.length || hasOpenMarkup(piece, start)) return false;
  if (lettersEnd(piece, start) < piece.length) return true;
  // The word may go on, so every rule that it could come to match has to agree.
  const word = piece.slice(start);
  const results = new Set<string | undefined>();
  addResults(keyOf(word), articles().words, results);
  if (/^[a-z]$|^[A-ZÀ-Þ][^a-z]*$/.test(word)) addResults(keyOf(word), articles().spelled, results);
  return results.size === 1;
}

export function settlesCapital(piece: string): boolean {
  const at = findInitial(piece);
  return at < piece.length && !hasOpenMarkup(piece, at);
}

/** Whether more text could lengthen the word that ends here, or join another to it. */
const mayGoOn = (text: string, end: number): boolean => /^[-'’.,]?$/.test(text.slice(end, end + 2));

export function settlesVerb(piece: string): boolean {
  const verb = findVerb(piece, verbs());
  return verb !== undefined && !/^[-'’]?$/.test(piece.slice(verb.end)) && !hasOpenMarkup(piece, verb.start);
}

export const settlesNoun = (piece: string): boolean => readPhrase(piece, nouns()).isBroken && !hasOpenMarkup(piece);

const ANY_TEXT: TextTest = { read: () => true, atEnd: () => true };

export const BEFORE_CAPITAL: Preamble = {
  read: (text) => (hasOpenMarkup(text) ? text : findInitial(text) === text.length && ""),
  splits: [{ endsWell: (text) => text === "", rest: ANY_TEXT }],
};

/** Stands for any noun. No break, link or aside starts with it. */
const NOUN = "qq";

/** Whether more letters could make this a word that cannot be a head. */
function mayBecomeSpecial(word: string): boolean {
  const { breaks, links, asides } = nouns();
  const key = keyOf(word);
  return [breaks, links, asides].some(({ rules }) =>
    rules.some((rule) => rule.isOpen || matchesFrom(key, rule) !== "none"),
  );
}

/** Whether the head that ends here is one whatever follows, though a later word may take over. */
const staysHead = (text: string, start: number, end: number): boolean =>
  end < text.length || !mayBecomeSpecial(text.slice(start, end));

/** What lies before the latest head makes no difference to the rest of a phrase. */
function shortenPhrase(text: string): false | string {
  if (hasOpenMarkup(text)) return text;
  const { head, isBroken } = readPhrase(text, nouns());
  if (isBroken) return false;
  if (!head || !staysHead(text, head.start, head.end)) return text;
  // A number can take in a comma or a point that a word would leave.
  const isNumber = /\d/.test(text[head.start]) && mayGoOn(text, head.end);
  return isNumber ? text : NOUN + text.slice(head.end);
}

/** Whether the phrase is still open to a new head, with no bracket, link or tag unfinished. */
function awaitsHead(text: string): boolean {
  const { depth, isLinked, isBroken } = readPhrase(text, nouns());
  return depth === 0 && !isLinked && !isBroken && !hasOpenMarkup(text);
}

/** Whether a text has the same head after each of these beginnings as it has alone. */
function bringsHead(opening: RegExp, beginnings: string[]): TextTest {
  const headOf = (text: string) => {
    const { head } = readPhrase(text, nouns());
    const isSame = (before: string) =>
      readPhrase(before + text, nouns()).head?.start === before.length + (head?.start ?? 0);
    return head && opening.test(text) && beginnings.every(isSame) ? head : undefined;
  };
  return {
    read(text) {
      if (text && !opening.test(text)) return false;
      const head = hasOpenMarkup(text) ? undefined : headOf(text);
      return (head && staysHead(text, head.start, head.end)) || text;
    },
    atEnd: (text) => headOf(text) !== undefined,
  };
}

const endsInHyphen = (text: string): boolean => text.endsWith("-") && isLetterAt(text, text.length - 2);

/** The pieces must part at a space or a hyphen, which may belong to either. */
export const BEFORE_NOUN: Preamble = {
  read: shortenPhrase,
  splits: [
    { endsWell: (text) => text.endsWith(" ") && awaitsHead(text), rest: bringsHead(/^/, [`${NOUN} `]) },
    { endsWell: (text) => awaitsHead(`${text} `), rest: bringsHead(/^ /, [NOUN]) },
    { endsWell: (text) => endsInHyphen(text) && awaitsHead(text), rest: bringsHead(/^[^ ]/, [`${NOUN}-`]) },
    {
      endsWell: (text) => endsInHyphen(`${text}-`) && awaitsHead(`${text}-`),
      rest: bringsHead(/^-($|\p{L})/u, [NOUN]),
    },
  ],
};

/**
 * Reads the tables of rules that the compiler links into a program. Each line is a name and its items, with spaces
 * between them. A line named by one capital is a class of strings, in which `_` is the empty one. Any other is a list
 * of rules, of which the first that matches decides. docs/english.md describes the patterns.
 */

import { Fault } from "../fault.js";

/** A call is one step however many rules it tries, so their number has a limit. */
const LONGEST_TABLE = 65_536;

export interface Rule {
  /** Without its `*`. */
  pattern: string;
  /** Whether the word may go on past the pattern. */
  isOpen: boolean;
  /** A rule written with `!` hides a word from the rules after it. */
  isException: boolean;
  /** How many characters follow the pattern's last class. They are what the result replaces. */
  cut: number;
  result: string;
}

/** The members of each class, longest first, by their character at the end from which patterns are read. */
type Classes = Map<string, { byEdge: Map<string, string[]>; isOptional: boolean }>;

export const isClass = (symbol: string): boolean => symbol >= "A" && symbol <= "Z";

function readRule(item: string): Rule {
  const [written, result] = item.split(">");
  const isException = written.startsWith("!");
  const pattern = written.slice(isException ? 1 : 0).replace("*", "");
  let cut = 0;
  while (cut < pattern.length && !isClass(pattern[pattern.length - 1 - cut])) cut++;
  const isOpen = written.includes("*");
  return { pattern, isOpen, isException, cut, result: result ?? pattern.slice(pattern.length - cut) };
}

function addTo<Item>(groups: Map<string, Item[]>, key: string, item: Item): void {
  if (!groups.get(key)?.push(item)) groups.set(key, [item]);
}

export class RuleList {
  /** The rules that can match a word with this character at its edge, in order. It is filled as words come. */
  readonly #byEdge = new Map<string, Rule[]>();

  constructor(
    readonly rules: Rule[],
    readonly classes: Classes,
    readonly fromEnd: boolean,
  ) {}

  /** The word must be in lower case. */
  find(word: string): Rule | undefined {
    for (const rule of this.#candidates(this.#at(word, 0)))
      if (this.#matches(rule, word)) return rule.isException ? undefined : rule;
    return undefined;
  }

  #at(text: string, offset: number): string {
    return text.charAt(this.fromEnd ? text.length - 1 - offset : offset);
  }

  #candidates(edge: string): Rule[] {
    // Other scripts have too many characters to keep a list for each.
    if (edge > "\u024f") return this.rules;
    let rules = this.#byEdge.get(edge);
    if (!rules) {
      rules = this.rules.filter(({ pattern }) => {
        const symbol = this.#at(pattern, 0);
        return symbol === edge || symbol === "" || isClass(symbol);
      });
      this.#byEdge.set(edge, rules);
    }
    return rules;
  }

  #matches({ pattern, isOpen }: Rule, word: string): boolean {
    let matched = 0;
    for (let index = 0; index < pattern.length; index++) {
      const symbol = this.#at(pattern, index);
      const length = isClass(symbol) ? this.#take(symbol, word, matched) : symbol === this.#at(word, matched) ? 1 : -1;
      if (length < 0) return false;
      matched += length;
    }
    return isOpen || matched === word.length;
  }

  /** The length of the longest member that fits, or -1. A shorter one is never tried, so matching is linear. */
  #take(name: string, word: string, offset: number): number {
    const members = this.classes.get(name);
    for (const member of members?.byEdge.get(this.#at(word, offset)) ?? [])
      if (this.fromEnd ? word.endsWith(member, word.length - offset) : word.startsWith(member, offset))
        return member.length;
    return members?.isOptional ? 0 : -1;
  }
}

/** A list that a table leaves out is empty. */
export interface Table {
  /** Which words in capitals are read letter by letter, though they have a vowel. */
  initialisms: RuleList;
  /** The rules for words that are read letter by letter, and those for the rest. */
  spelled: RuleList;
  words: RuleList;
  /** Words that are passed over: adverbs before a verb, and adjectives after a noun. */
  asides: RuleList;
  /** Words that end the head of a phrase: before a space, and between hyphens. */
  breaks: RuleList;
  links: RuleList;
}

/** Inflections read a word from its end, and articles from its start. */
export function readTable(source: string, fromEnd: boolean): Table {
  if (source.length > LONGEST_TABLE)
    throw new Fault("INVALID_ARGUMENT", `a table of English rules is longer than ${LONGEST_TABLE} characters`);
  const lines = new Map(source.split("\n").map((line) => [line.split(" ", 1)[0], line.split(" ").slice(1)]));
  const classesFrom = (isEnd: boolean): Classes => {
    const classes: Classes = new Map();
    for (const [name, members] of lines) {
      if (!isClass(name)) continue;
      const byEdge = new Map<string, string[]>();
      for (const member of members.toSorted((one, other) => other.length - one.length))
        if (member !== "_") addTo(byEdge, member.charAt(isEnd ? member.length - 1 : 0), member);
      classes.set(name, { byEdge, isOptional: members.includes("_") });
    }
    return classes;
  };
  const list = (name: string, isEnd = fromEnd) =>
    new RuleList((lines.get(name) ?? []).map(readRule), classesFrom(isEnd), isEnd);
  return {
    initialisms: list("initialisms", false),
    spelled: list("spelled"),
    words: list("words"),
    asides: list("asides"),
    breaks: list("breaks"),
    links: list("links"),
  };
}

/** The functions that run regular expressions, on go-json's engine. */
import type { Matcher, RE2JS } from "re2js";
import type { Builtin, Context } from "../context.js";
import { asItems, asString, characterCount, ENTRY_COST } from "../go-json/define.js";
import { COSTS, compileRegex, searches } from "../go-json/regex.js";
import { STRING_FUNCTIONS } from "../go-json/strings.js";
import { checkCollection, TextBuilder } from "../sizes.js";
import { List, type Value } from "../values.js";
import { toPattern } from "./conversions.js";
import { translate } from "./pattern-syntax.js";
import { isNull, Pattern, toText } from "./values.js";

interface Compiled {
  regex: RE2JS;
  names: Map<string, number>;
}

/** Holds patterns up to a total size, counted in the engine's instructions, and then starts afresh. */
class PatternCache {
  private readonly patterns = new Map<string, Compiled>();
  private size = 0;

  constructor(private readonly capacity: number) {}

  get(pattern: Pattern): Compiled {
    const key = toText(pattern);
    const known = this.patterns.get(key);
    if (known) return known;
    const { source, names } = translate(pattern.source, pattern.flags);
    const compiled = { regex: compileRegex(source), names };
    this.size += compiled.regex.programSize();
    if (this.size > this.capacity) {
      this.patterns.clear();
      this.size = compiled.regex.programSize();
    }
    this.patterns.set(key, compiled);
    return compiled;
  }
}

/** Patterns made from text have a cache of their own, so that no run of them can push out the literals. */
const [LITERALS, COMPUTED] = [new PatternCache(500_000), new PatternCache(10_000)];

/** What starting a search costs, against 1 for reading a character. */
const SEARCH_COST = 256;

/** A ruleset has only so many literals, so compiling them is free. Any other is charged even if it is cached. */
function compiled(pattern: Pattern, context: Context): Compiled {
  context.charge(SEARCH_COST + pattern.source.length * (pattern.isLiteral ? 1 : COSTS.plain));
  if (pattern.isLiteral) return LITERALS.get(pattern);
  const found = COMPUTED.get(pattern);
  context.charge(found.regex.programSize() * COSTS.plain);
  return found;
}

function test(text: string, pattern: Pattern, context: Context): boolean {
  const { regex } = compiled(pattern, context);
  context.charge(text.length * regex.programSize());
  return regex.test(text);
}

/** Finding the groups takes a second and slower pass over the match. */
const chargeForGroups = (match: Matcher, context: Context): void =>
  context.charge((match.end() - match.start()) * match.programSize() * match.groupCount());

function* matchesOf(text: string, pattern: Pattern, isGlobal: boolean, context: Context): Generator<Matcher> {
  for (const match of searches(compiled(pattern, context).regex.matcher(text), context)) {
    chargeForGroups(match, context);
    yield match;
    if (!isGlobal) return;
    context.charge(SEARCH_COST);
  }
}

/** Every match under the flag `g`, and otherwise the first. */
const wantedMatches = (text: string, pattern: Pattern, context: Context): Generator<Matcher> =>
  matchesOf(text, pattern, pattern.flags.includes("g"), context);

/** A group that took no part is null. */
const groupsOf = (match: Matcher): Value[] =>
  Array.from({ length: match.groupCount() }, (_, i) => match.group(i + 1) ?? null);

/** A list that is measured as it grows. */
function gather(values: Iterable<Value>, context: Context): List {
  const list = new List([]);
  for (const value of values) {
    context.charge(ENTRY_COST);
    list.items.push(value);
    list.add(value);
    checkCollection(list, context);
  }
  return list;
}

/** The groups of the first match, or null if there is none. */
function captures(text: string, pattern: Pattern, context: Context): List | null {
  const { regex } = compiled(pattern, context);
  context.charge(text.length * regex.programSize());
  if (regex.groupCount() === 0) return regex.test(text) ? new List([]) : null;
  const match = regex.matcher(text);
  if (!match.find()) return null;
  chargeForGroups(match, context);
  return gather(groupsOf(match), context);
}

function* wholeMatches(text: string, pattern: Pattern, context: Context): Generator<Value> {
  for (const match of wantedMatches(text, pattern, context)) yield match.group();
}

function extract([value, given]: Value[], context: Context): List {
  if (given === undefined) return new List([]);
  const [text, pattern] = [toText(value), toPattern(given, context)];
  if (pattern.flags.includes("g")) return gather(wholeMatches(text, pattern, context), context);
  return captures(text, pattern, context) ?? new List([]);
}

/** As in JavaScript, the groups of each separator come too, and an empty separator makes no empty piece. */
function* piecesOf(text: string, pattern: Pattern, context: Context): Generator<Value> {
  if (text === "" && test(text, pattern, context)) return;
  let from = 0;
  for (const match of matchesOf(text, pattern, true, context)) {
    if (match.end() === from || match.start() === text.length) continue;
    yield text.slice(from, match.start());
    yield* groupsOf(match);
    from = match.end();
  }
  yield text.slice(from);
}

type Match = Pick<Matcher, "start" | "end" | "group" | "groupCount">;

/** Where the text first has `part`, which is no pattern. */
function plainMatches(text: string, part: string, context: Context): Match[] {
  if (!STRING_FUNCTIONS.contains.run([text, part], context)) return [];
  const start = text.indexOf(part);
  return [{ start: () => start, end: () => start + part.length, group: () => part, groupCount: () => 0 }];
}

/** What a mark of a replacement, such as `$1`, stands for. One that means nothing stays as it is. */
function expansion(mark: string, text: string, match: Match, names: Map<string, number> | undefined): string {
  if (mark === "$$") return "$";
  if (mark === "$&") return match.group() ?? "";
  if (mark === "$`") return text.slice(0, match.start());
  if (mark === "$'") return text.slice(match.end());
  if (mark[1] === "<") {
    const number = names?.get(mark.slice(2, -1));
    return number ? (match.group(number) ?? "") : "";
  }
  const length = Number(mark.slice(1)) > match.groupCount() ? 2 : mark.length;
  const number = Number(mark.slice(1, length));
  return number >= 1 && number <= match.groupCount() ? (match.group(number) ?? "") + mark.slice(length) : mark;
}

function rewrite(
  text: string,
  matches: Iterable<Match>,
  add: (match: Match, to: TextBuilder) => void,
  context: Context,
) {
  const builder = new TextBuilder(context);
  let from = 0;
  for (const match of matches) {
    builder.add(text.slice(from, match.start()));
    add(match, builder);
    from = match.end();
  }
  builder.add(text.slice(from));
  return builder.finish();
}

function replace([value, sought, replacement]: Value[], context: Context): Value {
  if (sought === undefined) return value;
  const [text, template] = [toText(value), isNull(replacement) ? "" : toText(replacement)];
  const isPattern = sought instanceof Pattern;
  const names = isPattern ? compiled(sought, context).names : undefined;
  context.charge(template.length * ENTRY_COST);
  // Literal text stands at the even places, and the marks at the odd ones.
  const pieces = template.split(names?.size ? /(\$(?:[$&`']|\d\d?|<[^>]{0,1000}>))/ : /(\$(?:[$&`']|\d\d?))/);
  const add = (match: Match, to: TextBuilder) => {
    for (const [i, piece] of pieces.entries()) to.add(i % 2 === 0 ? piece : expansion(piece, text, match, names));
  };
  const matches = isPattern ? wantedMatches(text, sought, context) : plainMatches(text, toText(sought), context);
  return rewrite(text, matches, add, context);
}

/** For each match, what a function that replaces it is given: the match, its groups and its place. */
function* replacerArguments(text: string, pattern: Pattern, context: Context): Generator<Value> {
  let [offset, place] = [0, 0];
  for (const match of wantedMatches(text, pattern, context)) {
    place += characterCount(text.slice(offset, match.start()));
    offset = match.start();
    yield new List([match.group(), ...groupsOf(match), place]);
  }
}

export const MATCHING = {
  pattern: ([source, flags]) => new Pattern(asString(source), asString(flags), true),
  /** The groups of the first match in a value's text, or null if there is none. A group that took no part is null. */
  captures: ([value, pattern], context) => captures(toText(value), toPattern(pattern, context), context),
  like: ([value, pattern], context) => test(toText(value), toPattern(pattern, context), context),
  "op.match": ([value, pattern], context) =>
    (typeof pattern === "string" || pattern instanceof Pattern) &&
    test(toText(value), toPattern(pattern, context), context),
  "op.extract": extract,
  "op.split": ([value, separator], context) =>
    separator instanceof Pattern
      ? gather(piecesOf(toText(value), separator, context), context)
      : STRING_FUNCTIONS.split.run([toText(value), toText(separator)], context),
  "op.replace": replace,
  "each.matches": ([value, pattern], context) =>
    gather(replacerArguments(toText(value), toPattern(pattern, context), context), context),
  "each.replace"([value, pattern, results], context) {
    const replacements = asItems(results).values();
    const matches = wantedMatches(toText(value), toPattern(pattern, context), context);
    return rewrite(toText(value), matches, (_, to) => to.add(toText(replacements.next().value ?? null)), context);
  },
} satisfies Record<string, Builtin["run"]>;

/** Regular expressions in Go's syntax. The engine does not backtrack, so its worst case can be charged beforehand. */
import { type Matcher, RE2JS } from "re2js";
import type { Context } from "../context.js";
import { checkCollection, TextBuilder } from "../sizes.js";
import { List, type Value } from "../values.js";
import { asString, ENTRY_COST, invalid } from "./define.js";

const LONGEST_PATTERN = 1000;
const LARGEST_PROGRAM = 10_000;
const CACHE_SIZE = 16;

/**
 * What compiling costs, against 1 for reading a character. It is charged on a cache hit too, so that runs repeat.
 * A Unicode class is a long table, and ignoring case over a range beyond ASCII visits every character in it.
 */
export const COSTS = { plain: 2 ** 10, unicodeClass: 2 ** 14, foldedRange: 2 ** 20 };

const cache = new Map<string, RE2JS>();

function parse(source: string): RE2JS {
  try {
    return RE2JS.compile(source);
  } catch (error) {
    throw invalid(error instanceof Error ? error.message : "this is not a regular expression");
  }
}

function checkProgram(regex: RE2JS): RE2JS {
  if (regex.programSize() > LARGEST_PROGRAM) throw invalid("this pattern repeats too much");
  return regex;
}

/** The caller charges for it. */
export const compileRegex = (source: string): RE2JS => checkProgram(parse(source));

function matcherFor(text: Value, pattern: Value, context: Context): Matcher {
  const source = asString(pattern);
  if (source.length > LONGEST_PATTERN) throw invalid(`a pattern may have at most ${LONGEST_PATTERN} characters`);
  const unit = /\\p/i.test(source) ? COSTS.unicodeClass : COSTS.plain;
  const foldsWidely = /\(\?[a-z]*i/i.test(source) && /\\x|[^ -~]/.test(source);
  context.charge(source.length * unit + (foldsWidely ? (source.split("-").length - 1) * COSTS.foldedRange : 0));
  const regex = cache.get(source) ?? parse(source);
  context.charge(regex.programSize() * unit);
  checkProgram(regex);
  if (cache.size === CACHE_SIZE && !cache.has(source)) cache.clear();
  cache.set(source, regex);
  return regex.matcher(asString(text));
}

/** Stops at each match. Any one search may read the rest of the text. */
export function* searches(matcher: Matcher, context: Context): Generator<Matcher> {
  for (let end = -1; ; end = matcher.end()) {
    context.charge((matcher.inputLength() - end) * matcher.programSize());
    if (!matcher.find()) return;
    yield matcher;
  }
}

/** Go passes over an empty match that touches the match before it. */
function* matchesOf(matcher: Matcher, context: Context): Generator<Matcher> {
  let end = -1;
  for (const match of searches(matcher, context)) {
    if (match.end() !== end) yield match;
    end = match.end();
  }
}

export function find([text, pattern]: Value[], context: Context): string | null {
  return (
    matchesOf(matcherFor(text, pattern, context), context)
      .next()
      .value?.group() ?? null
  );
}

export function findAll([text, pattern]: Value[], context: Context): List {
  const found = Array.from(matchesOf(matcherFor(text, pattern, context), context), (match) => match.group());
  return checkCollection(new List(found), context);
}

/** A group that the pattern lacks is empty, as in Go. */
function groupOf(match: Matcher, name: string): string {
  if (/^\d+$/.test(name)) return Number(name) <= match.groupCount() ? (match.group(Number(name)) ?? "") : "";
  return Object.hasOwn(match.pattern().namedGroups(), name) ? (match.group(name) ?? "") : "";
}

export function replace([subject, pattern, template]: Value[], context: Context): string {
  const text = asString(subject);
  context.charge(asString(template).length * ENTRY_COST);
  // Literal text stands at the even places, and what follows a `$` at the odd ones.
  const pieces = asString(template).split(/\$(\$|\w{1,64}|\{\w{1,64}\})/);
  const builder = new TextBuilder(context);
  let from = 0;
  for (const match of matchesOf(matcherFor(text, pattern, context), context)) {
    builder.add(text.slice(from, match.start()));
    from = match.end();
    pieces.forEach((piece, index) => {
      builder.add(index % 2 === 0 || piece === "$" ? piece : groupOf(match, piece.replace(/[{}]/g, "")));
    });
  }
  builder.add(text.slice(from));
  return builder.finish();
}

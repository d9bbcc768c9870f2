/** Reads the regular expression of a `pattern`. It refuses whatever choices made from left to right could not match. */
import { codeOf, merged, PRINTABLE, type Range, SHORTHANDS, SURROGATES, sizeOf, without } from "./characters.js";

export type Part =
  | { kind: "characters"; set: Range[] }
  | { kind: "sequence"; parts: Part[] }
  | { kind: "alternatives"; parts: Part[] }
  | { kind: "repeat"; part: Part; fewest: number; most: number }
  | { kind: "anchor"; side: "start" | "end"; start: number; end: number };

/** `start` and `end` are offsets in the pattern. */
export class PatternProblem {
  constructor(
    readonly message: string,
    readonly start: number,
    readonly end: number,
    readonly hint?: string,
  ) {}
}

/** How often `*` and `+` repeat at most. */
const OPEN_REPEATS = 8;

const MOST_REPEATS = 100_000;
const DEEPEST = 50;

/** Each character of a class is an entry of a table. This leaves room for every Chinese character. */
const MOST_CHARACTERS = 150_000;

const QUANTIFIERS = new Map(Object.entries({ "?": [0, 1], "*": [0, OPEN_REPEATS], "+": [1, OPEN_REPEATS] }));
const CONTROLS = new Map(Object.entries({ n: "\n", t: "\t", r: "\r", f: "\f", v: "\v", 0: "\0" }));

const QUANTIFIER = /[?*+]|\{(\d+)(,(\d*))?\}/y;
const CHARACTER = /./suy;

const REFUSED_ESCAPES: [RegExp, string, string][] = [
  [/[1-9]|k<\w*>/y, "refers back to a group", "draw that part into a variable, and print it twice"],
  [/[bB]/y, "tests for the edge of a word", "remove it"],
  [/[pP](?:\{[^}]{0,100}\}|\w)/y, "names a Unicode property", "list the ranges, as in [A-Za-z] or [一-龥]"],
  [/0\d+/y, "is an octal escape", "write the code point as \\u{…}"],
];

const single = (code: number): Range[] => [[code, code]];

class Parser {
  private at = 0;
  private readonly sets = new Set<string>();
  private characters = 0;

  constructor(private readonly source: string) {}

  whole(): Part {
    const part = this.alternatives(0);
    const start = this.at;
    if (this.take(/\)/y)) this.fail(start, "closes no group", "write \\) for a parenthesis");
    return part;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  /** Says something of what has been read since `start`. */
  private fail(start: number, remark: string, hint?: string, end = this.at): never {
    const written = this.source.slice(start, end);
    const shown = written.length > 40 ? `${[...written].slice(0, 20).join("")}…` : written;
    throw new PatternProblem(`"${shown}" in this pattern ${remark}`, start, end, hint);
  }

  private alternatives(depth: number): Part {
    const parts = [this.sequence(depth)];
    while (this.take(/\|/y)) parts.push(this.sequence(depth));
    return parts.length > 1 ? { kind: "alternatives", parts } : parts[0];
  }

  private sequence(depth: number): Part {
    const parts: Part[] = [];
    while (!this.take(/(?=[|)]|$)/y)) parts.push(this.anchor() ?? this.repeated(this.atom(depth)));
    return { kind: "sequence", parts };
  }

  private anchor(): Part | undefined {
    const start = this.at;
    const found = this.take(/(\^|\\A)|\$|\\[zZ]/y);
    return found ? { kind: "anchor", side: found[1] ? "start" : "end", start, end: this.at } : undefined;
  }

  private repeated(part: Part): Part {
    const start = this.at;
    const found = this.take(QUANTIFIER);
    if (!found) return part;
    const [written, low, comma, high] = found;
    const upper = comma ? Number(high || Math.max(Number(low), OPEN_REPEATS)) : Number(low);
    const [fewest, most] = QUANTIFIERS.get(written) ?? [Number(low), upper];
    if (most < fewest) this.fail(start, "has its counts the wrong way round");
    if (most > MOST_REPEATS) this.fail(start, `repeats more than ${MOST_REPEATS} times`);
    // A lazy repetition matches the same texts.
    this.take(/\?/y);
    return { kind: "repeat", part, fewest, most };
  }

  private atom(depth: number): Part {
    const start = this.at;
    if (this.take(QUANTIFIER))
      this.fail(start, "follows nothing that it could repeat", `write \\${this.source[start]} for the mark itself`);
    if (this.take(/\{/y)) this.fail(start, "starts no count", "write {3} or {0,3}, or \\{ for a brace");
    if (this.take(/\(/y)) return this.group(start, depth + 1);
    const all = this.take(/\./y) ? PRINTABLE : this.take(/\[/y) ? this.characterClass(start) : this.member();
    const set = without(merged(all), [SURROGATES]);
    if (set.length === 0) this.fail(start, "leaves no character to draw", "a negated class draws from printable ASCII");
    if (!this.sets.has(`${set}`)) this.characters += sizeOf(set);
    this.sets.add(`${set}`);
    if (this.characters > MOST_CHARACTERS) this.fail(start, `takes its classes past ${MOST_CHARACTERS} characters`);
    return { kind: "characters", set };
  }

  private group(start: number, depth: number): Part {
    if (depth > DEEPEST) this.fail(start, `nests groups more than ${DEEPEST} deep`);
    if (this.take(/\?<?[=!]/y))
      this.fail(start, "looks ahead or behind", "write the text that it asks for in its place");
    if (!this.take(/\?(?::|P?<[\p{L}\p{N}_]{1,100}>)/uy) && this.take(/\?.?/suy))
      this.fail(
        start,
        "sets a flag, or opens a kind of group that cannot be drawn",
        "write (…), and [Aa] for either case",
      );
    const part = this.alternatives(depth);
    if (!this.take(/\)/y)) this.fail(start, "is never closed", "write \\( for a parenthesis", start + 1);
    return part;
  }

  private characterClass(start: number): Range[] {
    const isNegated = this.take(/\^/y);
    if (this.take(/]/y)) this.fail(start, "is an empty class", "write \\] for a bracket within a class");
    const members: Range[] = [];
    while (!this.take(/]/y)) {
      if (this.at === this.source.length) this.fail(start, "is never closed", "write \\[ for a bracket", start + 1);
      members.push(...this.range());
    }
    return isNegated ? without(PRINTABLE, members) : members;
  }

  private range(): Range[] {
    const start = this.at;
    if (this.take(/\[:\^?[a-z]{1,10}:]/y)) this.fail(start, "is a POSIX class", "list the ranges, as in [A-Za-z]");
    const takeEnd = () => ({ isShorthand: this.take(/(?=\\[dws])/iy), set: this.member() });
    const from = takeEnd();
    if (from.isShorthand || !this.take(/-(?=[^\]])/y)) return from.set;
    const to = takeEnd();
    if (to.isShorthand) this.fail(start, "is a range that ends in a class", "write \\- for a hyphen");
    const [[first], [last]] = [from.set[0], to.set[0]];
    if (last < first) this.fail(start, "is a range that runs backwards", "write \\- for a hyphen");
    return [[first, last]];
  }

  /** One character, or a shorthand such as `\d`. */
  private member(): Range[] {
    const start = this.at;
    const isEscape = this.take(/\\/y);
    for (const [pattern, remark, hint] of isEscape ? REFUSED_ESCAPES : [])
      if (this.take(pattern)) this.fail(start, remark, hint);
    const code = isEscape ? this.codePoint(start) : undefined;
    if (code !== undefined) return single(code);
    const character = this.take(CHARACTER)?.[0] ?? this.fail(start, "has nothing after it");
    if (!isEscape || !/[a-z\d]/i.test(character)) return single(codeOf(character));
    const control = CONTROLS.get(character);
    return control ? single(codeOf(control)) : (SHORTHANDS.get(character) ?? this.fail(start, "is not an escape"));
  }

  private codePoint(start: number): number | undefined {
    const pair = this.take(/u([dD][89abAB][\da-fA-F]{2})\\u([dD][c-fC-F][\da-fA-F]{2})/y);
    if (pair) return codeOf(String.fromCharCode(...pair.slice(1).map((half) => Number.parseInt(half, 16))));
    const found = this.take(/[ux]\{([\da-fA-F]{1,8})\}|u([\da-fA-F]{4})|x([\da-fA-F]{2})/y);
    if (!found) return undefined;
    const code = Number.parseInt(found[1] ?? found[2] ?? found[3], 16);
    return code > 0x10ffff ? this.fail(start, "is not a character") : code;
  }
}

/** An anchor holds only where no text can come between it and its edge. */
function checkAnchors(part: Part, isAt: Record<"start" | "end", boolean>): void {
  if (part.kind === "anchor" && !isAt[part.side]) {
    const message = `this anchor is not at the ${part.side} of the pattern, so no text could be sure to match`;
    throw new PatternProblem(message, part.start, part.end, "write \\^ or \\$ for the mark itself");
  }
  if (part.kind === "alternatives") for (const inner of part.parts) checkAnchors(inner, isAt);
  if (part.kind === "repeat") checkAnchors(part.part, part.most > 1 ? { start: false, end: false } : isAt);
  if (part.kind !== "sequence") return;
  const prints = ({ kind }: Part) => kind !== "anchor";
  const [first, last] = [part.parts.findIndex(prints), part.parts.findLastIndex(prints)];
  for (const [i, inner] of part.parts.entries())
    checkAnchors(inner, { start: isAt.start && (first < 0 || i <= first), end: isAt.end && i >= last });
}

/** Throws a `PatternProblem`. */
export function parsePattern(source: string): Part {
  const part = new Parser(source).whole();
  checkAnchors(part, { start: true, end: true });
  return part;
}

/** The state of scanning one line into tokens. */

import { MAX_NESTING } from "../../../runtime-lib/limits.js";
import { checkpoint } from "../../checkpoint.js";
import type { Loc, Node } from "../../genson/nodes.js";
import { MOST_REPEATS } from "../../source.js";
import { matchAt, toAscii } from "./characters.js";
import { type Line, locate } from "./layout.js";
import type { Names } from "./names.js";

export interface Token {
  /** A terminal of the grammar: a class such as `name`, or the symbol or keyword itself. */
  type: string;
  /** Text without its escapes, a path, or the source. */
  value: string;
  loc: Loc;
  /** For `otherwise`, which ends the indexes and filters of a member: what they are as text. */
  node?: Node;
}

/** The index of the `]` that closes the token at `start`, or `start` itself when that opens no square bracket. */
export function closingSquareBracket(tokens: Token[], start: number): number {
  let depth = 0;
  for (let index = start; index < tokens.length; index++) {
    const { type } = tokens[index];
    depth += type.endsWith("[") ? 1 : type === "]" ? -1 : 0;
    if (depth === 0) return index;
  }
  return tokens.length;
}

/** A fault in one line. Thrown, it abandons that line. It is no Error, since a stack trace is slow and of no use. */
export class Problem {
  constructor(
    readonly code: string,
    readonly message: string,
    readonly loc: Loc,
    readonly hint?: string,
  ) {}
}

export type Spacing = "drop" | "keep";

/** A variable that `$p=#name` binds for the rest of the line. */
export interface InlineBinding {
  loc: Loc;
  /** The line reads the name before it binds it. */
  isReadEarlier: boolean;
}

/** Operators or filters in a row. The parser's time grows with the square of that, and the tree is too deep anyway. */
const LONGEST_CHAIN = 4 * MAX_NESTING;

const DEEPEST_FORK = 16;

export const nestingProblem = (loc: Loc): Problem =>
  new Problem("NESTING_LIMIT", `this is nested more than ${MAX_NESTING} deep`, loc, "split it into smaller parts");

export class Cursor {
  readonly text: string;
  position = 0;
  readonly tokens: Token[] = [];
  readonly warnings: Problem[] = [];
  /** Within `#[…]`, where nothing may change. */
  isPure = false;
  bindings?: Map<string, InlineBinding>;
  /** The paths of the variables read so far, without `$`. */
  reads?: Set<string>;
  /** Shared with its forks: how many are open, and how many characters they have read. */
  private forks?: { open: number; spent: number };
  private depth = 0;
  private isGuessing = false;
  private failedAttempts?: Set<number>;
  private ascii?: string;

  constructor(
    readonly line: Line,
    public names: Names,
    readonly spacing?: Spacing,
  ) {
    this.text = line.text;
  }

  /** The line as code reads it, with full-width punctuation made ASCII. */
  get code(): string {
    this.ascii ??= toAscii(this.text);
    return this.ascii;
  }

  get isAtEnd(): boolean {
    return this.position >= this.text.length;
  }

  peek(ahead = 0): string | undefined {
    return this.text[this.position + ahead];
  }

  /** What a sticky pattern matches here, or `ahead` of here. */
  match(pattern: RegExp, ahead = 0): string | undefined {
    return matchAt(pattern, this.text, this.position + ahead);
  }

  skipSpace(): void {
    this.position += this.match(/\s*/y)?.length ?? 0;
  }

  /** The place of the next `length` characters. */
  span(length: number, ahead = 0): Loc {
    const start = this.position + ahead;
    return locate(this.line, start, Math.min(start + length, this.text.length));
  }

  /** Makes a token of the next `length` characters. */
  emit(type: string, length = type.length, value = this.text.slice(this.position, this.position + length)): Token {
    checkpoint();
    const token = { type, value, loc: this.span(length) };
    this.tokens.push(token);
    this.position += length;
    return token;
  }

  /** Adds the next `length` characters, which print `value`, to the text before them. */
  emitText(value: string, length = value.length): void {
    checkpoint();
    const last = this.tokens.at(-1);
    if (last?.type !== "text") this.emit("text", length, value);
    else {
      last.value += value;
      last.loc.end = this.span(length).end;
      this.position += length;
    }
  }

  /** Makes a token of a use of a name that may be a variable's. */
  emitRead(type: string, length: number, sigil: string, path: string): void {
    this.reads ??= new Set();
    this.reads.add(path);
    this.emit(type, length, sigil + path);
  }

  warn(code: string, message: string, loc: Loc, hint?: string): void {
    if (this.warnings.length < MOST_REPEATS) this.warnings.push(new Problem(code, message, loc, hint));
  }

  fail(message: string, loc: Loc, hint?: string): never {
    throw new Problem("SYNTAX", message, loc, hint);
  }

  /** Forks within forks multiply the work, so a line may have only so many. */
  get mayFork(): boolean {
    const { open = 0, spent = 0 } = this.forks ?? {};
    return open < DEEPEST_FORK && spent < DEEPEST_FORK * (this.line.loc.end - this.line.loc.start);
  }

  /** Tries another reading of the line from here up to `end`, with tokens and warnings of its own. A fault gives nothing. */
  fork<Result>(read: (fork: Cursor) => Result, end?: number): Result | undefined {
    this.forks ??= { open: 0, spent: 0 };
    const { position, depth, isPure, forks, code } = this;
    const line = end === undefined ? this.line : { ...this.line, text: this.text.slice(0, end) };
    const fork = new Cursor(line, this.names, this.spacing);
    Object.assign(fork, { position, depth, isPure, forks, ascii: code.slice(0, end) });
    forks.open++;
    try {
      return read(fork);
    } catch (thrown) {
      if (thrown instanceof Problem) return undefined;
      throw thrown;
    } finally {
      forks.open--;
      forks.spent += fork.position - position;
    }
  }

  /** Takes on the variables that a fork has read and bound. */
  join({ reads, bindings }: Cursor): void {
    for (const [name, { loc, isReadEarlier }] of bindings ?? []) {
      this.bindings ??= new Map();
      if (!this.bindings.has(name))
        this.bindings.set(name, { loc, isReadEarlier: isReadEarlier || !!this.reads?.has(name) });
    }
    for (const path of reads ?? []) {
      this.reads ??= new Set();
      this.reads.add(path);
    }
  }

  /** Scans what `opener` has opened. */
  within<Result>(opener: Token, scan: () => Result): Result {
    if (++this.depth > MAX_NESTING) throw nestingProblem(opener.loc);
    const result = scan();
    this.depth--;
    return result;
  }

  /** Refuses a chain that has reached `length` links, when that is too many. */
  limitChain(length: number): void {
    if (length > LONGEST_CHAIN) throw nestingProblem(this.span(1));
  }

  /**
   * Keeps what `scan` reads if it returns true, and otherwise goes back. A failure is remembered, since nested attempts
   * would take exponential time without that.
   */
  attempt(scan: () => boolean): boolean {
    const { position, depth, isPure, tokens, warnings } = this;
    if (this.failedAttempts?.has(position)) return false;
    const [tokenCount, warningCount] = [tokens.length, warnings.length];
    if (scan()) return true;
    this.abandon(position);
    Object.assign(this, { position, depth, isPure });
    tokens.length = tokenCount;
    warnings.length = warningCount;
    return false;
  }

  /**
   * An attempt that a fault also undoes. It undoes the guesses around it too, since each would only read on to the same
   * fault.
   */
  guess(scan: () => boolean): boolean {
    const { position, isGuessing } = this;
    return this.attempt(() => {
      this.isGuessing = true;
      try {
        return scan();
      } catch (thrown) {
        this.abandon(position);
        if (isGuessing || !(thrown instanceof Problem)) throw thrown;
        return false;
      } finally {
        this.isGuessing = isGuessing;
      }
    });
  }

  private abandon(position: number): void {
    this.failedAttempts ??= new Set();
    this.failedAttempts.add(position);
  }
}

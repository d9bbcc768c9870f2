/** Keeps text and collections within the limits on one value. */
import type { Context } from "./context.js";
import { Fault } from "./fault.js";
import { MAX_NESTING } from "./limits.js";
import type { Dict, List } from "./values.js";

type Budget = Pick<Context, "maxOutput">;

export function tooLarge({ maxOutput }: Budget): Fault {
  return new Fault("OUTPUT_SIZE_LIMIT", `a value is larger than ${maxOutput} bytes`);
}

export function checkSize(size: number, budget: Budget): void {
  if (size > budget.maxOutput) throw tooLarge(budget);
}

/** Handling one member of a collection, or one piece of text, takes about as long as this many characters. */
export const MEMBER_COST = 16;

export function checkDepth(depth: number): void {
  if (depth > MAX_NESTING) throw new Fault("NESTING_LIMIT", `lists and maps nest more than ${MAX_NESTING} deep`);
}

export function checkCollection<Kind extends List | Dict>(collection: Kind, budget: Budget): Kind {
  checkSize(collection.size, budget);
  checkDepth(collection.depth);
  return collection;
}

/** A UTF-16 unit takes one to three bytes, so only text near the limit has to be measured. */
export function checkText(text: string, context: Context): string {
  let bytes = text.length;
  if (bytes * 3 <= context.maxOutput) return text;
  checkSize(bytes, context);
  context.charge(bytes);
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit > 0x7f) bytes += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
  }
  checkSize(bytes, context);
  return text;
}

const BATCH = 4096;

/**
 * Measuring at every append would make a loop of them quadratic. So long text is measured each time that it passes
 * another sixteenth of the limit, and in between only its length is checked.
 */
export function concatenate(left: string, right: string, context: Context): string {
  const length = left.length + right.length;
  checkSize(length, context);
  const stride = context.maxOutput / 16;
  const passes = Math.floor(length / stride) * stride > Math.max(left.length, right.length);
  return passes || length <= BATCH ? checkText(left + right, context) : left + right;
}

/** Joins any number of pieces. It works in batches, since an array of them all could outweigh the text many times. */
export class TextBuilder {
  #batches: string[] = [];
  #pieces: string[] = [];
  #length = 0;

  constructor(
    readonly context: Context,
    readonly backwards = false,
  ) {}

  add(piece: string): void {
    this.#length += piece.length;
    checkSize(this.#length, this.context);
    if (this.#pieces.push(piece) === BATCH) this.#flush();
  }

  finish(): string {
    this.#flush();
    return checkText(this.#join(this.#batches), this.context);
  }

  #flush(): void {
    const batch = this.#join(this.#pieces);
    this.context.charge(batch.length + this.#pieces.length * MEMBER_COST);
    this.#batches.push(batch);
    this.#pieces = [];
  }

  #join(pieces: string[]): string {
    return (this.backwards ? pieces.reverse() : pieces).join("");
  }
}

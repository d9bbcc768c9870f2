/** The filters that source and files call by the same name: GenLang's own, and Tracery's modifiers with their quirks. */
import type { Context, Filter } from "./context.js";
import { checkText, TextBuilder, tooLarge } from "./sizes.js";

type Rewrite = (text: string, context: Context, args: string[]) => string;

export function filter(
  rewrite: Rewrite,
  reach: Filter["reach"] = "whole",
  settles?: Filter["settles"],
  arity = 0,
): Filter {
  const apply: Filter["apply"] = (text, args, context) => {
    context.charge(text.length);
    return checkText(rewrite(text, context, args), context);
  };
  return { arity, reach, settles, apply };
}

/** A change of case can lengthen text, even past what a string can hold. */
const changeCase = (change: (text: string) => string): Rewrite => {
  return (text, context) => {
    try {
      return change(text);
    } catch {
      throw tooLarge(context);
    }
  };
};

/** Cuts the whole text into matches of `pattern`, and rewrites each. */
export const piecewise = (pattern: RegExp, rewrite: (piece: string) => string, backwards = false): Rewrite => {
  return (text, context) => {
    const builder = new TextBuilder(context, backwards);
    pattern.lastIndex = 0;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) builder.add(rewrite(match[0]));
    return builder.finish();
  };
};

export function capitalizeFirst(text: string): string {
  const length = (text.codePointAt(0) ?? 0) > 0xffff ? 2 : 1;
  return text.slice(0, length).toUpperCase() + text.slice(length);
}

const EXTENDER = String.raw`[\p{M}\p{Gr_Ext}\p{EMod}\u200d\u0e33\u0eb3]`;
const CONJUNCT = String.raw`(?<=[\u094d\u09cd\u0acd\u0b4d\u0c4d\u0d4d]\u200d?)(?=\p{L})[\u0915-\u0d3a]`;
const JOINED_EMOJI = String.raw`(?<=[\p{ExtPict}\p{EMod}\ufe0f]\u200d)\p{ExtPict}`;
const JAMO = String.raw`(?<=[\u1100-\u11ff\uac00-\ud7a3])[\u1160-\u11ff]`;

/**
 * A character as a reader sees it. `Intl.Segmenter` would follow each machine's own rules, and takes quadratic time.
 * The bound keeps the regular expression's stack small.
 */
const GRAPHEME = new RegExp(
  String.raw`\r\n|\p{Cc}|(?:\p{RI}{2}|.)(?:${EXTENDER}|${CONJUNCT}|${JOINED_EMOJI}|${JAMO}){0,999}`,
  "gsu",
);

const isNotEmpty = (piece: string): boolean => piece !== "";
const endsInConsonantY = (text: string): boolean => /(^|[^aeiouAEIOU])y$/.test(text.slice(-2));
const settlesEnding = (piece: string): boolean => piece !== "" && piece !== "y";

function traceryPlural(text: string): string {
  if (endsInConsonantY(text)) return `${text.slice(0, -1)}ies`;
  return text + (/[shx]/.test(text.slice(-1)) ? "es" : "s");
}

function traceryPast(text: string): string {
  if (endsInConsonantY(text)) return `${text.slice(0, -1)}ied`;
  return text + (/[ey]/.test(text.slice(-1)) ? "d" : "ed");
}

function traceryFirstPlural(text: string): string {
  const [word] = text.split(" ", 1);
  return `${traceryPlural(word)} ${text.slice(word.length + 1)}`;
}

/** As in JavaScript, the replacement may quote the match, or the text before or after it. */
const traceryReplace: Rewrite = (text, context, [target = "", replacement = ""]) => {
  const builder = new TextBuilder(context);
  const add = (start: number, end?: number) => builder.add(text.slice(start, end));
  let done = 0;
  for (let at = text.indexOf(target); at >= 0; ) {
    add(done, at);
    done = at + target.length;
    for (const [part] of replacement.matchAll(/\$[$&`']?|[^$]+/g)) {
      if (part === "$`") add(0, at);
      else if (part === "$'") add(done);
      else builder.add(part === "$&" ? target : part === "$$" ? "$" : part);
    }
    // Empty text is found between all characters, but never inside one.
    const next = target ? done : done + ((text.codePointAt(done) ?? 0) > 0xffff ? 2 : 1);
    at = next > text.length ? -1 : text.indexOf(target, next);
  }
  add(done);
  return builder.finish();
};

export const FILTERS = new Map<string, Filter>(
  Object.entries({
    upper: filter(
      changeCase((text) => text.toUpperCase()),
      "each",
    ),
    // A Greek sigma has another form at the end of a word, so pieces cannot be lowered one by one.
    lower: filter(changeCase((text) => text.toLowerCase())),
    reverse: filter(piecewise(GRAPHEME, String, true)),
    trim: filter((text) => text.trim()),
    tracery_a: filter(
      (text) => (/^(?!u.i)[aeiou]/is.test(text) ? "an " : "a ") + text,
      "first",
      (piece) => /^([^u]|...)/is.test(piece),
    ),
    tracery_s: filter(traceryPlural, "last", settlesEnding),
    tracery_ed: filter(traceryPast, "last", settlesEnding),
    tracery_capitalize: filter((text) => text.charAt(0).toUpperCase() + text.slice(1), "first", isNotEmpty),
    tracery_capitalizeAll: filter(
      piecewise(/[a-z\d]+|[^a-z\d]+/gi, (piece) => (piece < "{" ? capitalizeFirst(piece) : piece)),
    ),
    tracery_firstS: filter(traceryFirstPlural, "first", (piece) => piece.includes(" ")),
    tracery_replace: filter(traceryReplace, "whole", undefined, 2),
  }),
);

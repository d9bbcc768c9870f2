/**
 * Tracery keeps backslashes in its text until a sample is complete, and parses stored text again at each read. We
 * settle escapes when compiling, which gives the same text except at the places that this file finds and warns of.
 */
import type { Loc } from "../../genson/nodes.js";
import type { Reporter } from "../../source.js";
import type { Grammar } from "./grammar.js";
import { forEachPart, type Modifier, type Part, type PartOf } from "./rules.js";

/** The levels of a text: no escape, one, several, or markup that parsing would act on. */
const SEVERAL = 2;
const LIVE = 3;

/** All the texts that some part of a grammar can give, by the worst of them. */
class Texts {
  level = 0;
  /** It has a backslash that moves or hides a character which the English modifiers look at. */
  misleading = false;
  readonly users: Texts[] = [];

  /** A sequence adds up its members' escapes. Reading stored text bares all of its escaped marks but the last. */
  constructor(readonly kind: "choice" | "sequence" | "stored") {}

  /** Takes in that a member has risen from one level to another. */
  rise(from: number, to: number): void {
    if (to === LIVE || (this.kind === "stored" && to === SEVERAL)) this.level = LIVE;
    else this.level = Math.max(this.level, this.kind === "sequence" ? Math.min(this.level + to - from, SEVERAL) : to);
  }
}

function levelOf(escaped: string): number {
  if (/\\\\|(?<!\\)[#[\]]/.test(escaped)) return LIVE;
  return escaped.includes("\\") ? 1 : 0;
}

class EscapeCheck {
  private readonly bySymbol = new Map<string, Texts>();
  private readonly waiting = new Set<Texts>();
  private readonly stores: { texts: Texts; loc: Loc }[] = [];
  private readonly modified: PartOf<"read">[] = [];

  constructor(private readonly reporter: Reporter) {}

  check(grammar: Grammar): void {
    for (const { name, rules } of grammar.definitions.values())
      for (const { parts } of rules) this.sequence(parts).users.push(this.symbol(name));
    this.spread();
    for (const { texts, loc } of this.stores) {
      if (texts.level < LIVE) continue;
      const message = "Tracery parses stored text again, and may take a #, a bracket or a backslash in this for markup";
      this.reporter.warning("TRACERY_QUIRK", message, loc, "here the text is kept just as it was stored");
    }
    for (const { symbol, modifiers } of this.modified) {
      const misled = modifiers.find((modifier, i) => isMisled(modifier, this.symbol(symbol), modifiers[i - 1]));
      if (!misled) continue;
      const message = "Tracery's modifiers see the backslashes of escapes, so this one may give other text there";
      this.reporter.warning("TRACERY_QUIRK", message, misled.loc, "here it sees the text as it prints");
    }
  }

  private symbol(name: string): Texts {
    const texts = this.bySymbol.get(name) ?? new Texts("choice");
    this.bySymbol.set(name, texts);
    return texts;
  }

  private sequence(parts: Part[]): Texts {
    const texts = new Texts("sequence");
    for (const part of parts) {
      if (part.kind === "text") this.addText(texts, part.escaped, part.loc);
      else if (part.kind === "run") this.sequence(part.parts);
      else if (part.kind === "push") for (const rule of part.rules) this.store(this.sequence(rule), part);
      else if (part.kind === "read") {
        this.symbol(part.symbol).users.push(texts);
        if (part.modifiers.length > 0) this.modified.push(part);
        // A replacement can be put in any number of times.
        for (const { args, loc } of part.modifiers) this.addText(texts, (args[1] ?? "").repeat(2), loc);
      }
    }
    return texts;
  }

  private store(texts: Texts, { symbol, loc }: PartOf<"push">): void {
    const stored = new Texts("stored");
    texts.users.push(stored);
    stored.users.push(this.symbol(symbol));
    this.stores.push({ texts, loc });
  }

  private addText(texts: Texts, escaped: string, loc: Loc): void {
    const level = levelOf(escaped);
    if (level === 0) return;
    texts.rise(0, level);
    texts.misleading ||= /\\[\p{L}\p{N}]|\\.i|^\\y|\\ /iu.test(escaped);
    this.waiting.add(texts);
    let backslashes = 0;
    while (escaped[escaped.length - 1 - backslashes] === "\\") backslashes++;
    if (backslashes % 2 === 0) return;
    const message = "Tracery pairs the last of these backslashes with one that starts the next text";
    this.reporter.warning("TRACERY_QUIRK", message, loc, "here each text is read on its own");
  }

  private spread(): void {
    const told = new Map<Texts, number>();
    for (const texts of this.waiting) {
      this.waiting.delete(texts);
      const { level: to, misleading } = texts;
      const from = told.get(texts) ?? 0;
      told.set(texts, to);
      for (const user of texts.users) {
        const before = { ...user };
        user.rise(from, to);
        user.misleading ||= misleading;
        if (user.level !== before.level || user.misleading !== before.misleading) this.waiting.add(user);
      }
    }
  }
}

function isMisled({ name, args }: Modifier, texts: Texts, previous?: Modifier): boolean {
  if (previous?.args[1]?.includes("\\") || args[0]?.includes("\\")) return true;
  // A backslash can part the characters of a pattern, and stays behind when the one that it escapes is replaced.
  if (name === "replace") return texts.level > 0 && (texts.misleading || /[^\p{L}\p{N} ]/u.test(args[0] ?? ""));
  return texts.misleading;
}

export function checkEscapes(grammar: Grammar, reporter: Reporter): void {
  let hasMarks = false;
  for (const { rules } of grammar.definitions.values())
    for (const { parts } of rules)
      forEachPart(parts, (part) => {
        if (part.kind === "text") hasMarks ||= levelOf(part.escaped) > 0;
        else if (part.kind === "read") hasMarks ||= part.modifiers.some(({ args }) => levelOf(args.join()) > 0);
      });
  if (hasMarks) new EscapeCheck(reporter).check(grammar);
}

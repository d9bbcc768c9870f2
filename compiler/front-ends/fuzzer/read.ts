/** Turns the JSON grammars of The Fuzzing Book, fzero and AFL++'s Grammar-Mutator into Genson. */
import { checkpoint } from "../../checkpoint.js";
import { concatenation, generatorRef, literal, text } from "../../genson/build.js";
import type { Item, Loc, Module, Node } from "../../genson/nodes.js";
import { describeJson, type Json } from "../../json/parse.js";
import { isRuleName, type JsonMember, type JsonString, locWithin } from "../../json/tree.js";
import type { Reporter } from "../../source.js";
import { Names } from "../tracery/names.js";
import { type Alternative, readAlternatives } from "./alternatives.js";

const ANGLED = /<[^<>]*>/g;

class Translator {
  /** The generator of each rule, by its key. */
  private readonly generators = new Map<string, string>();

  constructor(
    private readonly rules: JsonMember[],
    private readonly reporter: Reporter,
  ) {
    const names = new Names();
    for (const { key } of rules)
      this.generators.set(key.value, names.claim(isRuleName(key.value) ? key.value.slice(1, -1) : key.value));
  }

  module(loc: Loc): Module {
    const keys = [...this.generators.keys()];
    const start = keys.find((key) => key === "<start>") ?? keys.find((key) => key.toLowerCase() === "<start>");
    const entry = this.generators.get(start ?? keys[0]);
    return { type: "module", items: this.rules.map((rule) => this.item(rule)), ...(entry && { entry }), loc };
  }

  private item({ key, value }: JsonMember): Item {
    const name = this.generators.get(key.value);
    const loc = { start: key.loc.start, end: value.loc.end };
    const items = this.choice(readAlternatives(key, value, this.reporter), loc);
    return { name, value: { type: "layer", name, items, loc }, loc };
  }

  private choice(alternatives: Alternative[], loc: Loc): Node {
    const options = alternatives.map((alternative) => this.option(alternative));
    if (options.length < 2) return concatenation(options, loc);
    if (alternatives.every(({ weight }) => weight === undefined)) return { type: "option", items: options, loc };
    const items = options.map((value, i) => ({
      weight: literal(alternatives[i].weight ?? 0, value.loc),
      value,
      loc: value.loc,
    }));
    return { type: "roulette", items, loc };
  }

  private option({ content, loc }: Alternative): Node {
    checkpoint();
    const pieces = Array.isArray(content) ? content.map((token) => this.token(token)) : this.expansion(content);
    const joined: Node[] = [];
    for (const piece of pieces) {
      const last = joined.at(-1);
      if (piece.type === "text" && last?.type === "text")
        joined[joined.length - 1] = text(last.text + piece.text, { start: last.loc.start, end: piece.loc.end });
      else if (piece.type !== "text" || piece.text !== "") joined.push(piece);
    }
    return concatenation(joined, loc);
  }

  /** A token is a whole name or all text, so `"<b>"` stays a tag unless a rule has that name. */
  private token({ value, loc }: JsonString): Node {
    const generator = this.generators.get(value);
    return generator === undefined ? text(value, loc) : generatorRef(generator, loc);
  }

  private expansion(string: JsonString): Node[] {
    const pieces: Node[] = [];
    let done = 0;
    const textUpTo = (end: number) => pieces.push(text(string.value.slice(done, end), locWithin(string, done, end)));
    for (const { 0: name, index } of string.value.matchAll(ANGLED)) {
      const generator = this.generators.get(name);
      if (generator === undefined) continue;
      textUpTo(index);
      done = index + name.length;
      pieces.push(generatorRef(generator, locWithin(string, index, done)));
    }
    textUpTo(string.value.length);
    return pieces;
  }
}

export function readFuzzerGrammar(json: Json, reporter: Reporter): Module {
  const { loc } = json;
  if (json.kind !== "object") {
    const message = `a fuzzer's grammar is an object of rules, but this is ${describeJson(json)}`;
    reporter.error("SYNTAX", message, { start: loc.start, end: loc.start + 1 }, 'for example: {"<start>": ["Hello"]}');
    return { type: "module", items: [], loc };
  }
  const rules = new Map<string, JsonMember>();
  for (const rule of json.members) {
    const earlier = rules.get(rule.key.value)?.key;
    if (earlier) {
      const message = `"${earlier.value}" is defined again further down, so these alternatives are never used`;
      reporter.warning("DUPLICATE_NAME", message, earlier.loc, "join the two lists, or rename one");
    }
    rules.set(rule.key.value, rule);
  }
  return new Translator([...rules.values()], reporter).module(loc);
}

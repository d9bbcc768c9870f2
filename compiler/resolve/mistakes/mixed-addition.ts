/**
 * Generated text is a number only if it prints back unchanged. So when `p` is `#(1.50|2.25)`, `p + 1` is 3.25 in one
 * sample and "1.501" in the next.
 */
import { fromGenerated, parseNumber, printNumber } from "../../../runtime-lib/printing.js";
import type { Node } from "../../genson/nodes.js";
import type { Scope, VariableBinding } from "../../genson/scope.js";
import { statedEntry } from "../entries.js";
import { type Facts, known, type Operation } from "../facts.js";
import { NUM, STR, type Types } from "../types.js";
import { formatterFinder, joinedFormatter } from "./formatters.js";
import { memoized, Sources } from "./sources.js";

const PART_OF_NUMERAL = /^[-+.\d]{0,24}(?:[eE][-+]?\d{0,3})?$/;

/** How many texts of each sort stand for all that a node can print. */
const MOST_EXAMPLES = 12;

const isNumber = (text: string): boolean => typeof fromGenerated(text) === "number";

function examples(texts: string[]): string[] {
  const parts = [...new Set(texts)].filter((text) => PART_OF_NUMERAL.test(text));
  const some = (wanted: boolean) => parts.filter((text) => isNumber(text) === wanted).slice(0, MOST_EXAMPLES);
  return [...some(true), ...some(false)];
}

const joined = (heads: string[], tails: string[]): string[] =>
  examples(heads.flatMap((head) => tails.map((tail) => head + tail)));

/** Texts that `fixed` may give, of which one prints back unchanged. */
function formatted(name: string, setting?: Node): string[] {
  const places = setting?.type === "literal" ? Number(setting.value) : 2;
  return name === "fixed" && places >= 1 && places <= 12 ? ["5", "0"].map((digit) => `1.${digit.repeat(places)}`) : [];
}

/** Finds some of the generated texts that a node may come to, among those that could be part of a numeral. */
class Numerals {
  private readonly sources: Sources;

  constructor(private readonly facts: Facts) {
    this.sources = new Sources(facts);
  }

  /** Where its value is needed. A string that is written as one is meant to join, and does not count. */
  ofValue(node: Node): string[] {
    return node.type === "text" || node.type === "sequence" ? [] : this.printed(node);
  }

  readonly ofVariable = memoized([], (variable: VariableBinding): string[] =>
    this.facts.variable(variable).type ? [] : examples(this.sources.ofVariable(variable).flatMap(this.ofValues)),
  );

  private readonly ofValues = memoized([], (nodes: Node[]): string[] =>
    examples(nodes.flatMap((node) => this.ofValue(node))),
  );

  private readonly printed = memoized([], (node: Node): string[] => examples(this.find(node)));

  /** The words of a long list are not worth remembering one by one. */
  private ofAll(nodes: Node[]): string[] {
    return nodes.flatMap((node) => (node.type === "text" ? node.text : this.printed(node)));
  }

  private readonly ofScope = memoized([], (scope: Scope): string[] => {
    const { node } = scope;
    if (!("type" in node)) return "value" in node ? this.printed(node.value) : [];
    if (node.type === "layer") return this.printed(node.items);
    const entry = statedEntry(scope)?.scope;
    if (entry) return this.ofScope(entry);
    return examples(this.ofAll(node.default ? [node.default] : node.items.map(({ value }) => value)));
  });

  private ofName(node: Node): string[] {
    const meaning = this.facts.meanings.get(node);
    if (meaning?.kind === "generator") return this.ofScope(meaning.scope);
    if (meaning?.kind === "plain") return [meaning.binding.name];
    return meaning?.kind === "variable" && meaning.members.length === 0 ? this.ofVariable(meaning.variable) : [];
  }

  private find(node: Node): string[] {
    const { callee, args = [] } = this.facts.applications.get(node) ?? {};
    if (callee?.kind === "library") return formatted(callee.name, args[1]);
    switch (node.type) {
      case "text":
        return [node.text];
      case "literal":
        return typeof node.value === "number" ? [printNumber(node.value)] : [];
      case "set":
      case "effect":
        return [""];
      case "sequence":
        return node.items.map(this.printed).reduce(joined, [""]);
      case "option":
        return this.ofAll(node.items);
      case "roulette":
        return this.ofAll(node.items.map(({ value }) => value));
      case "if":
        return this.ofAll(node.branch.map(({ value }) => value));
      case "layer":
        return this.printed(node.items);
      case "repetition": {
        const { times, value, separator } = node;
        const isShort = typeof times === "number" && times <= 24 && !separator;
        return isShort ? Array.from({ length: times }, () => this.printed(value)).reduce(joined, [""]) : [];
      }
      case "ref":
        return this.ofName(node);
      case "call": {
        if (callee?.kind === "generator") return this.ofScope(callee.scope);
        return node.path === "randint" ? node.args.flatMap((bound) => this.ofValue(bound)) : [];
      }
      case "expression":
        if (node.op === "hold") return this.ofValue(node.left);
        if (node.op === "else") return [node.left, node.right].flatMap((side) => this.ofValue(side));
        return node.op === "?:" ? [node.then, node.else].flatMap((side) => this.ofValue(side)) : [];
      case "delegate":
      case "draw":
      case "member":
      case "found":
      case "vec":
      case "map":
      case "step":
      case "block":
      case "exit":
      case "try":
      case "invoke":
        return [];
    }
  }
}

export function warnOfMixedAdditions(facts: Facts, types: Types, operations: Operation[]): void {
  let made: Numerals | undefined;
  const numerals = () => (made ??= new Numerals(facts));
  const formatterOf = formatterFinder(facts);
  for (const { node, scope } of operations) {
    if (node.op !== "+") continue;
    const variable = node.type === "set" ? known(facts.places, node).variable : undefined;
    const sides = node.type === "set" ? [node.value] : [node.left, node.right];
    const kinds = sides.map((side) => types.of(side));
    if (variable && node.type === "set" && !node.index?.length) kinds.push(types.ofVariable(variable));
    // Generated text counts only if it is seen to spell a number.
    const isNumeric = (i: number) =>
      sides[i] && kinds[i] === (NUM | STR) ? numerals().ofValue(sides[i]).some(isNumber) : Boolean(kinds[i] & NUM);
    const formatter = joinedFormatter(sides.map(formatterOf), isNumeric);
    if (formatter) {
      const message = `"${formatter}" gives text, so this "+" joins and does not add`;
      const hint = `add first, as in #[a + b]|${formatter}, or write str(…) around the number to join`;
      facts.reporter(scope).warning("MIXED_ADDITION", message, node.loc, hint);
      continue;
    }
    if (!kinds.every((type) => type & NUM) || !kinds.some((type) => type & STR)) continue;
    for (const texts of [
      ...sides.map((side) => numerals().ofValue(side)),
      variable ? numerals().ofVariable(variable) : [],
    ]) {
      const added = texts.find(isNumber);
      const kept = texts.find((text) => !isNumber(text) && parseNumber(text) !== undefined);
      if (added === undefined || kept === undefined) continue;
      const message = `this "+" adds when it meets ${added}, but joins text when it meets "${kept}"`;
      const hint = 'write num(…) around the value to add, or str(…) to join; or declare its variable ": num"';
      facts.reporter(scope).warning("MIXED_ADDITION", message, node.loc, hint);
      break;
    }
  }
}

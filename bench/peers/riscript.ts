import { RiGrammar } from "riscript";
import type { Part, Rule } from "../rules.js";

/** It parses the whole grammar for each sample, so a larger one would take minutes. */
const MOST_OPTIONS = 2000;

const nameOf = (index: number): string => (index === 0 ? "start" : `r${index}`);

const entity = (character: string): string => `&#${character.codePointAt(0)};`;

const spell = (part: Part): string =>
  typeof part === "number" ? `[$${nameOf(part)}]` : part.replace(/^ | $|[^\p{L}\p{N}\P{ASCII} ,]/gu, entity);

export function riscriptSampler(rules: Rule[]): (() => string) | undefined {
  if (rules.flat().length > MOST_OPTIONS) return undefined;
  const option = ({ weight, parts }: Rule[number]) => parts.map(spell).join("") + (weight === 1 ? "" : ` ^${weight}^`);
  const grammar = new RiGrammar(
    Object.fromEntries(rules.map((rule, i) => [nameOf(i), `[${rule.map(option).join(" | ")}]`])),
  );
  return () => grammar.expand();
}

import { createRequire } from "node:module";
import { type Part, type Rule, repeated } from "../rules.js";

const tracery = createRequire(import.meta.url)("tracery-grammar");

const nameOf = (index: number): string => (index === 0 ? "origin" : `r${index}`);

const spell = (part: Part): string =>
  typeof part === "number" ? `#${nameOf(part)}#` : part.replace(/[#[\]\\]/g, "\\$&");

export const toTracery = (rules: Rule[]): object =>
  Object.fromEntries(rules.map((rule, i) => [nameOf(i), repeated(rule).map((parts) => parts.map(spell).join(""))]));

export function tracerySampler(json: object): () => string {
  const grammar = tracery.createGrammar(json);
  grammar.addModifiers(tracery.baseEngModifiers);
  return () => {
    const text = grammar.flatten("#origin#");
    // Without this it keeps every node that it ever made, and slows down.
    grammar.clearState();
    return text;
  };
}

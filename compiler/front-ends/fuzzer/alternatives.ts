/** Reads the alternatives of one rule of a fuzzer's grammar, with the probabilities that The Fuzzing Book can give them. */
import type { Loc } from "../../genson/nodes.js";
import { describeJson, type Json, type JsonObject, type JsonString } from "../../json/tree.js";
import type { Reporter } from "../../source.js";

export interface Alternative {
  /** One string with names in it, or a list of tokens. */
  content: JsonString | JsonString[];
  /** All the alternatives of a rule have one, or none has. */
  weight?: number;
  loc: Loc;
}

/** How far from 1 the probabilities of a rule may add up to, as in The Fuzzing Book. */
const TOLERANCE = 1e-5;

function readProbability({ members }: JsonObject, reporter: Reporter): number | undefined {
  let probability: number | undefined;
  for (const { key, value } of members) {
    if (key.value !== "prob") {
      const message = `the option "${key.value}" has no effect here`;
      reporter.warning("UNKNOWN_FIELD", message, key.loc, 'only "prob" is read');
    } else if (value.kind === "number" && value.value >= 0 && value.value <= 1) probability = value.value;
    else if (value.kind !== "null") reporter.error("SYNTAX", '"prob" is a number from 0 to 1', value.loc);
  }
  return probability;
}

function readTokens(tokens: Json[], reporter: Reporter): JsonString[] {
  return tokens.filter((token): token is JsonString => {
    if (token.kind === "string") return true;
    const hint =
      token.kind === "number" ? 'put it in quotes, or write a character by its code, as in "\\u0041"' : undefined;
    reporter.error("SYNTAX", `a token is a string, but this is ${describeJson(token)}`, token.loc, hint);
    return false;
  });
}

function readAlternative(json: Json, reporter: Reporter): Alternative {
  const { loc } = json;
  if (json.kind === "string") return { content: json, loc };
  if (json.kind !== "array") {
    const message = `an alternative is a string or a list of tokens, but this is ${describeJson(json)}`;
    reporter.error("SYNTAX", message, loc, "value" in json ? "put it in quotes" : undefined);
    return { content: [], loc };
  }
  // Python writes the tuple ("text", opts(prob=0.5)) as a list.
  const [first, options] = json.items;
  if (json.items.length !== 2 || options.kind !== "object") return { content: readTokens(json.items, reporter), loc };
  const content =
    first.kind === "string" ? first : readTokens(first.kind === "array" ? first.items : [first], reporter);
  return { content, weight: readProbability(options, reporter), loc };
}

/** The alternatives without a probability share equally what the others leave. */
export function readAlternatives(key: JsonString, json: Json, reporter: Reporter): Alternative[] {
  const alternatives = (json.kind === "array" ? json.items : [json]).map((item) => readAlternative(item, reporter));
  const unstated = alternatives.filter(({ weight }) => weight === undefined);
  if (unstated.length === alternatives.length) return alternatives;
  const stated = alternatives.reduce((sum, { weight = 0 }) => sum + weight, 0);
  if (stated > 1 + TOLERANCE || (unstated.length === 0 && stated < 1 - TOLERANCE)) {
    const message = `the probabilities of "${key.value}" add up to ${Number(stated.toPrecision(6))}`;
    reporter.error("SYNTAX", message, key.loc, "make them add up to 1, or leave one out to take the rest");
  }
  // Rounding to 15 digits makes 1 - 0.7 read as 0.3.
  const rest = Number(Math.max(1 - stated, 0).toFixed(15));
  for (const alternative of unstated) alternative.weight = rest / unstated.length;
  return alternatives;
}

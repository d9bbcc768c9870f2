/**
 * Tests of the coming tokens, by which the grammar settles what optional semicolons and unreserved keywords leave open.
 * As in pico-engine, a construct takes all that it can: `a = b (c)` is a call, even across lines.
 */
import { ahead } from "./position.js";

const words = (list: string) => new Set(list.split(" "));

const SUFFIXES = words("( [ { .");
const INFIXES = words("=> || && < > <= >= == != >< <=> + - * / %");
const WORD_INFIXES = words("like cmp eq neq");
const EVENT_JOINERS = words("or and before then after between where within");
const AGGREGATORS = words("max min sum avg push");
const CLAUSES = words("select foreach pre if then with returns fired notfired else finally always");
const STATEMENT_WORDS = words("raise schedule clear log error last if for attributes with");
const LEVELS = words("error warn info debug");
const AFTER_NAME = words("= : =>");

/** A word before `=`, `:` or `=>` is a variable, a domain or a label, whatever else it could be. */
const isKeywordIn = (keywords: Set<string>, distance = 0) =>
  keywords.has(ahead(distance).text) && !AFTER_NAME.has(ahead(distance + 1).text);
const isBindingAt = (distance: number) => ahead(distance).type === "name" && ahead(distance + 1).text === "=";

export const atSuffix = () => SUFFIXES.has(ahead().text);
export const atOperator = () => atSuffix() || INFIXES.has(ahead().text) || isKeywordIn(WORD_INFIXES);
export const atEventJoiner = () => isKeywordIn(EVENT_JOINERS);
export const atAggregator = () => isKeywordIn(AGGREGATORS);
export const atClause = () => isKeywordIn(CLAUSES);
export const atStatementWord = () => isKeywordIn(STATEMENT_WORDS);
export const atLevel = () => isKeywordIn(LEVELS);
export const atAttribute = () => ahead(1).type === "regexp";
export const atBinding = () => isBindingAt(0) || (ahead().text === "and" && isBindingAt(1));
export const atSetting = () => atBinding() || (ahead().text === ";" && isBindingAt(1));
export const atProvidedKeys = () => ahead().text === "keys" && ahead(1).type === "name";
export const atStatementEnd = () => ahead().text === ";" || ahead().text === "}";
export const atGuard = () => ahead().text === "if" || (ahead().text === "on" && ahead(1).text === "final");

/** A ruleset's name, such as `town.night-watch.2`, is several tokens with no space between them. */
export const atRestOfRid = () => ahead().loc.start === ahead(-1).loc.end && /^[-.\p{L}\d_$]/u.test(ahead().text);

/** Whether a label or a call follows, after any semicolons. Anything else there is the result of a `defaction`. */
export function atAction(): boolean {
  let distance = 0;
  while (ahead(distance).text === ";") distance++;
  if (isKeywordIn(CLAUSES, distance)) return false;
  if (ahead(distance + 1).text === "=>") return true;
  return ahead(distance).type === "name" && ahead(distance + (ahead(distance + 1).text === ":" ? 3 : 1)).text === "(";
}

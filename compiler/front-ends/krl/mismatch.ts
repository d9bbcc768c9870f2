/** Words the error for a token that the grammar cannot take. */
import { Refusal } from "../../refusal.js";
import { habitHint } from "./habits.js";
import type { Token } from "./lexer.js";
import type { Terminal } from "./predictions.js";

const KINDS: Record<string, string | undefined> = {
  name: "a name",
  reserved: "a name",
  number: "a number",
  string: "a string",
  regexp: "a regular expression",
  text: "text",
  fault: "more text",
  end: "the end of the file",
};

/** Where the first of a list fits, so do the rest, and they would crowd out what is missing. */
const FAMILIES: [members: string, summary?: string][] = [
  [
    '"null" "true" "false" "function" "defaction" "not" "+" "-" "(" "[" "{" "<<" name number string regexp',
    "an expression",
  ],
  [
    '"||" "&&" "=>" "==" "!=" "<" "<=" ">" ">=" "><" "<=>" "like" "cmp" "eq" "neq" "+" "-" "*" "/" "%" "." "[" "{" "(" ":"',
  ],
  ['"any" "count" "repeat" "or" "and" "before" "then" "after" "(" name reserved', "an event"],
  ['"between" "not" "or" "and" "before" "then" "after"', "an event operator"],
  [
    '"seconds" "minutes" "hours" "days" "weeks" "months" "years" "second" "minute" "hour" "day" "week" "month" "year"',
    "a unit of time (such as seconds or days)",
  ],
  [
    '"logging" "name" "description" "author" "version" "keys" "key" "use" "errors" "configure" "shares" "share" "provides" "provide"',
    "a property (such as name, use or shares)",
  ],
  ['"raise" "schedule" "clear" "log" "error" "last"', "a statement"],
  ['"every" "sample" "choose" name reserved', "an action"],
];
const MOST_LISTED = 8;

function summarize(expected: Set<string>): string[] {
  const rest = new Set(expected);
  const summaries: string[] = [];
  for (const [list, summary] of FAMILIES) {
    const members = list.split(" ");
    if (!expected.has(members[0])) continue;
    for (const member of members) rest.delete(member);
    if (summary) summaries.push(summary);
  }
  if (rest.size > 1) rest.delete('";"');
  if (expected.has('"when"') || expected.has('"{"')) rest.delete('"=>"');
  return [...new Set([...summaries, ...[...rest].map((name) => KINDS[name] ?? name).sort()])];
}

function hintFor({ type, text }: Token, previous: Token | undefined, expected: Set<string>): string | undefined {
  const narrow = text.normalize("NFKC");
  if (type === "stray" && /^[!-~]$/.test(narrow) && narrow !== text) return `write the ASCII ${narrow}`;
  if (/^['“”‘’`]$/.test(text)) return 'a string is written "like this" or <<like this>>';
  if (text === "!") return "write not";
  if (text === "?") return "a conditional is written test => yes | no";
  if (text === "/" && expected.has("regexp")) return "a regular expression is written re#like this#";
  if (text === "=" && expected.has('":="')) return "set an entity variable with :=";
  if (text === "=" && /^[\]}]$/.test(previous?.text ?? "")) return "compare with ==, or make a changed copy with put";
  if (text === "=" && expected.has('"=="')) return "compare with ==";
  if (/^[[{]$/.test(text) && expected.has('"="')) return "only a name can be declared; make a changed copy with put";
  if (text === ":=") return "only a postlude can use :=, and only on a variable such as ent:name";
  if (text === ":" && previous?.type === "string") return "if a map starts here, end the statement before it with ;";
  if (type === "reserved" && expected.has("name")) return `${text} is reserved, and cannot be a name`;
  if (expected.has("string") && expected.has('"}"') && expected.size === 2) return "a key of a map is a string";
  if (expected.has("regexp") && expected.size === 1) return "count and repeat take one event, without operators";
  if ((text === "and" || text === "or") && expected.has('"&&"')) return `write ${text === "and" ? "&&" : "||"}`;
  return undefined;
}

export const describe = ({ type, text }: Token): string => (text ? `"${text.slice(0, 40)}"` : (KINDS[type] as string));

/** A misplaced keyword is read as a label or an attribute, so the parser stops only at the token after it. */
function misplaced({ text, loc }: Token): Refusal | undefined {
  if (text === "rule") return new Refusal("SYNTAX", "the rule before this one is never closed", loc, "end it with }");
  if (!/^(foreach|pre|if|fired|notfired|else|finally|always)$/.test(text)) return undefined;
  const hint =
    text === "else"
      ? "else follows only fired or notfired; to pick an action, use choose or a second rule"
      : "a rule has select, foreach, pre, its actions and then fired, notfired or always, in that order";
  return new Refusal("SYNTAX", `did not expect "${text}" here`, loc, hint);
}

export function mismatch(token: Token, previous: Token | undefined, terminals: Terminal[]): Refusal {
  if (token.refusal) return token.refusal;
  const expected = new Set(terminals.map(({ type, literal }) => type ?? `"${literal}"`));
  const isAfterLabel = previous && expected.has('"=>"') && !expected.has('"{"');
  const keyword = isAfterLabel && misplaced(previous);
  if (keyword) return keyword;
  if (expected.has(token.type) || expected.has(`"${token.text}"`)) {
    // The grammar has a place for the token, and only a test of what comes next refused it.
    if (expected.has('";"')) return new Refusal("SYNTAX", `expected ";" before ${describe(token)}`, token.loc);
    if (token.type === "number") return new Refusal("SYNTAX", "a count of events is a whole number", token.loc);
  }
  const choices = summarize(expected);
  const list = choices.length > 1 ? `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}` : choices[0];
  const isListed = choices.length > 0 && choices.length <= MOST_LISTED;
  const message = isListed
    ? `expected ${list}, but found ${describe(token)}`
    : `did not expect ${describe(token)} here`;
  return new Refusal("SYNTAX", message, token.loc, habitHint(expected) ?? hintFor(token, previous, expected));
}

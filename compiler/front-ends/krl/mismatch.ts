/** Words the error for a token that the grammar cannot take. */
import { Refusal } from "../../refusal.js";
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
  if (text === "=" && expected.has('"=="')) return "compare with ==";
  if (text === ":=") return "only a postlude can use :=, and only on a variable such as ent:name";
  if (text === ":" && previous?.type === "string") return "if a map starts here, end the statement before it with ;";
  if (type === "reserved" && expected.has("name")) return `${text} is reserved, and cannot be a name`;
  if (type === "number" && expected.has("string") && expected.has('"}"')) return "a key of a map is a string";
  if (type === "name" && expected.has("string") && expected.has('"}"')) return "a key of a map is a string";
  if ((text === "and" || text === "or") && expected.has('"&&"')) return `write ${text === "and" ? "&&" : "||"}`;
  return undefined;
}

export const describe = ({ type, text }: Token): string => (text ? `"${text.slice(0, 40)}"` : (KINDS[type] as string));

export function mismatch(token: Token, previous: Token | undefined, terminals: Terminal[]): Refusal {
  if (token.refusal) return token.refusal;
  const expected = new Set(terminals.map(({ type, literal }) => type ?? `"${literal}"`));
  const choices = summarize(expected);
  const list = choices.length > 1 ? `${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}` : choices[0];
  const isListed = choices.length > 0 && choices.length <= MOST_LISTED;
  const message = isListed
    ? `expected ${list}, but found ${describe(token)}`
    : `did not expect ${describe(token)} here`;
  return new Refusal("SYNTAX", message, token.loc, hintFor(token, previous, expected));
}

/** User names and e-mail addresses, which spell a person's names in ASCII. */
import type { Value } from "../../runtime-lib/values.js";
import { GAP, type Range, tableOf as translation } from "../library/spellings.js";
import { allOf, capture, when } from "../resolve/shapes.js";
import { builtin, choice, constant, sequence, text } from "../tree/build.js";
import type { Expression, Step } from "../tree/nodes.js";
import { generate } from "./generators.js";
import { wholeNumber } from "./symbols.js";
import { isKnown, oneOf, type Writer } from "./writer.js";

/** RFC 2606 reserves these, so that no mail to them reaches anyone. They never come from the locale. */
const DOMAINS = ["example.com", "example.net", "example.org"];

const LONGEST_MAILBOX = 50;

/** The characters that each kind of account drops from a name that is already in ASCII. */
const UNWANTED = { username: /[' ]/g, email: /[^A-Za-z0-9._+-]/g };

type Account = keyof typeof UNWANTED;

/** A character that Faker has no spelling of becomes its code point in base 36. */
function spell({ locale }: Writer, account: Account, name: string): string {
  const spelt = name
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/\P{ASCII}/gu, (letter) => locale.spellings[letter] ?? (letter.codePointAt(0) as number).toString(36));
  return spelt.replace(UNWANTED[account], "");
}

/** Rewrites each text of a step that holds only texts, choices and calls. */
function respell(step: Step, rewrite: (text: string) => string, call: (key: string, write: () => Step) => Step): Step {
  const inner = (part: Step) => respell(part, rewrite, call);
  if (step.kind === "text") return text(rewrite(step.text));
  if (step.kind === "sequence") return sequence(step.items.map(inner));
  if (step.kind === "call") return call(step.routine.name, () => inner(step.routine.body));
  if (step.kind !== "choice") return step;
  return { ...step, options: step.options.map((option) => ({ ...option, body: inner(option.body) })) };
}

/** The length of the longest text of such a step, or infinity if a dot could end up where an address allows none. */
function longest(step: Step): number {
  if (step.kind === "text") return /^\.|\.\.|\.$|^$/.test(step.text) ? Infinity : step.text.length;
  if (step.kind === "sequence") return step.items.reduce((sum, item) => sum + longest(item), 0);
  if (step.kind === "call") return longest(step.routine.body);
  return step.kind === "choice" ? step.options.reduce((most, { body }) => Math.max(most, longest(body)), 0) : Infinity;
}

const BLOCK = 0x80;

/** Latin, Greek, Cyrillic, Armenian, Hebrew and Arabic, as first and last code points. */
const ALWAYS_SPELT = [
  [0, 0x6ff],
  [0x1e00, 0x1eff],
];

/** A locale whose names use one of these scripts spells all of it. */
const LARGE_SCRIPTS = [
  [0x4e00, 0x9fff],
  [0xac00, 0xd7a3],
];

/** A table of all Unicode would be megabytes, so a character of a script that is foreign to the locale becomes this. */
const UNSPELT = "x";

/** The table that spells a name which is not known until a sample runs. */
function spellingTable(writer: Writer, account: Account): Value {
  const names = JSON.stringify(["first_name", "last_name"].map((key) => writer.find(`person.${key}`)));
  const blocks = new Set([...names].map((letter) => (letter.codePointAt(0) as number) & -BLOCK));
  const scriptOf = (start: number) =>
    [...ALWAYS_SPELT, ...LARGE_SCRIPTS].find(([first, last]) => first <= start && start <= last);
  const spans = new Set([
    ...ALWAYS_SPELT,
    ...[...blocks].map((start) => scriptOf(start) ?? [start, start + BLOCK - 1]),
  ]);
  const ranges: Range[] = [[0, 0x1fffff, UNSPELT]];
  for (const [first, last] of spans)
    for (let code = first; code <= last; code++)
      ranges.push([code, code, spell(writer, account, String.fromCodePoint(code))]);
  return translation(ranges);
}

const translate = (value: Expression, table: Value, separator: string): Step => ({
  kind: "print",
  value: builtin("translate", [value, constant(table), constant(separator)]),
});

/** The name that was given, or else one that the generator at `path` draws. */
function spelt(writer: Writer, account: Account, given: Expression, path: string): Step {
  const rewrite = (name: string) => spell(writer, account, name);
  if (isKnown(given) && given.value !== null) return text(rewrite(`${given.value}`));
  const drawn = respell(generate(writer, path), rewrite, (key, write) => writer.call(`${account} ${key}`, write));
  if (isKnown(given)) return drawn;
  const translated = writer.call(account, (name) => translate(name, spellingTable(writer, account), ""), [given]);
  return when(builtin("==", [given, constant(null)]), drawn, translated);
}

/** Joins two names that are already spelt. A last name that was given is always used. */
function joined(first: Step, last: Step, given: Expression): Step {
  const withLast = () => sequence([oneOf([text("."), text("_")]), last, oneOf([wholeNumber(0, 99), text("")])]);
  const anyEnding = () =>
    choice([
      { weight: 2, body: withLast() },
      { weight: 1, body: wholeNumber(0, 99) },
    ]);
  if (!isKnown(given)) return sequence([first, when(given, withLast(), anyEnding())]);
  return sequence([first, given.value ? withLast() : anyEnding()]);
}

const speltNames = (writer: Writer, account: Account, firstName: Expression, lastName: Expression): [Step, Step] => [
  spelt(writer, account, firstName, "person.firstName"),
  spelt(writer, account, lastName, "person.lastName"),
];

export const username = (writer: Writer, firstName: Expression, lastName: Expression): Step =>
  joined(...speltNames(writer, "username", firstName, lastName), lastName);

/** What is left for the two names, after a separator and a number. */
const LONGEST_NAMES = LONGEST_MAILBOX - 3;

/** Cuts a mailbox to length, makes one dot of each run of dots, and drops those at either end. */
function mended(mailbox: Step): Step {
  const cut = builtin("slice", [capture(mailbox, false), constant(0), constant(LONGEST_MAILBOX)]);
  const dot = ".".charCodeAt(0);
  return translate(cut, translation([[dot, dot, GAP]]), ".");
}

function mailbox(writer: Writer, firstName: Expression, lastName: Expression): Step {
  const names = speltNames(writer, "email", firstName, lastName);
  if (isKnown(firstName) && isKnown(lastName)) {
    const whole = joined(...names, lastName);
    return longest(names[0]) + longest(names[1]) <= LONGEST_NAMES ? whole : mended(whole);
  }
  // Few names need mending, and testing for those is far quicker than mending all.
  const steps: Step[] = [];
  const [first, last] = names.map((name) => writer.keep(capture(name, false), steps));
  const hasNoDot = (name: Expression) => builtin("not", [builtin("contains", [name, constant(".")])]);
  const length = builtin("+", [builtin("len", [first]), builtin("len", [last])]);
  const fits = builtin("<=", [length, constant(LONGEST_NAMES)]);
  const whole = () => joined({ kind: "print", value: first }, { kind: "print", value: last }, lastName);
  return sequence([
    ...steps,
    when(allOf([first, last, hasNoDot(first), hasNoDot(last), fits]), whole(), mended(whole())),
  ]);
}

export const email = (writer: Writer, firstName: Expression, lastName: Expression): Step =>
  sequence([mailbox(writer, firstName, lastName), oneOf(DOMAINS.map((domain) => text(`@${domain}`)))]);

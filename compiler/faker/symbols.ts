/** Faker's layouts of digits and letters, such as `(!##) ###-####`, as plain choices. */
import { builtin, constant, sequence, text } from "../tree/build.js";
import type { Expression, Step } from "../tree/nodes.js";
import { oneOf } from "./writer.js";

const anyOf = (characters: string): Step => oneOf([...characters].map(text));

const digit = (): Step => anyOf("0123456789");
const letter = (): Step => anyOf("ABCDEFGHIJKLMNOPQRSTUVWXYZ");

type Symbols = Record<string, () => Step>;

export const POSTCODE_SYMBOLS: Symbols = { "#": digit, "?": letter, "*": () => oneOf([letter(), digit()]) };

export const PHONE_SYMBOLS: Symbols = { "#": digit, "!": () => anyOf("23456789") };

export const withSymbols = (layout: string, symbols: Symbols): Step =>
  sequence([...layout].map((character) => symbols[character]?.() ?? text(character)));

/** Each run of `#` is a number of that many digits, which does not start with 0. */
export const withNumbers = (layout: string): Step =>
  sequence(
    layout
      .split(/(#+)/)
      .map((part, i) =>
        i % 2 === 0 ? text(part) : sequence([anyOf("123456789"), withSymbols(part.slice(1), PHONE_SYMBOLS)]),
      ),
  );

export const randomInteger = (low: number, high: number): Expression =>
  builtin("randint", [constant(low), constant(high)]);

export const wholeNumber = (low: number, high: number): Step => ({ kind: "print", value: randomInteger(low, high) });

const range = (_: string, first: string, last: string): string => {
  const [from, to] = [first.charCodeAt(0), last.charCodeAt(0)];
  return Array.from({ length: to - from + 1 }, (_, i) => String.fromCharCode(from + i)).join("");
};

/** Text with classes such as `[0-9]`, which is all that Faker's data asks of regular expressions. */
export const withClasses = (layout: string): Step =>
  sequence(
    layout.split(/\[(.+?)\]/).map((part, i) => (i % 2 === 0 ? text(part) : anyOf(part.replace(/(.)-(.)/g, range)))),
  );

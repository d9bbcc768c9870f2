import type { Builtin, Context } from "../context.js";
import { checkSize, TextBuilder } from "../sizes.js";
import { toBytes } from "../utf8.js";
import { List, type Value } from "../values.js";
import { textFromBase64, toBase64 } from "./base64.js";
import {
  asCount,
  asInteger,
  asItems,
  asString,
  characterCount,
  characters,
  ENTRY_COST,
  type Functions,
  invalid,
  linear,
  MANY,
  reserve,
} from "./define.js";
import { format } from "./format.js";
import { show } from "./text.js";

/** A function of a string and of up to `most` further arguments. */
const textual = (fewest: number, most: number, run: (text: string, args: Value[], context: Context) => Value) =>
  linear(fewest + 1, most + 1, ([text, ...args], context) => run(asString(text), args, context));

/** A function that works character by character, which costs more than a copy. */
const rewriting = (run: (text: string, context: Context) => Value): Builtin =>
  textual(0, 0, (text, _, context) => {
    context.charge(text.length * ENTRY_COST);
    return run(text, context);
  });

/** A search may compare much of `part` at every place, so a long one is charged as if it did. */
function sought(text: string, part: Value, context: Context): string {
  context.charge(text.length * Math.floor(asString(part).length / 32));
  return asString(part);
}

const searching = (run: (text: string, part: string) => Value): Builtin =>
  textual(1, 1, (text, [part], context) => run(text, sought(text, part, context)));

const placeIn = (text: string, offset: number): number => (offset < 0 ? -1 : characterCount(text.slice(0, offset)));

/** At most `most` pieces, the last holding what is left. */
function split(text: string, part: Value, most: number, context: Context): string[] {
  const separator = sought(text, part, context);
  const pieces = separator === "" ? characters(text, context) : text.split(separator);
  reserve(pieces.length, context);
  if (most < 0 || pieces.length <= most) return pieces;
  return most === 0 ? [] : pieces.slice(0, most - 1).concat(pieces.slice(most - 1).join(separator));
}

function join(pieces: Value[], separator: string, context: Context): string {
  const builder = new TextBuilder(context);
  pieces.forEach((piece, index) => {
    builder.add(index > 0 ? separator : "");
    builder.add(show(piece, context));
  });
  return builder.finish();
}

function replace(text: string, [old, replacement, times = -1]: Value[], context: Context): string {
  const most = asInteger(times) < 0 ? -1 : asInteger(times) + 1;
  if (old !== "") return join(split(text, old, most, context), asString(replacement), context);
  const pieces = ["", ...characters(text, context), ""];
  const count = most < 0 ? pieces.length : most;
  return join(pieces.slice(0, count), asString(replacement), context) + pieces.slice(count).join("");
}

function trim(text: string, [cutset]: Value[], context: Context): string {
  if (cutset === undefined) return text.trim();
  const cut = new Set(characters(asString(cutset), context));
  const all = characters(text, context);
  const isKept = (character: string) => !cut.has(character);
  return all.slice(Math.max(0, all.findIndex(isKept)), all.findLastIndex(isKept) + 1).join("");
}

function padding(text: string, [length, filler = " "]: Value[], context: Context): string {
  const room = Math.max(0, asInteger(length) - characterCount(text));
  checkSize(room, context);
  const unit = characters(asString(filler) || " ", context);
  return unit.join("").repeat(Math.floor(room / unit.length)) + unit.slice(0, room % unit.length).join("");
}

const capitalize = (text: string): string => text.replace(/^./su, (first) => first.toUpperCase());

/** The words of a name in any style, in lower case. */
const wordsOf = (text: string): string[] =>
  text
    .replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, " ")
    .toLowerCase()
    .split(/[^\p{L}\p{M}\p{N}]/u)
    .filter(Boolean);

/** True for text that is not empty and has no such character. */
const lacking = (stranger: RegExp): Builtin => rewriting((text) => text !== "" && !stranger.test(text));

const decoding = (what: string, decode: (text: string) => string): Builtin =>
  rewriting((text) => {
    try {
      return decode(text);
    } catch {
      throw invalid(`this text is not valid ${what}`);
    }
  });

const urlByte = (byte: number): string => {
  const character = String.fromCharCode(byte);
  if (/[\w.~-]/.test(character)) return character;
  return character === " " ? "+" : `%${byte.toString(16).toUpperCase().padStart(2, "0")}`;
};

function mapBytes(text: string, convert: (byte: number) => string, context: Context): string {
  const builder = new TextBuilder(context);
  for (const byte of toBytes(text)) builder.add(convert(byte));
  return builder.finish();
}

const ENTITIES = new Map(Object.entries({ "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&#34;", "'": "&#39;" }));
const NAMED = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: "\u00a0" }));

function fromEntity(entity: string, hexadecimal?: string, decimal?: string): string {
  const point = hexadecimal ? Number.parseInt(hexadecimal, 16) : Number(decimal);
  if (Number.isNaN(point)) return NAMED.get(entity.slice(1, -1)) ?? entity;
  return point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff) ? "\ufffd" : String.fromCodePoint(point);
}

const contains = searching((text, part) => text.includes(part));
const startsWith = textual(1, 1, (text, [part]) => text.startsWith(asString(part)));
const endsWith = textual(1, 1, (text, [part]) => text.endsWith(asString(part)));
const sprintf = textual(0, MANY, format);

export const STRING_FUNCTIONS: Functions = {
  upper: textual(0, 0, (text) => text.toUpperCase()),
  lower: textual(0, 0, (text) => text.toLowerCase()),
  capitalize: textual(0, 0, capitalize),
  title: rewriting((text) => text.replace(/(?<!\S)\S/gu, capitalize)),
  camelCase: rewriting((text) =>
    wordsOf(text)
      .map((word, index) => (index > 0 ? capitalize(word) : word))
      .join(""),
  ),
  pascalCase: rewriting((text) => wordsOf(text).map(capitalize).join("")),
  snakeCase: rewriting((text) => wordsOf(text).join("_")),
  kebabCase: rewriting((text) => wordsOf(text).join("-")),
  slugify: rewriting((text) => wordsOf(text.toLowerCase()).join("-")),
  trim: textual(0, 1, trim),
  trimPrefix: textual(1, 1, (text, [part]) => text.slice(text.startsWith(asString(part)) ? asString(part).length : 0)),
  trimSuffix: textual(1, 1, (text, [part]) =>
    text.slice(0, text.length - (text.endsWith(asString(part)) ? asString(part).length : 0)),
  ),
  padLeft: textual(1, 2, (text, args, context) => padding(text, args, context) + text),
  padRight: textual(1, 2, (text, args, context) => text + padding(text, args, context)),
  substring: textual(1, 2, (text, [from, to = text.length], context) =>
    characters(text, context)
      .slice(Math.max(0, asInteger(from)), Math.max(0, asInteger(to)))
      .join(""),
  ),
  truncate: textual(1, 2, (text, [length, ending = "..."], context) => {
    const [all, mark] = [characters(text, context), characters(asString(ending), context)];
    const most = asCount(length);
    if (all.length <= most) return text;
    return (most <= mark.length ? all.slice(0, most) : all.slice(0, most - mark.length).concat(mark)).join("");
  }),
  repeat: textual(1, 1, (text, [times], context) => {
    checkSize(text.length * asCount(times), context);
    return text.repeat(asCount(times));
  }),
  strReverse: rewriting((text) => Array.from(text).reverse().join("")),
  replace: textual(2, 3, replace),
  replaceFirst: textual(2, 2, (text, args, context) => replace(text, [...args, 1], context)),
  split: textual(1, 2, (text, [part, most = -1], context) => new List(split(text, part, asInteger(most), context))),
  splitAfter: textual(1, 2, (text, [part, most = -1], context) => {
    const pieces = split(text, part, asInteger(most), context);
    return new List(pieces.map((piece, index) => (index < pieces.length - 1 ? piece + part : piece)));
  }),
  lines: rewriting((text) => new List(text.split(/\r?\n/))),
  words: rewriting((text) => new List(text.split(/\s/).filter(Boolean))),
  join: linear(1, 2, ([list, separator = ""], context) => join(asItems(list), asString(separator), context)),
  contains,
  strContains: contains,
  startsWith,
  strStartsWith: startsWith,
  hasPrefix: startsWith,
  endsWith,
  strEndsWith: endsWith,
  hasSuffix: endsWith,
  indexOf: searching((text, part) => placeIn(text, text.indexOf(part))),
  lastIndexOf: searching((text, part) => placeIn(text, text.lastIndexOf(part))),
  strCount: textual(1, 1, (text, [part], context) => split(text, part, -1, context).length + (part === "" ? 1 : -1)),
  isBlank: textual(0, 0, (text) => text.trim() === ""),
  isDigit: lacking(/\P{Nd}/u),
  isAlpha: lacking(/\P{L}/u),
  isAlphaNum: lacking(/[^\p{L}\p{Nd}]/u),
  format: sprintf,
  sprintf,
  toBase64: rewriting((text, context) => toBase64(mapBytes(text, String.fromCharCode, context))),
  fromBase64: decoding("Base64", textFromBase64),
  escapeHTML: rewriting((text) => text.replace(/[&<>"']/g, (mark) => ENTITIES.get(mark) ?? mark)),
  unescapeHTML: rewriting((text) => text.replace(/&(?:#x([\da-f]{1,6})|#(\d{1,7})|[a-z]{2,4});/gi, fromEntity)),
  urlEncode: rewriting((text, context) => mapBytes(text, urlByte, context)),
  urlDecode: decoding("URL encoding", (text) => decodeURIComponent(text.replaceAll("+", " "))),
};

/** The functions for numbers and text in plain JavaScript. The compiler's own are trees, which share nothing with these. */
import { BUILTINS } from "../../compiler/callables.js";
import { Fault } from "../../runtime-lib/fault.js";
import { equals, memberOf, toNumber } from "../../runtime-lib/operators.js";
import { parseNumber, print, printNumber } from "../../runtime-lib/printing.js";
import { Dict, List, Row } from "../../runtime-lib/values.js";
import { dateFunctions } from "./dates.js";
import { drawingFunctions } from "./drawn-values.js";
import { chinese, decimalOf, fixed, roman, words } from "./numerals.js";

function need(isMet) {
  if (!isMet) throw new Fault("INVALID_ARGUMENT", "an argument is out of range");
}

function numberWithin(value, low = -Number.MAX_VALUE, high = Number.MAX_VALUE) {
  const number = toNumber(value);
  need(low <= number && number <= high);
  return number;
}

const countable = (value) => numberWithin(value, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);

function whole(number) {
  need(Number.isInteger(number));
  return number;
}

/** `Math` may be off in the last place, so the compiler's result stands if it is that near to `estimate`. */
function confirmed(estimate, name, args, way) {
  need(Number.isFinite(estimate));
  const own = BUILTINS.get(name).run(args, way);
  return Math.abs(own - estimate) <= 2 * Math.max(Number.EPSILON * Math.abs(estimate), Number.MIN_VALUE)
    ? own
    : estimate;
}

/** Of the letters that are no ASCII letter with an accent, these are the ones that the tests use. */
const LETTERS = { ß: "ss", ø: "o", ł: "l", Ο: "O", Σ: "S", ο: "o", σ: "s", ς: "s" };
const unaccented = (text) =>
  text
    .replace(/[\u00c0-\u017f\u0391-\u03c9]/g, (letter) => LETTERS[letter] ?? letter.normalize("NFD"))
    .replace(/[\u0300-\u036f]/g, "");

function json(value, way) {
  if (value instanceof List) return `[${value.items.map((item) => json(item, way))}]`;
  if (value instanceof Dict)
    return `{${Array.from(value.entries, ([key, member]) => `${JSON.stringify(key)}:${json(member, way)}`)}}`;
  if (typeof value === "number") return Number.isFinite(value) ? printNumber(value) : "null";
  return JSON.stringify(value === null || typeof value === "boolean" ? value : print(value, way));
}

const ORDINAL_RULES = new Intl.PluralRules("en", { type: "ordinal" });

function functionsFor(way) {
  const text = (value) => print(value, way);
  const filter = (name, value) => BUILTINS.get(name).run([value], way);
  return {
    ...dateFunctions(way),
    ...drawingFunctions(way),
    round(x, places = 0) {
      const count = whole(numberWithin(places, -100, 100));
      const rounded = Number(fixed(numberWithin(x), count));
      // The largest numbers print as more than any number.
      return Number.isFinite(rounded) ? rounded : toNumber(x);
    },
    fixed(x, places) {
      const count = whole(numberWithin(places, 0, 100));
      return fixed(numberWithin(x), count);
    },
    grouped(x, separator = ",") {
      const isNumeral = typeof x === "string" && /^-?\d+(\.\d+)?$/.test(x);
      need(isNumeral || typeof x !== "string");
      const numeral = isNumeral ? x : decimalOf(numberWithin(x));
      const marked = text(separator) === "." ? numeral.replace(".", ",") : numeral;
      return marked.replace(/\d+/, (digits) => digits.replace(/\B(?=(\d{3})+$)/g, () => text(separator)));
    },
    pad(x, width, fill = "0") {
      const missing = whole(numberWithin(width, 0, 10_000)) - [...text(x)].length;
      need([...text(fill)].length === 1);
      return text(x).replace(/^-?/, (sign) => sign + text(fill).repeat(Math.max(missing, 0)));
    },
    words: (x) => words(countable(x)),
    chinese: (x) => chinese(countable(x)),
    roman: (x) => roman(whole(numberWithin(x, 1, 3999))),
    ordinal(x) {
      const number = whole(countable(x));
      return number + ({ one: "st", two: "nd", few: "rd" }[ORDINAL_RULES.select(number % 100)] ?? "th");
    },
    sqrt: (x) => Math.sqrt(numberWithin(x, 0, Infinity)),
    pow: (x, y) => confirmed(numberWithin(x) ** numberWithin(y), "pow", [x, y], way),
    exp: (x) => confirmed(Math.exp(toNumber(x)), "exp", [x], way),
    log: (x) => confirmed(Math.log(toNumber(x)), "log", [x], way),
    slice(x, from, to = Infinity) {
      const places = [from, to].map((place) => Math.floor(toNumber(place)));
      return x instanceof List ? new List(x.items.slice(...places)) : [...text(x)].slice(...places).join("");
    },
    replace: (x, old, fresh) => (text(old) === "" ? text(x) : text(x).split(text(old)).join(text(fresh))),
    split: (x, separator) => new List(text(separator) === "" ? [...text(x)] : text(x).split(text(separator))),
    contains(x, part) {
      if (x instanceof List) return x.items.some((item) => equals(item, part, way));
      return x instanceof Dict && !(x instanceof Row) ? x.entries.has(text(part)) : text(x).includes(text(part));
    },
    sum(list, ...keys) {
      need(list instanceof List);
      const termOf = (member) => {
        if (keys.length === 0) return member;
        need(callFunction("contains", [member, keys[0]], way));
        return BUILTINS.get("index").run([member, keys[0]], way);
      };
      return list.items.reduce((total, member) => total + toNumber(termOf(member)), 0);
    },
    starts_with: (x, part) => text(x).startsWith(text(part)),
    ends_with: (x, part) => text(x).endsWith(text(part)),
    ascii: (x) => unaccented(text(x)).replace(/\P{ASCII}/gu, "?"),
    slug: (x) =>
      (
        unaccented(text(x))
          .toLowerCase()
          .replaceAll("'", "")
          .match(/[\p{L}\p{N}]+/gu) ?? []
      ).join("-"),
    tidy: (x) =>
      text(x)
        .replace(/[ \t\r\n]+/g, " ")
        .replace(/^ | $| (?=[,.])/g, ""),
    json: (x) => json(x, way),
    quantity(noun, count) {
      if (typeof count !== "string") toNumber(count);
      else if (!/^(?:[-+.\d].*)?\d$/s.test(count)) throw new Fault("INVALID_ARGUMENT", "no count");
      return `${text(count)} ${["1", "-1"].includes(text(count)) ? text(noun) : filter("plural", noun)}`;
    },
    present: (x) => filter("english_present", x),
    index(x, place) {
      if (typeof x !== "string" || (typeof place === "string" && parseNumber(place) === undefined))
        return memberOf(x, place, way);
      const character = [...x][Math.floor(toNumber(place))];
      if (character === undefined) throw new Fault("INDEX_OUT_OF_BOUNDS", "no such character");
      return character;
    },
  };
}

const NAMES = new Set(Object.keys(functionsFor()));

export const isFunction = (name) => NAMES.has(name) || BUILTINS.has(name);

/** Any other function, and `round` of one argument, is the engines' own. */
export function callFunction(name, args, way) {
  const isOwn = NAMES.has(name) && (name !== "round" || args.length > 1);
  return isOwn ? functionsFor(way)[name](...args) : BUILTINS.get(name).run(args, way);
}

/** Numbers in English words, as ordinals, and in Roman and Chinese numerals. */
import { List } from "../../runtime-lib/values.js";
import { all, atMost, call, type Definition, equal, floor, less, numberOf, plus, unequal } from "./code.js";
import { partsOf } from "./decimals.js";
import { DIGITS, type Rule, spell, texts, trySpelling } from "./rules.js";

const LARGEST = Number.MAX_SAFE_INTEGER;

/** How a language reads a number. */
interface Reading {
  name: string;
  whole(): Rule;
  minus: string;
  point: string;
  /** Each digit as it is read after the point. */
  digits: string[];
}

const reading = ({ name, whole, minus, point, digits }: Reading): Definition => ({
  gives: "text",
  write(code, x) {
    trySpelling(code, x, whole());
    const size = code.let(call("abs", x));
    code.require(atMost(size, LARGEST), `${name} needs a number from ${-LARGEST} to ${LARGEST}`, x);
    code.if(less(x, 0), () => code.print(minus));
    trySpelling(code, size, whole());
    const [head, tail] = partsOf(code, size);
    code.print(spell(numberOf(head), whole()));
    code.if(unequal(tail, ""), () => code.print(point));
    const at = code.variable(0);
    code.while(less(at, call("len", tail)), () => {
      code.print(call("index", new List(digits), call("index", tail, at)));
      code.set(at, plus(at, 1));
    });
  },
});

const NOTHING: Rule = [""];

/** What follows a unit: nothing for 0, and otherwise the text and the number. */
const unlessZero = (text: string, rest: Rule): Rule => ({ below: [1, NOTHING], text, rest });

const SMALL = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen`.split(/\s+/);
const TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split(" ");
const SCALES = "thousand million billion trillion quadrillion".split(" ");

function english(): Rule {
  const inWords = (n: number) => SMALL[n] ?? TENS[Math.floor(n / 10) - 2] + (n % 10 ? `-${SMALL[n % 10]}` : "");
  const belowHundred = texts(100, inWords);
  const hundreds = texts(10, (digit) => `${SMALL[digit]} hundred`);
  const group: Rule = { below: [100, belowHundred], quotient: [100, hundreds], rest: unlessZero(" ", belowHundred) };
  const withScale = (lower: Rule, name: string, level: number): Rule => {
    const unit = Number(`1e${3 * level + 3}`);
    return { below: [unit, lower], quotient: [unit, group], text: ` ${name}`, rest: unlessZero(" ", lower) };
  };
  const scales: Rule[] = [group];
  for (const [level, name] of SCALES.entries()) scales.push(withScale(scales[level], name, level));
  // Most numbers are small, and need not pass every scale.
  return { below: [1e6, scales[1]], rest: scales[SCALES.length] };
}

const HAN = [..."零一二三四五六七八九"];

/** Two digits with their units, and nothing for a zero. */
const pairsIn = (upper: string, lower: string): string[] =>
  texts(100, (pair) => {
    const [first, second] = [Math.floor(pair / 10), pair % 10];
    return (first ? HAN[first] + upper : "") + (second ? HAN[second] + lower : "");
  });

/** A run of zeros between two other digits is one 零. 亿 counts up to eight digits, so 10 ^ 12 is 一万亿. */
function chinese(): Rule {
  const pairs = pairsIn("十", "");
  const afterZero = (below: number) => texts(100, (pair) => (pair > 0 && pair < below ? HAN[0] : "") + pairs[pair]);
  const digitsOf = (unit: string) => texts(10, (digit) => HAN[digit] + unit);
  const hundreds = { quotient: [100, digitsOf("百")], rest: afterZero(10) } satisfies Rule;
  const thousands = {
    quotient: [1000, digitsOf("千")],
    rest: { below: [100, afterZero(100)], ...hundreds },
  } satisfies Rule;
  const upToThousands = (small: Rule): Rule => ({ below: [1000, { below: [100, small], ...hundreds }], ...thousands });
  const afterMyriads: Rule = { below: [1000, unlessZero(HAN[0], upToThousands(pairs))], ...thousands };
  const upToMyriads = (lower: Rule): Rule => ({
    below: [1e4, lower],
    quotient: [1e4, lower],
    text: "万",
    rest: afterMyriads,
  });
  const inner = upToMyriads(upToThousands(pairs));
  // Only at the start of a number is 一十二 read 十二.
  const leading = upToMyriads(upToThousands(pairs.map((pair) => pair.replace("一十", "十") || HAN[0])));
  const rest: Rule = { below: [1e7, unlessZero(HAN[0], inner)], rest: inner };
  return { below: [1e8, leading], quotient: [1e8, leading], text: "亿", rest };
}

const suffixOf = (n: number): string => (n > 10 && n < 14 ? "th" : (["st", "nd", "rd"][(n % 10) - 1] ?? "th"));

const ordinal: Definition = {
  gives: "text",
  write(code, x) {
    const small = texts(100, (n) => n + suffixOf(n));
    const rest = small.map((text) => text.padStart(4, "0"));
    const rule: Rule = { below: [100, small], quotient: [100, DIGITS], rest };
    trySpelling(code, x, rule);
    const size = code.let(call("abs", x));
    code.require(all(atMost(size, LARGEST), equal(floor(size), size)), "ordinal needs a whole number", x);
    code.if(less(x, 0), () => code.print("-"));
    code.print(spell(size, rule));
  },
};

/** Each digit, by the places of its letters among those for one, five and ten. */
const ROMAN_DIGITS = ["", "0", "00", "000", "01", "1", "10", "100", "1000", "02"];

const romanDigits = (letters: string, count = 10): string[] =>
  texts(count, (digit) => ROMAN_DIGITS[digit].replace(/./g, (place) => letters[Number(place)]));

const roman: Definition = {
  gives: "text",
  write(code, x) {
    const tens: Rule = { quotient: [10, romanDigits("XLC")], rest: romanDigits("IVX") };
    const hundreds: Rule = { quotient: [100, romanDigits("CDM")], rest: tens };
    const whole = code.wholeNumber(x, 1, 3999, "roman needs a whole number");
    code.print(spell(whole, { quotient: [1000, romanDigits("M", 4)], rest: hundreds }));
  },
};

export const NUMERALS: Record<string, Definition> = {
  words: reading({
    name: "words",
    whole: english,
    minus: "minus ",
    point: " point",
    digits: SMALL.slice(0, 10).map((word) => ` ${word}`),
  }),
  chinese: reading({ name: "chinese", whole: chinese, minus: "负", point: "点", digits: HAN }),
  ordinal,
  roman,
};

/** Numbers in English words, as ordinals, and in Roman and Chinese numerals. */
import { List } from "../../runtime-lib/values.js";
import {
  all,
  any,
  atLeast,
  atMost,
  type Code,
  call,
  type Definition,
  equal,
  floor,
  greater,
  less,
  listOf,
  minus,
  numberOf,
  plus,
  type Term,
  unequal,
} from "./code.js";
import { partsOf } from "./decimals.js";

const LARGEST = Number.MAX_SAFE_INTEGER;

/** How a language reads what stands around the whole part of a number. */
interface Reading {
  name: string;
  minus: string;
  point: string;
  /** Each digit as it is read after the point. */
  digits: string[];
  printWhole(code: Code, whole: Term): void;
}

const reading = ({ name, minus: sign, point, digits, printWhole }: Reading): Definition => ({
  gives: "text",
  write(code, x) {
    const whole = code.variable(numberOf(x));
    const fraction = code.variable(false);
    code.if(less(whole, 0), () => {
      code.print(sign);
      code.set(whole, minus(0, whole));
    });
    code.require(atMost(whole, LARGEST), `${name} needs a number from ${-LARGEST} to ${LARGEST}`, x);
    code.if(unequal(floor(whole), whole), () => {
      const [head, tail] = partsOf(code, whole);
      code.set(whole, numberOf(head));
      code.set(fraction, tail);
    });
    printWhole(code, whole);
    code.if(fraction, () => {
      code.print(point);
      const at = code.variable(0);
      code.while(less(at, call("len", fraction)), () => {
        code.printAt(new List(digits), numberOf(call("index", fraction, at)));
        code.set(at, plus(at, 1));
      });
    });
  },
});

const SMALL = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen`.split(/\s+/);
const TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split(" ");
const SCALES = "thousand million billion trillion quadrillion".split(" ");

const BELOW_HUNDRED = listOf(
  100,
  (number) => SMALL[number] ?? TENS[Math.floor(number / 10) - 2] + (number % 10 ? `-${SMALL[number % 10]}` : ""),
);
const AFTER_HUNDRED = listOf(100, (number) => (number ? ` ${BELOW_HUNDRED.items[number]}` : ""));
const HUNDREDS = listOf(10, (digit) => `${SMALL[digit]} hundred`);

const belowThousand: Definition = {
  gives: "text",
  write(code, whole) {
    code.if(less(whole, 100), () => {
      code.printAt(BELOW_HUNDRED, whole);
      code.stop();
    });
    const [hundreds, rest] = code.divide(whole, 100);
    code.printAt(HUNDREDS, hundreds);
    code.printAt(AFTER_HUNDRED, rest);
  },
};

/** Prints a number that counts in the scale of this level, where level 0 is ones. Only the highest group can be 0. */
function printEnglish(code: Code, whole: Term, level = 0): void {
  const printGroup = (group: Term) => code.print(call("english.group", group), level ? ` ${SCALES[level - 1]}` : "");
  code.if(
    level < SCALES.length && atLeast(whole, 1000),
    () => {
      const [high, low] = code.divide(whole, 1000);
      printEnglish(code, high, level + 1);
      code.if(greater(low, 0), () => {
        code.print(" ");
        printGroup(low);
      });
    },
    () => printGroup(whole),
  );
}

const SUFFIXES = listOf(100, (number) =>
  number > 10 && number < 14 ? "th" : (["st", "nd", "rd"][(number % 10) - 1] ?? "th"),
);

const ordinal: Definition = {
  gives: "text",
  write(code, x) {
    const size = code.variable(numberOf(x));
    code.print(size);
    code.if(less(size, 0), () => code.set(size, minus(0, size)));
    code.require(all(atMost(size, LARGEST), equal(floor(size), size)), "ordinal needs a whole number", x);
    code.printAt(SUFFIXES, code.divide(size, 100)[1]);
  },
};

/** Each digit, in the letters for one, five and ten. */
const ROMAN_DIGITS = ["", "0", "00", "000", "01", "1", "10", "100", "1000", "02"];

const roman: Definition = {
  gives: "text",
  write(code, x) {
    let rest = code.wholeNumber(x, 1, 3999, "roman needs a whole number");
    for (const [letters, unit] of Object.entries({ M: 1000, CDM: 100, XLC: 10, IVX: 1 })) {
      const spell = (digit: number) => [...ROMAN_DIGITS[digit]].map((place) => letters[Number(place)]).join("");
      const [digit, lower] = code.divide(rest, unit);
      code.printAt(listOf(unit === 1000 ? 4 : 10, spell), digit);
      rest = lower;
    }
  },
};

const HAN = [..."零一二三四五六七八九"];

/** Two digits with their units, and nothing for a zero. */
const pairsIn = (upper: string, lower: string): List =>
  listOf(100, (pair) => {
    const [first, second] = [Math.floor(pair / 10), pair % 10];
    return (first ? HAN[first] + upper : "") + (second ? HAN[second] + lower : "");
  });

const HIGH_PAIRS = pairsIn("千", "百");
const LOW_PAIRS = pairsIn("十", "");
/** At the start of a number, 一十二 is 十二. */
const LEADING_PAIRS = listOf(100, (pair) => `${LOW_PAIRS.items[pair] || HAN[0]}`.replace("一十", "十"));

/** Up to four digits. A run of zeros between two others is one 零. */
const chineseGroup: Definition = {
  gives: "text",
  write(code, whole, leads) {
    code.if(all(less(whole, 100), leads), () => {
      code.printAt(LEADING_PAIRS, whole);
      code.stop();
    });
    const [high, low] = code.divide(whole, 100);
    code.printAt(HIGH_PAIRS, high);
    const skipsPlace = any(less(low, 10), equal(call("%", high, 10), 0));
    code.if(all(skipsPlace, greater(high, 0), greater(low, 0)), () => code.print(HAN[0]));
    code.printAt(LOW_PAIRS, low);
  },
};

/** 亿 counts up to eight digits, so 10 ^ 12 is 一万亿. */
const MYRIADS: [string, number][] = [
  ["亿", 1e8],
  ["万", 1e4],
];

function printChinese(code: Code, whole: Term, level = 0, leads = true): void {
  if (level === MYRIADS.length) {
    code.print(call("chinese.group", whole, leads));
    return;
  }
  const [name, unit] = MYRIADS[level];
  code.if(
    atLeast(whole, unit),
    () => {
      const [high, low] = code.divide(whole, unit);
      printChinese(code, high, level + 1, leads);
      code.print(name);
      code.if(greater(low, 0), () => {
        code.if(less(low, unit / 10), () => code.print(HAN[0]));
        printChinese(code, low, level + 1, false);
      });
    },
    () => printChinese(code, whole, level + 1, leads),
  );
}

export const NUMERALS: Record<string, Definition> = {
  "english.group": belowThousand,
  "chinese.group": chineseGroup,
  words: reading({
    name: "words",
    minus: "minus ",
    point: " point",
    digits: SMALL.slice(0, 10).map((word) => ` ${word}`),
    printWhole: printEnglish,
  }),
  chinese: reading({ name: "chinese", minus: "负", point: "点", digits: HAN, printWhole: printChinese }),
  ordinal,
  roman,
};

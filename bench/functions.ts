/** The common functions for numbers and text, on arguments too varied for the compiler to tabulate. */
import { below, generator, pick, type ValueWorkload } from "./everyday.js";

const FIRST = "Zoë José Anna Björn Chloé Liam Søren Maya Noël Ivan Renée Omar Zoltán Grace André Ming".split(" ");
const LAST = "O'Neil Müller Smith García Dubois Nowak Åberg Rossi Kovács Brown Núñez Tanaka Lefèvre Singh".split(" ");
const NAMES = generator("first", FIRST) + generator("last", LAST);
const NAME = '$name = #first + " " + #first + " " + #last\n';
const name = () => `${pick(FIRST)} ${pick(FIRST)} ${pick(LAST)}`;

const NOUNS = "wolf sword box city arrow knife coin mouse".split(" ");
const PLURALS = "wolves swords boxes cities arrows knives coins mice".split(" ");

const SMALL = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen`.split(/\s+/);
const TENS = "  twenty thirty forty fifty sixty seventy eighty ninety".split(" ");

function inWords(n: number): string {
  if (n < 20) return SMALL[n];
  if (n < 100) return TENS[Math.floor(n / 10)] + (n % 10 ? `-${SMALL[n % 10]}` : "");
  const unit = n < 1000 ? 100 : 1000;
  const head = inWords(Math.floor(n / unit)) + (n < 1000 ? " hundred" : " thousand");
  return n % unit ? `${head} ${inWords(n % unit)}` : head;
}

const HAN = [..."零一二三四五六七八九"];
const UNITS = ["", "十", "百", "千", "万"];

/** From 20 up to 99,999. */
function inChinese(n: number): string {
  let text = "";
  let hasZero = false;
  for (let rest = n, place = 0; rest > 0; rest = Math.floor(rest / 10), place++) {
    const digit = rest % 10;
    if (digit) text = HAN[digit] + UNITS[place] + (hasZero ? "零" : "") + text;
    hasZero = !digit && text !== "";
  }
  return text;
}

const inGroups = (n: number): string =>
  n < 1000 ? `${n}` : `${inGroups(Math.floor(n / 1000))},${`${n % 1000}`.padStart(3, "0")}`;

const SUFFIXES = ["th", "st", "nd", "rd"];
const asOrdinal = (n: number): string => n + (Math.floor((n % 100) / 10) === 1 ? "th" : (SUFFIXES[n % 10] ?? "th"));

const asSlug = (text: string): string =>
  text
    .normalize("NFD")
    .toLowerCase()
    .replace(/[\u0300-\u036f']/g, "")
    .replaceAll("ø", "o")
    .replace(/[^a-z0-9]+/g, "-");

function counted(noun: number, count: number): string {
  return `${count} ${count === 1 ? NOUNS[noun] : PLURALS[noun]}`;
}

const workload = (title: string, value: string, byHand: () => string, declared = ""): ValueWorkload => ({
  name: title,
  source: `${declared}main\n    It is #[${value}] today.\n`,
  byHand: () => `It is ${byHand()} today.`,
});

export const FUNCTIONS: ValueWorkload[] = [
  workload("fixed", "fixed(random() * 1000, 2)", () => (Math.random() * 1000).toFixed(2)),
  workload("round", "round(random() * 1000, 2)", () => `${Math.round(Math.random() * 1e5) / 100}`),
  workload("grouped", "grouped(randint(0, 9999999))", () => inGroups(below(1e7))),
  workload("price", "grouped(fixed(random() * 100000, 2))", () =>
    (Math.random() * 1e5).toFixed(2).replace(/\B(?=(\d{3})+\.)/g, ","),
  ),
  workload("pad", "pad(randint(0, 99999), 6)", () => `${below(1e5)}`.padStart(6, "0")),
  workload("ordinal", "ordinal(randint(0, 9999))", () => asOrdinal(below(1e4))),
  workload("words", "words(randint(0, 99999))", () => inWords(below(1e5))),
  workload("chinese", "chinese(randint(20, 99999))", () => inChinese(20 + below(99980))),
  workload(
    "quantity",
    "quantity(#noun, randint(1, 2000))",
    () => counted(below(8), 1 + below(2000)),
    generator("noun", NOUNS),
  ),
  workload("slice", "slice(name, 2, -3)", () => name().slice(2, -3), NAMES + NAME),
  workload("contains", 'contains(name, "an")', () => `${name().includes("an")}`, NAMES + NAME),
  workload("slug", "slug(name)", () => asSlug(name()), NAMES + NAME),
  workload("sqrt", "sqrt(randint(1, 99999))", () => `${Number(Math.sqrt(1 + below(99999)).toPrecision(15))}`),
];

/** Numbers as text, worked out on their digits. */
import { printNumber } from "../../runtime-lib/printing.js";

/** The digits that a number prints with, but no exponent. */
export function decimalOf(number) {
  const [, sign, whole, fraction = "", exponent = 0] = /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/.exec(printNumber(number));
  const [digits, point] = [whole + fraction, whole.length + Number(exponent)];
  if (point <= 0) return `${sign}0.${"0".repeat(-point)}${digits}`;
  return (
    sign + (point >= digits.length ? digits.padEnd(point, "0") : `${digits.slice(0, point)}.${digits.slice(point)}`)
  );
}

/** Negative `places` round to tens, hundreds and so on. */
export function fixed(number, places) {
  const [whole, fraction = ""] = decimalOf(Math.abs(number)).split(".");
  const unit = 10n ** BigInt(fraction.length + Math.max(-places, 0));
  const scaled = BigInt(whole + fraction) * 10n ** BigInt(Math.max(places, 0));
  const rounded = (2n * scaled + unit) / (2n * unit);
  const sign = number < 0 && rounded > 0n ? "-" : "";
  if (places <= 0) return sign + rounded * 10n ** BigInt(-places);
  const digits = String(rounded).padStart(places + 1, "0");
  return `${sign}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

const SMALL = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen`.split(/\s+/);
const TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split(" ");
const SCALES = Object.entries({ quadrillion: 15, trillion: 12, billion: 9, million: 6, thousand: 3, hundred: 2 });

function wholeInEnglish(number) {
  if (number < 20n) return SMALL[number];
  if (number < 100n) return TENS[number / 10n - 2n] + (number % 10n ? `-${SMALL[number % 10n]}` : "");
  const [name, zeros] = SCALES.find(([, zeros]) => String(number).length > zeros);
  const unit = 10n ** BigInt(zeros);
  return `${wholeInEnglish(number / unit)} ${name}${number % unit ? ` ${wholeInEnglish(number % unit)}` : ""}`;
}

export function words(number) {
  const [whole, fraction] = decimalOf(Math.abs(number)).split(".");
  const rest = fraction ? ["point", ...Array.from(fraction, (digit) => SMALL[digit])] : [];
  return [...(number < 0 ? ["minus"] : []), wholeInEnglish(BigInt(whole)), ...rest].join(" ");
}

const HAN = "零一二三四五六七八九";
const HAN_SCALES = Object.entries({ 亿: 8, 万: 4, 千: 3, 百: 2, 十: 1 });

function wholeInChinese(digits) {
  if (digits.length === 1) return HAN[digits];
  const [name, zeros] = HAN_SCALES.find(([, zeros]) => digits.length > zeros);
  const rest = digits.slice(-zeros).replace(/^0+/, "");
  const low = rest && (rest.length < zeros ? "零" : "") + wholeInChinese(rest);
  return wholeInChinese(digits.slice(0, -zeros)) + name + low;
}

export function chinese(number) {
  const [whole, fraction] = decimalOf(Math.abs(number)).split(".");
  const rest = fraction ? `点${fraction.replace(/\d/g, (digit) => HAN[digit])}` : "";
  return (number < 0 ? "负" : "") + wholeInChinese(whole).replace(/^一十/, "十") + rest;
}

const ROMAN = Object.entries({
  M: 1000,
  CM: 900,
  D: 500,
  CD: 400,
  C: 100,
  XC: 90,
  L: 50,
  XL: 40,
  X: 10,
  IX: 9,
  V: 5,
  IV: 4,
  I: 1,
});

export function roman(number) {
  const [letters, worth] = ROMAN.find(([, worth]) => worth <= number) ?? [];
  return letters ? letters + roman(number - worth) : "";
}

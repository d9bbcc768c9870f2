/** Tests of the form of a text. Anything that is not text fails them. */
import type { Builtin } from "../context.js";
import { ENTRY_COST, type Functions, linear } from "./define.js";

const testing = (holds: (text: string) => boolean): Builtin =>
  linear(1, 1, ([text], context) => {
    if (typeof text !== "string") return false;
    context.charge(text.length * ENTRY_COST);
    return holds(text);
  });

/** No text of these forms is long, and a bound keeps a pattern from taking long. */
const spelled = (pattern: RegExp): Builtin => testing((text) => text.length <= 400 && pattern.test(text));

const parses = (parse: (text: string) => unknown) => (text: string) => {
  try {
    return parse(text) !== false;
  } catch {
    return false;
  }
};

const IP_VERSION_4 = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/;

const isIpVersion6 = parses((text) => !/[^\da-f:.]/i.test(text) && new URL(`x://[${text}]`));

/** Luhn's check. */
function isCardNumber(text: string): boolean {
  const digits = text.replace(/[ -]/g, "");
  if (!/^\d{13,19}$/.test(digits)) return false;
  const terms = Array.from(digits)
    .reverse()
    .map((digit, index) => Number(digit) * (1 + (index % 2)));
  return terms.reduce((sum, term) => sum + (term > 9 ? term - 9 : term), 0) % 10 === 0;
}

export const VALIDATE_FUNCTIONS: Functions = {
  "validate.isEmail": spelled(/^[\w.%+'-]+@(?:[a-z\d-]+\.)+[a-z]{2,}$/i),
  "validate.isURL": testing(parses((text) => !/\s/.test(text) && text.includes("://") && new URL(text).host !== "")),
  "validate.isIP": testing((text) => IP_VERSION_4.test(text) || isIpVersion6(text)),
  "validate.isUUID": spelled(/^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i),
  "validate.isJSON": testing(parses((text) => void JSON.parse(text))),
  "validate.isNumeric": spelled(/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i),
  "validate.isAlpha": testing((text) => text !== "" && !/\P{L}/u.test(text)),
  "validate.isBase64": testing(
    (text) => text !== "" && text.length % 4 === 0 && !/\s/.test(text) && parses(atob)(text),
  ),
  "validate.isHexColor": spelled(/^#(?:[\da-f]{3}|[\da-f]{6}|[\da-f]{8})$/i),
  "validate.isCreditCard": testing(isCardNumber),
};

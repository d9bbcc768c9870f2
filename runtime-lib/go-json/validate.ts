/** Tests of the form of a text. Anything that is not text fails them. */
import type { Builtin } from "../context.js";
import { isIpVersion4, isIpVersion6, isUrl } from "./addresses.js";
import { base64Digits } from "./base64.js";
import { ENTRY_COST, type Functions, linear } from "./define.js";

const testing = (holds: (text: string) => boolean): Builtin =>
  linear(1, 1, ([text], context) => {
    if (typeof text !== "string") return false;
    context.charge(text.length * ENTRY_COST);
    return holds(text);
  });

/** No text of these forms is long, and a bound keeps a pattern from taking long. */
const spelled = (pattern: RegExp): Builtin => testing((text) => text.length <= 400 && pattern.test(text));

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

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
  "validate.isURL": testing(isUrl),
  "validate.isIP": testing((text) => isIpVersion4(text) || isIpVersion6(text)),
  "validate.isUUID": spelled(/^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i),
  "validate.isJSON": testing(isJson),
  "validate.isNumeric": spelled(/^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i),
  "validate.isAlpha": testing((text) => text !== "" && !/\P{L}/u.test(text)),
  "validate.isBase64": testing(
    (text) => text !== "" && text.length % 4 === 0 && !/\s/.test(text) && base64Digits(text) !== undefined,
  ),
  "validate.isHexColor": spelled(/^#(?:[\da-f]{3}|[\da-f]{6}|[\da-f]{8})$/i),
  "validate.isCreditCard": testing(isCardNumber),
};

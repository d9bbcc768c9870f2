/** The numbers of the `math:` and `random:` modules. */
import type { Builtin, Context } from "../context.js";
import { drawing, type Functions, quick } from "../go-json/define.js";
import { NUMBER_FUNCTIONS } from "../go-json/numbers.js";
import type { Value } from "../values.js";
import { finite } from "./operators.js";
import { isCollection } from "./paths.js";
import { isNull, toNumber } from "./values.js";
import { WORDS } from "./words.js";

/** Moves the decimal point in the number's text, since a product would make 1.005 into 100.49999999999999. */
function shifted(number: number, places: number): number {
  const [digits, exponent] = number.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + places}`);
}

/** No number has a digit further from the point. */
const MOST_PLACES = 340;

/** What is no number gives null. */
const rounding = (round: (number: number) => number): Builtin =>
  quick(1, 2, ([value, precision = 0], context) => {
    const number = isCollection(value) ? null : toNumber(value, context);
    if (number === null) return null;
    const places = Math.min(Math.max(Math.trunc(toNumber(precision, context) ?? 0), -MOST_PLACES), MOST_PLACES);
    if (places === 0 || !Number.isFinite(number)) return finite(round(number));
    const scaled = shifted(number, places);
    return Number.isFinite(scaled) ? finite(shifted(round(scaled), -places)) : number;
  });

/** The lower end and the upper, given in any order. One alone has 0 as the other, and none means 0 to 1. */
function intervalOf(ends: Value[], context: Context): number[] {
  const numbers = ends.map((end) => (isNull(end) ? null : toNumber(end, context)));
  if (numbers.every((number) => number === null)) return [0, 1];
  return numbers.map((number) => number ?? 0).sort((one, other) => one - other);
}

export const NUMBERS: Functions = {
  "math.abs": rounding(Math.abs),
  "math.ceiling": rounding(Math.ceil),
  "math.floor": rounding(Math.floor),
  "math.int": rounding(Math.trunc),
  "math.round": rounding(Math.round),
  "random.integer": drawing(
    quick(2, 2, (ends, context) => NUMBER_FUNCTIONS.randomInt.run(intervalOf(ends, context).map(Math.round), context)),
  ),
  "random.number": drawing(
    quick(2, 2, (ends, context) =>
      finite(NUMBER_FUNCTIONS.randomFloat.run(intervalOf(ends, context), context) as number),
    ),
  ),
  "random.word": drawing(quick(0, 0, (_, context) => WORDS[context.below(WORDS.length)])),
};

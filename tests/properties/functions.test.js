// Random programs give a function few kinds of argument, so each is also tried by itself on many.
import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { test } from "uvu";
import { NEW_FUNCTIONS } from "../../compiler/callables.js";
import { compile, load, RunError } from "../../index.js";
import { fromHost } from "../../runtime-lib/host-values.js";
import { print } from "../../runtime-lib/printing.js";
import { explore } from "../reference/explore.js";
import { callFunction } from "../reference/functions.js";

const { PROPERTY_SEED = 1, PROPERTY_RUNS = 150 } = process.env;

const small = fc.integer({ min: -4, max: 9 });
const digits = fc.string({ unit: fc.constantFrom(..."0001459"), minLength: 1, maxLength: 16 });
const number = fc.oneof(
  small,
  fc.integer({ min: 0, max: 4100 }),
  digits.map(Number),
  fc
    .tuple(fc.constantFrom("", "-"), digits, fc.nat(18))
    .map(([sign, all, places]) => Number(`${sign}${all}e-${places}`)),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
);
const text = fc.string({ unit: fc.constantFrom(..."aab1-.,' \n\"ëß好😀"), maxLength: 6 });
const when = fc
  .tuple(
    fc.date({ min: new Date("0001-01-01"), max: new Date("9999-12-31"), noInvalidDate: true }),
    fc.constantFrom(10, 13, 16, 24),
  )
  .map(([date, length]) => date.toISOString().slice(0, length));
const any = fc.oneof(number, text, text, small.map(String), fc.constantFrom(null, true, [1, "a", [2]], { a: 1.5 }));
const usually = (kind) => fc.oneof({ arbitrary: kind, weight: 4 }, any);

const ON_NUMBERS = ["round", "fixed", "grouped", "words", "ordinal", "roman", "chinese", "sqrt", "pow", "exp", "log"];
/** tests/library/ tries these against their laws. */
const DRAWING = ["normal", "lognormal", "exponential", "poisson", "zipf", "uuid", "pattern", "date", "timestamp"];
/** tests/records/ tries these. */
const KEYED = ["row", "unique_int"];
const ON_TWO_DATES = ["days_between", "seconds_between"];
const ON_DATES = [...ON_TWO_DATES, "add_days", "add_seconds", "format_date"];
const WITH_COUNTS = ["add_days", "add_seconds", "round", "fixed", "pow", "pad", "slice", "quantity"];

function expectedOf(name, values) {
  const { texts, errors } = explore((way) =>
    print(
      callFunction(
        name,
        values.map((value) => fromHost(value)),
        way,
      ),
      way,
    ),
  );
  return [...texts.keys(), ...errors.keys()][0];
}

function outcomeOf(sampler) {
  try {
    return sampler.next();
  } catch (error) {
    if (error instanceof RunError) return error.code;
    throw error;
  }
}

for (const [name, [fewest, most]] of NEW_FUNCTIONS) {
  if (DRAWING.includes(name) || KEYED.includes(name)) continue;
  for (let count = fewest; count <= most; count++) {
    const names = ["x", "y", "z"].slice(0, count);
    test(`${name}(${names.join(", ")}) gives what plain JavaScript does, on both engines`, () => {
      const program = load(
        compile(`${names.map((each) => `extern $${each}\n`).join("")}main\n  #[${name}(${names})]`).bytecode,
      );
      const first = usually(ON_NUMBERS.includes(name) ? number : ON_DATES.includes(name) ? when : any);
      const rest = names
        .slice(1)
        .map(() => usually(WITH_COUNTS.includes(name) ? small : ON_TWO_DATES.includes(name) ? when : text));
      const agrees = (...values) => {
        const inputs = Object.fromEntries(names.map((each, place) => [each, values[place]]));
        const expected = expectedOf(name, values);
        for (const engine of ["vm", "wasm"])
          deepStrictEqual([engine, outcomeOf(program.sampler({ inputs, engine }))], [engine, expected]);
      };
      const settings = { seed: Number(PROPERTY_SEED), numRuns: Number(PROPERTY_RUNS), includeErrorInReport: true };
      fc.assert(fc.property(first, ...rest, agrees), settings);
    });
  }
}

test.run();

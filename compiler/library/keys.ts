/** The keys of rows: the index that `at` takes, and `unique_int`. */
import {
  all,
  atLeast,
  atMost,
  call,
  type Definition,
  floor,
  greater,
  knownValue,
  less,
  minus,
  not,
  numberOf,
  over,
  plus,
  times,
} from "./code.js";
import { isSafe, numberIn } from "./columns.js";

/** Enough that the places of neighbouring rows are unrelated. */
const FEISTEL_ROUNDS = 8;

/** A small grid mixes slowly, so a range below this takes several laps of those rounds, each with other keys. */
const SMALL_RANGE = 1000;
const LAPS = 5;

/**
 * A keyed permutation of the index. A Feistel network permutes the smallest near-square grid that holds the range, and
 * is applied again until the result lies within the range.
 */
const uniqueInt: Definition = {
  gives: "value",
  settings: [0, 1, 3],
  // It makes no decision, but it needs the seed, so it must not be folded.
  draws: true,
  isSmall: true,
  write(code, from, to, index, salt) {
    const [low, high] = [from, to].map((bound) => code.let(numberOf(bound)));
    for (const bound of [low, high]) code.require(isSafe(bound), "unique_int needs whole numbers", bound);
    const count = code.let(plus(minus(high, low), 1));
    code.require(greater(count, 0), plus("unique_int needs a high end of at least ", low), high);
    code.require(atMost(count, 2 ** 52), "unique_int needs a range of at most 2^52 numbers", count);
    code.if(atLeast(index, count), () =>
      code.fail("TOO_FEW_VALUES", plus("unique_int has only ", count, " values, and so none for row ", index)),
    );
    const width = code.let(call("ceil", call("squareRoot", count)));
    const height = code.let(call("ceil", over(count, width)));
    const place = code.variable(index);
    const isDone = code.variable(false);
    const isSmall = code.let(less(count, SMALL_RANGE));
    const key = knownValue(isSmall) === false ? undefined : code.variable(salt);
    code.while(not(isDone), () => {
      const halves = code.divide(place, width).map((half) => code.variable(half));
      for (let round = 0; round < FEISTEL_ROUNDS; round++) {
        const [changed, size] = round % 2 ? [halves[1], width] : [halves[0], height];
        const bits = call("keyedBits", plus(key ?? salt, round), halves[1 - (round % 2)]);
        code.set(changed, plus(changed, floor(times(bits, over(size, 2 ** 32)))));
        code.set(changed, minus(changed, times(size, floor(over(changed, size)))));
      }
      code.set(place, plus(times(halves[0], width), halves[1]));
      code.set(isDone, less(place, count));
      if (!key) return;
      code.if(
        all(isSmall, less(key, plus(salt, (LAPS - 1) * FEISTEL_ROUNDS))),
        () => {
          code.set(key, plus(key, FEISTEL_ROUNDS));
          code.set(isDone, false);
        },
        () => code.set(key, salt),
      );
    });
    code.give(plus(low, place));
  },
};

export const KEYS: Record<string, Definition> = {
  "row.number": {
    gives: "value",
    write(code, value) {
      const number = numberIn(code, value);
      code.require(
        all(isSafe(number), atLeast(number, 0)),
        "at needs the index of a row, a whole number from 0",
        value,
      );
      code.give(number);
    },
  },
  "row.unique": uniqueInt,
};

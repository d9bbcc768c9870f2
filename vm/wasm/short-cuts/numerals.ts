/** Numbers as bytes, as `engine/short-cuts/numerals.ts` writes them. */
import { NEARLY_WHOLE, SMALLEST_PLAIN, SURE_ROUNDING } from "../../engine/short-cuts/numerals.js";
import { block, branch, branchIf, f64, float, give, i64, int, long, loop, when, whilst } from "../instructions.js";
import { giveIf, procedure } from "../procedures.js";

/** Writes at least one digit before the point, and `places` after it. */
export const PUT_DIGITS = procedure("lii", "llii", (_, whole, places, at, power, tenth, end, to) => [
  end.set(1),
  power.set(i64(10)),
  whilst(long.atMost(power, whole), end.set(int.add(end, 1)), power.set(long.multiply(power, i64(10)))),
  when(int.atMost(end, places), end.set(int.add(places, 1))),
  end.set(int.add(int.add(at, end), int.unequal(places, 0))),
  to.set(end),
  loop(
    "digit",
    to.set(int.subtract(to, 1)),
    tenth.set(long.divide(whole, i64(10))),
    int.storeByte(0, to, int.add(int.subtract(int.fromLong(whole), int.multiply(int.fromLong(tenth), 10)), 0x30)),
    whole.set(tenth),
    places.set(int.subtract(places, 1)),
    when(int.isZero(places), [to.set(int.subtract(to, 1)), int.storeByte(0, to, 0x2e)]),
    branchIf(int.greater(to, at), "digit"),
  ),
  end,
]);

export const PUT_NUMBER = procedure("fi", "ffffi", (module, number, at, size, scale, scaled, digits, places) => {
  const error = float.abs(float.subtract(scaled, digits));
  const lastByte = int.loadByte(0, int.subtract(at, 1));
  return [
    size.set(float.abs(number)),
    giveIf(int.isZero(float.less(size, f64(1e15))), 0),
    giveIf(int.and(float.less(size, f64(SMALLEST_PLAIN)), float.greater(size, f64(0))), 0),
    int.storeByte(0, at, 0x2d),
    at.set(int.add(at, float.less(number, f64(0)))),
    scale.set(f64(1)),
    block(
      "found",
      loop(
        "place",
        scaled.set(float.multiply(size, scale)),
        digits.set(float.floor(float.add(scaled, f64(0.5)))),
        when(float.atLeast(scaled, f64(1e14)), [branchIf(float.less(error, f64(SURE_ROUNDING)), "found"), give(0)]),
        branchIf(float.atMost(error, float.multiply(scaled, f64(NEARLY_WHOLE))), "found"),
        scale.set(float.multiply(scale, f64(10))),
        places.set(int.add(places, 1)),
        branch("place"),
      ),
    ),
    at.set(module.call(PUT_DIGITS, long.fromFloat(digits), places, at)),
    giveIf(int.isZero(places), at),
    whilst(int.equal(lastByte, 0x30), at.set(int.subtract(at, 1))),
    int.subtract(at, int.equal(lastByte, 0x2e)),
  ];
});

/** Whole numbers as format 1 draws them. With a large bound their lowest bit is linear. */
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import { belowByOneDraw, TWO_TO_32 } from "../random.js";

export function belowInFormat1(state: Int32Array, bound: number): number {
  if (bound < TWO_TO_32) return belowByOneDraw(state, bound);
  const generator = xoroshiro128plusFromState([state[1], state[0], state[3], state[2]]);
  const fair = 2 ** 53 - (2 ** 53 % bound);
  let bits = fair;
  while (bits >= fair) bits = (generator.next() >>> 11) * TWO_TO_32 + (generator.next() >>> 0);
  [state[1], state[0], state[3], state[2]] = generator.getState();
  return bits % bound;
}

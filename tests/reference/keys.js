/** The index of a sample, and `unique_int` as a permutation that is drawn one value at a time. */
import { Fault } from "../../runtime-lib/fault.js";
import { toNumber } from "../../runtime-lib/operators.js";

export const ownIndex = (way) => way.settled(`index ${way.index}`, () => way.index);

/** `place` stands for where it is written. The draw belongs to the seed, and to no stream. */
export function uniqueInt(way, place, from, to, index) {
  const values = way.settled(place, () => new Map());
  const [low, high] = [from, to].map(toNumber);
  if (![low, high].every(Number.isSafeInteger) || high < low) throw new Fault("INVALID_ARGUMENT", "no range");
  if (index > high - low) throw new Fault("TOO_FEW_VALUES", "the range is spent");
  if (!values.has(index)) {
    const taken = [...values.values()];
    values.set(index, way.pickAfresh(Array.from({ length: high - low + 1 }, (_, value) => +!taken.includes(value))));
  }
  return low + values.get(index);
}

/**
 * A keyed permutation of the numbers below any bound, in constant memory. It is a Feistel network on just enough bits,
 * applied again until the result is below the bound. It decides the order of a seed, so it may never change.
 */
import { mix, sampleKey } from "../../runtime-lib/random.js";

/** Two limbs make a number that is still exact. */
const LIMB_BITS = 26;
const PASSES = 6;

export class Permutation {
  /** The bit at which each limb starts, lowest first, and then the number of bits. */
  private readonly shifts: number[];
  private readonly masks: Int32Array;
  private readonly highest: Int32Array;
  private readonly keys: Int32Array;
  private readonly limbs: Int32Array;

  constructor(bound: bigint, seed: string) {
    const bits = Math.max((bound - 1n).toString(2).length, 4);
    const count = Math.max(Math.ceil(bits / LIMB_BITS), 2);
    this.shifts = Array.from({ length: count + 1 }, (_, i) => Math.floor((i * bits) / count));
    this.masks = Int32Array.from({ length: count }, (_, i) => 2 ** (this.shifts[i + 1] - this.shifts[i]) - 1);
    this.limbs = new Int32Array(count);
    this.split(bound - 1n, 0, count);
    this.highest = this.limbs.slice();
    const key = sampleKey(seed, -1);
    this.keys = Int32Array.from({ length: count * PASSES }, (_, i) => mix(mix(key[i & 3] + i) ^ key[(i + 1) & 3]));
  }

  /** Halving keeps the cost close to linear for numbers of any size. */
  private split(value: bigint, from: number, to: number): void {
    if (to - from === 1) this.limbs[from] = Number(value);
    else {
      const middle = (from + to) >> 1;
      const width = this.shifts[middle] - this.shifts[from];
      this.split(BigInt.asUintN(width, value), from, middle);
      this.split(value >> BigInt(width), middle, to);
    }
  }

  private join(from: number, to: number): number | bigint {
    const { limbs, masks, shifts } = this;
    if (to - from <= 2) return limbs[from] + (to - from === 2 ? limbs[from + 1] * (masks[from] + 1) : 0);
    const middle = (from + to) >> 1;
    return BigInt(this.join(from, middle)) | (BigInt(this.join(middle, to)) << BigInt(shifts[middle] - shifts[from]));
  }

  private isInRange(): boolean {
    const { limbs, highest } = this;
    let i = limbs.length - 1;
    while (i > 0 && limbs[i] === highest[i]) i--;
    return limbs[i] <= highest[i];
  }

  /** A result is a number only if the bound is at most 2^52. */
  at(position: number | bigint): number | bigint {
    const { limbs, masks, keys } = this;
    if (typeof position === "bigint") this.split(position, 0, limbs.length);
    else
      for (let i = 0, left = position; i < limbs.length; i++) {
        limbs[i] = left & masks[i];
        left = Math.floor(left / (masks[i] + 1));
      }
    do {
      for (let round = 0, last = limbs[limbs.length - 1]; round < keys.length; )
        for (let i = 0; i < limbs.length; i++) last = limbs[i] = (limbs[i] + mix(last ^ keys[round++])) & masks[i];
    } while (!this.isInRange());
    return this.join(0, limbs.length);
  }
}

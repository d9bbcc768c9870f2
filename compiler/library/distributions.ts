/**
 * Draws from the usual laws. Each method is exact but for the rounding of 53-bit numbers, and none cuts off a tail.
 * They use only the library's own `log`, `exp` and `pow`, so their bits are the same everywhere.
 */
import { List } from "../../runtime-lib/values.js";
import {
  all,
  any,
  atLeast,
  atMost,
  type Code,
  call,
  type Definition,
  either,
  equal,
  floor,
  knownValue,
  type Local,
  less,
  listOf,
  minus,
  numberOf,
  over,
  plus,
  type Term,
  times,
} from "./code.js";
import { isFiniteNumber } from "./decimals.js";
import { polynomial } from "./maths.js";

const fraction = (): Term => call("random");
const exponentialDraw = (): Term => call("draw.exponential");

/** Works out a function of the library while the code is written. */
const worked = (code: Code, name: string, number: number): number => knownValue(code.call(name, number)) as number;

/** A density e ^ -cost(x), which falls from 1 at 0. */
interface Density {
  cost(x: Term): Term;
  /** The x that has a cost. */
  inverse(cost: number): number;
  /** Where the tail must start for the layers to end at the top of the curve. */
  tailStart: number;
  /** The area of the tail, over the density at its start. */
  tailWidth: number;
  drawTail(code: Code): Term;
  isSymmetric: boolean;
}

const LAYERS = 256;

/**
 * Marsaglia and Tsang's ziggurat. Layers of equal area cover the curve, and the lowest stands for the tail too. A point
 * is drawn in one of them, and nearly always lies under the layer above, so it is under the curve without a test.
 */
const ziggurat = ({ cost, inverse, tailStart, tailWidth, drawTail, isSymmetric }: Density): Definition => ({
  gives: "value",
  draws: true,
  write(code) {
    const widths = [tailStart + tailWidth, tailStart];
    const heights = [0, worked(code, "exp", -(knownValue(cost(tailStart)) as number))];
    const area = widths[0] * heights[1];
    for (let layer = 2; layer < LAYERS; layer++) {
      heights.push(heights[layer - 1] + area / widths[layer - 1]);
      widths.push(inverse(-worked(code, "log", heights[layer])));
    }
    const [widthList, heightList] = [new List([...widths, 0]), new List([...heights, 1])];
    code.while(true, () => {
      const layer = code.let(call("randint", 0, LAYERS - 1));
      const above = code.let(plus(layer, 1));
      const across = isSymmetric ? minus(times(fraction(), 2), 1) : fraction();
      const x = code.let(times(across, call("index", widthList, layer)));
      code.if(less(isSymmetric ? call("abs", x) : x, call("index", widthList, above)), () => code.give(x));
      code.if(equal(layer, 0), () => {
        const size = drawTail(code);
        code.give(isSymmetric ? either(less(x, 0), minus(0, size), size) : size);
      });
      const [low, high] = [layer, above].map((at) => code.let(call("index", heightList, at)));
      const y = plus(low, times(fraction(), minus(high, low)));
      code.if(less(y, call("exp", minus(0, cost(x)))), () => code.give(x));
    });
  },
});

const EXPONENTIAL_TAIL = 7.69711747013105;

const unitExponential = ziggurat({
  cost: (x) => x,
  inverse: (cost) => cost,
  tailStart: EXPONENTIAL_TAIL,
  tailWidth: 1,
  drawTail: () => minus(EXPONENTIAL_TAIL, call("log", minus(1, fraction()))),
  isSymmetric: false,
});

const NORMAL_TAIL = 3.654152885361009;

/** The area of the normal tail from x, over the density at x, by Laplace's continued fraction. */
function millsRatio(x: number): number {
  let denominator = x;
  for (let term = 200; term > 0; term--) denominator = x + term / denominator;
  return 1 / denominator;
}

const unitNormal = ziggurat({
  cost: (x) => times(x, x, 0.5),
  inverse: (cost) => Math.sqrt(2 * cost),
  tailStart: NORMAL_TAIL,
  tailWidth: millsRatio(NORMAL_TAIL),
  drawTail(code) {
    const beyond = code.variable();
    const drawBeyond = () => code.set(beyond, over(exponentialDraw(), NORMAL_TAIL));
    drawBeyond();
    code.while(less(times(exponentialDraw(), 2), times(beyond, beyond)), drawBeyond);
    return plus(beyond, NORMAL_TAIL);
  },
  isSymmetric: true,
});

/** Parameters up to this size cannot make a draw overflow. */
const LARGEST = 1e300;

function numberWithin(code: Code, argument: Term, low: number, high: number, need: string): Term {
  const number = code.let(numberOf(argument));
  code.require(all(atLeast(number, low), atMost(number, high)), need, argument);
  return number;
}

function drawNormal(code: Code, name: string, [centre, spread]: Term[], [centreName, spreadName]: string[]): Term {
  const mean = numberWithin(code, centre, -LARGEST, LARGEST, `${name} needs a ${centreName} from -1e300 to 1e300`);
  const deviation = numberWithin(code, spread, 0, LARGEST, `${name} needs a ${spreadName} from 0 to 1e300`);
  return plus(times(call("draw.normal"), deviation), mean);
}

/** A function that draws a number, with a copy for the constants among its parameters. */
const law = (write: Definition["write"]): Definition => ({ gives: "value", settings: [0, 1], draws: true, write });

const normal = law((code, ...args) => code.give(drawNormal(code, "normal", args, ["mean", "standard deviation"])));

/** e to this power is just below the largest number. */
const LARGEST_EXPONENT = 709.78;

const lognormal = law((code, mu, sigma) => {
  const need = "lognormal needs a mu and a sigma that keep the logarithm of its result below about 709.78";
  code.require(less(numberOf(mu), LARGEST_EXPONENT), need, mu);
  const exponent = code.let(drawNormal(code, "lognormal", [mu, sigma], ["mu", "sigma"]));
  code.require(less(exponent, LARGEST_EXPONENT), need, exponent);
  code.give(call("exp", exponent));
});

const exponential = law((code, mean) =>
  code.give(times(numberWithin(code, mean, 0, LARGEST, "exponential needs a mean from 0 to 1e300"), exponentialDraw())),
);

/** Takes the chance of each count from one fraction, until none of it is left. */
function smallPoisson(code: Code, mean: Term): void {
  const first = code.let(code.call("exp", minus(0, mean)));
  // Rounding can leave a sliver of the fraction that no count takes, and then it is drawn again.
  code.while(true, () => {
    const [left, chance, count] = [code.variable(fraction()), code.variable(first), code.variable(0)];
    code.while(chance, () => {
      code.if(less(left, chance), () => code.give(count));
      code.set(left, minus(left, chance));
      code.set(count, plus(count, 1));
      code.set(chance, times(chance, over(mean, count)));
    });
  });
}

/** From here on, four terms of Stirling's series are as good as a table. */
const TABULATED_FACTORIALS = 24;

/**
 * The logarithm of the chance of a count, in Loader's form. The textbook's is a difference of terms so large that a big
 * mean leaves none of its digits.
 */
const logOfPoissonChance: Definition = {
  gives: "value",
  write(code, count, mean) {
    code.if(less(count, TABULATED_FACTORIALS), () => {
      let factorial = 1;
      const logs = listOf(TABULATED_FACTORIALS, (at) => {
        factorial *= at || 1;
        return worked(code, "log", factorial);
      });
      code.give(minus(times(count, call("log", mean)), mean, call("index", logs, count)));
    });
    const gap = code.let(minus(count, mean));
    const ratio = code.let(over(gap, plus(count, mean)));
    const square = code.let(times(ratio, ratio));
    const series = polynomial(
      square,
      [3, 5, 7, 9, 11, 13, 15, 17].map((odd) => 2 / odd),
    );
    const deviance = either(
      less(square, 0.01),
      times(ratio, plus(gap, times(count, square, series))),
      minus(times(count, call("log", over(count, mean))), gap),
    );
    const stirling = over(
      polynomial(code.let(over(1, times(count, count))), [1 / 12, -1 / 360, 1 / 1260, -1 / 1680]),
      count,
    );
    code.give(minus(times(call("log", times(count, 2 * Math.PI)), -0.5), stirling, deviance));
  },
};

/** Hörmann's transformed rejection with squeeze (PTRS), with the names and constants of his paper of 1993. */
function largePoisson(code: Code, mean: Term): void {
  const b = code.let(plus(times(call("squareRoot", mean), 2.53), 0.931));
  const a = code.let(minus(times(b, 0.02483), 0.059));
  const sure = code.let(minus(0.9277, over(3.6224, minus(b, 2))));
  // The whole part is added last, so that a big mean does not round away the fraction.
  const whole = code.let(floor(mean));
  const shift = code.let(plus(minus(mean, whole), 0.43));
  code.while(true, () => {
    const [u, v] = [code.let(minus(fraction(), 0.5)), code.let(minus(1, fraction()))];
    const edge = code.let(minus(0.5, call("abs", u)));
    code.if(any(atLeast(edge, 0.013), atMost(v, edge)), () => {
      const count = code.let(plus(floor(plus(times(plus(over(times(a, 2), edge), b), u), shift)), whole));
      code.if(all(atLeast(edge, 0.07), atMost(v, sure)), () => code.give(count));
      const height = over(times(v, plus(over(1.1328, minus(b, 3.4)), 1.1239)), plus(over(a, times(edge, edge)), b));
      const isUnder = atMost(call("log", height), call("draw.logOfPoissonChance", count, mean));
      code.if(all(atLeast(count, 0), isUnder), () => code.give(count));
    });
  });
}

const poisson = law((code, given) => {
  const mean = numberWithin(code, given, 0, 1e15, "poisson needs a mean from 0 to 1e15");
  code.if(
    less(mean, 10),
    () => smallPoisson(code, mean),
    () => largePoisson(code, mean),
  );
});

/**
 * Visits the octaves of the ranks: 1, 2 to 3, 4 to 7 and so on up to `n`. An octave weighs what it would if each rank in
 * it were as likely as its first, and `fall` is how much less likely that is than the first of the octave before.
 */
function eachOctave(code: Code, n: Term, fall: Term, visit: (first: Local, size: Term, weight: Term) => void): void {
  const [first, chance] = [code.variable(1), code.variable(1)];
  code.while(atMost(first, n), () => {
    const size = code.let(call("min", first, plus(minus(n, first), 1)));
    visit(first, size, times(size, chance));
    code.set(first, times(first, 2));
    code.set(chance, times(chance, fall));
  });
}

const weightOfOctaves: Definition = {
  gives: "value",
  write(code, n, fall) {
    const total = code.variable(0);
    eachOctave(code, n, fall, (_first, _size, weight) => code.set(total, plus(total, weight)));
    code.give(total);
  },
};

/**
 * Draws an octave, then a rank in it, and keeps that by its chance against the octave's first. No step loses digits, so
 * it is as good for an exponent near 1, or for 2⁵³ ranks, as for any other.
 */
const zipf = law((code, count, exponent) => {
  const n = code.wholeNumber(count, 1, Number.MAX_SAFE_INTEGER, "zipf needs a whole number of ranks");
  const s = code.let(numberOf(exponent));
  code.require(all(atLeast(s, 0), isFiniteNumber(s)), "zipf needs a finite exponent of 0 or more", exponent);
  const fall = code.let(code.call("pow", 0.5, s));
  const total = code.let(code.call("draw.weightOfOctaves", n, fall));
  code.while(true, () => {
    const left = code.variable(times(fraction(), total));
    eachOctave(code, n, fall, (first, size, weight) => {
      code.set(left, minus(left, weight));
      code.if(less(left, 0), () => {
        const offset = code.let(call("randint", 0, minus(size, 1)));
        const rank = code.let(plus(first, offset));
        const allowed = code.let(exponentialDraw());
        // The logarithm lies between two simple ratios, which settle most draws.
        const costsLittle = (logarithm: Term) => atMost(times(logarithm, s), allowed);
        const isKept = all(costsLittle(over(offset, rank)), costsLittle(call("log", over(rank, first))));
        code.if(any(costsLittle(over(offset, first)), isKept), () => code.give(rank));
        // Past the last octave, the draw starts again.
        code.set(first, Infinity);
      });
    });
  });
});

export const DISTRIBUTIONS: Record<string, Definition> = {
  "draw.normal": unitNormal,
  "draw.exponential": unitExponential,
  "draw.logOfPoissonChance": logOfPoissonChance,
  "draw.weightOfOctaves": weightOfOctaves,
  normal,
  lognormal,
  exponential,
  poisson,
  zipf,
};

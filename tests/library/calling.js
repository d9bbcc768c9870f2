// Calls a function in each way that a program can, and checks that they all agree.
import * as assert from "uvu/assert";
import { BUILTINS } from "../../compiler/callables.js";
import { Fault } from "../../runtime-lib/fault.js";
import { DEFAULT_LIMITS } from "../../runtime-lib/limits.js";
import { print } from "../../runtime-lib/printing.js";
import { checkShortCuts, engineUsed, programOf } from "../vm/engines.js";

const CONTEXT = { maxOutput: DEFAULT_LIMITS.maxOutput, charge() {} };

/** The value that the compiler folds a call to. */
export const folded = (name, ...args) => BUILTINS.get(name).run(args, CONTEXT);

function foldedText(name, args) {
  try {
    return print(folded(name, ...args), CONTEXT);
  } catch (thrown) {
    if (thrown instanceof Fault) return "fails";
    throw thrown;
  }
}

/** Short cuts take only what is in memory, so the inputs come in batches that fit there. */
const BATCH = 200;

/** What a call on each of `xs` prints, or "fails". `call` is source in which `x` is the argument. */
export function sampled(call, xs, more = {}) {
  const declared = ["xs", ...Object.keys(more)].map((name) => `extern $${name}\n`).join("");
  const program = programOf(`${declared}main\n  #*[len(xs)]{#one(xs[i - 1])\\n}\none($x)\n  #[${call} else "fails"]\n`);
  const results = [];
  for (let at = 0; at < xs.length; at += BATCH) {
    const inputs = { xs: xs.slice(at, at + BATCH), ...more };
    results.push(...checkShortCuts(program, { inputs }).split("\n").slice(0, -1));
  }
  assert.is(engineUsed(program, { engine: "wasm", inputs: { xs: [], ...more } }), "wasm");
  return results;
}

/** Checks a function against a reference: folded, with its further arguments as constants, and with them as inputs. */
export function check(name, xs, rest, reference) {
  const names = rest.map((_, i) => `a${i}`);
  const ways = [
    xs.map((x) => foldedText(name, [x, ...rest])),
    sampled(`${name}(${["x", ...rest.map((value) => JSON.stringify(value))]})`, xs),
    sampled(`${name}(${["x", ...names]})`, xs, Object.fromEntries(names.map((key, i) => [key, rest[i]]))),
  ];
  for (const [i, x] of xs.entries()) {
    const expected = `${reference(x, ...rest)}`;
    for (const [way, texts] of ways.entries()) assert.is(texts[i], expected, `${name}(${[x, ...rest]}), way ${way}`);
  }
}

/** Fractions from 0 up to 1, the same in every run. */
export function fractions(seed) {
  let state = BigInt(seed);
  return () => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return Number(state >> 11n) / 2 ** 53;
  };
}

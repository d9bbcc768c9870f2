import * as assert from "uvu/assert";
import { thrownBy } from "../vm/engines.js";
import { inEveryMode, ruleset } from "./samplers.js";

const sharing = (expressions) =>
  `meta { shares ${expressions.map((_, i) => `f${i}`).join(", ")} }
  global { ${expressions.map((expression, i) => `f${i} = function(x) { ${expression} };`).join("\n")} }`;

/** Each case is an expression and its value. */
export function gives(cases) {
  inEveryMode(sharing(cases.map(([expression]) => expression)), (sampler) => {
    for (const [i, [expression, expected]] of cases.entries())
      assert.equal(sampler.query(`f${i}`), expected, expression);
  });
}

/** Each case is an expression and the code of the error that it fails with. */
export function fails(cases, options) {
  const sampler = ruleset(sharing(cases.map(([expression]) => expression))).sampler({ seed: 7, ...options });
  for (const [i, [expression, code]] of cases.entries())
    assert.is(thrownBy(() => sampler.query(`f${i}`)).code, code, expression);
}

/** The expression as a function of `x`. */
export function functionOf(expression, options) {
  const sampler = ruleset(sharing([expression])).sampler({ seed: 7, ...options });
  return (x) => sampler.query("f0", { x });
}

export const refusalOf = (expression) => thrownBy(() => ruleset(sharing([expression]))).diagnostics[0];

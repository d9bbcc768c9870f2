// What the tests of event expressions share.
import { compile } from "../../compiler/compile.js";
import { load } from "../../vm/with-libraries.js";

/** A ruleset of one rule, whose directive holds the names. */
export function rulesetOf(select, names = [], globals = "") {
  const options = names.map((name) => `"${name}": ${name}`).join(", ");
  return `ruleset t { global { ${globals} } rule r { select when ${select} send_directive("r", {${options}}) } }`;
}

export const build = (source, options) => compile(source, { filename: "t.krl", ...options });

export const programOf = (source, options) => load(build(source, options).bytecode);

/** A new sampler that goes on where this one is. */
export function reloaded(program, sampler, options) {
  const fresh = program.sampler({ seed: 1, ...options });
  fresh.restore(JSON.parse(JSON.stringify(sampler.save())));
  return fresh;
}

/** `genvm/krl`: what a ruleset needs at run time. Pass it to `load` in `libraries`, with `goJson`. */
import { KRL_BUILTINS } from "../../runtime-lib/krl/index.js";
import type { Library } from "../engine/executable.js";
import { describeRules } from "./description.js";
import { RuleSampler } from "./rule-sampler.js";

export const krl: Library = {
  name: "krl",
  builtins: KRL_BUILTINS,
  samplerFor: (image) => (describeRules(image) ? RuleSampler : undefined),
};

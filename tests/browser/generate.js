// Runs in Node and in the browser alike, so that the two can be compared.
import { load } from "genvm/vm";
import { wasm } from "genvm/wasm";

const SAMPLES = 200;

/** A program with `unique_int` has no row so far out, and must say so in the same words everywhere. */
function farSample(sampler) {
  try {
    return sampler.at(2 ** 40 + 1);
  } catch (error) {
    if (error.code !== "TOO_FEW_VALUES") throw error;
    return error.message;
  }
}

function textsOf(program, engine) {
  const sampler = program.sampler({ seed: "种子 7", engine });
  const texts = sampler.take(SAMPLES);
  if (!program.stateful) texts.push(farSample(sampler));
  const resumed = program.sampler({ engine });
  resumed.restore(JSON.parse(JSON.stringify(sampler.save())));
  const trace = resumed.trace();
  return [...texts, trace.text, resumed.reroll(trace, trace.spans[0], 1).text];
}

export const onTheVm = (files) => files.map((bytes) => textsOf(load(Uint8Array.from(bytes)), "auto"));

export const withWasm = (files) => files.map((bytes) => textsOf(load(Uint8Array.from(bytes), { wasm }), "wasm"));

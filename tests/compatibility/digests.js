import { createHash } from "node:crypto";

const digest = (texts) => createHash("sha256").update(JSON.stringify(texts)).digest("hex").slice(0, 32);

/** Of the first samples of three seeds, and where the program allows it, of some far ones. */
export function digestOf(program, engine) {
  return digest(
    [0, 42, "种子"].map((seed) => {
      const sampler = program.sampler({ seed, engine });
      const far = program.stateful ? [] : [2 ** 32 - 1, 2 ** 32, 2 ** 53 - 1].map((index) => sampler.at(index));
      return [...sampler.take(300), ...far];
    }),
  );
}

/** Of what restoring drops, and of the samples that follow. */
export function savedDigestOf(program, saved) {
  const sampler = program.sampler();
  return digest([sampler.restore(saved), sampler.take(100)]);
}

import { compile, load } from "../../index.js";

/** Builds a ruleset whose body is `source`. `files` are what `use module` can name. */
export function ruleset(source, { files = {}, ...options } = {}) {
  const importer = (path) => ({ filename: path, source: files[path] });
  return load(compile(`ruleset test {\n${source}\n}`, { filename: "test.krl", importer, ...options }).bytecode);
}

/** Runs `check` with a new sampler for each engine, with the optimiser and without. */
export function inEveryMode(source, check, { sampler, ...options } = {}) {
  for (const optimize of [true, false]) {
    const program = ruleset(source, { ...options, optimize });
    for (const engine of ["vm", "wasm"]) check(program.sampler({ seed: 7, engine, ...sampler }), program);
  }
}

export const namesOf = (directives) => directives.map(({ name }) => name);

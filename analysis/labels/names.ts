// Finds what `--spans` and `--vars` name in a program.
import { didYouMean } from "../../compiler/suggest.js";
import { misuse } from "../../vm/errors.js";
import { choicesHint, type Image } from "../../vm/image.js";
import { isNamed } from "../../vm/inputs.js";
import { sideOf } from "../../vm/replay/history.js";

function unknown(code: string, kind: string, name: string, known: string[]): Error {
  const names = [...new Set(known)].filter(isNamed);
  const hint = didYouMean(name, names) ?? choicesHint(`${kind}s`, names);
  return misuse(code, `the program has no ${kind} named ${JSON.stringify(name)}`, hint);
}

/**
 * For each label, its place among `names` plus 1, or else 0. A name is a generator's whole path or, if no generator has
 * that path, its end. A whole path has the first claim.
 */
export function findSpans(image: Image, names: string[]): Int32Array {
  const { labels } = sideOf(image).notes;
  const numbers = new Int32Array(labels.length);
  for (const [place, given] of names.entries()) {
    const name = given.normalize();
    const exact = labels.indexOf(name);
    const found = exact >= 0 ? [exact] : [...labels.keys()].filter((label) => labels[label].endsWith(`.${name}`));
    if (found.length === 0) throw unknown("UNDEFINED_NAME", "generator", name, labels);
    for (const label of found) if (exact >= 0 || numbers[label] === 0) numbers[label] = place + 1;
  }
  return numbers;
}

/** The register of a top-level variable or a prop, or else those of all the local variables with the name. */
export type VariablePlace = number | number[];

export function findVariables(image: Image, names: string[]): VariablePlace[] {
  const { locals } = sideOf(image).notes;
  const topLevel = image.manifest.variables.map(({ name }) => name);
  return names.map((name) => {
    const register = isNamed(name) ? topLevel.lastIndexOf(name) : -1;
    if (register >= 0) return register;
    const registers = locals.filter(([, local]) => local === name).map(([found]) => found);
    if (registers.length > 0) return registers;
    throw unknown("UNKNOWN_VARIABLE", "variable", name, [...topLevel, ...locals.map(([, local]) => local)]);
  });
}

// Builds programs on a locale, and says what Faker itself does for each of their lines.
import { allFakers } from "@faker-js/faker";
import { compile } from "../../compiler/compile.ts";
import { METHODS } from "../../compiler/faker/methods.ts";
import { importFaker } from "../../node/files/faker.ts";
import { load } from "../../vm/with-libraries.ts";

export { allFakers };

export const sourceOf = (locale, lines) =>
  `#import "faker:${locale}" as fake\n${lines.map((line, i) => `line${i}\n    ${line}\n`).join("")}`;

/** A program whose entries `line0`, `line1` and so on are these lines. */
export const build = (locale, lines, options) =>
  load(compile(sourceOf(locale, lines), { importer: importFaker, ...options }).bytecode);

export function samples(program, line, count, options) {
  const sampler = program.sampler({ seed: 1, ...options });
  return Array.from({ length: count }, () => sampler.next(`line${line}`));
}

/** Each method without arguments, as a line and as a function of a Faker. Faker's `email` would use real domains. */
export const EVERY_METHOD = [...METHODS.keys()].map((path) => {
  const [module, name] = path.replace("internet.email", "internet.exampleEmail").split(".");
  return [`#fake.${path}`, (faker) => faker[module][name]()];
});

/** The paths of the lists and texts among a locale's definitions. A list of records has one for each key. */
export function definitionsIn(data, path = []) {
  if (Array.isArray(data) && typeof data[0] === "object" && !("weight" in data[0]))
    return Object.keys(data[0]).map((key) => [...path, key]);
  if (data === null || typeof data !== "object" || Array.isArray(data)) return [path];
  return Object.entries(data).flatMap(([key, inner]) => definitionsIn(inner, [...path, key]));
}

export const lineFor = (path) => `#fake.${path.map((key) => (/^\w+$/.test(key) ? key : `"${key}"`)).join(".")}`;

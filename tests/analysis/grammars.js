import { UniqueTexts } from "../../analysis/unique/unique.ts";
import { compile, load } from "../../index.ts";

export const bytecodeOf = (source, options) => compile(source, { filename: "test.gl", ...options }).bytecode;

export const programOf = (source, options) => load(bytecodeOf(source, options));

/** A generator, from its name and its options. */
export const rule = (name, ...options) => `${name}\n${options.map((option) => `  ${option}\n`).join("")}`;

export const DIGIT = rule("digit", ..."0123456789");

/** What `action` throws. */
export function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("it did not throw");
}

export function uniqueTexts(program, count, options, skipsFailures = false) {
  const source = new UniqueTexts(program, options, skipsFailures);
  const texts = [];
  const keep = ({ buffer, byteOffset }, start, end) =>
    texts.push(Buffer.from(buffer, byteOffset + start, end - start).toString());
  while (source.found < count && !source.isOver) source.fill(count, keep);
  const { shortfall, firstFailure, failures } = source;
  return { texts, shortfall, firstFailure, failures };
}

/** What a path of Faker's generates: a method if there is one, and otherwise the definition, with its `{{…}}` filled in. */
import { constant, sequence, text } from "../tree/build.js";
import type { Expression, Step } from "../tree/nodes.js";
import { METHODS } from "./methods.js";
import { bySex, isSexed } from "./people.js";
import { isGroup } from "./source.js";
import { wholeNumber, withClasses } from "./symbols.js";
import { isKnown, oneOf, tableOf, tally, type Weighted, type Writer } from "./writer.js";

export const PLACEHOLDER = /\{\{([a-z].*?)\}\}(?!\})/;

/** The generator at a path. Arguments that are left out are nil. */
export function generate(writer: Writer, path: string, args: Expression[] = []): Step {
  const method = METHODS.get(path);
  if (!method) return definition(writer, path);
  const all = (method.parameters ?? []).map((_, i) => args[i] ?? constant(null));
  return writer.call(`${path}()`, (...given) => method.write(writer, ...given), all);
}

export function definition(writer: Writer, path: string): Step {
  if (isSexed(writer.find(path))) return bySex(writer, path, constant(null));
  return writer.call(path, () => patterns(writer, writer.texts(path)));
}

export const patterns = (writer: Writer, texts: Weighted): Step => tableOf(texts, (pattern) => fill(writer, pattern));

/** `literal` writes the text between the placeholders. */
export function fill(writer: Writer, pattern: string, literal = text): Step {
  if (!pattern.includes("{{")) return literal(pattern);
  return sequence(pattern.split(PLACEHOLDER).map((part, i) => (i % 2 === 0 ? literal(part) : evaluate(writer, part))));
}

function parseArgument(written: string): unknown {
  try {
    return JSON.parse(written);
  } catch {
    return written;
  }
}

/** What stands within `{{…}}`: a path, and perhaps one argument in JSON. */
function evaluate(writer: Writer, expression: string): Step {
  const [, path, written] = /^([^(]*)(?:\((.+)\))?$/.exec(expression) ?? [];
  if (path === undefined) throw writer.missing(expression);
  if (written === undefined) return generate(writer, path);
  const given = parseArgument(written);
  const options = isGroup(given) ? given : {};
  if (path === "number.int" && typeof options.max === "number")
    return wholeNumber(Number(options.min ?? 0), options.max);
  if (path === "string.numeric" && typeof given === "number") return withClasses("[0-9]".repeat(given));
  if (path === "helpers.fromRegExp") return withClasses(written);
  if (path === "helpers.arrayElement" && Array.isArray(given))
    return tableOf(tally(given.map((item) => [`${item}`, 1])), text);
  const args = METHODS.get(path)?.parameters?.map((name) => constant((options[name] ?? null) as string));
  if (!isGroup(given) || !args?.every(isKnown)) throw writer.missing(expression);
  return generate(writer, path, args);
}

/** One of the definitions in a group, each as likely as the others. */
export function anyMember(writer: Writer, path: string): Step {
  const group = writer.find(path);
  if (!isGroup(group)) throw writer.missing(path);
  return oneOf(Object.keys(group).map((key) => definition(writer, `${path}.${key}`)));
}

/** Filler text. */
import { conditional, when } from "../resolve/shapes.js";
import { builtin, constant, NOTHING, sequence, text } from "../tree/build.js";
import type { Expression, Step } from "../tree/nodes.js";
import { definition, generate } from "./generators.js";
import { randomInteger } from "./symbols.js";
import { isKnown, refusal, tableOf, type Writer } from "./writer.js";

const WORDS = "lorem.word";

export function word(writer: Writer, length: Expression): Step {
  const words = [...writer.texts(WORDS)];
  const lengths = [...new Set(words.map(([word]) => word.length))].sort((a, b) => a - b);
  return writer.cases("length", length, lengths, (known) =>
    known === null
      ? definition(writer, WORDS)
      : tableOf(new Map(words.filter(([{ length }]) => length === known)), text),
  );
}

/** `first` and then `next`, `count` times in all, with spaces between. `usual` is the range of a count that is nil. */
function series(writer: Writer, count: Expression, usual: [number, number], first: Step, next: Step): Step {
  const repeat = (times: Expression): Step => {
    const body = sequence([text(" "), next]);
    return sequence([first, { kind: "repeat", count: times, index: writer.temporary(), body }]);
  };
  const [fewest, most] = usual;
  const usualRest = fewest === most ? constant(most - 1) : randomInteger(fewest - 1, most - 1);
  if (!isKnown(count)) {
    const steps: Step[] = [];
    const isNil = builtin("==", [count, constant(null)]);
    const rest = writer.keep(conditional(isNil, usualRest, builtin("-", [count, constant(1)])), steps);
    return sequence([...steps, when(builtin(">=", [rest, constant(0)]), repeat(rest))]);
  }
  if (count.value === null) return repeat(usualRest);
  if (typeof count.value !== "number")
    throw refusal("INVALID_ARGUMENT", `the count must be a number, but found ${JSON.stringify(count.value)}`);
  return count.value >= 1 ? repeat(constant(Math.floor(count.value) - 1)) : NOTHING;
}

export const words = (writer: Writer, count: Expression): Step =>
  series(writer, count, [3, 3], definition(writer, WORDS), definition(writer, WORDS));

export function sentence(writer: Writer, count: Expression): Step {
  const capitalized = (word: string) => text(word.charAt(0).toUpperCase() + word.slice(1));
  const first = writer.call("lorem.Word", () => tableOf(writer.texts(WORDS), capitalized));
  return sequence([series(writer, count, [3, 10], first, definition(writer, WORDS)), text(".")]);
}

export const paragraph = (writer: Writer, count: Expression): Step =>
  series(writer, count, [3, 3], generate(writer, "lorem.sentence"), generate(writer, "lorem.sentence"));

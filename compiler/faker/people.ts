/** Names, which Faker may keep in three lists: for women, for men and for anyone. */
import { capture } from "../resolve/shapes.js";
import { constant, sequence, text } from "../tree/build.js";
import type { Expression, Step } from "../tree/nodes.js";
import { generate, PLACEHOLDER, patterns } from "./generators.js";
import { isGroup } from "./source.js";
import { mixture, oneOf, tableOf, type Weighted, type Writer } from "./writer.js";

const SEXES = ["female", "male", "generic"];

export const isSexed = (data: unknown): boolean => isGroup(data) && SEXES.some((sex) => sex in data);

/** Faker prefers a sex's own list by this factor, and weighs each list by the root of its length. */
const OWN_LIST_FACTOR = 3;

/** The lists are merged, so that a name is one draw from one table. */
function textsFor(writer: Writer, path: string, sex: string | null): Weighted {
  const sizeOf = (name: string) => (writer.find(`${path}.${name}`) as unknown[] | undefined)?.length ?? 0;
  const list = (name: string) => writer.texts(`${path}.${name}`);
  if (!isSexed(writer.find(path))) throw writer.missing(path);
  if (sex === null || (sex === "generic" && sizeOf(sex) === 0))
    return mixture(["female", "male"].map((each) => [textsFor(writer, path, each), 1]));
  if (sex === "generic" || sizeOf(sex) === 0) return list("generic");
  if (sizeOf("generic") === 0) return list(sex);
  return mixture([
    [list(sex), OWN_LIST_FACTOR * Math.sqrt(sizeOf(sex))],
    [list("generic"), Math.sqrt(sizeOf("generic"))],
  ]);
}

export const bySex = (writer: Writer, path: string, sex: Expression): Step =>
  writer.cases("sex", sex, SEXES, (known) => {
    // Where there is one list for everyone, there is one table too.
    const isShared = !writer.find(`${path}.female`) && !writer.find(`${path}.male`);
    return writer.call(`${path}(${isShared ? null : known})`, () => patterns(writer, textsFor(writer, path, known)));
  });

export const lastName = (writer: Writer, sex: Expression): Step =>
  bySex(writer, writer.find("person.last_name_pattern") ? "person.last_name_pattern" : "person.last_name", sex);

/** Faker draws these once for a full name, however often its pattern holds them. */
const DRAWN_ONCE = ["person.firstName", "person.lastName"];

function nameByPattern(writer: Writer, pattern: string, sex: string): Step {
  const parts = pattern.split(PLACEHOLDER);
  const draw = (path: string) => generate(writer, path, [constant(sex)]);
  const steps: Step[] = [];
  const repeated = DRAWN_ONCE.filter((path) => parts.indexOf(path) !== parts.lastIndexOf(path));
  const kept = new Map(repeated.map((path) => [path, writer.keep(capture(draw(path), false), steps)]));
  for (const [i, part] of parts.entries()) {
    const value = kept.get(part);
    steps.push(i % 2 === 0 ? text(part) : value ? { kind: "print", value } : draw(part));
  }
  return sequence(steps);
}

/** All the parts of one name agree in sex. */
export function fullName(writer: Writer, sex: Expression): Step {
  const of = (known: string) =>
    writer.call(`person.name(${known})`, () =>
      tableOf(writer.texts("person.name"), (pattern) => nameByPattern(writer, pattern, known)),
    );
  return writer.cases("sex", sex, SEXES, (known) => (known ? of(known) : oneOf([of("female"), of("male")])));
}

// Our samples against Faker's own. Both are seeded, so a result never changes by chance.
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { odds } from "../../analysis/odds/odds.ts";
import { allFakers, build, EVERY_METHOD, samples } from "./faker.js";

const test = suite("Faker's distributions");

const COUNT = 4000;

/** In standard deviations. Among the thousands of comparisons here, chance alone stays below it. */
const LIMIT = 5;

/** Most texts are too rare to count, so their parts are counted too. */
const FEATURES = {
  whole: (text) => text,
  start: (text) => text.slice(0, 1),
  end: (text) => text.slice(-2),
  length: (text) => text.length,
  shape: (text) => text.replace(/\d/g, "9").replace(/[\p{L}\p{M}]+/gu, "a"),
};

function tally(values) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

/** Wilson and Hilferty's normal form of a chi-squared statistic. */
const deviations = (statistic, degrees) =>
  degrees < 1 ? 0 : (Math.cbrt(statistic / degrees) - 1 + 2 / (9 * degrees)) / Math.sqrt(2 / (9 * degrees));

/** How far apart two samples of one size are. Rare values are pooled. */
function distance(ours, theirs) {
  const [one, other] = [tally(ours), tally(theirs)];
  const cells = [[0, 0]];
  for (const value of new Set([...one.keys(), ...other.keys()])) {
    const pair = [one.get(value) ?? 0, other.get(value) ?? 0];
    if (pair[0] + pair[1] >= 10) cells.push(pair);
    else cells[0] = [cells[0][0] + pair[0], cells[0][1] + pair[1]];
  }
  const filled = cells.filter(([a, b]) => a + b > 0);
  return deviations(
    filled.reduce((sum, [a, b]) => sum + (a - b) ** 2 / (a + b), 0),
    filled.length - 1,
  );
}

function theirSamples(locale, make, count = COUNT) {
  allFakers[locale].seed(1);
  return Array.from({ length: count }, () => make(allFakers[locale]));
}

/** The features in which the two differ. */
const differences = (ours, theirs) =>
  Object.entries(FEATURES)
    .filter(([, feature]) => distance(ours.map(feature), theirs.map(feature)) > LIMIT)
    .map(([name]) => name);

function compare(locale, cases) {
  const program = build(
    locale,
    cases.map(([line]) => line),
  );
  for (const [i, [line, make]] of cases.entries())
    assert.equal(differences(samples(program, i, COUNT), theirSamples(locale, make)), [], `${locale}: ${line}`);
}

const LONG_NAME = ".Zoë..O'Neil de la Cruz y Fernández-Wolfeschlegelsteinhausen";

/** `$` marks an argument that is also tried as a value that only the sample knows. */
const WITH_ARGUMENTS = [
  ['person.firstName($"female")', (f) => f.person.firstName("female")],
  ['person.firstName($"generic")', (f) => f.person.firstName("generic")],
  ['person.lastName($"male")', (f) => f.person.lastName("male")],
  ['person.fullName($"female")', (f) => f.person.fullName({ sex: "female" })],
  ["person.fullName($nil)", (f) => f.person.fullName()],
  ["location.streetAddress($true)", (f) => f.location.streetAddress(true)],
  ["location.state($true)", (f) => f.location.state({ abbreviated: true })],
  ['location.zipCode($"0#?*-!")', (f) => f.location.zipCode("0#?*-!")],
  ['phone.number($"international")', (f) => f.phone.number({ style: "international" })],
  ["lorem.word($5)", (f) => f.lorem.word(5)],
  ["lorem.sentence($2)", (f) => f.lorem.sentence(2)],
  ["lorem.sentence($0)", (f) => f.lorem.sentence(0)],
  ["lorem.sentence($nil)", (f) => f.lorem.sentence()],
  ["lorem.paragraph($1)", (f) => f.lorem.paragraph(1)],
  ['internet.username($"Юлия")', (f) => f.internet.username({ firstName: "Юлия" })],
  ['internet.email($nil, $"Müller")', (f) => f.internet.exampleEmail({ lastName: "Müller" })],
  [
    `internet.email($"${LONG_NAME}", $"Jr.")`,
    (f) => f.internet.exampleEmail({ firstName: LONG_NAME, lastName: "Jr." }),
  ],
].flatMap(([call, make]) => [
  [`#fake.${call.replaceAll("$", "")}`, make],
  [`#fake.${call.replace(/\$("[^"]*"|\w+)/g, "(random() < 2 ? $1 : 7)")}`, make],
]);

for (const locale of process.env.FAKER_LOCALES === "all" ? Object.keys(allFakers) : ["en", "zh_CN", "ru", "de", "ko"]) {
  const runs = ([, make]) => {
    try {
      return theirSamples(locale, make, 100);
    } catch {
      return false;
    }
  };
  test(`the methods of ${locale} have Faker's frequencies`, () => compare(locale, EVERY_METHOD.filter(runs)));
}

test("arguments mean what they do in Faker", () => {
  for (const locale of ["en", "zh_CN"]) compare(locale, WITH_ARGUMENTS);
});

test("a sample spells the names that it has drawn as Faker does", () => {
  const line = "#fake.internet.email(#fake.person.firstName, #fake.person.lastName)";
  const make = (f) => f.internet.exampleEmail({ firstName: f.person.firstName(), lastName: f.person.lastName() });
  for (const locale of ["zh_CN", "ar", "vi", "th"]) compare(locale, [[line, make]]);
});

test("patterns are filled in as Faker fills them", () => {
  const filled = (path) => [`#fake.${path}`, (f) => f.helpers.fake(`{{${path}}}`)];
  const paths = ["commerce.product_description", "internet.user_agent_pattern", "person.bio_pattern", "hacker.phrase"];
  compare("en_US", [...paths, "finance.transaction_description_pattern", "location.postal_address"].map(filled));
  compare("en_US", [['#fake.location.zipCode(nil, "PR")', (f) => f.location.zipCode({ state: "PR" })]]);
  compare("en_CA", [['#fake.location.zipCode(nil, "ON")', (f) => f.location.zipCode({ state: "ON" })]]);
});

test("the exact odds have Faker's support and frequencies", () => {
  for (const [locale, line, make] of [
    ["zh_CN", "#fake.person.firstName", (f) => f.person.firstName()],
    ["zh_CN", "#fake.location.city", (f) => f.location.city()],
    ["ru", '#fake.person.lastName("female")', (f) => f.person.lastName("female")],
    ["en", "#fake.person.firstName", (f) => f.person.firstName()],
    ["ja", "#fake.location.state", (f) => f.location.state()],
  ]) {
    const { rows } = odds(build(locale, [line]), { entry: "line0" });
    const count = Math.ceil(20 / Math.min(...rows.map(({ p }) => p)));
    const seen = tally(theirSamples(locale, make, count));
    assert.equal(rows.map(({ text }) => text).sort(), [...seen.keys()].sort(), line);
    const statistic = rows.reduce((sum, { text, p }) => sum + (seen.get(text) - p * count) ** 2 / (p * count), 0);
    assert.ok(deviations(statistic, rows.length - 1) < LIMIT, `${locale}: ${line}`);
  }
});

test("the comparison tells near misses from the real thing", () => {
  for (const [locale, line, make] of [
    ["zh_CN", "#(#fake.person.first_name.generic|#fake.person.firstName)", (f) => f.person.firstName()],
    ["en", "#fake.person.last_name", (f) => f.person.lastName()],
    ["en", "#fake.location.zipCode(#(\\#\\#\\#|\\#\\#\\#\\#|\\#\\#\\#\\#\\#))", (f) => f.location.buildingNumber()],
    ["ru", "#fake.person.firstName", (f) => f.person.firstName("male")],
  ]) {
    assert.ok(differences(samples(build(locale, [line]), 0, COUNT), theirSamples(locale, make)).length > 0, line);
  }
});

test.run();

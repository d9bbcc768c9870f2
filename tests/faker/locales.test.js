// Every locale builds and runs, and lacks just what Faker lacks.
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { analyze } from "../../compiler/link.ts";
import { importFaker } from "../../node/files/faker.ts";
import { allFakers, build, definitionsIn, EVERY_METHOD, lineFor, samples, sourceOf } from "./faker.js";

const test = suite("Faker's locales");

/** The positions of the lines that the compiler refuses for want of data. */
function lacking(locale, lines) {
  const { diagnostics } = analyze(sourceOf(locale, lines), { importer: importFaker });
  for (const { code, message } of diagnostics) assert.is(code, "MISSING_DATA", `${locale}: ${message}`);
  return diagnostics.map(({ span }) => (span.line - 3) / 2);
}

function canFail(faker, make) {
  faker.seed(1);
  try {
    for (let i = 0; i < 100; i++) make(faker);
    return false;
  } catch {
    return true;
  }
}

for (const [locale, faker] of Object.entries(allFakers)) {
  test(`every method of ${locale} runs, unless Faker's own fails`, () => {
    const lines = EVERY_METHOD.map(([line]) => line);
    const absent = lacking(locale, lines).map((i) => lines[i]);
    const failing = EVERY_METHOD.filter(([, make]) => canFail(faker, make)).map(([line]) => line);
    assert.equal(absent, failing);

    const present = lines.filter((line) => !absent.includes(line));
    const program = build(locale, present, { optimize: false, strip: true });
    for (const [i, line] of present.entries()) {
      for (const text of samples(program, i, 20, { engine: "vm" })) {
        assert.not.match(text, /\{\{|#|undefined|\[object|^None$/, line);
        if (line.endsWith("email")) assert.match(text, /^[\w+-]+(\.[\w+-]+)*@example\.(com|net|org)$/);
      }
    }
  });
}

const dataAt = (faker, path) =>
  path.reduce((data, key) => (Array.isArray(data) ? data.map((row) => row[key]) : data[key]), faker.rawDefinitions);

// FAKER_LOCALES=all tries the others too.
const SOME = ["en_US", "en_CA", "zh_CN", "az"];
for (const locale of process.env.FAKER_LOCALES === "all" ? Object.keys(allFakers) : SOME) {
  test(`every definition of ${locale} gives its own texts exactly`, () => {
    const faker = allFakers[locale];
    const all = definitionsIn(faker.rawDefinitions);
    const absent = new Set(lacking(locale, all.map(lineFor)));
    const paths = all.filter((_, i) => !absent.has(i));
    for (const i of absent) {
      const data = dataAt(faker, all[i]);
      assert.ok(
        canFail(faker, () => faker.helpers.fake(data)),
        all[i].join("."),
      );
    }

    const program = build(locale, paths.map(lineFor), { optimize: false, strip: true });
    for (const [i, path] of paths.entries()) {
      const entries = [dataAt(faker, path)].flat().map((entry) => `${entry.value ?? entry}`);
      const isPattern = entries.some((entry) => /\{\{[a-z]/.test(entry));
      for (const text of samples(program, i, 10, { engine: "vm" }))
        assert.ok(isPattern ? !/\{\{[a-z]/.test(text) : entries.includes(text), `${path.join(".")} gave ${text}`);
    }
  });
}

test.run();

/** Loads one locale of `@faker-js/faker` when a grammar imports it. The package is never bundled. */
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { FAKER_PREFIX, fakerSource } from "../../compiler/faker/source.js";
import { didYouMean } from "../../compiler/suggest.js";

const LOCALES = "@faker-js/faker/locale";

const sources = new Map<string, string>();

function hintFor(locale: string, locales: string[]): string {
  const plain = (name: string) => name.toLowerCase().replaceAll("-", "_");
  const [language] = plain(locale).split("_");
  const same = locales.filter((name) => plain(name) === plain(locale));
  const near = same.length > 0 ? same : locales.filter((name) => plain(name).split("_")[0] === language);
  if (near.length > 0) return `did you mean ${near.map((name) => `"${name}"`).join(" or ")}?`;
  return didYouMean(locale, locales) ?? `its locales are ${locales.join(", ")}`;
}

function load(locale: string): string {
  const require = createRequire(import.meta.url);
  const files = readdirSync(dirname(require.resolve(`${LOCALES}/en`)));
  const locales = files.filter((file) => file.endsWith(".js")).map((file) => file.slice(0, -".js".length));
  if (!locales.includes(locale)) throw new Error(`Faker has no locale "${locale}"; ${hintFor(locale, locales)}`);
  return fakerSource(require(`${LOCALES}/${locale}`).faker);
}

/** What an importer gives for a path such as `faker:zh_CN`. */
export function importFaker(path: string): { filename: string; source: string } {
  const source = sources.get(path) ?? load(path.slice(FAKER_PREFIX.length));
  sources.set(path, source);
  return { filename: path, source };
}

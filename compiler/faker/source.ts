/** The text in which a locale of `@faker-js/faker` reaches the compiler, as what an importer gives for `faker:LOCALE`. */

export const FAKER_PREFIX = "faker:";

export interface Locale {
  /** By module, such as `person`, with the fallbacks merged in. */
  definitions: Record<string, unknown>;
  /** What Faker writes in a user name for the letters that it has a spelling of. */
  spellings: Record<string, string>;
}

/** What is needed of a `Faker`. */
export interface FakerLike {
  rawDefinitions: object;
  internet: { username(names: { firstName: string; lastName: string }): string };
}

/** From Greek to Arabic. Faker spells no other script. */
const SPELT_RANGE = [0x370, 0x6ff];

/** Faker does not export its spellings, so they are read from the user names that it makes. */
function spellingsOf(faker: FakerLike): Locale["spellings"] {
  // A new instance, so that the caller's own seeded stream is left where it was.
  const Faker = faker.constructor as new (options: { locale: object }) => FakerLike;
  const { internet } = new Faker({ locale: faker.rawDefinitions });
  const spellings: Locale["spellings"] = {};
  for (let code = SPELT_RANGE[0]; code <= SPELT_RANGE[1]; code++) {
    const letter = String.fromCodePoint(code);
    if (letter.normalize("NFKD") !== letter) continue;
    const [spelling] = internet.username({ firstName: `${letter}|`, lastName: "|" }).split("|");
    if (spelling !== code.toString(36)) spellings[letter] = spelling;
  }
  return spellings;
}

const START = '{"faker":';

/** The `source` that an importer returns for a `faker:` path, from the `faker` that `@faker-js/faker/locale/…` exports. */
export function fakerSource(faker: FakerLike): string {
  if (typeof faker?.rawDefinitions !== "object") throw new TypeError("fakerSource() takes an instance of Faker");
  const locale: Locale = { definitions: { ...faker.rawDefinitions }, spellings: spellingsOf(faker) };
  return `${START}${JSON.stringify(locale)}}`;
}

/** An importer may give a grammar of its own for such a path. */
export const isFakerSource = (path: string, source: string): boolean =>
  path.startsWith(FAKER_PREFIX) && source.startsWith(START);

export const isGroup = (data: unknown): data is Record<string, unknown> =>
  typeof data === "object" && data !== null && !Array.isArray(data);

/** Gives nothing for text that `fakerSource` did not write. */
export function parseLocale(source: string): Locale | undefined {
  try {
    const { faker } = JSON.parse(source);
    return isGroup(faker.definitions) && isGroup(faker.spellings) ? faker : undefined;
  } catch {
    return undefined;
  }
}

/** The customers of `customers.gl`, from Faker itself. It only builds lines in memory, and writes no file. */
import { faker } from "@faker-js/faker/locale/en";

const ROWS = 30_000;

const slug = (name: string): string => name.toLowerCase().replace(/[^a-z]+/g, "-");

export function customer(index: number) {
  const first = faker.person.firstName();
  const last = faker.person.lastName();
  return {
    id: index + 1,
    key: faker.string.uuid(),
    first,
    last,
    email: `${slug(first)}.${slug(last)}@example.com`,
    street: faker.location.streetAddress(),
    city: faker.location.city(),
    born: faker.date.between({ from: "1940-01-01", to: "2005-12-31" }).toISOString().slice(0, 10),
    balance: faker.number.int({ min: 100, max: 999_999 }) / 100,
  };
}

/** Rows a second as lines of CSV, which is its fastest form, and the bytes of a row. */
export function measureFaker(rounds: number): { rate: number; rowBytes: number } {
  let rate = 0;
  let bytes = 0;
  for (let round = 0; round < rounds; round++) {
    const start = performance.now();
    for (let i = 0; i < ROWS; i++) bytes += Buffer.byteLength(`${Object.values(customer(i)).join(",")}\r\n`);
    rate = Math.max(rate, (1000 * ROWS) / (performance.now() - start));
  }
  return { rate, rowBytes: bytes / rounds / ROWS };
}

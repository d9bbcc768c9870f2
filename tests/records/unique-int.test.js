import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { test } from "uvu";
import { programOf, range } from "../vm/engines.js";
import { buildsOf, samplesOf, unevenness } from "./rows.js";

const builds = buildsOf("extern $low : num\nextern $high : num\nmain\n  #[unique_int(low, high)]");
const valuesOf = (build, low, size, count, options) =>
  samplesOf(build, "main", count, { inputs: { low, high: low + size - 1 }, ...options });
const numbersOf = (size, count, options) => valuesOf(builds.at(-1), 0, size, count, options).map(Number);
const ascending = (values) => values.map(Number).sort((a, b) => a - b);

test("it gives each number of its range once and then fails, alike in every build", () => {
  for (const size of [...range(40, (i) => i + 1), 97, 255, 256, 257, 1009, 4099]) {
    const [first, ...others] = builds.map((build) => valuesOf(build, -7, size, size + 1, { seed: size }));
    for (const other of others) deepStrictEqual(other, first);
    strictEqual(first.pop(), "TOO_FEW_VALUES");
    deepStrictEqual(
      ascending(first),
      range(size, (i) => i - 7),
    );
  }
});

test("so it does when its ends are written as numbers", () => {
  for (const size of [1, 2, 3, 13, 100]) {
    for (const build of buildsOf(`main\n  #[unique_int(5, ${size + 4})]`))
      deepStrictEqual(samplesOf(build, "main", size + 1), valuesOf(builds[0], 5, size, size + 1));
  }
});

test("a huge range stays distinct and within its ends, up to its last row", () => {
  for (const size of [2 ** 32 - 1, 2 ** 32 + 15, 10 ** 15 + 37, 2 ** 52 - 1, 2 ** 52]) {
    const low = Number.MAX_SAFE_INTEGER - size + 1;
    const [first, ...others] = builds.map((build) =>
      [0, 2 ** 31 - 150, size - 300].flatMap((start) => valuesOf(build, low, size, 300, { start }).map(Number)),
    );
    for (const other of others) deepStrictEqual(other, first);
    strictEqual(new Set(first).size, 900);
    ok(first.every((value) => Number.isSafeInteger(value) && value >= low));
    deepStrictEqual(valuesOf(builds[3], low, size, 1, { start: size }), ["TOO_FEW_VALUES"]);
  }
});

test("each place has a key of its own, and so has each seed", () => {
  const key = "unique_int(0, 999_999_999_999)";
  const source = `$top = ${key}
#match kind
  1 => #[${key}]
  2 => #[${key}]
#record a
  $x = ${key}
  $y = ${key}
#record b
  $x = ${key}
line($n : num)
  ^[n == 1]#[${key} + own]
    $own = 0
  ^[n == 2]#[${key} + own]
    $own = 0
main
  $top #[kind(1)] #[kind(2)] #a.x #a.y #b.x #line(1) #line(2) #[${key}] #[${key}]`;
  const program = programOf(source);
  const values = [1, 2].flatMap((seed) => program.sampler({ seed }).take(50, "main").join(" ").split(" "));
  ok(values.every((value) => /^\d+$/.test(value)));
  strictEqual(new Set(values).size, 1000);
});

test("an edit elsewhere leaves a place its key", () => {
  const record = "#record a\n  $x = unique_int(0, 999_999)";
  const keysIn = (source) => programOf(source).sampler({ seed: 1 }).take(20, "a");
  deepStrictEqual(keysIn(`#record b\n  $x = unique_int(0, 999_999)\n${record}`), keysIn(record));
});

/** The worst unevenness among the leading and last digits of values, alone, by index and beside near rows' values. */
function worstPattern(values, size) {
  const parts = [(value) => Math.floor((16 * value) / size), (value) => value % 16];
  return Math.max(
    ...parts.flatMap((part) => [
      unevenness(
        values.map((value, i) => 16 * part(value) + (i % 16)),
        256,
      ),
      ...[1, 2, 16, Math.ceil(Math.sqrt(size))]
        .filter((lag) => lag < values.length / 2)
        .map((lag) =>
          unevenness(
            values.slice(lag).map((value, i) => 16 * part(value) + part(values[i])),
            256,
          ),
        ),
    ]),
  );
}

test("neighbouring rows look unrelated, which those of a stride do not", () => {
  for (const size of [10_000_019, 900_000_000, 2 ** 32, 2 ** 52]) {
    ok(worstPattern(numbersOf(size, 30_000), size) < 5, `${size}`);
    const stride = BigInt(Math.floor(size * 0.618034)) | 1n;
    ok(
      worstPattern(
        range(30_000, (i) => Number((BigInt(i) * stride) % BigInt(size))),
        size,
      ) > 5,
    );
  }
});

test("over seeds, the first rows of a small range take each order about equally often", () => {
  for (const [size, orders] of [
    [3, 6],
    [4, 24],
    [5, 60],
    [7, 210],
  ]) {
    const outcomes = range(6000, (seed) => String(numbersOf(size, 3, { seed })));
    ok(unevenness(outcomes, orders) < 5, `${size}: ${unevenness(outcomes, orders)}`);
  }
});

test.run();

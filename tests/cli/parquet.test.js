// The Parquet encoder by itself: JSON Lines of any columns go in, and DuckDB must read the same values out.
import fc from "fast-check";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { Footer, MAGIC } from "../../node/batch/parquet/footer.ts";
import { RowGroups } from "../../node/batch/parquet/row-groups.ts";
import { query, saved, typesOf, valuesOf } from "./duckdb.js";

const test = suite("parquet");

const columnsOf = (types) =>
  Object.entries(types).map(([name, type]) => ({ name, type: typeof type === "string" ? { kind: type } : type }));

/** Writes a file with a row group for each array of lines, and gives its path as SQL. */
function parquet(columns, ...groups) {
  const encoder = new RowGroups(columns);
  const footer = new Footer(encoder.schema);
  const parts = groups.map((lines) => {
    const memory = new TextEncoder().encode(`${lines.join("\n")}\n`);
    const group = encoder.encode({ memory, length: memory.length });
    footer.add(group);
    return group.memory.subarray(0, group.length);
  });
  return saved(Buffer.concat([MAGIC, ...parts, footer.finish()]), "parquet");
}

const oneColumn = (type, ...groups) =>
  parquet(columnsOf({ x: type }), ...groups.map((cells) => cells.map((cell) => `{"x":${cell}}`)));
const asText = async (file) => (await query(`select x::varchar from ${file}`)).flat();
const decimal = (places) => ({ kind: "decimal", places });

test("each type has its logical type, even in a file of no rows", async () => {
  const point = { kind: "record", columns: columnsOf({ x: "int", 名: "str" }) };
  const file = parquet(
    columnsOf({
      ...{ s: "str", i: "int", n: "num", b: "bool", d: "date", t: "timestamp", money: decimal(2), fine: decimal(12) },
      ...{ points: { kind: "list", of: point }, dates: { kind: "map", of: { kind: "date" } }, any: "list", bag: "map" },
    }),
  );
  assert.equal(await typesOf(file), {
    ...{ s: "VARCHAR", i: "BIGINT", n: "DOUBLE", b: "BOOLEAN", d: "DATE", t: "TIMESTAMP WITH TIME ZONE" },
    ...{ money: "DECIMAL(18,2)", fine: "DECIMAL(18,12)", points: 'STRUCT(x BIGINT, "名" VARCHAR)[]' },
    ...{ dates: "MAP(VARCHAR, DATE)", any: "JSON[]", bag: "MAP(VARCHAR, JSON)" },
  });
  assert.equal(await query(`select count(*) from ${file}`), [["0"]]);
});

test("whole numbers and decimals keep every digit", async () => {
  for (const [type, cells] of [
    ["int", ["0", "-1", "4294967296", "-4294967297", "999999999999999", "-9007199254740993", "9223372036854775807"]],
    [decimal(0), ["0", "-7", "999999999999999999"]],
    [decimal(2), ["0.00", "-0.01", "1.15", "4.35", "90071992547409.93", "-9999999999999999.99"]],
    [decimal(10), ["0.0000000001", "-0.0000000001", "-12345678.0123456789"]],
  ])
    assert.equal(await asText(oneColumn(type, cells)), cells);
  assert.equal(await asText(oneColumn("int", ["1.5e+18"])), ["1500000000000000000"]);
});

test("a number that Parquet cannot hold is an error that names it", () => {
  assert.throws(() => oneColumn("int", ["9223372036854775808"]), /9223372036854775808 in the column "x" does not fit/);
  assert.throws(() => oneColumn(decimal(2), ["-10000000000000000.00"]), /decimal of 18 digits/);
});

test("dates are right over four centuries and at both ends", async () => {
  const days = Array.from({ length: 146_097 }, (_, day) => new Date(Date.UTC(1800, 0, 1 + day)).toISOString());
  const times = ["0000-01-01T00:00:00Z", "0000-03-01T00:00:01Z", "1969-12-31T23:59:59Z", "9999-12-31T23:59:59Z"];
  const dates = [...days, ...times].map((time) => time.slice(0, 10));
  const read = async (type, texts) =>
    (await query(`select epoch_ms(x) from ${oneColumn(type, texts.map(JSON.stringify))}`)).map(Number);
  assert.is(String(await read("date", dates)), String(dates.map(Date.parse)));
  assert.equal(await read("timestamp", times), times.map(Date.parse));
});

test("text comes back as it was, wherever an escape falls in a word", async () => {
  const texts = ['"', "\\", '\\"', "\n\r\t\b\f", "\0\x1f", "中文", "😀", "null", "\u2028", ""].flatMap((odd) =>
    ["", "a", "ab", "abc", "abcd", "¢¢"].flatMap((start) => [start + odd, `${start}${odd}z`]),
  );
  assert.equal(await asText(oneColumn("str", texts.map(JSON.stringify))), texts);
  assert.equal(await asText(oneColumn("str", ['"\\ud83d\\ude00\\/"', '"a\\ud800"'])), ["😀/", "a\ufffd"]);
});

test("a column keeps its values through pages with and without a dictionary", async () => {
  const scatter = (i) => (Math.imul(i, 0x9e3779b1) >>> 0).toString(36);
  const shapes = {
    few: (i) => `name ${i % 7}`,
    unique: scatter,
    "few, then unique": (i) => (i < 25_000 ? `name ${i % 300}` : `name ${scatter(i)}`),
    "nil, then few": (i) => (i < 45_000 ? null : `${i % 3}`),
    long: (i) => (i % 20_000 === 0 ? "长".repeat(50_000) + scatter(i).repeat(9000) : ""),
  };
  for (const [name, shape] of Object.entries(shapes)) {
    const texts = Array.from({ length: 60_000 }, (_, i) => shape(i));
    const cells = texts.map((text) => JSON.stringify(text));
    const file = oneColumn("str", cells, cells.slice(0, 50));
    assert.ok(JSON.stringify(await asText(file)) === JSON.stringify([...texts, ...texts.slice(0, 50)]), name);
    const [[encodings, size]] = await query(`select encodings, total_compressed_size from parquet_metadata(${file})`);
    assert.is(encodings.includes("DICTIONARY"), name !== "unique", name);
    if (name !== "unique") assert.ok(Number(size) < Buffer.byteLength(cells.join("")) * 0.7, name);
  }
});

test("each row group states its bounds, unless it cannot do so exactly", async () => {
  const bounds = (file) =>
    query(`select stats_min_value, stats_max_value, stats_null_count from parquet_metadata(${file})`);
  assert.equal(await bounds(oneColumn("int", ["5", "-3", "null"], ["null"], ["1", "-9007199254740993"], ["8"])), [
    ["-3", "5", "1"],
    [null, null, "1"],
    [null, null, "0"],
    ["8", "8", "0"],
  ]);
  assert.equal(await bounds(oneColumn(decimal(2), ["1.50", "-0.25"])), [["-0.25", "1.50", "0"]]);
  assert.equal(await bounds(oneColumn("date", ['"2024-03-01"', '"1940-01-01"'])), [["1940-01-01", "2024-03-01", "0"]]);
});

test("a footer lists any number of row groups", async () => {
  const groups = Array.from({ length: 300 }, (_, i) => [`${i}`]);
  assert.equal(await asText(oneColumn("int", ...groups)), groups.flat());
});

test("a row that is not of its columns is an error", () => {
  const wrong = { int: '"a"', str: "5", date: '"2024"', list: "[1,2", map: '{"a"}', num: "true" };
  for (const [type, cell] of Object.entries(wrong))
    assert.throws(() => oneColumn(type, [cell]), /a row does not fit the types of its columns/);
});

const TEXT = fc.oneof(fc.string({ unit: "binary", maxLength: 9 }), fc.constantFrom("", "a", '"\\', "]},"));
const PLAIN_VALUES = {
  str: TEXT,
  int: fc.maxSafeInteger(),
  num: fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer().map((whole) => whole / 1000),
  ),
  bool: fc.boolean(),
};

const { columns: COLUMNS } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    fc.record({ kind: fc.constantFrom(...Object.keys(PLAIN_VALUES)) }),
    fc.record({ kind: fc.constantFrom("list", "map"), of: fc.option(tie("type"), { nil: undefined }) }),
    fc.record({ kind: fc.constant("record"), columns: tie("columns") }),
  ),
  columns: fc
    .array(tie("type"), { minLength: 1, maxLength: 3 })
    .map((types) => types.map((type, i) => ({ name: ["a", "列", 'b"c'][i], type }))),
}));

const rowOf = (columns) => fc.record(Object.fromEntries(columns.map(({ name, type }) => [name, anyOf(type)])));

function anyOf(type) {
  if (!type) return fc.jsonValue({ maxDepth: 2 });
  if (type.kind === "record") return fc.option(rowOf(type.columns));
  if (type.kind === "list") return fc.option(fc.array(anyOf(type.of), { maxLength: 3 }));
  return fc.option(type.kind === "map" ? fc.dictionary(TEXT, anyOf(type.of), { maxKeys: 3 }) : PLAIN_VALUES[type.kind]);
}

/** DuckDB's value as JSON has it. */
function plain(value, type) {
  if (value === null) return null;
  if (!type) return JSON.parse(value);
  if (type.kind === "list") return value.map((member) => plain(member, type.of));
  if (type.kind === "map") return Object.fromEntries(value.map((pair) => [pair.key, plain(pair.value, type.of)]));
  if (type.kind !== "record") return type.kind === "int" ? Number(value) : value;
  return Object.fromEntries(type.columns.map((column) => [column.name, plain(value[column.name], column.type)]));
}

test("random rows of random nested columns come back as they were", async () => {
  const tables = COLUMNS.chain((columns) =>
    fc.tuple(fc.constant(columns), fc.array(rowOf(columns), { minLength: 2, maxLength: 40, size: "max" })),
  );
  const comesBack = async ([columns, rows]) => {
    const lines = rows.map((row) => JSON.stringify(row));
    const read = await valuesOf(`select t from ${parquet(columns, lines.slice(0, 1), lines.slice(1))} t`);
    assert.equal(
      read.map(([row]) => JSON.stringify(plain(row, { kind: "record", columns }))),
      lines,
    );
  };
  await fc.assert(fc.asyncProperty(tables, comesBack), { seed: 1, numRuns: 60 * Number(process.env.FUZZ_SCALE ?? 1) });
});

test.run();

// Records in every format, as DuckDB reads them back.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buffer, text } from "node:stream/consumers";
import { compile, load } from "genvm";
import { batch } from "genvm/node";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { delimited, query, saved, typesOf } from "./duckdb.js";
import { folderWith, genvm } from "./genvm.js";

const test = suite("records in bulk");

const FORMATS = ["jsonl", "csv", "tsv", "parquet"];
const build = (source) => compile(source).bytecode;
const written = (bytecode, options) => buffer(batch(bytecode, { seed: 1, ...options }));

/** A file as SQL. Only Parquet says what its types are. */
function source(path, format, types) {
  if (format === "parquet") return path;
  if (format !== "jsonl") return delimited(path, format, types);
  const columns = Object.entries(types).map(([name, type]) => `'${name}': '${type}'`);
  return `read_ndjson(${path}, columns = {${columns}})`;
}

/** Runs a record of plain columns in each format, checks that all agree, and gives the rows. */
async function rowsInEveryFormat(bytecode, options) {
  const types = await typesOf(saved(await written(bytecode, { ...options, format: "parquet" }), "parquet"));
  const found = [];
  for (const format of FORMATS) {
    const path = saved(await written(bytecode, { formulaGuard: false, ...options, format }), format);
    found.push(await query(`from ${source(path, format, types)}`));
    assert.ok(JSON.stringify(found.at(-1)) === JSON.stringify(found[0]), `${format} differs from jsonl`);
  }
  return found[0];
}

const AWKWARD = [
  "plain",
  "",
  "00501",
  "a,b",
  'a "b"',
  "a\tb",
  "a\nb",
  "a\r\nb",
  "\\n",
  "小明😀",
  " x ",
  "\x01",
  "null",
  "=1",
];

const PLAIN = build(`extern $texts : list = ["a"]
#record plain
    $id = row()
    $名字 : str = random() < 0.2 ? nil : choose(texts)
    $ratio : num = random() < 0.2 ? nil : random() * pow(10, randint(-9, 22))
    $price : decimal(2) = random() < 0.2 ? nil : randint(-99999, 99999) / 100
    $ok : bool = random() < 0.2 ? nil : random() < 0.5
    $day : date = random() < 0.2 ? nil : date("1900-01-01", "2100-01-01")
    $seen : timestamp = random() < 0.2 ? nil : timestamp("1960-01-01T00:00:00Z", "2030-01-01T00:00:00Z")
`);

test("every format holds the sampler's rows, with their types, nils and awkward text", async () => {
  const inputs = { texts: AWKWARD };
  assert.equal(await typesOf(saved(await written(PLAIN, { format: "parquet" }), "parquet")), {
    id: "BIGINT",
    名字: "VARCHAR",
    ratio: "DOUBLE",
    price: "DECIMAL(18,2)",
    ok: "BOOLEAN",
    day: "DATE",
    seen: "TIMESTAMP WITH TIME ZONE",
  });
  const sampler = load(PLAIN).sampler({ seed: 1, inputs });
  const expected = Array.from({ length: 500 }, () => sampler.record());
  assert.is(new Set(expected.map((row) => row.名字)).size, AWKWARD.length + 1);
  for (const engine of ["vm", "wasm"]) {
    const rows = await rowsInEveryFormat(PLAIN, { count: 500, inputs, engine });
    assert.equal(
      rows.map(([id, name, ratio, price, ok, day, seen]) => [
        Number(id),
        name,
        ratio,
        price && Number(price),
        ok,
        day,
        seen && Date.parse(seen),
      ]),
      expected.map((row) => Object.values({ ...row, seen: row.seen && Date.parse(row.seen) })),
    );
  }
});

test("the bytes of a row, in each format", async () => {
  const row = build(
    '#record r\n    $a = "=1"\n    $b = ""\n    $c : str = nil\n    $d : decimal(2) = -3\n    $e = ["x,y"]\n',
  );
  const json = '{"a":"=1","b":"","c":null,"d":-3.00,"e":["x,y"]}';
  const expected = {
    text: `${json}\n`,
    jsonl: `${json}\n`,
    nul: `${json}\0`,
    csv: 'a,b,c,d,e\r\n\'=1,"",,-3.00,"[""x,y""]"\r\n',
    tsv: 'a\tb\tc\td\te\n\'=1\t""\t\t-3.00\t"[""x,y""]"\n',
  };
  for (const [format, bytes] of Object.entries(expected))
    for (const mode of [{}, { unique: true }, { list: true }]) {
      assert.is(await text(batch(row, { format, ...mode })), bytes);
      assert.is(await text(batch(row, { format, ...mode, formulaGuard: false })), bytes.replace("'", ""));
    }
});

test("nested values are structs, lists and maps in parquet, and JSON in a cell", async () => {
  const chat = build(`extern $texts : list = []
extern $extra = nil
#record message
    $role = #(user|assistant)
    $content : str = choose(texts)
#record chat
    $messages = random() < 0.2 ? nil : [#message, #message]
    $last = random() < 0.2 ? nil : #message
    $scores = {"a": randint(1, 9), "b": 2}
    $mixed : list = extra
`);
  const options = { entry: "chat", count: 60, inputs: { texts: AWKWARD, extra: [1, "x", null, { y: [] }] } };
  const sampler = load(chat).sampler({ seed: 1, inputs: options.inputs });
  const expected = Array.from({ length: options.count }, () => sampler.record("chat"));
  const parquet = saved(await written(chat, { ...options, format: "parquet" }), "parquet");
  const message = 'STRUCT("role" VARCHAR, "content" VARCHAR)';
  const types = { messages: `${message}[]`, last: message, scores: "MAP(VARCHAR, BIGINT)", mixed: "JSON[]" };
  assert.equal(await typesOf(parquet), types);
  for (const format of FORMATS) {
    const path = saved(await written(chat, { ...options, format }), format);
    const cells = Object.fromEntries(Object.keys(types).map((name) => [name, "JSON"]));
    const rows = await query(`select to_json(t) from ${source(path, format, cells)} t`);
    assert.equal(
      rows.map(([json]) => JSON.parse(json)),
      expected,
      format,
    );
  }
});

test("threads change no byte, and shards and a later start are parts of the one run", async () => {
  for (const format of FORMATS) {
    const options = { format, count: 140_000, inputs: { texts: AWKWARD } };
    const whole = await written(PLAIN, { ...options, jobs: 1 });
    assert.ok(whole.equals(await written(PLAIN, { ...options, jobs: 2 })), format);
    const short = { ...options, count: 100, start: 65_500 };
    const shards = await Promise.all([1, 2, 3].map((part) => written(PLAIN, { ...short, shard: { part, parts: 3 } })));
    const types = await typesOf(saved(await written(PLAIN, { format: "parquet" }), "parquet"));
    const joined =
      format === "parquet"
        ? `read_parquet([${shards.map((shard) => saved(shard, format))}])`
        : source(saved(Buffer.concat(shards), format), format, types);
    const range = `from ${source(saved(whole, format), format, types)} where id between 65500 and 65599`;
    assert.equal(await query(`from ${joined}`), await query(range));
  }
});

test("unique rows are the same in every format, to the last of them", async () => {
  const skewed = build(`#record r
    $a = #(^900 the usual|a rare "one"|another, rarer)
    $a_name_that_makes_a_row_of_json_far_longer_than_one_of_csv_and_so_would_seem_to_take_more_effort_than_that = randint(1, 40)
    $and_another_name_like_it = #(^50 x|y)
`);
  const rows = await rowsInEveryFormat(skewed, { count: 240, unique: true });
  assert.is(new Set(rows.map(String)).size, 240);
});

test("a list gives each way's row", async () => {
  const pairs = build("#record r\n    $a = #(x|y,z)\n    $b = randint(1, 2)\n");
  assert.equal(await rowsInEveryFormat(pairs, { list: true, start: 1 }), [
    ["x", "2"],
    ["y,z", "1"],
    ["y,z", "2"],
  ]);
});

test("a row that fails is skipped whole", async () => {
  const failing = build("#record r\n    $id = row()\n    $share = 6 / (row() % 3)\n");
  assert.equal(await rowsInEveryFormat(failing, { count: 5, onError: "skip" }), [
    ["1", 6],
    ["2", 3],
    ["4", 6],
  ]);
});

test("a record that carries state keeps its format from chunk to chunk", async () => {
  const counter = build("$n : once = 0\n#record r\n    $id : int = #next\nnext\n    #{n++}$n\n");
  const rows = await rowsInEveryFormat(counter, { count: 5000 });
  assert.ok(rows.length === 5000 && rows.every(([id], i) => Number(id) === i + 1));
});

test("labels are refused with the reason", () => {
  const folder = folderWith({ "r.gl": "$x = 1\n#record r\n    $a = #word\nword\n    hi\n" });
  for (const [option, reason] of [
    ["--vars x", "declare it as a column"],
    ["--spans word", "no one text"],
  ]) {
    const { code, stderr } = genvm(folder, `run r.gl ${option}`);
    assert.is(code, 2);
    assert.match(stderr, reason);
  }
});

test("the shop's tables join, from files whose names pick their formats", async () => {
  const folder = folderWith();
  genvm(folder, ["build", join(import.meta.dirname, "../../examples/shop.gl"), "-o", "shop.glbc"]);
  const run = (more) => genvm(folder, `run shop.glbc --seed 7 --set customers=500 ${more}`);
  const { stderr } = run("--entry customer -n 500 -o customers.parquet --stats");
  const size = (readFileSync(join(folder, "customers.parquet")).length / 1000).toFixed(1);
  assert.match(stderr, `500 samples, ${size} kB`);
  for (const name of ["orders.csv.gz", "orders.tsv.gz", "orders.jsonl"]) {
    assert.is(run(`--entry order -n 3000 -o ${name}`).stderr, "");
    const join = `'${folder}/${name}' o join '${folder}/customers.parquet' c on o.customer_id = c.id`;
    assert.equal(await query(`select count(*) from ${join} where o.email = c.email and o.placed >= c.joined`), [
      ["3000"],
    ]);
  }
});

test("a file whose cells the formula guard changed, or whose name promises another format, is warned of", () => {
  const folder = folderWith({
    "r.gl": '#record r\n    $phone = "+86" + pattern("[0-9]{4}")\n',
    "n.gl": "#record r\n    $n = -1\n",
  });
  for (const [args, code] of [
    ["r.gl -n 9 -o r.csv", "GUARDED_CELLS"],
    ["r.gl -n 9 -o r.tsv.gz", "GUARDED_CELLS"],
    ["r.gl -n 9 -o r.csv --no-formula-guard"],
    ["n.gl -n 9 -o r.csv"],
    ["r.gl -n 9 -o r.json", "UNKNOWN_EXTENSION"],
    ["r.gl -n 9 -o r.xlsx", "UNKNOWN_EXTENSION"],
    ["r.gl -n 1 -o r.json"],
    ["r.gl -n 9 -o r.json --format jsonl"],
  ]) {
    const run = genvm(folder, `run ${args}`);
    assert.equal([args, run.code, /warning\[(\w+)\]/.exec(run.stderr)?.[1]], [args, 0, code]);
  }
});

test.run();

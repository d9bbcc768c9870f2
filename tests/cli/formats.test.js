// TSV and Parquet for ordinary text, and what holds for any Parquet file that the command line writes.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buffer, text } from "node:stream/consumers";
import { compile, load } from "genvm";
import { batch } from "genvm/node";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { delimited, query, saved, typesOf } from "./duckdb.js";
import { folderWith, genvm } from "./genvm.js";

const test = suite("formats");

const build = (source) => compile(source).bytecode;
const AWKWARD = ["plain", "", "a,b", 'say "hi"', "a\tb", "two\nlines", "a\rb", "back\\slash", "小明😀", " x ", "\x01"];
const ECHO = build("extern $texts : list = []\nmain\n    #[choose(texts)]\n");
const NUMBERS = build("main\n    #(Ann|Bo|小明) finds #[randint(1, 99999)]\n");
const parquetOf = async (bytecode, options) =>
  saved(await buffer(batch(bytecode, { seed: 1, ...options, format: "parquet" })), "parquet");

test("tsv and parquet hold the index and the text", async () => {
  const options = { count: 300, start: 95, seed: 1, inputs: { texts: AWKWARD } };
  const sampler = load(ECHO).sampler({ seed: 1, inputs: options.inputs });
  const expected = Array.from({ length: 300 }, (_, i) => [`${95 + i}`, sampler.at(95 + i)]);
  const parquet = await parquetOf(ECHO, options);
  const types = await typesOf(parquet);
  assert.equal(types, { index: "BIGINT", text: "VARCHAR" });
  assert.equal(await query(`from ${parquet}`), expected);
  const tsv = saved(await buffer(batch(ECHO, { ...options, format: "tsv" })), "tsv");
  assert.equal(await query(`from ${delimited(tsv, "tsv", types)}`), expected);
});

test("tsv quotes only where it must, and guards formulas, with labels or without", async () => {
  const cells = { "a,b": "a,b", "": '""', "a\tb": '"a\tb"', 'a"': '"a"""', "=1": "'=1", "=\n": '"\'=\n"', "-2": "-2" };
  for (const [given, cell] of Object.entries(cells)) {
    const options = { format: "tsv", inputs: { texts: [given] } };
    assert.is(await text(batch(ECHO, options)), `index\ttext\n0\t${cell}\n`);
    assert.is(await text(batch(ECHO, { ...options, unique: true })), `index\ttext\n0\t${cell}\n`);
    assert.is(await text(batch(ECHO, { ...options, spans: [] })), `index\ttext\tspans\n0\t${cell}\t"[]"\n`);
  }
});

test("in parquet, spans are a list of structs and a variable is JSON", async () => {
  const trip = build("$stops = [1, 'x']\n$none = nil\nmain\n    Fly to #city\ncity\n    成都\n");
  const file = await parquetOf(trip, { spans: ["city"], vars: ["stops", "none"] });
  assert.equal(await query(`from ${file}`), [
    ["0", "Fly to 成都", [{ name: "city", start: "7", end: "9" }], '[1,"x"]', null],
  ]);
});

test("a list and a unique run can be parquet, also when the texts run out", async () => {
  const folder = folderWith({ "g.gl": "main\n    #(a|b|c)\n" });
  assert.equal(await query(`from ${saved(genvm(folder, "list g.gl --format parquet --start 1").bytes, "parquet")}`), [
    ["1", "b"],
    ["2", "c"],
  ]);
  assert.match(genvm(folder, "run g.gl -n 9 --unique -o u.parquet").stderr, "TOO_FEW_TEXTS");
  assert.equal(await query(`select text from '${folder}/u.parquet' order by 1`), [["a"], ["b"], ["c"]]);
});

test("row groups end by count or by size, and are the same on any number of threads", async () => {
  const uneven = build("main\n    ^2000 #[randint(1, 99999)]\n    #*20000{a long and heavy line of filler text. }\n");
  for (const [bytecode, isFull] of [
    [NUMBERS, true],
    [uneven, false],
  ]) {
    const options = { count: 200_000, seed: 1, format: "parquet" };
    const reports = [];
    const one = await buffer(batch(bytecode, { ...options, jobs: 1, onProgress: (report) => reports.push(report) }));
    assert.ok(one.equals(await buffer(batch(bytecode, { ...options, jobs: 3 }))));
    assert.equal([reports.at(-1).done, reports.at(-1).bytes], [200_000, one.length]);
    const file = saved(one, "parquet");
    const groups = await query(`select row_group_num_rows::int from parquet_metadata(${file}) where column_id = 0`);
    assert.is(
      groups.slice(0, -1).every(([rows]) => rows === 65_536),
      isFull,
    );
    const inPlace = `select count(*) from read_parquet(${file}, file_row_number = true) where index = file_row_number`;
    assert.equal(await query(inPlace), [["200000"]]);
  }
});

test("a number that does not fit fails the run from any thread, and leaves no file", () => {
  const folder = folderWith({ "g.gl": "main\n    #*70{#(a|b)}\n" });
  for (const jobs of [1, 2]) {
    const { code, stderr } = genvm(folder, `list g.gl --start 1e20 -n 70000 -j ${jobs} -o x.parquet`);
    assert.is(code, 1);
    assert.match(stderr, /TYPE_MISMATCH.*100000000000000000000 in the column "index"/);
  }
  assert.equal(readdirSync(folder), ["g.gl"]);
});

test("after a failure, standard output is a whole file of the samples before it, and -o is untouched", async () => {
  const folder = folderWith({ "g.gl": "main\n    #[1 / randint(0, 50)]\n", "old.parquet": "old" });
  const lines = genvm(folder, "run g.gl -n 999 --seed 1").stdout.split("\n").slice(0, -1);
  const { code, bytes } = genvm(folder, "run g.gl -n 999 --seed 1 --format parquet");
  assert.is(code, 1);
  assert.ok(lines.length > 0);
  assert.equal((await query(`select text from ${saved(bytes, "parquet")}`)).flat(), lines);
  assert.is(genvm(folder, "run g.gl -n 999 --seed 1 -o old.parquet").code, 1);
  assert.is(readFileSync(join(folder, "old.parquet"), "utf8"), "old");
});

test("parquet is not gzipped", () => {
  const folder = folderWith({ "g.gl": "main\n    a\n" });
  const { code, stderr } = genvm(folder, "run g.gl -o x.parquet.gz");
  assert.equal([code, readdirSync(folder)], [2, ["g.gl"]]);
  assert.match(stderr, "compressed already");
});

test("a grammar that prints its own tabs can still write a .tsv file", () => {
  const folder = folderWith({ "g.gl": '$n = 1\nmain\n    a#["\\t"]b\n' });
  const written = (more) => {
    genvm(folder, `run g.gl -o x.tsv${more}`);
    return readFileSync(join(folder, "x.tsv"), "utf8");
  };
  assert.is(written(""), "a\tb\n");
  assert.is(written(" --format tsv"), 'index\ttext\n0\t"a\tb"\n');
  assert.is(written(" --vars n"), 'index\ttext\tn\n0\t"a\tb"\t1\n');
});

test.run();

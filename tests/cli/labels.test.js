import { deepStrictEqual, match, ok, strictEqual, throws } from "node:assert";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { compile } from "genvm";
import { batch } from "genvm/node";
import { test } from "uvu";
import { folderWith, genvm } from "./genvm.js";

const TRIP = `$seats = randint(1, 9)
main
  $note = [seats, "a,\\"b\\""]
  #(=|😀|)$home=#city: #vehicle|a|upper to #city|reverse, then $home
city
  ^50 Straße
  𠮷田
  "Y"
vehicle
  owl
  bus
`;
const LABELS = "--spans city,vehicle --vars seats,note";

const folder = folderWith({ "trip.gl": TRIP });
const recordsOf = (text) => text.split("\n").slice(0, -1).map(JSON.parse);
const piecesOf = ({ text, spans }) => spans.map(({ name, start, end }) => [name, [...text].slice(start, end).join("")]);

async function batchOf(source, options) {
  const chunks = await batch(compile(source).bytecode, { seed: 1, jobs: 1, ...options }).toArray();
  return Buffer.concat(chunks).toString();
}

function checkTrip(record) {
  const [, home, vehicle, backwards] = /^(?:=|😀|)(.+): AN? (.+) to (.+), then/.exec(record.text);
  const names = ["city", "vehicle", "city", "city"];
  deepStrictEqual(
    piecesOf(record),
    [home, vehicle, backwards, home].map((text, i) => [names[i], text]),
  );
  deepStrictEqual(record.note, [record.seats, 'a,"b"']);
}

test("labels leave the texts alone, count code points, and are the same on any number of threads", () => {
  const run = (more) => genvm(folder, `run trip.gl -n 20000 --seed 1 ${more}`).stdout;
  const labelled = run(`${LABELS} --jobs 1`);
  const records = recordsOf(labelled);
  ok(records.map(({ text }) => `${text}\n`).join("") === run("--jobs 1"));
  ok(labelled === run(`${LABELS} --jobs 2`));
  records.slice(0, 500).forEach(checkTrip);
});

test("CSV has a column for each label, and its offsets count the formula guard", async () => {
  const options = { count: 200, spans: ["city", "vehicle"], vars: ["$seats", "note"] };
  const rows = parse(await batchOf(TRIP, { ...options, format: "csv" }), { columns: true });
  const records = recordsOf(await batchOf(TRIP, options));
  deepStrictEqual(Object.keys(rows[0]), ["index", "text", "spans", "seats", "note"]);
  ok(rows.some(({ text }) => text.startsWith("'=")));
  deepStrictEqual(
    rows.map(({ text, spans, seats, note }) => [
      piecesOf({ text, spans: JSON.parse(spans) }),
      +seats,
      JSON.parse(note),
    ]),
    records.map((record) => [piecesOf(record), record.seats, record.note]),
  );
});

test("unique samples are labelled to the last one", async () => {
  const options = { count: 54, unique: true, format: "jsonl" };
  const source = TRIP.replace("^50", "^5000");
  const records = recordsOf(await batchOf(source, { ...options, spans: ["city", "vehicle"], vars: ["seats", "note"] }));
  deepStrictEqual(
    records.map(({ index, text }) => ({ index, text })),
    recordsOf(await batchOf(source, options)),
  );
  records.forEach(checkTrip);
});

test("a once variable keeps its span in later samples, past failures and repeats", async () => {
  const source = "$hero : once = #name\nmain\n  #[6 / randint(0, 3)] $hero\nname\n  Ann\n  Bo";
  for (const more of [{ count: 10_000 }, { count: 3, unique: true }]) {
    const records = recordsOf(await batchOf(source, { spans: ["name"], onError: "skip", ...more }));
    for (const record of records) deepStrictEqual(piecesOf(record), [["name", record.text.slice(2)]]);
    ok(records.length >= 3);
  }
});

test("the host is called once for each sample", async () => {
  let calls = 0;
  const options = { count: 3, spans: ["turn"], hooks: { count: () => ++calls } };
  const records = recordsOf(await batchOf("main\n  at #turn\nturn\n  #@count()", options));
  deepStrictEqual(records.map(piecesOf), [[["turn", "1"]], [["turn", "2"]], [["turn", "3"]]]);
});

test("an inner generator goes by its path or its name, and empty text has no span", async () => {
  const source = 'main\n  #gap#word\n    word\n      hi\n    gap\n      ""';
  const [record] = recordsOf(await batchOf(source, { spans: ["word", "gap"] }));
  deepStrictEqual(piecesOf(record), [["word", "hi"]]);
});

test("unknown names, stripped files and formats without fields are refused", () => {
  genvm(folder, "build trip.gl --strip");
  for (const [call, code, message] of [
    ["trip.gl --spans cty", 1, /UNDEFINED_NAME.*"cty".*did you mean "city"/s],
    ["trip.gl --vars seat --unique", 1, /UNKNOWN_VARIABLE.*"seat".*did you mean "seats"/s],
    ["trip.glbc --spans city", 1, /STRIPPED/],
    ["trip.gl --spans city -o out.txt", 2, /use jsonl, csv, tsv or parquet/],
    ["trip.gl --vars text", 2, /"text" already/],
  ]) {
    const result = genvm(folder, `run ${call}`);
    deepStrictEqual([result.code, result.stdout], [code, ""]);
    match(result.stderr, message);
  }
  throws(() => batch(compile(TRIP).bytecode, { spans: "city" }), /array of names/);
});

test("the intents example writes two labelled sets that share no text", () => {
  const cwd = folderWith();
  execFileSync(process.execPath, [join(import.meta.dirname, "../../examples/intents/build.js")], { cwd });
  const records = ["train", "test"].flatMap((name) => recordsOf(readFileSync(join(cwd, `${name}.jsonl`), "utf8")));
  strictEqual(new Set(records.map(({ text }) => text)).size, 5000);
  for (const record of records) {
    strictEqual(record.intent === "cancel_trip", /cancel|drop/.test(record.text));
    for (const [name, text] of piecesOf(record)) if (name === "origin") ok(record.text.includes(`from ${text}`));
  }
});

test.run();

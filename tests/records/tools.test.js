// Records in the API, in traces and in the tools.
import { deepStrictEqual, notStrictEqual, ok, strictEqual } from "node:assert";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "uvu";
import { countWays, listWays, odds } from "../../index.ts";
import { folderWith, genvm } from "../cli/genvm.js";
import { spansNamed, textsNamed } from "../embedding/programs.js";
import { CHECKOUT } from "../embedding/project.js";
import { ENGINES, programOf, thrownBy } from "../vm/engines.js";

const SHOP = `#record customer
  $id = row() + 1
  $name = #name
  $balance : decimal(2) = random() * 100
#record order
  $_buyer = customer.at(randint(0, 99))
  $number = unique_int(1000, 9999)
  $buyer = _buyer.name
  $item = #item
  $tags : list(str) = #*2item
  $by : customer = row() % 2 ? _buyer : nil
  $day = date("2024-01-01", "2024-12-31")
  $extra : map = {gift: true}
name
  #(Ann|Bo|李) #(Lee|Park|Diaz)
item
  #(tea|cup|pot) #[randint(1, 1000)]
letter
  Dear #[customer.at(row()).name], your #item, #customer.name
`;
const shop = programOf(SHOP);
const sampler = (options) => shop.sampler({ seed: 3, ...options });

test("record gives as an object the row that next gives as JSON", () => {
  const [objects, texts] = [sampler(), sampler()];
  for (let i = 0; i < 5; i++) deepStrictEqual(objects.record("order"), JSON.parse(texts.next("order")));
  deepStrictEqual(objects.record(), JSON.parse(texts.at(5, "order")));
  strictEqual(thrownBy(() => objects.record("letter")).code, "NO_ENTRY");
});

test("a program lists the columns of its records, also when stripped, and keys leave it without state", () => {
  const customer = [
    { name: "id", type: { kind: "int" } },
    { name: "name", type: { kind: "str" } },
    { name: "balance", type: { kind: "decimal", places: 2 } },
  ];
  const types = {
    number: { kind: "int" },
    buyer: { kind: "str" },
    item: { kind: "str" },
    tags: { kind: "list", of: { kind: "str" } },
    by: { kind: "record", columns: customer },
    day: { kind: "date" },
    extra: { kind: "map", of: { kind: "bool" } },
  };
  for (const program of [shop, programOf(SHOP, { strip: true })]) {
    deepStrictEqual(program.records, {
      customer,
      order: Object.entries(types).map(([name, type]) => ({ name, type })),
    });
    deepStrictEqual([program.stateful, program.inputs], [false, []]);
  }
});

test("each way of writing a value gets its type", () => {
  const types = {
    "1 + 2": "int",
    "7 / 7": "num",
    "#(1|2) * 2": "int",
    "#(1|2.5) + 1": "num",
    '"1" + "2"': "str",
    "max(1, 2.5)": "num",
    "round(2.5)": "int",
    "price * 3": "decimal",
    "price * price": "num",
    "1 < 2": "bool",
    "nil else 3": "int",
    'add_days(date("2020-01-01", "2020-01-02"), 1)': "date",
    'timestamp("2020-01-01", "2020-01-02")': "timestamp",
    'split("a b", " ")': "list",
    "choose([1, 2])": "int",
  };
  const columns = Object.keys(types).map((value, i) => `\n  $c${i} = ${value}`);
  const { records } = programOf(`#record r\n  $price : decimal(2) = 1${columns.join("")}`);
  deepStrictEqual(
    records.r.slice(1).map(({ type }) => type.kind),
    Object.values(types),
  );
});

test("a saved sampler goes on with the same rows", () => {
  const [saved, restored] = [sampler(), shop.sampler()];
  saved.take(7, "order");
  restored.restore(JSON.parse(JSON.stringify(saved.save())));
  deepStrictEqual(restored.take(5, "order"), saved.take(5, "order"));
});

test("a trace has the text of its row, and the spans of its columns", () => {
  for (const engine of ENGINES) {
    const [plain, traced] = [sampler({ engine }), sampler({ engine })];
    for (const entry of ["order", "customer", "letter", "order"])
      strictEqual(traced.trace(entry).text, plain.next(entry));
    const trace = traced.trace("customer");
    deepStrictEqual(textsNamed(trace, "name"), [JSON.parse(trace.text).name]);
    deepStrictEqual(textsNamed(trace, "customer"), [trace.text]);
  }
});

test("a re-roll changes one column, and keeps the keys and the sought row", () => {
  const traced = sampler();
  traced.take(9, "order");
  const trace = traced.trace("order");
  const { item, ...rest } = JSON.parse(trace.text);
  const span = spansNamed(trace, "item").find(({ start, end }) => trace.text.slice(start, end) === item);
  const { item: other, ...kept } = JSON.parse(traced.reroll(trace, span.id, 1).text);
  notStrictEqual(other, item);
  deepStrictEqual(kept, rest);
});

test("a failure in a sought row has its own place and hint, whether or not the program catches others", () => {
  const source = "#record r\n  $n = 1\n  $day : date = #day\nday\n  2023-02-29\nmain\n  #[r.at(4).n]\n";
  for (const engine of ENGINES) {
    const failureOf = (text) => {
      const { code, index, diagnostic, generators } = thrownBy(() => programOf(text).sampler({ engine }).next("main"));
      return { code, index, diagnostic, generators };
    };
    const failure = failureOf(source);
    deepStrictEqual([failure.code, failure.index, failure.diagnostic.span.line], ["TYPE_MISMATCH", 0, 3]);
    deepStrictEqual(failureOf(`${source}other\n  #[r.at(0).n else 0]`), failure);
  }
});

test("a row draws the top-level variables that it uses once, and no others", () => {
  const program = programOf("$used = #(a|b|c)\n$other = #(1|2)\n#record r\n  $a = used\nline\n  $used $other");
  deepStrictEqual([countWays(program, { entry: "r" }), countWays(program, { entry: "line" })], [3n, 6n]);
});

test("count, list and odds take a record's choices, and say when an index decides", () => {
  const program = programOf(`#record r\n  $a = #(x|^3 y)\n  $b = randint(1, 2)\nkeyed\n  #[r.at(row()).a]`);
  const texts = ["x", "y"].flatMap((a) => [1, 2].map((b) => JSON.stringify({ a, b })));
  strictEqual(countWays(program, { entry: "r" }), 4n);
  deepStrictEqual([...listWays(program, { entry: "r" })].sort(), texts);
  const exact = odds(program, { entry: "r" });
  deepStrictEqual([exact.exact, exact.rows.map(({ p }) => p)], [true, [0.375, 0.375, 0.125, 0.125]]);

  strictEqual(thrownBy(() => countWays(program, { entry: "keyed" })).code, "UNCOUNTABLE");
  const sampled = odds(program, { entry: "keyed", seed: 1 });
  deepStrictEqual([sampled.exact, sampled.rows.map(({ text }) => text)], [false, ["y", "x"]]);
  ok(Math.abs(sampled.rows[0].p - 0.75) < 0.03);
});

const folder = folderWith({ "shop.gl": SHOP });

function output(call, cwd = folder) {
  const { code, stdout, stderr } = genvm(cwd, call);
  strictEqual(code, 0, stderr);
  return stdout;
}

test("--spans and --vars label a text that uses records", () => {
  const lines = output("run shop.gl --entry letter -n 4 --seed 3 --format jsonl --spans item").trimEnd().split("\n");
  const plain = sampler();
  for (const { text, spans } of lines.map((line) => JSON.parse(line))) {
    strictEqual(text, plain.next("letter"));
    deepStrictEqual(
      spans.map(({ start, end }) => [...text].slice(start, end).join("")),
      [/your (\w+ \d+)/.exec(text)[1]],
    );
  }
  const source = "$k = randint(1, 1000)\n#record r\n  $n = k\nmain\n  $k #[r.at(9).n]";
  const labelled = output("run k.gl -n 4 --format jsonl --vars k", folderWith({ "k.gl": source }));
  for (const { text, k } of labelled
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line)))
    strictEqual(text.split(" ")[0], String(k));
});

test("Genson, and the GenLang that convert makes of it, give the same rows", () => {
  output("build shop.gl --emit genson -o shop.json");
  output("convert shop.json -o again.gl");
  for (const entry of ["order", "letter"]) {
    const expected = `${sampler().take(20, entry).join("\n")}\n`;
    for (const file of ["shop.json", "again.gl"])
      strictEqual(output(`run ${file} --entry ${entry} -n 20 --seed 3`), expected);
  }
});

test("query finds records and their columns, and check finds nothing wrong", () => {
  const found = (pattern) => output(["query", pattern, "shop.gl"]).match(/(?<=shop\.gl:)\d+/g);
  deepStrictEqual(found("Layer(record=True)"), ["1", "5"]);
  deepStrictEqual(found('Var(varType="decimal(2)")'), ["4"]);
  const { code, stderr } = genvm(folderWith({ "a.gl": SHOP.replace(/letter[\s\S]*/, "") }), "check a.gl --strict");
  strictEqual(code, 0, stderr);
});

const USE = `import { load } from "genvm/vm";
import type { Types } from "./shop.js";

const sampler = load<Types>(new Uint8Array()).sampler();
const order = sampler.record("order");
export const number: number | null = order.number;
export const tags: (string | null)[] | null = order.tags;
export const balance: number | null | undefined = order.by?.balance;
export const day: string | null = sampler.record().day;
// @ts-expect-error
order._buyer;
// @ts-expect-error
export const id: string | null = sampler.record("customer").id;
`;

test("--emit dts types the rows", () => {
  const compilerOptions = {
    paths: { "genvm/vm": [join(CHECKOUT, "vm/index.ts")] },
    module: "esnext",
    moduleResolution: "bundler",
    typeRoots: [join(CHECKOUT, "node_modules/@types")],
    rootDir: "/",
    noEmit: true,
  };
  const config = { extends: join(CHECKOUT, "tsconfig.json"), compilerOptions, include: ["*.ts"] };
  const project = folderWith({ "shop.gl": SHOP, "use.ts": USE, "tsconfig.json": JSON.stringify(config) });
  output("build shop.gl --emit dts -o shop.d.ts", project);
  const tsc = join(CHECKOUT, "node_modules/typescript/bin/tsc");
  const { status, stdout } = spawnSync(process.execPath, [tsc], { cwd: project, encoding: "utf8" });
  deepStrictEqual([status, stdout], [0, ""]);
});

test.run();

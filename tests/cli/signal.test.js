import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { linesOf } from "../../node/files/lines.ts";
import { folderWith, genvm, start } from "./genvm.js";

const test = suite("genvm signal");

const RULES = `ruleset shop {
  meta { use module "./barks.gl" alias barks  shares sold }
  global { sold = function(more = 0) { ent:sold + more } }
  rule buy {
    select when shop buy
    send_directive("say", {"text": barks:thanks(event:attrs{"item"})})
    fired { ent:sold := (ent:sold || 0) + 1; schedule shop event "close" at 5000 if ent:sold == 1 }
  }
  rule close { select when shop close send_directive("close") }
  rule roll { select when shop roll send_directive("roll", {"n": barks:roll()}) }
  rule spin { select when shop spin always { raise shop event "spin" if true } }
}`;
const BARKS =
  'extern $who = "you"\nthanks($item)\n  #pick cycle once\n  $item for $who\n  More $item\nroll\n  #[randint(1, 999999)]\n';
const shop = (more) => folderWith({ "shop.krl": RULES, "barks.gl": BARKS, ...more });
const buy = (item, time) => JSON.stringify({ domain: "shop", type: "buy", attrs: { item }, time });
const said = (text) => JSON.stringify([{ name: "say", options: { text } }]);
const ROLL = '{"domain":"shop","type":"roll"}';
const CLOSED = '[{"name":"close","options":{}}]';

function signal(folder, call, lines) {
  const input = Array.isArray(lines) ? lines.map((line) => `${line}\n`).join("") : lines;
  const result = genvm(folder, `signal ${call}`, { input });
  return { ...result, lines: result.stdout.split("\n").slice(0, -1) };
}

test("each line has its answer, and a blank one has none", () => {
  const input = [
    buy("tea", 10),
    "",
    '{"domain":"a","type":"b","attrs":null}',
    '{"time":5000}',
    '{"query":"sold","args":[2]}',
  ];
  const { code, lines, stderr } = signal(shop(), "shop.krl --set who=Ann", input);
  assert.equal([code, stderr, lines], [0, "", [said("tea for Ann"), "[]", CLOSED, '{"value":3}']]);
});

test("source, bytecode and Genson give the same directives for a seed, on both engines", () => {
  const folder = shop();
  genvm(folder, "build shop.krl");
  genvm(folder, "build shop.krl --emit genson -o shop.json");
  const input = [ROLL, buy("tea"), ROLL, '{"time":9000}', '{"query":"sold"}', '{"save":true}'];
  const [first, ...others] = ["shop.krl", "shop.glbc --engine vm", "shop.glbc --engine wasm", "shop.json"].map(
    (call) => signal(folder, `${call} --seed 7`, input).lines,
  );
  assert.is(first.length, input.length);
  for (const other of others) assert.equal(other, first);
  assert.is.not(signal(folder, "shop.glbc --seed 8", input).lines[0], first[0]);
});

const MALFORMED = [
  ['{"domain":"shop"', "not valid JSON"],
  ['{"domain"："shop"}', "： is not"],
  ["[1]", "expected an object"],
  ["{}", 'no "domain"'],
  ['{"domain":"shop","time":20}', 'no "type"'],
  ['{"domain":"shop","name":"buy"}', 'did you mean "type"'],
  ['{"domain":"shop","type":"buy","atrs":{}}', 'did you mean "attrs"'],
  ['{"domain":"shop","type":7}', '"type" must be a name'],
  ['{"domain":"shop","type":"buy","attrs":[1]}', '"attrs" must be an object'],
  ['{"domain":"shop","type":"buy","attrs":{"id":76561197960287931}}', "too large to keep exactly"],
  ['{"time":"20"}', '"time" must be a number'],
  ['{"time":1e999}', "too large"],
  ['{"query":"sold","time":20}', "a line of its own"],
  ['{"query":"solde"}', "shares nothing"],
  ['{"restore":{}}', "damaged"],
  ['{"domain":"shop","type":"spin"}', "the rule spin"],
];

test("a line that fails stops the run, after the answers before it", () => {
  const { code, lines, stderr } = signal(shop(), "shop.krl", [buy("tea"), "", "oops", buy("jam")]);
  assert.equal([code, lines], [1, [said("tea for you")]]);
  assert.match(stderr, "error[BAD_EVENT]: line 3 of the events: this is not valid JSON");
});

test("with --on-error skip it is answered in its place, and changes nothing", () => {
  const input = [buy("tea", 10), ...MALFORMED.map(([line]) => line), buy("jam")];
  const { code, lines, stderr } = signal(shop(), "shop.krl --on-error skip --max-steps 9999", input);
  assert.equal([code, lines.length, lines.at(-1)], [0, input.length, said("More jam")]);
  for (const [i, [, words]] of MALFORMED.entries()) {
    const { line, message, hint } = JSON.parse(lines[i + 1]).error;
    assert.is(line, i + 2);
    assert.match(`${message} ${hint}`, words);
    assert.match(stderr, `line ${line} of the events`);
  }
});

test("an event that is nearly one of the rules' warns once", () => {
  const event = (domain, type) => JSON.stringify({ domain, type });
  const { code, lines, stderr } = signal(shop(), "shop.krl", [
    event("shop", "bug"),
    event("Shop", "ｂｕｙ "),
    event("Shop", "buy"),
  ]);
  assert.equal([code, lines], [0, ["[]", "[]", "[]"]]);
  assert.match(stderr, /^warning\[UNSELECTED_EVENT\]: line 2 .*\n.*did you mean "shop:buy"\?\n$/);
});

test("text that spans lines is the same however the ruleset was saved", () => {
  const source = 'ruleset a { rule r { select when a b send_directive("x\r\ny", {"z": <<1\r2\r\n>>}) } }';
  const { lines } = signal(folderWith({ "a.krl": source }), "a.krl", ['{"domain":"a","type":"b"}']);
  assert.equal(JSON.parse(lines[0]), [{ name: "x\ny", options: { z: "1\n2\n" } }]);
});

test("digits within a long string are no number", () => {
  const line = JSON.stringify({ domain: "a", type: "b", attrs: { text: `${'"'.repeat(9e6)}76561197960287931` } });
  assert.equal(signal(shop(), "shop.krl", [line]).lines, ["[]"]);
});

test("a stored state goes on exactly, also after an error", () => {
  const folder = shop();
  const input = [buy("tea"), ROLL, buy("jam"), ROLL, '{"time":5000}'];
  const before = signal(folder, "shop.krl --seed 7 --save a.json", [...input.slice(0, 2), "oops"]);
  const after = signal(folder, "shop.krl --load a.json --save a.json --set who=Bo", [...input.slice(2), buy("egg")]);
  assert.equal(
    [...before.lines, ...after.lines],
    [...signal(folder, "shop.krl --seed 7", input).lines, said("egg for Bo")],
  );
  assert.is(JSON.parse(readFileSync(join(folder, "a.json"), "utf8")).rules.entities.sold, 3);
  assert.match(signal(folder, "shop.krl --load a.json --seed 8", []).stderr, "leave out --seed");
});

test("a state file that cannot serve is refused before any event", () => {
  const folder = shop({ "bad.json": "{", "other.json": "{}" });
  const refusals = [
    ["--load bad.json", "bad.json is not JSON"],
    ["--load other.json", "other.json: the saved state is damaged"],
    ["--load none.json", "cannot read none.json"],
    ["--save no/a.json", "cannot write to no/a.json"],
    ["--save barks.gl", "would replace the input"],
  ];
  for (const [flag, words] of refusals) {
    const { code, stdout, stderr } = signal(folder, `shop.krl ${flag}`, [ROLL]);
    assert.equal([code > 0, stdout], [true, ""]);
    assert.match(stderr, words);
  }
});

test("a game can talk through pipes, and a signal that ends it stores the state", async () => {
  const folder = shop();
  const child = start(folder, "signal shop.krl --save a.json");
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const ask = async (line) => {
    child.stdin.write(`${line}\r\n`);
    return (await answers.next()).value;
  };
  const { state } = JSON.parse(await ask('{"save":true}'));
  assert.is(await ask(buy("tea")), said("tea for you"));
  assert.is(await ask(JSON.stringify({ restore: state })), '{"dropped":[]}');
  assert.is(await ask(buy("jam")), said("jam for you"));
  child.kill("SIGTERM");
  assert.equal(await once(child, "exit"), [null, "SIGTERM"]);
  assert.is(JSON.parse(readFileSync(join(folder, "a.json"), "utf8")).rules.entities.sold, 1);
});

test("an error ends it while the game still holds the pipe open", async () => {
  const child = start(shop(), "signal shop.krl");
  child.stdin.write("oops\n");
  assert.equal(await once(child, "exit"), [1, null]);
});

test("lines are the same wherever the chunks are cut", async () => {
  const text = '{"a":"上茶"}\r\n\r\n{"b":1}\r{"c":"𠮷"}\nend';
  const wide = (prefix) => Buffer.from(prefix + text, "utf16le");
  for (const bytes of [
    Buffer.from(text),
    Buffer.from(`\ufeff${text}`),
    wide(""),
    wide("\ufeff"),
    wide("\ufeff").swap16(),
  ]) {
    for (const size of [1, 2, 3, 999]) {
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
        bytes.subarray(i * size, (i + 1) * size),
      );
      const lines = [];
      for await (const some of linesOf(chunks)) lines.push(...some);
      assert.equal(lines, ['{"a":"上茶"}', "", '{"b":1}', '{"c":"𠮷"}', "end"]);
    }
  }
});

test("events in a legacy encoding need its name", () => {
  const input = Buffer.from(buy("\xb2\xe8"), "latin1");
  assert.match(signal(shop(), "shop.krl", input).stderr, "error[BAD_ENCODING]: line 1 of the events");
  assert.equal(signal(shop(), "shop.krl --event-encoding gbk", input).lines, [said("茶 for you")]);
});

test("rules call the modules of --module, and log to standard error", () => {
  const folder = folderWith({
    "a.krl": `ruleset a { meta { use module "ext:game" alias game }
      rule r { select when a b send_directive("hp", {"n": game:hp(2)}) always { log info "seen" } } }`,
    "game.mjs": "export const hp = (n) => n * 5;",
  });
  const { lines, stderr } = signal(folder, "a.krl --module game=game.mjs", ['{"domain":"a","type":"b"}']);
  assert.equal(lines, ['[{"name":"hp","options":{"n":10}}]']);
  assert.match(stderr, /^\[info\].*seen/);
});

test("a command that has no use for a ruleset, or for a grammar, says so", () => {
  const folder = shop();
  genvm(folder, "build shop.krl");
  const calls = ["run", "count", "odds", "list", "bench --time 0.01"].map((command) => `${command} shop.glbc`);
  for (const call of [...calls, "convert shop.krl", "query Text shop.krl", "play shop.krl -o site"]) {
    const { code, stdout, stderr } = genvm(folder, call);
    assert.equal([code, stdout], [1, ""], call);
    assert.match(stderr, /^error\[\w+\]: (a ruleset only answers events|shop.krl is a ruleset)/, call);
  }
  assert.match(signal(folder, "barks.gl", [ROLL]).stderr, "barks.gl has no rules");
});

test("the guard passes its checks and its tests", () => {
  const folder = join(import.meta.dirname, "../../examples/guard");
  assert.is(genvm(folder, "check guard.krl barks.gl --strict").stderr, "");
  assert.is(genvm(folder, "test guard.md").code, 0);
  const events = readFileSync(join(folder, "events.jsonl"));
  assert.match(signal(folder, "guard.krl", events).lines.at(-1), "not paid for that rope");
});

test.run();

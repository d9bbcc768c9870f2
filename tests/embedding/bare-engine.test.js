// The bundles use the built package, so `npm run build` must come first.
import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import fc from "fast-check";
import { compile } from "genvm";
import { compileFile } from "genvm/node";
import { suite } from "uvu";
import { LIMITS, RandomProgram } from "../properties/check.js";
import { programNumbered } from "../properties/programs.js";
import { inNode, inQuickJs } from "./bare-engine.js";
import { CHECKOUT } from "./project.js";

const test = suite("bare ECMAScript");

const IMPORTS = `import { load } from "genvm/vm"; import { fastValues } from "genvm/values"; import { wasm } from "genvm/wasm";
  import { goJson } from "genvm/go-json"; import { krl } from "genvm/krl";`;

/** A script that applies `use` to each file. `use` goes by its source, so it can see nothing around it. */
async function scriptOf(files, use, data = null) {
  const contents = `${IMPORTS}
    const attempt = (work) => { try { return work(); } catch (error) { return [error.code, error.message]; } };
    const tools = { load, fastValues, wasm, goJson, krl, attempt, data: ${JSON.stringify(data)} };
    const files = ${JSON.stringify(files.map((bytes) => [...bytes]))};
    globalThis.result = JSON.stringify(files.map((bytes, i) => (${use})(Uint8Array.from(bytes), tools, i)));`;
  const { outputFiles } = await build({ stdin: { contents, resolveDir: CHECKOUT }, bundle: true, write: false });
  return outputFiles[0].text;
}

async function sameAsNode(...parts) {
  const script = await scriptOf(...parts);
  const found = JSON.parse(await inQuickJs(script));
  deepStrictEqual(found, JSON.parse(inNode(script)));
  return found;
}

function play(bytes, { load, fastValues, wasm, goJson, attempt }) {
  return [{ libraries: [goJson] }, { libraries: [goJson, fastValues], wasm }].map((options) => {
    const program = load(bytes, options);
    const sampler = program.sampler({ seed: "种子 7", engine: options.wasm ? "wasm" : "auto" });
    const texts = [sampler.next(), sampler.next(), sampler.next(), ...sampler.take(20)];
    const resumed = program.sampler();
    resumed.restore(JSON.parse(JSON.stringify(sampler.save())));
    const trace = resumed.trace();
    const rerolled = attempt(() => resumed.reroll(trace, trace.spans[0], 1).text);
    return { texts, trace, rerolled, inputs: program.inputs };
  });
}

const DELICATE = compile(String.raw`#domain Mood 1=平静 2=cross
extern $mood : Mood = 1
main
    \u{FEFF}#word|upper #word|lower #word|title #word|reverse $mood #[random() * 1e21] #[fixed(log(randint(2, 99)), 9)] #*9{%41 \u{FFFD}好}
word
    #(straße|İstanbul|ΟΔΟΣ|ǆem|e\u{301}te|👩‍👩‍👧|🇳🇿🇯🇵|小明) #(ﬁn|ÿ|한글)`).bytecode;

const example = (name) => compileFile(join(CHECKOUT, "examples", name)).bytecode;

test("QuickJS has nothing of the web's", async () => {
  const names = "TextEncoder TextDecoder structuredClone atob btoa URL WebAssembly Intl".split(" ");
  strictEqual(
    await inQuickJs(`globalThis.result = ${JSON.stringify(names)}.filter((name) => name in globalThis).join()`),
    "",
  );
});

test("the examples give Node's texts, saves and traces", async () => {
  const names = readdirSync(join(CHECKOUT, "examples")).filter((name) => name.endsWith(".gl"));
  const long = compile(`main\n  ${"长文😀".repeat(30_000)}#(a|b)`).bytecode;
  await sameAsNode([DELICATE, ...[...names, "game/ferry.gl", "market/stall.gl"].map(example)], play);
  await sameAsNode([long], (bytes, { load }) => load(bytes).sampler({ seed: 1 }).take(2));
});

test("format 1 files and random programs give Node's texts and errors", async () => {
  const fixtures = join(CHECKOUT, "tests/fixtures/format-1");
  const old = readdirSync(fixtures).filter((name) => name.endsWith(".glbc"));
  const random = Array.from({ length: 60 }, (_, i) => fc.sample(programNumbered(i), { seed: i, numRuns: 1 })[0]);
  const files = [
    ...old.map((name) => readFileSync(join(fixtures, name))),
    ...random.map((program) => new RandomProgram(program).bytecode()),
  ];
  const sample = (bytes, { load, fastValues, goJson, krl, attempt, data }) =>
    [[], [fastValues]].map((more) => {
      const program = load(bytes, { libraries: [goJson, krl, ...more] });
      const sampler = program.sampler({ seed: 3, limits: data });
      return [undefined, ...program.entries.slice(0, 8)].map((entry) => attempt(() => sampler.take(3, entry)));
    });
  await sameAsNode(files, sample, LIMITS);
});

test("the host's text may hold half a pair, or pass the limit", async () => {
  const echo = (bytes, { load, attempt }) =>
    ["好\ud83d!", "好".repeat(33), "好".repeat(34)].map((name) =>
      attempt(() =>
        load(bytes)
          .sampler({ seed: 1, inputs: { name }, limits: { maxOutput: 100 } })
          .next(),
      ),
    );
  const [[half, fits, tooLong]] = await sameAsNode([compile("extern $name\nmain\n  $name").bytecode], echo);
  deepStrictEqual([half, fits.length, tooLong[0]], ["好\ufffd!", 33, "OUTPUT_SIZE_LIMIT"]);
});

test("go-json's encodings, hashes, patterns and dates", async () => {
  const cases = [
    ["toBase64('你好a')", "5L2g5aW9YQ=="],
    ["fromBase64('5L2g5aW9/w==')", "你好\ufffd"],
    ["urlEncode('好 a')", "%E5%A5%BD+a"],
    ["crypto.md5('好')", "ac2c8f13c6e60810197b19d683f5f184"],
    ["validate.isBase64('YQ==')", "true"],
    ["validate.isIP('::1')", "true"],
    ["validate.isURL('https://a.example:80/b')", "true"],
    ["validate.isURL('https://例子.测试/b')", "true"],
    ["validate.isURL('https://a.example:x/b')", "false"],
    ["'小明7' matches '^[小大].[0-9]$'", "true"],
    ["formatDate('2031-05-06T07:08:09.123456789Z', '2006-01-02 15:04')", "2031-05-06 07:08"],
  ];
  const unusual = ["2031-02-30", "2031-05-06T24:00", "2031-05-06T23:59:60", "2031-05-06T07:60", "2031-13-01", "x"];
  const fractions = ["5", "0009", "9999", "123456789"].map((digits) => `2031-05-06T07:08:09.${digits}`);
  const dates = [...unusual, ...fractions].map((date) => [`addDuration('${date}', '1h')`]);
  const files = [...cases, ...dates].map(
    ([call]) => compile(JSON.stringify({ name: "t", steps: [{ return: call }] }), { format: "go-json" }).bytecode,
  );
  const first = (bytes, { load, goJson, attempt }) =>
    attempt(() =>
      load(bytes, { libraries: [goJson] })
        .sampler({ seed: 1 })
        .next(),
    );
  deepStrictEqual(
    (await sameAsNode(files, first)).slice(0, cases.length),
    cases.map(([, text]) => text),
  );
});

test("rulesets give Node's directives and saves", async () => {
  const lines = readFileSync(join(CHECKOUT, "examples/guard/events.jsonl"), "utf8").trim().split("\n");
  const hashing = `ruleset h { rule r { select when player steal item re#(a.)# setting(part)
    send_directive(math:base64encode("好" + part), { "hash": math:hash("sha256", "好", "base64"), "at": time:now() }) } }`;
  const send = (bytes, { load, goJson, krl, data }) => {
    const sampler = load(bytes, { libraries: [goJson, krl] }).sampler({ seed: 1 });
    const directives = data.flatMap(({ domain, type, attrs, time }) => sampler.signal(domain, type, attrs, { time }));
    return { directives, saved: sampler.save() };
  };
  const files = [example("guard/guard.krl"), compile(hashing, { format: "krl" }).bytecode];
  for (const { directives } of await sameAsNode(
    files,
    send,
    lines.map((line) => JSON.parse(line)).filter(({ domain }) => domain),
  ))
    ok(directives.length > 0);
});

test("a platform with only a part of TextDecoder or TextEncoder gives the same text", async () => {
  const script = await scriptOf([DELICATE], play);
  const decoders = {
    "refuses UTF-16": class extends TextDecoder {
      constructor(encoding = "utf-8", options = {}) {
        if (encoding !== "utf-8" || options.fatal) throw new RangeError("not supported");
        super(encoding, options);
      }
    },
    "takes everything for UTF-8": class extends TextDecoder {
      constructor(_, options) {
        super("utf-8", options);
      }
    },
    "ignores its options": class extends TextDecoder {
      constructor(encoding) {
        super(encoding, {});
      }
    },
  };
  class OnlyEncode {
    encode = (text) => new TextEncoder().encode(text);
  }
  for (const [name, Decoder] of Object.entries(decoders))
    strictEqual(
      runInNewContext(`${script};result`, { TextDecoder: Decoder, TextEncoder: OnlyEncode }),
      inNode(script),
      name,
    );
});

test.run();

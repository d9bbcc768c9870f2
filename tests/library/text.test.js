import { test } from "uvu";
import * as assert from "uvu/assert";
import { compile } from "../../compiler/compile.js";
import { link } from "../../vm/engine/executable.js";
import { imageOf } from "../../vm/image.js";
import { checkShortCuts, ENGINES, programOf, range, thrownBy } from "../vm/engines.js";
import { check, fractions, sampled } from "./calling.js";

const next = fractions(3);
const CHARACTERS = [..."aab  ,.-é中😀"];
const textOf = (length) => range(length, () => CHARACTERS[Math.floor(next() * CHARACTERS.length)]).join("");

/** Some are longer than a short cut takes. */
const TEXTS = [...range(150, (i) => textOf(i % 25)), ...range(12, (i) => textOf(140 + 5 * i)), textOf(1500)];

test("slice and x[i] count code points", () => {
  for (const rest of [[0], [2], [-2], [1, 4], [3, -1], [-5, -2], [4, 2], [-999, 999], [300], [0, 0], [1e12]])
    check("slice", TEXTS, rest, (text, from, to) => [...text].slice(from, to).join(""));
  for (const place of [0, 3, -1, 150])
    assert.equal(
      sampled(`x[${place}]`, TEXTS),
      TEXTS.map((text) => [...text][place] ?? "fails"),
    );
});

test("looking for text agrees with the host's methods", () => {
  for (const part of ["", "a", "ab", "😀", "é中", "a a"]) {
    check("contains", TEXTS, [part], (text) => text.includes(part));
    check("starts_with", TEXTS, [part], (text) => text.startsWith(part));
    check("ends_with", TEXTS, [part], (text) => text.endsWith(part));
    check("replace", TEXTS, [part, "$&"], (text) => (part ? text.replaceAll(part, () => "$&") : text));
    check("split", TEXTS, [part], (text) => (part ? text.split(part) : [...text]).join(", "));
  }
});

test("tidy, slug and json agree with regular expressions and JSON", () => {
  check("tidy", TEXTS, [], (text) =>
    text
      .trim()
      .replace(/ +/g, " ")
      .replace(/ ([,.])/g, "$1"),
  );
  check("slug", TEXTS, [], (text) => (text.replaceAll("é", "e").match(/\p{L}+/gu) ?? []).join("-"));
  check("json", [...TEXTS, '"\\\n\u0001', null, true, 1.5], [], (value) => JSON.stringify(value));
  const nested = { b: [1, null, { 'q"': "é" }], a: {} };
  assert.equal(sampled("json(x)", [nested, []]), [JSON.stringify(nested), "[]"]);
});

test("ascii and slug spell the letters of Europe and Vietnam", () => {
  const cases = [
    ["Łódź, Straße, Ærø, Þór", "Lodz, Strasse, AEro, Thor", "lodz-strasse-aero-thor"],
    ["Nguyễn Đức İpek", "Nguyen Duc Ipek", "nguyen-duc-ipek"],
    ["Zoe\u0308 O’Neil — “ﬁn”…", 'Zoe O\'Neil - "fin"...', "zoe-oneil-fin"],
    ["Жуков Ольга, Αθήνα", "Zhukov Olga, Athina", "zhukov-olga-athina"],
    ["张三，Ｎo_5 × 2 😀", "??,No_5 x 2 ?", "张三-no-5-2"],
  ];
  for (const [column, name] of [
    [1, "ascii"],
    [2, "slug"],
  ])
    check(
      name,
      cases.map(([text]) => text),
      [],
      (text) => cases.find(([given]) => given === text)[column],
    );
});

test("grouped of fixed, which is one routine, gives what the two give apart", () => {
  const xs = [0, -0.001, 999.995, -1234567.5, 1e21, 1.0049999999999];
  for (const separator of ["", ', " "', ', ""', ', "."', ', x > 0 ? "." : ","', ", str(x > 0)"])
    assert.equal(
      sampled(`grouped(fixed(x, 2)${separator})`, xs),
      sampled(`grouped([fixed(x, 2), x][0] + ""${separator})`, xs),
    );
});

test("short cuts stop at the limit on a value, and where the arena is full", () => {
  const program = programOf("extern $t\nmain\n  #*3000{#[len(slug(t + i)) + len(words(i * 7919))] }\n");
  for (const maxOutput of [60, 200, 1e6])
    checkShortCuts(program, { inputs: { t: "Ab ".repeat(20) }, limits: { maxOutput } });
});

test("a fault has the place of the author's call", () => {
  for (const call of ["roman(n)", "fixed(1 / 3, n - 1)", "grouped(n + 'x')", "log(n)", "pad(1, n + 1000000000)"]) {
    const program = programOf(`extern $n\nmain\n  #[words(n)] #inner\ninner\n  so #[${call}]\n`);
    for (const engine of ENGINES) {
      const { code, diagnostic, generators, message } = thrownBy(() =>
        program.sampler({ engine, inputs: { n: 0 } }).next(),
      );
      const { span } = diagnostic;
      assert.equal([code, span.line, span.column, generators], ["INVALID_ARGUMENT", 5, 8, ["main", "inner"]]);
      assert.match(message, `${call.split("(")[0]} needs`);
    }
  }
});

test("linked code is in no trace and no entry", () => {
  const [linked, plain] = ["words", "str"].map((name) => programOf(`main\n  #[${name}(random())] #x\nx\n  a\n  b\n`));
  const shape = (program) =>
    program
      .sampler({ seed: 1 })
      .trace()
      .spans.map(({ name, variables }) => [name, variables]);
  assert.equal(shape(linked), shape(plain));
  assert.equal([linked.entries, linked.variables], [plain.entries, plain.variables]);
});

test("calls on constants and on picks leave no library code", () => {
  const source = (call) => `$first = #(Zoë|José|Anna)\nmain\n  $first ${call}\n`;
  for (const call of ["$first|slug", "#[randint(1, 20)]|ordinal", "#[pow(2, 0.5)]|fixed(3)", "#(ox|cat)|quantity(2)"]) {
    const names = imageOf(programOf(source(call))).fast.frame.callables.map(({ name }) => name);
    assert.equal(
      names.filter((name) => name !== "index"),
      [],
      call,
    );
  }
  assert.ok(compile("main\n  #[random()]\n").bytecode.length < 1000);
});

test("format 1's index fails on text", () => {
  const { fast } = imageOf(programOf("extern $t\nmain\n  #[t[0]]\n"));
  const first = (version) => link({ ...fast, version }, fast.manifest, []).builtins[0].run(["ab", 0], { charge() {} });
  assert.is(first(2), "a");
  assert.is(thrownBy(() => first(1)).code, "TYPE_MISMATCH");
});

test.run();

import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseGenLang } from "../../compiler/front-ends/genlang/parse.js";
import { escapeName } from "../../compiler/genson/path.js";
import { Reporter, SourceFile } from "../../compiler/source.js";
import { convert } from "../../tools/convert/convert.js";
import { SCALE } from "../fuzzing.js";
import { read } from "../genson/helpers.js";
import { withinLimits } from "../properties/check.js";
import { anyProgram } from "../properties/programs.js";
import { differences } from "../reference/explore.js";
import { gensonDistribution } from "../reference/genson.js";
import { grammarsOf, read as readGrammar } from "../tracery/peer.js";

const LIMIT = { maxRuns: 100, maxDepth: 40, maxSteps: 500, maxOutput: 5000 };

function assertSame(original, text) {
  const reporter = new Reporter(new SourceFile("converted.gl", text));
  const converted = parseGenLang(reporter);
  assert.equal(reporter.diagnostics, [], `${reporter.diagnostics[0]?.message}\n${text}`);
  const found = differences(...[original, converted].map((module) => withinLimits(gensonDistribution(module, LIMIT))));
  assert.equal(found, [], `${found[0]}\n${text}`);
}

test("a Tracery grammar keeps its distribution", () => {
  const words = ["cat", "hour", "07", "fly", " ", "=", "$x", "//", "名", "(a|b)", "\\#", '"', "^2 ", "-", "."];
  const grammars = grammarsOf(words, [".s", ".a", ".ed", ".a.capitalize", ".capitalizeAll", ".firstS"]);
  const property = fc.property(grammars, (rules) => {
    const file = new SourceFile("grammar.json", JSON.stringify(rules));
    const { module } = readGrammar(rules);
    assertSame(module, convert(module, file));
  });
  fc.assert(property, { seed: 1, numRuns: 40 * SCALE });
});

test("GenLang that is printed and parsed again keeps its distribution", () => {
  const property = fc.property(anyProgram, ({ source }) => {
    const reporter = new Reporter(new SourceFile("random.gl", source));
    const module = parseGenLang(reporter);
    assertSame(module, convert(module, reporter.file));
  });
  fc.assert(property, { seed: 3, numRuns: 15 * SCALE });
});

const MARKS = [..."#$^|\\\"'`(){}[]=:;,.-_ \t\n\r\u3000\u00a0\u2028\ufeff名，“”＃（😀a1i"];
const PHRASES = ["//", "/*", "*/", " else ", "extern ", "upper", "num", "^2 ", "=>", '""', "#if ", " = 1", "e\u0301"];
const text = fc.array(fc.constantFrom(...MARKS, ...PHRASES), { maxLength: 4 }).map((pieces) => pieces.join(""));
const oddName = fc.oneof(fc.constantFrom(..."main if pick parent a a-b a.b 名 名字 1 2x i upper ~".split(" ")), text);

/** Nodes that may use the variables `n` and `s`, the matcher `m`, the domain `D`, and the generators that are named. */
function nodesUsing(names) {
  const typed = (type, fields) => fc.record({ type: fc.constant(type), ...fields });
  const ref = (...paths) => typed("ref", { to: fc.constantFrom(...paths) });
  const call = names.map((name) => fc.constant({ type: "ref", to: escapeName(name), generator: true }));
  const small = fc.integer({ min: -1, max: 2 });
  const leaf = fc.oneof(
    text,
    text,
    text,
    small,
    fc.constantFrom(true, null, 0.5, 1e-7),
    ref("n", "$s", "v[1]", "v[5]"),
    ...call,
    ...call,
  );
  return fc.letrec((tie) => {
    const node = tie("node");
    const list = (item) => fc.array(item, { maxLength: 3 });
    const test = fc.oneof(
      small,
      ref("n"),
      fc.record({ op: fc.constantFrom("==", "!="), left: ref("s", "n"), right: leaf }),
    );
    const branches = fc.tuple(
      fc.record({ cond: test, value: node }),
      list(fc.record({ cond: test, value: node }, { requiredKeys: ["value"] })),
    );
    return {
      node: fc.oneof(
        { maxDepth: 3, depthSize: "medium" },
        leaf,
        leaf,
        list(node),
        list(node),
        list(node),
        typed("option", { items: list(node) }),
        typed("roulette", { items: list(fc.record({ weight: fc.oneof(small, test), value: node })) }),
        typed("if", { branch: branches.map(([first, rest]) => [first, ...rest]) }),
        typed("repetition", {
          times: small,
          value: fc.tuple(node, fc.constantFrom("", ...(names.includes("i") ? [] : [{ type: "ref", to: "i" }]))),
          separator: fc.option(leaf),
        }),
        typed("delegate", { weight: small, value: node }),
        typed("layer", { prop: fc.record({ s: node }), items: node, pick: fc.option(fc.constant({ mode: "cycle" })) }),
        typed("set", { path: fc.constantFrom("s", "s", "v[0]"), value: node }),
        typed("set", { path: fc.constant("n"), op: fc.constant("+"), value: small }),
        typed("effect", { items: list(node) }),
        typed("call", { path: fc.constantFrom("len", "str", "D"), args: fc.tuple(node) }),
        typed("vec", { items: list(node) }),
        fc.record({ op: fc.constantFrom("+", "+", "-", "*", "<", "==", "and", "or", "else"), left: node, right: node }),
        fc.record({ op: fc.constantFrom("not", "neg"), left: node }),
        fc.record({ op: fc.constant("|"), left: node, right: fc.tuple(ref("upper", "m", "tracery_s")) }),
        fc.record({ op: fc.constantFrom("match", "match_mut"), left: ref("s"), right: ref("m"), args: list(leaf) }),
      ),
    };
  }).node;
}

const pattern = fc.oneof(
  fc.record({
    expr: fc.tuple(fc.constantFrom("eq", "eq", "ne", "lt"), fc.oneof(text, fc.integer({ min: -1, max: 2 }))),
  }),
  fc.constantFrom({}, { range: [-1, 1] }, { domain: "D" }, { domain: "D", index: 0, expr: ["eq", 1] }, { items: [{}] }),
);

const modules = fc
  .uniqueArray(
    oddName.map((name) => name.normalize().replace(/^\$+|^$/, "x")),
    { minLength: 3, maxLength: 3 },
  )
  .chain((names) =>
    fc.record({
      type: fc.constant("module"),
      entry: fc.constant(names[0]),
      prop: fc.record({ n: fc.constant(1), s: text, v: fc.constant({ type: "vec", items: [1, "b"], else: "?" }) }),
      decl: fc.record({
        D: fc.record({
          type: fc.constant("domain"),
          branch: fc.tuple(fc.record({ string: text, range: fc.constant([[-3, -1], 1]) })),
        }),
        m: fc.record({
          type: fc.constant("match"),
          branch: fc.array(
            fc.record({
              req: fc.array(pattern, { maxLength: 2 }),
              to: fc.oneof(text, fc.tuple(text, text), fc.nat(2)),
            }),
            { maxLength: 2 },
          ),
        }),
      }),
      items: fc.tuple(
        ...names.map((name, i) =>
          fc.record({
            name: fc.constant(name),
            value: nodesUsing(names.slice(i + 1)),
            else: fc.option(text, { freq: 2 }),
          }),
        ),
      ),
    }),
  );

test("Genson keeps its distribution, or is refused for a reason that is stated", () => {
  const property = fc.property(modules, (genson) => {
    const file = new SourceFile("module.json", JSON.stringify(genson));
    const { module, diagnostics } = read(file.text);
    assert.equal(diagnostics, []);
    let converted;
    try {
      converted = convert(module, file);
    } catch (error) {
      assert.match(error.message, "GenLang has no way to write", `${error.message} ${error.diagnostics?.[0].hint}`);
      fc.pre(false);
    }
    assertSame(module, converted);
  });
  fc.assert(property, { seed: 2, numRuns: 150 * SCALE, maxSkipsPerRun: 1 });
});

test.run();

// Random programs that are made of picks and their uses, which the general random programs seldom pile up.
import { deepStrictEqual, ok, strictEqual } from "node:assert";
import fc from "fast-check";
import { test } from "uvu";
import { decode } from "../../bytecode/opcodes.js";
import { readBytecode } from "../../bytecode/reader.js";
import { compile } from "../../compiler/compile.js";
import { load, RunError } from "../../index.js";
import { LIMITS, RandomProgram, withinLimits } from "../properties/check.js";
import { checkOptimized } from "../properties/oracles.js";

const { PROPERTY_SEED = 1, PROPERTY_RUNS = 80 } = process.env;

const variable = fc.constantFrom("a", "b", "c", "d");

const DRAWS = ["#word", "#(^3 ox|2|ΟΣ)", "randint(0, 2)", "randint(1, 2)", "choose(rows)", "choose([0, 'x', [1]])"];

/** Each `%` stands for a part. */
const filled = (templates, ...parts) =>
  fc
    .tuple(fc.constantFrom(...templates), ...parts)
    .map(([template, ...given]) => template.replace(/%/g, () => given.shift()));

const { line } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.oneof({ arbitrary: variable, weight: 6 }, fc.constantFrom(...DRAWS), fc.constantFrom("1", '"ox"', '""', "nil")),
    filled(
      ["(% + %)", '(% + "Σ" + %)', "(% == %)", "(% ? % : %)", "(% and %)", "(% or %)", "(6 / % else %)", "[%, %]"]
        .concat(["{k: %, n: %}", "lower(%)", "plural(%)", "len(%)", "str(%)", "(% | kind)", "(% | pair(%))"])
        .concat(['((%)["k"] else %)', "((%)[0] else %)"]),
      tie("value"),
      tie("value"),
      tie("value"),
    ),
  ),
  piece: fc.oneof(
    { maxDepth: 2 },
    filled(
      [
        " $% ",
        " $%.k ",
        " $%|upper ",
        " $%|a ",
        " #deeper $% ",
        " #change $% ",
        " #again $% ",
        " #guarded $% ",
        " #gated $% ",
      ],
      variable,
    ),
    filled(["#{% = %}"], variable, tie("value")),
    filled(["#[%]"], tie("value")),
    filled(["#*[randint(0, 2)]{%}", "#(%|%)", "#(% x %)|lower ", "#(%%)|capitalize "], tie("line"), tie("line")),
  ),
  line: fc.array(tie("piece"), { minLength: 1, maxLength: 3 }).map((pieces) => pieces.join("")),
}));

const start = fc.oneof(fc.constantFrom(...DRAWS), fc.constantFrom("{k: #word, n: 1}", "[#word, 2]", "2"));

const programs = filled(
  [
    `$rows = [{k: "elk", n: 2}, {k: 3}, {n: 0}]
#match kind
    ox => beast
    {k: $key} => keyed $key
    [$one, _] => $one
    $n if n == 2 => two
#match pair
    $x, $x => same
    0, $y => $y|plural
    $x, $y => $x/$y
$a = %
$b = %
main
    $c = %
    $d = %
    .%%
change
    #{a = b}
again
    $e = #word
    .#(|||#again)$e|upper
deeper
    $b#[a == b ? "y" : "n"]
guarded
    #if a == "owl" or a == 1
        $b!
        #word
    ^[len(a)] $a
    #{b = a}
gated
    #if a == b
        $a
    #if choose([a, b]) == 2
        ^2 $b|upper
    #word
word
    Ox
    owl
`,
  ],
  start,
  start,
  start,
  start,
  line,
  line,
);

function outcomeOf(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RunError) || error.code === "REPLAY_LIMIT") throw error;
    return error.code;
  }
}

test("programs of picks keep their distribution, their traces and their variables", () => {
  const holds = (source) => {
    const subject = new RandomProgram({ filename: "picks.gen", source });
    checkOptimized(subject, withinLimits(subject.explore()), 0);
    const program = subject.load();
    const [plain, traced] = [0, 1].map(() => program.sampler({ seed: 1, limits: LIMITS, engine: "vm" }));
    for (let i = 0; i < 12; i++) {
      const text = outcomeOf(() => plain.next());
      strictEqual(
        outcomeOf(() => traced.trace().text),
        text,
      );
      deepStrictEqual(traced.get("a"), plain.get("a"));
    }
  };
  fc.assert(fc.property(programs, holds), { seed: Number(PROPERTY_SEED), numRuns: Number(PROPERTY_RUNS) });
});

const instructionsOf = (source, options) => {
  const { code } = readBytecode(compile(source, options).bytecode).fast;
  const names = [];
  for (let pc = 0; pc < code.length; pc = decode(code, pc).next) names.push(decode(code, pc).opcode.name);
  return names;
};

test("a large map is one constant, with or without the optimiser", () => {
  const map = Object.fromEntries(Array.from({ length: 10_000 }, (_, i) => [`k${i}`, { n: -i }]));
  const source = `$m = ${JSON.stringify(map)}\nmain\n    #[m["k" + randint(9999, 9999)].n]\n`;
  for (const optimize of [false, true]) {
    ok(instructionsOf(source, { optimize }).length < 20);
    strictEqual(load(compile(source, { optimize }).bytecode).sampler().next(), "-9999");
  }
});

test("the members of a row are tables, however many rows there are", () => {
  const rows = Array.from({ length: 20_000 }, (_, i) => ({ name: `Name${i}`, age: i }));
  const source = `$rows = ${JSON.stringify(rows)}\nmain\n    $r = choose(rows)\n    $r.name|lower:$r.age\n`;
  deepStrictEqual(instructionsOf(source), ["Move", "Return", "PickText", "Return"]);
  for (const text of load(compile(source).bytecode).sampler().take(50)) ok(/^name(\d+):\1$/.test(text), text);
});

test.run();

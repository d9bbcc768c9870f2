import { deepStrictEqual, notStrictEqual, ok, strictEqual, throws } from "node:assert";
import { test } from "uvu";
import { allSpans, drawn, programOf, spansNamed, textsNamed } from "./programs.js";

const WORDS = `
owl
  owl
city
  straße
verb
  go
man
  man
gap
  \\s\\sx\\s
smile
  😀é
three
  3
nothing
  ""
#match same
  "cat" => dog
  $x => $x
#match wrapped
  $x => <$x>
#match other
  _ => gone
`;

const DRAWINGS = {
  "#owl and #smile!": "owl‹owl› and smile‹😀é›!",
  "#owl|a": "an owl‹owl›",
  "#owl|plural|a|upper": "AN owl‹OWLS›",
  "#(#city #owl)|upper": "city‹STRASSE› owl‹OWL›",
  "#(#owl #man)|plural": "owl‹owl› man‹men›",
  "#(#man #owl)|plural|title": "man‹Man› owl‹Owls›",
  "#(#verb #owl)|past": "verb‹went› owl‹owl›",
  "#(#gap#gap)|trim": "gap‹x ›gap‹  x›",
  "#(#owl-#smile)|reverse": "smile‹é😀›-owl‹lwo›",
  '#*3owl|join(", ", " or ")': "owl‹owl›, owl‹owl› or owl‹owl›",
  "a#nothing!": "anothing‹›!",
  "$p=#owl, $p|upper": "owl‹owl›, owl‹OWL›",
  "#{p = #owl; q = p; p = 1}$p $q": "1 owl‹owl›",
  '#[#owl + "/" + #three]': "owl‹owl›/three‹3›",
  "#[#three + #three] #[len(#owl)]": "6 3",
  "#[num(#three)] #[upper(#city + #owl)]": "three‹3› city‹STRASSE›owl‹OWL›",
  "#owl|same #owl|wrapped #owl|other": "owl‹owl› <owl‹owl›> gone",
  '#[join([#owl, "x", #man], "+")]': "owl‹owl›+x+man‹man›",
  "#{l = [1]; l.append(#owl); l.append(#man); l[0] = #verb; l.pop()}$l $l[1]": "verb‹go›, owl‹owl› owl‹owl›",
  '#{m = {"k": #owl}}$m["k"] #[choose([#man])]': "owl‹owl› man‹man›",
  "#[`#owl #[1 / 0]` else #man] #verb": "man‹man› verb‹go›",
  "#owl|stars": "*owl‹owl›*",
};

for (const [line, expected] of Object.entries(DRAWINGS)) {
  test(`the spans of ${line}`, () => {
    for (const optimize of [true, false]) {
      const program = programOf(`main\n  ${line}\n${WORDS}`, { optimize, filters: ["stars"] });
      strictEqual(drawn(program.sampler({ filters: { stars: (text) => `*${text}*` } }).trace()), expected);
    }
  });
}

test("a variable keeps its spans across a recursive call", () => {
  const source = `$n = 0\nmain\n  #step\nstep\n  $p = n == 0 ? #owl : #man\n  #{n++}#[n < 2 ? #step : ""]$p\n${WORDS}`;
  strictEqual(drawn(programOf(source).sampler().trace()), "step‹step‹man‹man››owl‹owl››");
});

test("a span holds the variables in sight, as its generator left them", () => {
  const source = "$hp = 3\nmain\n  #hit #rest\nhit\n  $cut = [2]\n  #{hp -= cut[0]}ouch\nrest\n  #{hp++}ah";
  const variables = allSpans(programOf(source).sampler().trace()).map((span) => span.variables);
  deepStrictEqual(variables, [{ hp: 2 }, { hp: 1, cut: [2] }, { hp: 2 }]);
});

const NUMBER = "number\n  #[randint(1, 1000000)]\n";
const STORY = `$hero = #number\nmain\n  $hero: #*3pair|join(" ") ($hero)\npair\n  #number#(+|-)#number\n${NUMBER}`;

test("tracing gives the same samples as next, as plain JSON", () => {
  const program = programOf(STORY);
  const sampler = program.sampler({ seed: 1 });
  const texts = program.sampler({ seed: 1 }).take(9);
  const mixed = texts.map((_, i) => (i % 3 === 2 ? sampler.trace().text : sampler.next()));
  deepStrictEqual(mixed, texts);
  const trace = sampler.traceAt(4);
  strictEqual(trace.text, texts[4]);
  deepStrictEqual(JSON.parse(JSON.stringify(trace)), trace);
});

test("a re-roll changes one span, again and again, and leaves the sampler alone", () => {
  const program = programOf(STORY);
  const sampler = program.sampler({ seed: 1 });
  let trace = sampler.trace();
  for (const place of [1, 1, 0, 2]) {
    const next = sampler.reroll(JSON.parse(JSON.stringify(trace)), spansNamed(trace, "pair")[place]);
    const [before, after] = [trace, next].map((one) => textsNamed(one, "pair"));
    notStrictEqual(after[place], before[place]);
    strictEqual(next.text, trace.text.replace(before[place], after[place]));
    trace = next;
  }
  strictEqual(sampler.next(), program.sampler({ seed: 1 }).at(1));
});

test("a re-roll of a variable's text changes each place that prints it", () => {
  const sampler = programOf(STORY).sampler({ seed: 2 });
  const trace = sampler.trace();
  const next = sampler.reroll(trace, spansNamed(trace, "number").at(-1));
  const [before, after] = [trace, next].map((one) => textsNamed(one, "number")[0]);
  notStrictEqual(after, before);
  strictEqual(next.text, trace.text.replaceAll(before, after));
});

test("a re-roll follows its seed and the author's weights, and the article follows the noun", () => {
  const program = programOf("main\n  #noun|a\nnoun\n  ^3 owl\n  cat");
  const trace = program.sampler({ seed: 1 }).trace();
  const reroll = (seed) => program.sampler().reroll(trace, spansNamed(trace, "noun")[0], seed).text;
  const texts = Array.from({ length: 400 }, (_, seed) => reroll(seed));
  deepStrictEqual(new Set(texts), new Set(["an owl", "a cat"]));
  ok(Math.abs(texts.filter((text) => text === "an owl").length - 300) < 40);
  for (let seed = 0; seed < 20; seed++) strictEqual(reroll(seed), texts[seed]);
});

test("a re-roll never deals one card twice, and does not touch a lasting deck", () => {
  const sampler = programOf("main\n  #*3card\ncard\n  #pick deck once\n  a\n  b\n  c\n  d").sampler({ seed: 1 });
  let trace = sampler.trace();
  const saved = sampler.save();
  for (let i = 0; i < 30; i++) {
    trace = sampler.reroll(trace, spansNamed(trace, "card")[i % 3]);
    strictEqual(new Set(trace.text).size, 3);
  }
  deepStrictEqual(sampler.save(), saved);
});

test("a re-roll asks the host again only inside the span, or where the arguments changed", () => {
  let calls = 0;
  const source = `$n = #number\nmain\n  #@count(1) #asks #@count(n) $n\nasks\n  #@count(2)\n${NUMBER}`;
  const sampler = programOf(source).sampler({ seed: 1, hooks: { count: () => ++calls } });
  const trace = sampler.trace();
  const counts = (name) => sampler.reroll(trace, spansNamed(trace, name)[0]).text.slice(0, 5);
  deepStrictEqual([trace.text.slice(0, 5), counts("asks"), counts("number")], ["1 2 3", "1 4 3", "1 2 5"]);
});

test("a re-roll that fails says where", () => {
  const sampler = programOf("main\n  #[1 / #bit]\nbit\n  0\n  1").sampler({ seed: 1 });
  const failures = [];
  let trace;
  for (let i = 0; i < 30; i++) {
    try {
      trace = trace ? sampler.reroll(trace, 2) : sampler.trace();
    } catch ({ code, diagnostic, generators }) {
      if (trace) failures.push([code, diagnostic.span.line, generators]);
    }
  }
  deepStrictEqual(failures[0], ["DIVISION_BY_ZERO", 2, ["main"]]);
});

test("stripped bytecode, a foreign trace and an unknown span are refused", () => {
  const stripped = programOf(STORY, { strip: true }).sampler();
  throws(() => stripped.trace(), { code: "STRIPPED" });
  strictEqual(stripped.index, 0);
  const sampler = programOf(STORY).sampler();
  const trace = sampler.trace();
  for (const other of [programOf(NUMBER).sampler().trace(), null, {}])
    throws(() => sampler.reroll(other, 1), { code: "INVALID_TRACE" });
  for (const span of [0, 99, 1.5, undefined, {}]) throws(() => sampler.reroll(trace, span), { code: "INVALID_TRACE" });
});

test("a long chain of generators is traced without recursion", () => {
  const source = Array.from({ length: 12_000 }, (_, i) => `g${i}\n  #g${i + 1}\n`).join("");
  const trace = programOf(`${source}g12000\n  end`, { optimize: false }).sampler().trace("g0");
  strictEqual(allSpans(trace).length, 12_001);
});

test.run();

import { test } from "uvu";
import * as assert from "uvu/assert";
import { analyze } from "../../compiler/link.js";
import { compile, load } from "../../index.js";
import { convert } from "../../tools/convert/convert.js";
import { findings } from "../lint/checking.js";
import { codes, importerOf, lines, textsOf } from "./analysis.js";

const PRELUDE = lines(
  "#domain Time 0-5=night 6-23=day",
  "extern $hour : Time = 2",
  "$gold = 0",
  "$visits : once num = 0",
  '$name = "Ada"',
  "$bag = [1]",
  '$hero = {"hp": 3}',
  "$金币 = 0",
  "#match counted",
  "    $n, $thing => $n $thing",
  "animal",
  "    owl",
  "    fox",
  "price",
  "    1.50",
  "    2.25",
  "main",
  "",
);

const diagnosticsOf = (body) => analyze(PRELUDE + body.replace(/^/gm, "    ")).diagnostics;

/** For each code, the lines that draw it, and a part of the hint. */
const MISTAKES = {
  FILTER_AS_TEXT: [
    ["#animal of doom|plural", "#(the text)|plural"],
    ['"old key"|a', "#(the text)|a"],
    ["<b>#animal</b>|title", "#(the text)|title"],
    ["#(#animal|plural|nobody)", "#[#animal|plural]"],
    ["#(#animal|plural)", "#[#animal|plural]"],
    ["#(nobody|^2 $name|upper!)", "#[$name|upper]"],
    ["#(#animal|plural are here|x)", "#[#animal|plural]"],
    ["#(x (#animal|a|nobody))", "#[#animal|a]"],
    ['#(#*2animal|join(", ")|x)', '#[#*2animal|join(", ")]'],
    ['#($gold|counted("egg")|x)', '#[$gold|counted("egg")]'],
    ["#($hero.hp|upper|x)", "#[$hero.hp|upper]"],
    ["Hi $name | upper", "|upper"],
    ["#animal| plural are here", "|plural"],
    ["$hero.hp | upper", "|upper"],
  ],
  ARGUMENTS_AS_TEXT: [
    ["#animal|plural(gold)", "gold == 1"],
    ["#animal|plural（$gold）", "$gold == 1"],
    ["#animal|plural(gold + 1)", "gold + 1 == 1"],
    ["#(x|#*2{#animal|plural(2)})", "2 == 1"],
    ["$name|upper()", "|upper alone"],
    ['$hero.hp|trim("x")', "remove"],
    ['$gold|counted（"egg"）', '|counted("egg")'],
    ['$bag|join: ", "', '|join(", ")'],
    ['#animal("Ada")', "animal($"],
    ["$name.upper()", "#[$name.upper()]"],
  ],
  STATEMENT_AS_TEXT: [
    ["$gold += 5", "#{gold += 5}"],
    ["You win! $gold -= 1", "#{gold -= 1}"],
    ["#($gold *= 2|x)", "#{gold *= 2}"],
    ["$gold++", "#{gold++}"],
    ["gold--", "#{gold--}"],
    ["gold += 5", "#{gold += 5}"],
    ["gold = gold + 5", "#{gold = gold + 5}"],
    ["^2 $gold = 5", "#{gold = 5}"],
    ["$hero.hp = 5", "#{hero.hp = 5}"],
    ["$hero.hp -= 1", "#{hero.hp -= 1}"],
    ["$bag[0] = 2", "#{bag[0] = 2}"],
    ['$bag.append("key")', '#{bag.append("key")}'],
    ["bag.pop()", "#{bag.pop()}"],
    ["$gold->counted(1)", "#{gold->counted(1)}"],
    ["$金币 ＋＝ 5", "#{金币 += 5}"],
    ["~ gold = 5", "#{gold = 5}"],
    ["<<set $gold = 5>>", "#{gold = 5}"],
    ["#match m\n    $x => $x += 1", "#{x += 1}"],
  ],
  FOREIGN_MARKUP: [
    ["^1/1000 gem", "^[1/1000]"],
    ["^1/1e12 gem", "^[1/1e12]"],
    ["^10% gem", "^10,"],
    ["^1,000 gem", "^1000"],
    ["^ 3 gem", "^3"],
    ["^$gold gem", "^[$gold]"],
    ["#(rope|^(gold * 2) gem)", "^[gold * 2]"],
    ["{~heads|tails}", "#(heads|tails)"],
    ["{gold > 1: rich|poor}", '#[gold > 1 ? "rich" : "poor"]'],
    ["$bag.length things", "#[len(bag)]"],
    ["$name.capitalize", "$name|capitalize"],
    ["$\u007bname}s", "#[name]"],
    ["$\u007b gold + 1 }", "#[gold + 1]"],
    ["$\u007bgold += 1}", "#{gold += 1}"],
    ["#(a|$\u007banimal}s)", '#"animal"'],
    ["你有$｛金币｝个", "#[金币]"],
    ["$(name)", "#[name]"],
    ["Hi {{ name | upper }}", "#[name | upper]"],
    ["Hi {name}", "#[name]"],
    ["你有{金币}个", "#[金币]"],
    ["{hero.hp} left", "#[hero.hp]"],
    ["Hi %name%", "#[name]"],
    ["Hi %(name)s", "#[name]"],
    ["Hi <%= name %>", "#[name]"],
    ["A {red|tan} fox", "#(red|tan)"],
    ["An #animal# ran", "#animal,"],
    ["#animal.s.capitalize#", "#animal|plural|capitalize"],
    ["Two #animal.plural.", "#animal|plural"],
  ],
  SHADOWED_VARIABLE: [
    ["$gold = gold + 5\n$gold", "gold = gold + 5"],
    ["#if gold > 0\n    $name = `$name!`\n    $name", "#before"],
    ["$visits = 1\n$visits", "visits = 1"],
    ["$hour : num\n$hour", "rename"],
  ],
  UNKNOWN_LABEL: [
    ['#[hour == "nigt"]', '"night"'],
    ['^["noon" != hour + 1] x', '"night", "day"'],
    ['$t = Time(3)\n#if t == "Day"\n    x', '"day"'],
    ['$t = hour\n#{t += 1}#[t == "nite"]', '"night"'],
    ["#match m\n    Time(day | nite) => x\n#[m(1)]", "night"],
    ["#match m\n    nite => x\n$hour|m", "night"],
    ['#match m\n    $t if t == "nite" => x\n$hour|m', "night"],
  ],
  UNKNOWN_MEMBER: [
    ['$m = {"name": "orc"}\n$m.nmae', '"name"'],
    ["$hero.txt", "plain dot"],
    ["#{hero.hp -= 1; hero.mana = 2}$hero.mnaa", '"mana"'],
    ['$m = gold ? hero : {"name": 1}\n$m.nmae', '"name"'],
    ['$m = {"hp": {"max": 1}}\n$m.hp.mx', '"max"'],
    ["#[bag.length]", "len(bag)"],
    ["#[$bag.length + 1]", "len($bag)"],
    ["#if name.length > 2\n    x", "len(name)"],
  ],
  UNDEFINED_NAME: [
    ["<color=#ff0000>x</color>", "\\#ff0000"],
    ["[color=#F00]x", "\\#F00"],
    ['<font color="#ff000080">', "\\#ff000080"],
    ["fill: #c0ffee;", "\\#c0ffee"],
    ["#face #faces\n    faces\n        x", '"faces"'],
    ["<color=#face>#faces\n    faces\n        x", "\\#face"],
  ],
  UNDECLARED_VARIABLE: [
    ["#[True]", '"true"'],
    ["#[False]", '"false"'],
    ["#[None]", '"nil"'],
    ["#[null]", '"nil"'],
    ["#[gold == undefined]", '"nil"'],
    ["$null", "extern $null"],
  ],
  POINTLESS_PICK: [
    ["#pick deck\n#animal", "above the options"],
    ["#pick cycle once\n#(a|b)", "above the options"],
    ["#pick fresh\n#if gold > 0\n    a\n    b", "above the options"],
    ["#pick deck\nhats\n    cap\n    fez", "above the options"],
  ],
  MIXED_ADDITION: [
    ["#[#price + 1]", "num("],
    ["$p = #price\n$q = p\n#[1 + q]", "num("],
    ["#{gold += #price}", "num("],
    ["#[#(07|12) + gold]", "num("],
    ["$p = #*2(0|1)\n#{p += 1}$p", "num("],
    ["#match m\n    $x => #[x + 1]\n#price|m", "num("],
  ],
};

for (const [code, rows] of Object.entries(MISTAKES)) {
  for (const [body, hint] of rows) {
    test(`${code}: ${body}`, () => {
      const diagnostics = diagnosticsOf(body);
      assert.equal(
        diagnostics.map((each) => `${each.severity} ${each.code}`),
        [`warning ${code}`],
      );
      assert.match(diagnostics[0].hint, hint);
    });
  }
}

const GOOD = [
  '#(#animal|a stranger) #(#animal|past midnight) #(#animal|a|the) #(#animal|"plural") #(#[#animal|plural]|x)',
  "| $name | upper | #animal | title |",
  "$name | a friend",
  'name|title|a #("x"|a|plural) x\\|plural $name\\.title $name.titles #[$name.upper()]',
  "^_^ hi\n^2nd place\n\\^10% off\n^(oo) pig\nx ^1/2 y {size: big|small}",
  "#(#animal|upper)",
  "$name.txt $hero.hp.txt $hero.hp-ish $hero\\.txt <color=\\#ff0000>",
  '#{hero = "notes"}$hero.txt',
  '$m = gold ? hero : "notes"\n$m.txt',
  "#{hero.mana = 1}$hero.mana",
  "#{hero[name] = 1}$hero.Ada",
  '$m = {"hp": {"max": 1}}\n#{m.hp.min = 0}$m.hp.min',
  '$m = {"length": 1}\n$m.length #[m.length]',
  '#{bag = {"length": 1}}#[bag.length]',
  "#animal|plural(s) $name|upper(the elder) #animal(s) #animal(3) $name|upper（$gold） #animal|plural\\(gold)",
  "$gold \\+= 5, gold + 5 = $gold, \\$gold += 1",
  "gold = $gold",
  "gold = the root of all evil",
  "silver += 5",
  "$name--",
  "$name++",
  '$\u007bHOME} \\$\u007bname} \\{name} {"name": "$name"} {#animal} {$gold} \\\\frac{gold}{name} 5% or 6%',
  '#["{name} gold += 1"] #*2{name} #{gold += 1; bag.append(1); gold++}',
  "<name> [name] C# #animal\\# #animal.txt #animal#animal",
  "#before\n    gold += 1\n    bag.pop()\nx",
  "$gold = 5\n$gold",
  "$name $name=#animal and $visits=#(1|2).",
  '#[hour == "day"] #[hour == "3"] #[name == "nite"]',
  '#match m\n    nite => x\n$hour|m #["nite"]|m',
  '#match m\n    $t => #[t == "noon"]\n$f = "m"\n#[m(hour)] #[f("noon")]',
  '$t = hour\n#{t += "fall"}#[t == "nightfall"]',
  "#pick deck\n#animal\n#price",
  '$p : num = #price\n#[p + 1] #[num(#price) + 1] #[#price + "$"] #[#price * 2] #[#(1|2) + #(3|x)]',
];

for (const body of GOOD) test(`no warning: ${body}`, () => assert.equal(diagnosticsOf(body), []));

const many = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");

// These two are so large that a cost which is not linear would take minutes.
test("an imported list is read once for all the sums that use it", () => {
  const importer = importerOf({ "prices.gl": `${many(30_000, (i) => `w${i}`)}\n1.50\n2.25` });
  const source = lines(
    '#import "prices.gl" as price',
    "main",
    many(5_000, () => "    #[#price + 1]"),
  );
  const { diagnostics } = analyze(source, { importer });
  assert.is(diagnostics[0].code, "MIXED_ADDITION");
});

test("a matcher's arguments are read once for all its arms", () => {
  const arms = many(10_000, (i) => `    ${i}, $p, $t => #[p + 1] #[t == "${i ? "day" : "nite"}"]`);
  const calls = many(10_000, (i) => `#[m(${i}, #price, hour)]`);
  const found = diagnosticsOf(lines("#match m", arms, calls)).map(({ code }) => code);
  assert.equal([...new Set(found)].sort(), ["MIXED_ADDITION", "UNKNOWN_LABEL"]);
});

test("an input may have any key, and a faulty line may add one", () => {
  assert.equal(codes('extern $m = {"a": 1}\nmain\n    $m.b #[m.length]'), []);
  assert.equal(codes('$m = {"a": 1}\nmain\n    #{m.b = }\n    $m.b'), ["SYNTAX"]);
});

test("a pick at the top level of a file with main is pointless", () => {
  assert.equal(codes("#pick deck\nmain\n    a\n    b"), ["POINTLESS_PICK"]);
});

test("convert escapes what would draw a warning", () => {
  const rules = [
    "{x} {{x}} $\u007bx} %x% {a|b}",
    "#x#\\# #x#.plural #x#('a') #x# | upper",
    "[v:1]#v# += 1",
    "v += 1",
    "v = 1",
    "x|plural",
    '"old key"|a <b>x</b>|title x｜plural =',
    "^1/1000 gem",
    "a \\#(^10% b|^ 3 c",
    "[v:1]{v > 1: a|b} {#v# > 1: a|b} <%= #v# %>",
    "\\\\{x}",
  ];
  const source = JSON.stringify({ origin: rules, x: ["y"] });
  const { module, files } = analyze(source, { filename: "a.json" });
  assert.equal(textsOf(convert(module, files.get("a.json"))).sort(), textsOf(source).sort());
});

test("a matcher's lone string keeps its type, however it is quoted", () => {
  const results = ['#["2"]', "#[`2`]", '#[("2")]', '"2"', "2", "#[2]"];
  const sums = results.map((result) => textsOf(`#match m\n    _ => ${result}\nmain\n    #[m(0) + 1]`)[0]);
  assert.equal(sums, ["21", "21", "21", "21", "3", "3"]);
});

test("a Tracery symbol may have the name of a key of go-json or Genson", () => {
  const formatOf = (json) => analyze(JSON.stringify(json), { filename: "a.json" }).facts.units[0].format;
  for (const key of ["steps", "functions", "input", "limits", "items"]) {
    for (const rules of [["a", 2], [], 5, { a: "b" }])
      assert.is(formatOf({ origin: [`#${key}#`], type: "x", [key]: rules }), "tracery");
  }
  assert.is(formatOf({ start: ["#steps#"], steps: ["a", 2] }), "tracery");
  assert.is(formatOf({ origin: "France", steps: [{ return: "1" }] }), "go-json");
});

test("check points out silent options, comments in word lists and missing keys", () => {
  const importer = importerOf({ "w.txt": "// birds\nowl\n# rare\n#tag\n;-)\nhttp://a.b\ntit // small\nC# code" });
  const source = lines(
    '#import "w.txt" as w',
    '$m = {"name": "x", "hp": {"max": 1}}',
    "main",
    "    #{n = 1}",
    "    #{n = 2}#w #quiet $n $m.name.txt",
    "    $m.nmae $m.hp.min",
    "quiet",
    "    #{m2 = 3}",
    "    #{m2 += m2}",
  );
  assert.equal(
    findings(source, { importer }).map(({ code, span }) => `${code} ${span.line}`),
    [
      "SILENT_OPTION 4",
      "UNKNOWN_MEMBER 6",
      "UNKNOWN_MEMBER 6",
      "COMMENT_AS_TEXT 1",
      "COMMENT_AS_TEXT 3",
      "COMMENT_AS_TEXT 7",
    ],
  );
});

test("a sampler refuses an option that is nearly one of its own", () => {
  const program = load(compile("a").bytecode);
  const slips = [
    { input: {} },
    { Seed: 1 },
    { hoosk: {} },
    { vars: {} },
    { maxDepth: 5 },
    { limits: { max_step: 1 } },
    42,
  ];
  for (const options of slips)
    assert.throws(
      () => program.sampler(options),
      ({ code }) => code === "INVALID_OPTION",
    );
  assert.is(program.sampler({ seed: 1, speed: 2, count: 3, input: undefined }).next(), "a");
});

test.run();

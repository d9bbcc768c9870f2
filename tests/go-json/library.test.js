import { createHash, createHmac } from "node:crypto";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ARITIES } from "../../compiler/front-ends/go-json/calls.js";
import { HIGHER_ORDER } from "../../compiler/front-ends/go-json/predicates.js";
import { compile, load } from "../../index.js";
import { Fault } from "../../runtime-lib/fault.js";
import { goJson } from "../../runtime-lib/go-json/index.js";
import { fromHost } from "../../runtime-lib/host-values.js";
import { fails, gives } from "./run.js";

test("numbers", () => {
  gives([
    [
      "[abs(-2), ceil(1.2), floor(-1.2), trunc(-1.7), round(-2.5), round(1.256, 2), sign(-9)]",
      [2, 2, -2, -1, -3, 1.26, -1],
    ],
    [
      "[sqrt(81), pow(3, 4), mod(11, 4), clamp(140, 0, 99), log2(8), log10(100), log(E), exp(0), cos(PI)]",
      [9, 81, 3, 99, 3, 2, 1, 1, -1],
    ],
    [
      "[min(3, [1, 2]), max([4, 9], 5), min([]), mean(1..4), median([9, 1, 4]), median([1, 4]), mean([])]",
      [1, 9, null, 2.5, 4, 2.5, 0],
    ],
    [
      "[int(3.9), int('-12'), float('1.5'), isNaN(sqrt(-1)), isFinite(1), isInfinite(10 ** 999)]",
      [3, -12, 1.5, true, true, true],
    ],
    [
      "[bitand(6, 3), bitor(6, 3), bitxor(6, 3), bitnand(6, 3), bitnot(0), bitshl(1, 40), bitshr(-8, 1)]",
      [2, 7, 5, 4, -1, 2 ** 40, -4],
    ],
    ["[toFixed(2.5, 0), toFixed(3.5, 0), toFixed(0.125, 2), toFixed(1, 2)]", ["2", "4", "0.12", "1.00"]],
  ]);
  for (const call of ["int('x')", "clamp(1, 5, 2)", "randomInt(2, 1)"])
    fails([{ return: call }], "run INVALID_ARGUMENT");
});

test("strings", () => {
  gives([
    [
      "[upper('é'), lower('É'), capitalize('old oak'), title('old oak'), len('龙😀'), strReverse('a😀')]",
      ["É", "é", "Old oak", "Old Oak", 2, "😀a"],
    ],
    [
      "[camelCase('old_HTTPGate'), pascalCase('old oak'), snakeCase('oldOak'), kebabCase('Old Oak'), slugify('An OLD, oak!')]",
      ["oldHttpGate", "OldOak", "old_oak", "old-oak", "an-old-oak"],
    ],
    [
      "[trim(' a '), trim('-+a-', '+-'), trim('--', '-'), trimPrefix('aab', 'a'), trimSuffix('abb', 'b')]",
      ["a", "a", "", "ab", "ab"],
    ],
    [
      "[padLeft('7', 4, 'ab'), padRight('龙', 2), substring('lantern', 1, 4), substring('oak', 1), repeat('ab', 2)]",
      ["aba7", "龙 ", "ant", "ak", "abab"],
    ],
    [
      "[replace('a.a.a', '.', '$&'), replace('aaa', 'a', 'b', 2), replaceFirst('aa', 'a', 'b'), replace('ab', '', '-')]",
      ["a$&a$&a", "bba", "ba", "-a-b-"],
    ],
    [
      "[split('a,b,c', ',', 2), split('a😀', ''), splitAfter('a,b', ','), lines('a\\nb'), words(' a  b')]",
      [
        ["a", "b,c"],
        ["a", "😀"],
        ["a,", "b"],
        ["a", "b"],
        ["a", "b"],
      ],
    ],
    [
      "[join(['a', 1], '-'), join(['a', 'b']), indexOf('😀ab', 'b'), lastIndexOf('aba', 'a'), indexOf('a', 'z'), strCount('aaa', 'a')]",
      ["a-1", "ab", 2, 2, -1, 3],
    ],
    [
      "[strContains('oak', 'a'), hasPrefix('oak', 'k'), hasSuffix('oak', 'k'), isBlank(' '), isDigit('12'), isAlpha('a1'), isAlphaNum('')]",
      [true, false, true, true, true, false, false],
    ],
    [
      "sprintf('%s|%5d|%-3s|%05.1f|%+d|%x|%q|%v|%.2s|%e|100%%', 'a', 42, 'b', -2.25, 3, 255, 'c', [1], 'oak', 1500)",
      'a|   42|b  |-02.2|+3|ff|"c"|[1]|oa|1.500000e+03|100%',
    ],
    [
      "[toBase64('龙'), fromBase64('6b6Z'), urlEncode('a b&龙'), urlDecode('a+b%26')]",
      ["6b6Z", "龙", "a+b%26%E9%BE%99", "a b&"],
    ],
  ]);
  for (const call of ["format('%d')", "fromBase64('*')", "fromJSON('{')"])
    fails([{ return: call }], "run INVALID_ARGUMENT");
});

test("lists and maps", () => {
  gives([
    [
      "[first([1, 2]), last([1, 2]), first([]), append([1], [2]), prepend([1], 0), concat([1], [[2]], [])]",
      [1, 2, null, [1, [2]], [0, 1], [1, [2]]],
    ],
    [
      "[slice(1..4, 1, 3), take(1..3, 2), takeRight(1..3, 0), drop(1..3, 2), reverse(1..2), sort([10, 9], 'asc')]",
      [[2, 3], [1, 2], [], [3], [2, 1], [9, 10]],
    ],
    [
      "[flatten([1, [2, [3]]]), uniq([1, '1', 1, {a: 1, b: 2}, {b: 2, a: 1}]), compact([0, nil])]",
      [[1, 2, 3], [1, "1", { a: 1, b: 2 }], [0]],
    ],
    ["[chunk(1..3, 2), zip(1..3, ['a'])]", [[[1, 2], [3]], [[1, "a"]]]],
    [
      "[union(1..2, 2..3), intersection(1..2, 2..3), difference(1..2, 2..3), includes([[1]], [1]), arrayIndexOf([5], 6)]",
      [[1, 2, 3], [2], [1], true, -1],
    ],
    [
      "[keys({b: 1, a: 2}), values({b: 1}), toPairs({b: 1}), fromPairs([['k', 2]]), has({a: nil}, 'a')]",
      [["b", "a"], [1], [["b", 1]], { k: 2 }, true],
    ],
    [
      "[get({a: {b: [7]}}, 'a.b.0'), get([1], 5), get([1, 2], -1), get({}, 'a', 3), get(nil, 'a')]",
      [7, null, 2, 3, null],
    ],
    [
      "[merge({a: {x: 1}}, {a: {y: 2}}), deepMerge({a: {x: 1}}, {a: {y: 2}}), defaults({a: 1}, {a: 2, b: 3})]",
      [{ a: { y: 2 } }, { a: { x: 1, y: 2 } }, { a: 1, b: 3 }],
    ],
    ["[pick({a: 1, b: 2}, ['a']), omit({a: 1, b: 2}, 'a')]", [{ a: 1 }, { b: 2 }]],
  ]);
});

test("conversions", () => {
  gives([
    [
      "map([1, 1.5, 'a', true, nil, [], {}, fn() => 1], type(#))",
      ["int", "float", "string", "bool", "nil", "array", "map", "func"],
    ],
    [
      "[string(2.0), string(nil), string([1, 'a']), string({b: 1, a: true})]",
      ["2", "<nil>", "[1 a]", "map[a:true b:1]"],
    ],
    [
      "[bool(''), bool([0]), isEmpty({}), isEmpty(0), deepEqual([1], deepClone([1]))]",
      [false, true, true, false, true],
    ],
    [`[toJSON({b: ['"'], a: nil}), fromJSON('{"a": [1]}')]`, ['{"a":null,"b":["\\""]}', { a: [1] }]],
  ]);
});

test("regular expressions and hashes", () => {
  gives([
    ["[regex.match('gate 7', `\\d+`), matches('Oak', '(?i)^oak$'), regex.find('ab', 'x')]", [true, true, null]],
    [
      "[regex.findAll('a1b22', '[0-9]+'), regex.findAll('baab', 'a*')]",
      [
        ["1", "22"],
        ["", "aa", ""],
      ],
    ],
    ["regex.replace('lantern', '[aeiou]', '_')", "l_nt_rn"],
    [`regex.replace('Wu Bo', '(\\\\w+) (?P<last>\\\\w+)', '$last $\{1}s $$ $7')`, "Bo Wus $ "],
    ["matches(repeat('a', 5000) + '!', '^(a+)+$')", false],
    ...["md5", "sha256", "sha512"].map((name) => [`crypto.${name}('龙')`, createHash(name).update("龙").digest("hex")]),
    ["crypto.hmac('text', 'key')", createHmac("sha256", "key").update("text").digest("hex")],
  ]);
  for (const pattern of ["'('", "repeat('a', 1001)", "repeat('a{999}', 20)"]) {
    fails([{ return: `matches('a', ${pattern})` }], "run INVALID_ARGUMENT");
  }
});

test("random functions draw from the sample's stream", () => {
  const source = JSON.stringify({
    steps: [{ return: "[randomInt(3, 5), randomFloat(1, 2), random(), crypto.uuid()]" }],
  });
  const program = load(compile(source).bytecode);
  const texts = program.sampler({ seed: 5 }).take(200);
  const samples = texts.map((text) => JSON.parse(text));
  assert.is(program.sampler({ seed: 5 }).at(123), texts[123]);
  assert.equal([...new Set(samples.map(([roll]) => roll))].sort(), [3, 4, 5]);
  assert.ok(samples.every(([, between, fraction]) => between >= 1 && between < 2 && fraction >= 0 && fraction < 1));
  assert.is(new Set(samples.map((sample) => sample[3])).size, 200);
});

test("dates keep their offset, and durations are Go's", () => {
  gives([
    ["date('2031-05-06')", "2031-05-06T00:00:00Z"],
    ["addDuration('2031-12-31T23:00:00+08:00', '1d1h30m')", "2032-01-02T00:30:00+08:00"],
    ["addDuration('2031-01-01', '-1.5s')", "2030-12-31T23:59:58.5Z"],
    ["[diffDates('2031-05-08', '2031-05-06T00:30:00Z'), diffDates('2031-05-06', '2031-05-06')]", ["47h30m0s", "0s"]],
    ["formatDate('2031-05-06T17:08:09-03:30', 'YYYY年MM月DD日 HH:mm:ss')", "2031年05月06日 17:08:09"],
    ["formatDate('2031-05-06T17:08:09-03:30', 'Mon, Jan 2 2006 3:04PM -07:00')", "Tue, May 6 2031 5:08PM -03:30"],
    ["[toUnix('1970-01-02T01:00:00+01:00'), fromUnix(86400)]", [86_400, "1970-01-02T00:00:00Z"]],
    ["startOfMonth('2032-02-10T01:00:00+08:00')", "2032-02-01T00:00:00+08:00"],
    ["[endOfMonth('2032-02-10'), toISO(endOfDay('2032-02-10'))]", ["2032-02-29T23:59:59.999Z", "2032-02-10T23:59:59Z"]],
    ["[daysInMonth('2031-04-09'), isLeapYear('2100-01-01'), isWeekend('2031-05-10')]", [30, false, true]],
    ["isBefore('2031-05-06T07:00:00+08:00', '2031-05-06')", true],
  ]);
  for (const wrong of ["date('2031-02-30')", "date('6 May')", "addDuration('2031-05-06', '1 week')"]) {
    fails([{ return: wrong }], "run TYPE_MISMATCH");
  }
  fails([{ return: "fromUnix(1e15)" }], "run INVALID_ARGUMENT");
});

test("paths, validation and numbers as text", () => {
  gives([
    ["[basename('a/b.tar.gz/'), dirname('/a/b'), dirname('b'), extname('a.d/b')]", ["b.tar.gz", "/a", ".", ""]],
    ["[stemname('a/b.c.gl'), joinpath('a', '', '../../b'), cleanpath('/../a//./b/')]", ["b.c", "../b", "/a/b"]],
    ["map(['wu@mail.example', 'wu@mail', 7], validate.isEmail(#))", [true, false, false]],
    [
      "map(['10.0.0.255', '::1', '10.0.0.256', '1.2.3.4.', '1:2'], validate.isIP(#))",
      [true, true, false, false, false],
    ],
    ["map(['https://a.example/b', 'a.example', 'mailto:wu'], validate.isURL(#))", [true, false, false]],
    ["map(['5500 0000 0000 0004', '5500 0000 0000 0005'], validate.isCreditCard(#))", [true, false]],
    [
      "[validate.isJSON('false'), validate.isJSON('{'), validate.isBase64('YQ=='), validate.isBase64('Y!==')]",
      [true, false, true, false],
    ],
    [
      "[formatNumber(-9876543.216, 2), formatNumber(1234.5, 1, '.', ','), toFixed(2)]",
      ["-9,876,543.22", "1.234,5", "2.00"],
    ],
    ["[formatPercent(0.125), formatBytes(1536), formatBytes(0)]", ["12.5%", "1.50 KB", "0.00 B"]],
    ["[truncate('一二三四五六', 4, '…'), unescapeHTML(escapeHTML('<&>') + '&#x41;')]", ["一二三…", "<&>A"]],
  ]);
});

test("a field's name stands for a predicate, and a path reaches into a map", () => {
  const crew = [
    { id: 1, tags: ["a", "b"], fit: false },
    { id: 2, tags: ["c"], fit: true },
  ];
  gives(
    [
      ["flatMap(crew, 'tags')", ["a", "b", "c"]],
      ["partition(crew, 'fit')", [[crew[1]], [crew[0]]]],
      ["[getIn({c: crew}, 'c[1].tags[0]'), getIn({c: crew}, 'c/0/id', '/'), getIn({}, 'a.b')]", ["c", 1, null]],
      ["setIn({a: [1, 2]}, 'a[1]', nil) | setIn('b.c', 3)", { a: [1, null], b: { c: 3 } }],
      ["deleteIn({a: {b: 1, c: 2}}, 'a.b') | deleteIn('x.y')", { a: { c: 2 } }],
      ["mapKeys({hit_points: ' 3 '}, 'camelCase') | mapValues('trim')", { hitPoints: "3" }],
      ["[fill(2, 'x'), applyEach(crew, fn(one) => one.id)]", [["x", "x"], null]],
    ],
    [{ let: "crew", value: crew }],
  );
});

test("every member throws only faults, whatever it is given", () => {
  const context = { maxOutput: 10_000, below: () => 0, fraction: () => 0.5, charge: () => {} };
  const oddities = fc.constantFrom(
    Number.NaN,
    1e300,
    -1,
    2 ** 53,
    0,
    2,
    "",
    "%9999999d",
    "%.999f",
    "[]int",
    "(",
    [1, 2],
    [[1, 2]],
  );
  const values = fc.oneof(oddities, oddities, fc.jsonValue({ maxDepth: 2 })).map((value) => fromHost(value));
  const rows = fc.sample(fc.array(values, { minLength: 4, maxLength: 4 }), { seed: 8, numRuns: 300 });
  for (const [name, { arity, run }] of Object.entries(goJson.builtins)) {
    rows.forEach((row, index) => {
      try {
        assert.is.not(run(row.slice(0, Math.min(arity[1], arity[0] + (index % 2))), context), undefined);
      } catch (error) {
        assert.instance(error, Fault, `${name}: ${error.message}`);
      }
    });
  }
});

test("the manual lists every function", () => {
  const manual = readFileSync(new URL("../../docs/modules.md", import.meta.url), "utf8");
  const missing = [...ARITIES.keys(), ...HIGHER_ORDER.keys()].filter(
    (name) => !new RegExp(`\`${name}[\`(]`).test(manual),
  );
  assert.equal(missing, []);
});

test.run();

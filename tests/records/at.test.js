import { deepStrictEqual, notDeepStrictEqual, ok, strictEqual } from "node:assert";
import { test } from "uvu";
import { generator, range } from "../vm/engines.js";
import { buildsOf, rowsOf, samplesOf, unevenness } from "./rows.js";

const BIG = "randint(0, 999_999_999)";
const cards = (mode, count) => generator("card", [`#pick ${mode}`, ...range(count, (i) => `^${1 + (i % 3)} c${i}`)]);

const FILES = {
  "rules.json": `{"name": "rules", "functions": {"triple": {
    "params": {"n": "int"},
    "steps": [{"if": "n % 5 == 0", "then": [{"error": "'five'"}]}, {"return": "n * 3"}]
  }}}`,
  "people.gl": `$mood = ${BIG}\n#record person\n  $mood2 = mood\n  $own = ${BIG}`,
};
const importer = (path) => ({ filename: path, source: FILES[path] });

/** Each has the record `r`. `stir` changes whatever of a sample the record could see, and `shown` prints it. */
const CASES = {
  "choices and numbers": { source: `#record r\n  $a = #(x|y|z)\n  $b = ${BIG}\n  $c = random()\n  $d = uuid()` },
  keys: { source: "#record r\n  $id = row()\n  $key = unique_int(0, 4_000_000_000_000_000)" },
  "random top-level variables": {
    source: `$a = ${BIG}\n$b = a + row()\n$unused = random()\n$k = 3\n#record r\n  $x = b\n  $y = \`#{k += a}$k\``,
    stir: "#{a += 1; b += 1; k += 1}",
    shown: "$a $b $k",
  },
  "lists that change in place": {
    source: `$bag = [1]\n#before\n  bag.append(${BIG})\n#record r\n  $_add = \`#{bag.append(3)}\`\n  $held = bag`,
    stir: "#{bag.append(2); bag[0] += 1}",
    shown: "$bag",
  },
  props: {
    source: `hero\n  #prop\n    $met = ${BIG}\n  #{met++}Ann\n#record r\n  $name = #hero\n  $met : int = hero.met`,
    stir: "#hero",
    shown: "$hero.met",
  },
  "a held generator": {
    source: "$held = one\none\n  #(a|b)\ntwo\n  #(c|d)\n#record r\n  $x = `$held#{held = two}$held`",
    stir: "#{held = two}",
  },
  ...Object.fromEntries(
    [...["deck", "cycle", "fresh 2", "unique"].map((mode) => [mode, 6]), ["unique", 300], ["deck", 300]].map(
      ([mode, count]) => [
        `#pick ${mode} of ${count}`,
        {
          source: `$top = #card\n$left = available(card)\n${cards(mode, count)}#record r\n  $hand = #*3card\n  $was = left\n  $now = available(card)`,
          stir: "#*2card",
          shown: "#[available(card)]",
        },
      ],
    ),
  ),
  "a deck that the setup may or may not deal from": {
    source: `$top = #(#card|none)\n$left = available(card)\n${cards("unique", 4)}#record r\n  $was = left`,
  },
  "a table with a deck": {
    source:
      "#table t\n  #pick unique\n  a | b\n  x | 1\n  y | 2\n  z | 3\n#record r\n  $_t = #t\n  $a = _t.a\n  $b = #t.b",
    stir: "#t",
    shown: "#[available(t)]",
  },
  "the index of a repetition": {
    source: "pass\n  (#i)\n#record r\n  $outside = #pass\n  $inside = #*2pass",
    shown: "#pass",
  },
  "go-json": {
    source: `#import "rules.json" as rules\n#record r\n  $n : int = rules.triple(${BIG}) else -1`,
    stir: "#[rules.triple(row()) else 0]",
  },
  "another file": {
    source: `#import "people.gl" as people\n#record r\n  $own = #people.person\n  $other = people.person.at(${BIG})`,
  },
  "nested at": {
    source: `$k = ${BIG}\n#record a\n  $n = k + ${BIG}\n#record b\n  $a1 = a.at(${BIG})\n  $k1 = k\n#record r\n  $b1 = b.at(${BIG})\n  $k1 = k\n  $then = ${BIG}`,
    shown: "$k",
  },
  "nested records": {
    source: `#record a\n  $n = ${BIG}\nsome\n  #a\n  #a#a\n#record r\n  $all = #some\n  $text = \`#a\``,
  },
  "self-reference": {
    source: `#record r\n  $own = ${BIG}\n  $_boss = row() % 4 > 0 ? r.at(row() - 1) : nil\n  $sum = own + (_boss ? _boss.sum : 0)\n  $then = ${BIG}`,
  },
  "a setup that keeps values of its own": {
    source: `$k = [1][${BIG} % 2] else ${BIG}\n$pair = #*[1 + k % 3]{#[a.at(i).n],}|join("+", "&")\n#record a\n  $n = k\n#record r\n  $n = k\n  $text = pair`,
    shown: "$k $pair",
  },
  "at in the setup": {
    source: `$head = a.at(${BIG})\n$late = 5\n#record a\n  $n = late + ${BIG}\n#record r\n  $n = head.n\n  $then = ${BIG}`,
    shown: "$head",
  },
  "a setup that catches, repeats and collects as the row does": {
    source: `$got = r.at(1).n else 0\n$list = #*2{#[r.at(i).n]#pass}\n$all = #*2a\npass\n  (#i)\n#record a\n  $n = 1\n#record r\n  $n = [1][${BIG} % 2] else 2\n  $p = #*2pass\n  $some = #*2a`,
    shown: "$got $list $all",
  },
  "failures that the row catches": {
    source: `$k = 0\n${cards("unique", 6)}#record a\n  $c = \`#{k += 1}#card\`\n  $n = [1][randint(0, 1)]\n#record r\n  $got = a.at(${BIG}).c else "none"\n  $k1 = k\n  $c = #card\n  $id = row()`,
    stir: "#card#{k += 5}",
    shown: "$k #[available(card)]",
  },
  "rows that fail": {
    source: `$k = 0\n${cards("unique", 6)}#record r\n  $c = \`#{k += 1}#card\`\n  $n = [1][randint(0, 1)]`,
    stir: "#card#{k += 5}",
    shown: "$k #[available(card)] #[row()]",
  },
};

const COUNT = 24;
const STARTS = [0, 2 ** 32 - COUNT / 2, 2 ** 45 + 5];

for (const [name, { source, stir = "", shown = "" }] of Object.entries(CASES)) {
  test(`at gives the rows of the entry, and leaves the sample as it was: ${name}`, () => {
    const probe = `#*1{${stir}¦${shown}¦#[json(r.at(first + row() % ${COUNT})) else "INDEX_OUT_OF_BOUNDS"]¦${shown}}`;
    const whole = `extern $first : num = 0\n${source}\nprobe\n  ${probe}`;
    const builds = buildsOf(whole, { importer });
    for (const [place, build] of builds.entries()) {
      for (const start of STARTS) {
        const rows = rowsOf(build, "r", COUNT, { start });
        ok(rows.some((row) => typeof row === "object"));
        // The sample that asks lies in another block of indexes than the row does.
        const asked = samplesOf(build, "probe", COUNT, { start: COUNT * 2 ** 34, inputs: { first: start } });
        for (const [i, sample] of asked.entries()) {
          const [, before, row, after] = sample.split("¦");
          deepStrictEqual([build.name, row.startsWith("{") ? JSON.parse(row) : row], [build.name, rows[i]]);
          strictEqual(after, before);
        }
        if (place % 2) deepStrictEqual(rows, rowsOf(builds[place - 1], "r", COUNT, { start }));
      }
    }
  });
}

test("a nested record keeps its columns while it asks for a row of its own kind", () => {
  const source = `#record r\n  $id = row()\n  $boss = row() > 0 ? r.at(row() - 1).id : nil\n  $again = id\nmain\n  #r`;
  for (const build of buildsOf(source))
    deepStrictEqual(
      rowsOf(build, "main", 4),
      range(4, (id) => ({ id, boss: id ? id - 1 : null, again: id })),
    );
});

test("a deck goes on after at with the cards that it had left", () => {
  for (const count of [8, 300]) {
    const half = `#*${count / 2}{#card,}`;
    const source = `${cards("unique", count)}#record r\n  $hand = #*3card\nmain\n  ${half}#{r.at(row())}${half}`;
    for (const build of buildsOf(source)) {
      for (const sample of samplesOf(build, "main", 5))
        deepStrictEqual(sample.split(",").sort(), ["", ...range(count, (i) => `c${i}`)].sort());
    }
  }
});

test("the rows of two records that are written alike are unrelated, as are those of two seeds or blocks", () => {
  const source = ["a", "b"].map((name) => `#record ${name}\n  $n = randint(0, 7)\n`).join("");
  for (const build of buildsOf(`${source}main\n  #[randint(0, 7)]`)) {
    const numbers = (entry, options) => rowsOf(build, entry, 4000, options).map((row) => row.n ?? Number(row));
    const own = numbers("a");
    const others = [
      numbers("b"),
      numbers("main"),
      ...[{ seed: 2 }, { start: 1 }, { start: 2 ** 32 }].map((options) => numbers("a", options)),
    ];
    const relation = (other) =>
      unevenness(
        own.map((n, i) => 8 * n + other[i]),
        64,
      );
    for (const other of others) ok(relation(other) < 5, build.name);
    ok(relation(own) > 5);
  }
});

test("no draw repeats before, within or after at, in a sample or in a row", () => {
  const draws = "[random(), a.at(0).n * 0 + random(), a.at(0).n * 0 + random(), (bad.at(0).n else random()), random()]";
  const source = `#record a\n  $n = random()\n#record bad\n  $n = [1][floor(random()) + 1]\n#record r\n  $all = ${draws}
main\n  #[json({all: ${draws} + r.at(row()).all + ${draws} + [a.at(row()).n]})]`;
  for (const build of buildsOf(source)) {
    const all = [0, 2 ** 32].flatMap((start) => rowsOf(build, "main", 200, { start }).flatMap((row) => row.all));
    deepStrictEqual([all.length, new Set(all).size], [6400, 6400], build.name);
  }
});

test("a sought row follows the seed and the inputs", () => {
  for (const build of buildsOf(`extern $least : num = 0\n#record r\n  $n = least + ${BIG}\nmain\n  #[r.at(5).n]`)) {
    const sought = (options) => Number(samplesOf(build, "main", 1, options)[0]);
    notDeepStrictEqual(sought({ seed: 1 }), sought({ seed: 2 }));
    strictEqual(sought({ inputs: { least: 10 } }), sought() + 10);
  }
});

test.run();

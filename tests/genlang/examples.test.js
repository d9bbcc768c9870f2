import { readdirSync } from "node:fs";
import { load } from "genvm";
import { compileFile } from "genvm/node";
import { suite } from "uvu";
import * as assert from "uvu/assert";

const test = suite("examples");

const folder = new URL("../../examples/", import.meta.url);

function samplesOf(filename, inputs) {
  const { bytecode } = compileFile(new URL(filename, folder), { strict: true });
  return load(bytecode).sampler({ seed: 1, inputs }).take(300);
}

/** A record's row is JSON, whose texts are in its cells. */
const textsIn = (sample) =>
  sample.startsWith('{"') ? Object.values(JSON.parse(sample)).filter((cell) => typeof cell === "string") : [sample];

for (const filename of readdirSync(folder).filter((name) => name.endsWith(".gl"))) {
  test(`${filename} has no warnings, and gives varied text with no gaps or stray markup`, () => {
    const samples = samplesOf(filename);
    assert.ok(new Set(samples).size > 150);
    for (const text of samples.flatMap(textsIn)) assert.not.match(text, /^$|[#$|^{}]|None| {2}| [.,]/);
  });
}

test("a duel goes to whoever won more rounds", () => {
  for (const sample of samplesOf("duel.gl", { rounds: 4 })) {
    const [, hero, rival] = /^(.+) meets (.+) at dawn/.exec(sample);
    const lead = sample.split(`: ${hero} `).length - sample.split(`: ${rival} `).length;
    assert.is.not(hero, rival);
    const verdict =
      lead === 0
        ? "It is a draw"
        : `${lead > 0 ? hero : rival} wins by ${{ 2: "two", 4: "four" }[Math.abs(lead)]} clear`;
    assert.match(sample, verdict);
  }
});

test("a crown lies only in deep chests", () => {
  const hasCrown = (depth) => samplesOf("loot.gl", { depth }).some((sample) => sample.includes("Crown"));
  assert.equal([7, 8].map(hasCrown), [false, true]);
});

test("a chest's metal sets the worth of its gear", () => {
  const worths = samplesOf("loot.gl", { depth: 2 })
    .filter((sample) => sample.includes("obsidian"))
    .map((sample) => Number(/worth (\d+)/.exec(sample)[1]));
  assert.ok(worths.length > 0 && Math.min(...worths) > 90);
});

test("the armourer gives the most fitting news first, and none twice", () => {
  const samples = samplesOf("barks.gl", { vie: 2, pluie: true });
  assert.match(samples[0], "Vous saignez");
  const placesOf = (news) => samples.flatMap((sample, place) => (news.test(sample) ? [place] : []));
  assert.equal([/saignez/, /Quelle mine|ce temps/, /loups|Le duc/].map(placesOf), [[0], [1, 2], [3, 4]]);
});

test("the armourer's words agree with their nouns", () => {
  const feminine =
    /^(une|cette|la) | (une|cette) (?!reine)|voilà la |elle est|Je la |neuve|légère|ancienne|précieuse|égale|fabriquée/i;
  const masculine =
    /^(un|cet?|le) | (un|cet?) (?!roi)|voilà le |il est|Je le |neuf|léger|ancien\b|précieux|égal\b|fabriqué /i;
  for (const sample of samplesOf("barks.gl").slice(2)) {
    const isFeminine = /épée|hache|dague|arbalète/.test(sample);
    assert.match(sample, isFeminine ? feminine : masculine);
    assert.not.match(sample, isFeminine ? masculine : feminine);
    assert.not.match(sample, /\b(le|la|ce) [aé]|(l’|cet )[bcdh]/i);
  }
});

test("a weapon keeps its measure word", () => {
  const weapons = samplesOf("wuxia.gl").flatMap((sample) => /提着一(.+?)，/.exec(sample)?.[1] ?? []);
  assert.equal(new Set(weapons), new Set(["柄断剑", "口锈刀", "杆银枪", "把油纸伞", "条咸鱼"]));
});

test.run();

import fc from "fast-check";
import tracery from "tracery-grammar";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { FILTERS } from "../../compiler/callables.js";
import { anyText, call, makeContext } from "./values.js";

/** Each pair is `text>result`. */
function examples(name, pairs) {
  test(name, () => {
    const rows = pairs.split(/\s*;\s*/).map((pair) => pair.split(">"));
    assert.equal(
      rows.map(([text]) => [text, call(name, text)]),
      rows,
    );
  });
}

examples("upper", "straße élan>STRASSE ÉLAN; iı>II");
examples("lower", "ΟΔΟΣ I>οδος i");
examples("title", "élan don't\tmcKay well-known>Élan Don't\tMcKay Well-known");
examples("capitalize", "old McKay>Old McKay; 𐐨x>𐐀x; 'tis>'Tis; >");
examples(
  "plural",
  `cat>cats; box>boxes; city>cities; day>days; month>months; church>churches; monarch>monarchs; hero>heroes;
  piano>pianos; wolf>wolves; knife>knives; roof>roofs; gulf>gulfs; woman>women; shaman>shamans; omen>omens;
  mouse>mice; blouse>blouses; goose>geese; mongoose>mongooses; tooth>teeth; ox>oxen; quiz>quizzes; person>people;
  cactus>cacti; virus>viruses; crisis>crises; vertex>vertices; larva>larvae; criterion>criteria; gas>gases;
  sheep>sheep; boots>boots; children>children; café>cafés; 1990>1990s; old child!>old children!; Mouse>Mice;
  WOLF>WOLVES; McFly>McFlies; 猫>猫; constructor>constructors; >`,
);
examples(
  "past",
  `walk>walked; bake>baked; cry>cried; play>played; stop>stopped; yap>yapped; quiz>quizzed; fix>fixed; open>opened;
  visit>visited; admit>admitted; limit>limited; vomit>vomited; prefer>preferred; offer>offered; unwrap>unwrapped;
  panic>panicked; go>went; cut>cut; read>read; forget>forgot; undo>undid; understand>understood; behave>behaved;
  reach>reached; beam>beamed; pick up>picked up; slowly rise>slowly rose; apply it>applied it;
  double-check>double-checked; Go home>Went home; RUN>RAN; 走>走; constructor>constructored; >`,
);

test("a goes by sound", () => {
  const phrases =
    `an owl; a cat; an hour; an hourglass; an honest man; a house; an heir; a user; a unicorn; an umbrella;
    an uninvited guest; a ukulele; a European; a ewe; a one-eyed cat; an onerous task; an élan; an x-ray; a xylophone;
    a U-turn; an FBI agent; a UFO; an HTML page; a STRONG ale; an UMBRELLA; an 8; an 11; an 18,000; a 110; a 7;
    an "owl"; a 猫`.split(/;\s*/);
  assert.equal(
    phrases.map((phrase) => call("a", phrase.replace(/^an? /, ""))),
    phrases,
  );
  assert.is(call("a", ""), "");
});

test("trim drops white space of any script", () => {
  assert.is(call("trim", "\u3000 a b\n"), "a b");
});

test("reverse keeps graphemes whole", () => {
  const graphemes = [
    "a",
    "e\u0301",
    "好",
    "👩‍👩‍👧",
    "👍🏽",
    "🇳🇴",
    "🇨🇳",
    "1️⃣",
    "🏳️‍🌈",
    "\r\n",
    "\n",
    "\u1112\u1161\u11ab",
    "한",
    "น้ำ",
    "क्षि",
  ];
  const reverses = (pieces) => call("reverse", pieces.join("")) === pieces.toReversed().join("");
  fc.assert(fc.property(fc.array(fc.constantFrom(...graphemes)), reverses), { seed: 1, numRuns: 300 });
  assert.ok(reverses(Array.from({ length: 10_000 }, (_, index) => graphemes[index % graphemes.length])));
});

test("every filter copes with long runs of one character", () => {
  for (const [name, { apply }] of FILTERS) {
    for (const character of ["k", " ", "\u0301"]) {
      const text = `k${character.repeat(100_000)}!`;
      assert.ok(apply(text, ["!", "?"], makeContext()).length >= text.length, name);
    }
  }
});

const LAWS = {
  each: (apply, _, left, right) => apply(left + right) === apply(left) + apply(right),
  first: (apply, settles, left, right) =>
    !settles(left) || (settles(left + right) && apply(left + right) === apply(left) + right),
  last: (apply, settles, left, right) =>
    !settles(right) || (settles(left + right) && apply(left + right) === left + apply(right)),
};

const RUNS = { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 2000) };
const textPairs = fc.sample(fc.tuple(anyText, anyText), RUNS);

for (const [name, { reach, settles, apply }] of FILTERS) {
  if (reach === "whole") continue;
  test(`${name} keeps the law of reach "${reach}"`, () => {
    const rewrite = (text) => apply(text, [], makeContext());
    assert.equal(textPairs.filter((pair) => !LAWS[reach](rewrite, settles, ...pair)).slice(0, 3), []);
  });
}

test("ordinary pieces settle a filter", () => {
  const pieces = { capitalize: "x", a: "cat", plural: "cat of ", past: "go ", tracery_a: "o", tracery_s: "ly" };
  for (const [name, piece] of Object.entries(pieces)) assert.ok(FILTERS.get(name).settles(piece), name);
});

for (const [name, modifier] of Object.entries(tracery.baseEngModifiers)) {
  test(`tracery_${name} does as Tracery does`, () => {
    const { arity, apply } = FILTERS.get(`tracery_${name}`);
    const { log } = console;
    // Tracery's firstS logs its work.
    console.log = () => {};
    try {
      for (const [text, other] of textPairs) {
        const args = [[...text][other.length % 3] ?? "", other].slice(0, arity);
        const expected = modifier(text, args);
        if (expected.isWellFormed()) assert.is(apply(text, args, makeContext()), expected);
      }
    } finally {
      console.log = log;
    }
  });
}

test("replacing empty text never splits a character", () => {
  assert.is(call("tracery_replace", "a😀", "", "-"), "-a-😀-");
});

test.run();

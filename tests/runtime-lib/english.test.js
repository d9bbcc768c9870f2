import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { STORED_FILTERS } from "../../runtime-lib/stored-filters.js";
import { call, makeContext, outcome } from "./values.js";

/** Each pair is `text → result`, and a bar or a line break ends it. */
function examples(name, subject, pairs) {
  test(`${name}: ${subject}`, () => {
    const rows = pairs.split(/\s*[|\n]\s*/).map((pair) => pair.split(" → "));
    assert.equal(
      rows.map(([text]) => [text, call(name, text)]),
      rows,
    );
  });
}

examples(
  "plural",
  "the head of a phrase",
  `potion of healing → potions of healing | Ring Of Fire → Rings Of Fire | old man in a hat → old men in a hat
  man-at-arms → men-at-arms | man-at-arms helmet → man-at-arms helmets | out-of-date map → out-of-date maps
  lean-to → lean-tos | check in → check ins | built-in oven → built-in ovens | will-o'-the-wisp → will-o'-the-wisps
  knight errant → knights errant | court-martial → courts-martial | errant knight → errant knights
  scroll: fireball → scrolls: fireball | key - rusty → keys - rusty | big, red wolf → big, red wolves
  wolf's tooth → wolf's teeth | wolf that bit me → wolves that bit me`,
);
examples(
  "plural",
  "brackets and numbers",
  `potion (cursed) → potions (cursed) | (cursed) ring → (cursed) rings | old (of course) elf → old (of course) elves
  (wolf) → (wolves) | wolf [rare] → wolves [rare] | sword +1 → swords +1 | sword -1.5 → swords -1.5
  +1 sword → +1 swords | arrow x20 → arrows x20 | room #4 → rooms #4 | AK-47 → AK-47s | level 3 elf → level 3 elves`,
);
examples(
  "plural",
  "markup",
  `<b>wolf</b> → <b>wolves</b> | <a title="of x">elf</a> → <a title="of x">elves</a> | [b]ox[/b] → [b]oxen[/b]
  [color=red]ox[/color] → [color=red]oxen[/color] | {i}ox{/i} → {i}oxen{/i} | &quot;ox&quot; → &quot;oxen&quot;
  \x1b[1mox\x1b[0m → \x1b[1moxen\x1b[0m | **ox** → **oxen** | ox 🐂 → oxen 🐂 | a < b → a < bs | <br> → <br>`,
);
examples(
  "plural",
  "words",
  `mech → mechs | undead → undead | Norman → Normans | fez → fezzes | NPC → NPCs | UFO → UFOs | ELF → ELVES
  CAT → CATS | X → Xs | firemen → firemen | specimen → specimens | pumice → pumices | succubus → succubi
  Person → People | CAFÉ → CAFÉS | волк → волк`,
);
examples(
  "past",
  "words",
  `notice → noticed | dice → diced | panic → panicked | backstab → backstabbed | unequip → unequipped
  embed → embedded | pilfer → pilfered | misunderstand → misunderstood | waylay → waylaid | relay → relayed
  sleepwalk → sleepwalked | sightsee → sightsaw | outwit → outwitted | enter → entered | hammer → hammered
  deride → derided | forbid → forbade | kidnap → kidnapped | catalog → cataloged | walked → walked | need → needed
  shred → shredded | die → died | don't go → didn't go | Is → Was | STOP → STOPPED | DM → DMed`,
);
examples(
  "past",
  "the verb of a phrase",
  `<b>go</b> home → <b>went</b> home | “run!” → “ran!” | never give up → never gave up | fly away → flew away
  dive-bomb it → dive-bombed it | slowly → slowly`,
);
examples(
  "a",
  "markup and capitals",
  `<i>red</i> key → a <i>red</i> key | <b>owl</b> → an <b>owl</b> | [b]owl[/b] → an [b]owl[/b] | RED ale → a RED ale
  NPC → an NPC | SUV → an SUV | M16 → an M16 | mp3 → an mp3 | 11th → an 11th | 1800s map → an 1800s map
  180 → a 180 | Ōkami → an Ōkami | ... → a ...`,
);
examples(
  "capitalize",
  "opening punctuation",
  `“hello” → “Hello” | <b>ox</b> → <b>Ox</b> | ...and → ...And | ¿qué? → ¿Qué? | 3 owls → 3 owls | @ann → @ann
  [cursed] ring → [Cursed] ring | &quot;ox → &quot;Ox | !? → !?`,
);
examples(
  "title",
  "opening punctuation",
  `(cursed) ring → (Cursed) Ring | <a href="x y">red</a> key → <a href="x y">Red</a> Key | 3rd - ox → 3rd - Ox`,
);

examples(
  "plural",
  "what follows the noun",
  `ring made of gold → rings made of gold | chest full of gems → chests full of gems | old cursed ring → old cursed rings
  sword forged in fire → swords forged in fire | tome about elves → tomes about elves | Potion II → Potions II
  map showing the way → maps showing the way | ring Mk IV → rings Mk IV | lay-by → lay-bys`,
);
examples(
  "past",
  "what is past already",
  `stole it → stole it | ran → ran | was → was | overheard → overheard | didn't go → didn't go | found → founded
  rescued → rescued | echoed → echoed | missed → missed | agreed → agreed | hassled → hassled | sled → sledded
  wound → wounded | resent → resented | relent → relented | quickly and quietly flee → quickly and quietly fled`,
);
examples(
  "plural",
  "names and participles",
  `Henry VIII → Henrys VIII | Pope John XVI → Pope Johns XVI | Bloody Mary → Bloody Marys | berry → berries
  goblin wielding an axe → goblins wielding an axe | elf wearing a hat → elves wearing a hat
  axe-wielding goblin → axe-wielding goblins | old riding boot → old riding boots | passerby → passersby
  sword (rusty) → swords (rusty) | sword (lvl 3) → swords (lvl 3)`,
);
examples(
  "past",
  "auxiliaries",
  `not go → didn't go | Not go → Didn't go | do not go → did not go | will go → would go | will not go → would not go
  knot → knotted | swill → swilled`,
);
examples("plural", "what is plural already", "sagas → sagas | glens → glens | rabbis → rabbis | gas → gases");
examples("plural", "an image", "ox [img]a.png[/img] → oxen [img]a.png[/img] | [img] ox → [img] oxen");
examples("a", "an image", "[img]icon.png[/img] key → a [img]icon.png[/img] key");
examples("title", "an image and a pause", "[img]a b.png[/img] ox → [img]a b.png[/img] Ox | {w}ox → {w}Ox");

const withTable = (name, table, text) => outcome(() => STORED_FILTERS.get(name).apply(text, [table], makeContext()));

test("a table alone can teach another tense", () => {
  const table = "C b c r\nP _ un\nwords have>has Pdo>does *Cy>ies *>s";
  const results = ["have it", "Undo", "cry out", "pick up"].map((text) => withTable("english_verb", table, text));
  assert.equal(results, ["has it", "Undoes", "cries out", "picks up"]);
});

test("an empty or malformed table changes nothing, and a huge one is refused", () => {
  for (const table of ["", "words", "words > ! Z>x", "\n\n"]) assert.is(withTable("english_noun", table, "ox"), "ox");
  assert.is(withTable("english_noun", "x".repeat(70_000), "ox"), "INVALID_ARGUMENT");
});

test("what reads source takes its filters and functions from compiler/callables.ts", () => {
  const root = join(import.meta.dirname, "../..");
  const importers = ["compiler", "tools"]
    .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((path) => join(folder, path)))
    // The library is written in the engines' own functions, and is a part of what callables.ts offers.
    .filter((path) => path.endsWith(".ts") && !/library|compile-time/.test(path))
    .filter((path) => /runtime-lib\/(builtins|filters)\.js/.test(readFileSync(join(root, path), "utf8")));
  assert.equal(importers, [join("compiler", "callables.ts")]);
});

test.run();

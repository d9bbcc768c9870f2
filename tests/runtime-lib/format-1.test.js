import { test } from "uvu";
import * as assert from "uvu/assert";
import { findFilterFunction, STORED_FILTERS } from "../../runtime-lib/stored-filters.js";
import { makeContext } from "./values.js";

const FROZEN = [
  ["past", "notice", "noticked"],
  ["past", "go home", "went home"],
  ["plural", "potion of healing", "potion of healings"],
  ["plural", "<b>wolf</b>", "<b>wolf</bs>"],
  ["plural", "NPC", "NPCS"],
  ["a", "<i>red</i> key", "an <i>red</i> key"],
  ["capitalize", "“hello”", "“hello”"],
  ["title", "(cursed) ring", "(cursed) Ring"],
];

test("format 1's names give the text that they gave, as filters and as functions", () => {
  for (const [name, text, result] of FROZEN) {
    assert.is(STORED_FILTERS.get(name).apply(text, [], makeContext()), result);
    assert.is(findFilterFunction(name, []).run([text], makeContext()), result);
  }
});

test.run();

/** What the page can start from: the file that `genvm play` was given, and the examples. */

import barks from "../../examples/barks.gl";
import duel from "../../examples/duel.gl";
import library from "../../examples/library.gl";
import loot from "../../examples/loot.gl";
import quests from "../../examples/quests.gl";
import rumours from "../../examples/rumours.gl";
import wuxia from "../../examples/wuxia.gl";
import type { Project } from "../../tools/project.js";
import { byId } from "./dom.js";

const given: Project | null = JSON.parse(byId("project").textContent ?? "null");

const FORTUNES = `{
  "origin": ["#[sign:#animal#]fortune#"],
  "fortune": ["#sign.a.capitalize# will cross your path. #advice#.", "Beware of #sign.s#, and of one #sign# above all."],
  "animal": ["otter", "heron", "ibex", "moth", "badger"],
  "advice": ["Follow the #sign#", "Bring #gift.a#", "Do not mention the #gift#"],
  "gift": ["umbrella", "onion", "ladder", "map"]
}
`;

const starter = (key: string, title: string, project: Project) => [key, { title, project }] as const;

/** The comments that show command lines are of no use here. */
const example = (name: string, title: string, source: string) =>
  starter(name, title, { filename: `${name}.gl`, source: source.replace(/^\/\/ +genvm .*\r?\n/gm, "") });

/** The first is the default. */
export const STARTERS = new Map([
  ...(given ? [starter("file", given.filename, given)] : []),
  example("quests", "Quests", quests),
  example("rumours", "Rumours", rumours),
  example("loot", "Loot", loot),
  example("duel", "A duel", duel),
  example("library", "Tables of records", library),
  example("barks", "Barks, in French", barks),
  example("wuxia", "武侠开场", wuxia),
  starter("tracery", "Tracery", { filename: "fortunes.json", source: FORTUNES }),
  starter("blank", "A blank page", { filename: "untitled", source: "" }),
]);

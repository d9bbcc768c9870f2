/** Whole GenLang programs. Each has only some sorts of variable, which steers it towards the rules that use those. */
import { grammarOf, Writer } from "../generator/writer.js";
import { goJsonModule } from "../go-json/program.js";
import { collections } from "./collections.js";
import { functions } from "./functions.js";
import { generators } from "./generators.js";
import { matchers } from "./matchers.js";
import { outside } from "./outside.js";
import { parameters } from "./parameters.js";
import { recordNamed, records } from "./records.js";
import { scalars } from "./scalars.js";
import { sharing } from "./sharing.js";
import { statements } from "./statements.js";
import { SPREADSHEET, tables } from "./tables.js";
import { text } from "./text.js";
import { values } from "./values.js";

const FAMILIES = [
  text,
  scalars,
  collections,
  statements,
  sharing,
  matchers,
  generators,
  parameters,
  tables,
  functions,
  outside,
  values,
];
const GRAMMAR = grammarOf(...FAMILIES);
const WITH_RECORDS = grammarOf(...FAMILIES, records);

const HERO = "hero\n    #prop\n        $met = 0\n    #{met++}Ann\n    ^0 pet\n        cat #parent.met";

/** A variable's sort, its name, and the ways to declare it. */
const VARIABLES = [
  ["number", "n", " : num", " = <number>", " : num = 2"],
  ["number", "total", " = 0.5", " : once num"],
  ["string", "s", " : str", " = <string>", " = #(a|7)"],
  ["flag", "flag", " : bool", " = <truth>"],
  ["numbers", "xs", " = <numbers>", " : list = [3]", " : once list = [1, 2]"],
  ["numbers", "ys", " = <numbers>"],
  ["words", "bag", " = <words>"],
  ["record", "m", " = <record>"],
  ["records", "party", " = <records>"],
  ["tally", "stock", " = <tally>", " : once = {x: 0}"],
  ["loose", "v", " = nil", " = <any>"],
];

/** Further declarations, each with the names that it brings. */
const EXTRAS = [
  ["extern $given = 1", { number: ["given"] }],
  ["$limit : const = <number>\n$prices : const = <tally>", { bound: ["limit", "prices"] }],
  ["#domain Color 1=red 2=green 3-5=other\n$color : Color", { domain: ["Color"], member: ["color"] }],
  [
    `${HERO}\n$link = *hero\n$held = hero`,
    { path: ["hero", "hero.pet", "~.hero"], prop: ["hero.met"], link: ["link"], held: ["held"] },
  ],
];

/** A file that grows by one declaration at a time. Each sees only those before it, so none recurses by accident. */
class File {
  parts = [];

  constructor(dice, depth, grammar = GRAMMAR) {
    Object.assign(this, { dice, writer: new Writer(dice, grammar, {}, depth) });
  }

  add(template, names, writer = this.writer) {
    this.parts.push(writer.fill(template).replace(/^ *\n/gm, ""));
    this.writer = this.writer.with(names);
  }

  perhaps(oneIn, add) {
    this.dice.part("declaration", () => this.dice.oneIn(oneIn) && add());
  }

  addVariables(oneIn = 2) {
    this.add("$depth = 0", { logic: ["yes"] });
    for (const [sort, name, ...forms] of VARIABLES) {
      const names = { [sort]: [name], variable: [name] };
      this.perhaps(oneIn, () => this.add(`$${name}${this.dice.pick(forms)}`, names, this.writer.with({}, 1)));
    }
    for (const [template, names] of EXTRAS) this.perhaps(3, () => this.add(template, names, this.writer.with({}, 1)));
  }

  /** `sort` is `matcher` or a sort of generator. It is `knownAs` that sort within itself. */
  addRoutine(sort, name, knownAs = "self") {
    const writer = this.writer.with({ [knownAs]: [name] }, this.writer.depth - 1);
    this.dice.part(sort, () => this.dice.below(4) > 0 && this.add(`<${sort}>`, { [sort]: [name] }, writer));
  }

  /** A table, and perhaps a variable that holds a row of it. */
  addTable(template) {
    this.add(template, { metal: ["metal"] }, this.writer.with({ self: ["metal"] }));
    if (this.writer.names.logic) this.add("$ore = #metal", { drawn: ["ore"], variable: ["ore"] });
  }

  /** What is printed at the end shows effects that would otherwise go unseen, but it also keeps their stores alive. */
  finish(parameter) {
    const shown = this.dice.oneIn(4) ? [] : (this.writer.names.variable ?? []);
    const start = this.writer.names.generator ? `#"${this.writer.names.generator.at(-1)}"` : "";
    const head = parameter ? `main($${parameter} : num = 1)\n    .$${parameter},` : "main\n    ";
    this.add(`${head}${start}<line>${shown.map((name) => `/$${name}`).join("")}`, {});
    return this.parts.join("\n");
  }
}

function library(dice) {
  const file = new File(dice, 2);
  file.perhaps(2, () => file.addVariables());
  file.addRoutine("generator", "spare");
  file.add("<generator>", {}, file.writer.with({ self: ["item"] }));
  return file.finish();
}

/** It has every variable, and its one line copies and changes them many times. */
export function sharingProgram(dice) {
  const file = new File(dice, 2);
  file.addVariables(1);
  file.addRoutine("matcher", "pair");
  file.add(`main\n    .<turns>${VARIABLES.map(([, name]) => `/$${name}`).join("")}`, {});
  return { filename: "random.gl", source: file.parts.join("\n"), files: {}, inputs: {} };
}

/** Records that hold and ask for each other, among variables and decks. `at` allows no state, so nothing is `once`. */
export function recordsProgram(dice) {
  const file = new File(dice, 2, WITH_RECORDS);
  file.addVariables(4);
  file.perhaps(3, () => file.addTable("<metal>"));
  file.perhaps(2, () => file.addRoutine("news", "rumour"));
  if (file.writer.names.news) file.perhaps(2, () => file.add("$heard = #rumour", { string: ["heard"] }));
  file.perhaps(2, () => file.addRoutine("generator", "first"));
  const addRecord = (name) => file.add(recordNamed(name, dice), { entity: [name] });
  addRecord("pet");
  file.perhaps(2, () => addRecord("owner"));
  file.perhaps(2, () => file.add("<herd>", { herd: ["herd"] }));
  if (dice.oneIn(3)) addRecord("main");
  else file.add("main\n    .<rowPiece><piece{0,1}><rowPiece{0,1}>", {});
  if (!file.writer.names.entity.includes("main"))
    file.parts.push(file.parts.pop() + (file.writer.names.variable ?? []).map((name) => `/$${name}`).join(""));
  const source = file.parts.join("\n").replaceAll(": once =", "=").replaceAll(" once", "");
  return { filename: "random.gl", source, files: {}, inputs: {} };
}

/** `hasLogic` allows variables, `hasImports` other files and the host, and `hasModule` asks for a go-json module. */
export function genLangProgram(dice, { hasLogic, hasImports, hasModule }) {
  const file = new File(dice, 3);
  const files = {};
  if (hasLogic) file.addVariables();
  if (hasImports) {
    file.perhaps(3, () => file.add('#import "ext:game" as game', { host: ["game"] }));
    file.perhaps(4, () => {
      files["lore.gl"] = library(dice);
      files["birds.txt"] = "Heron\n鶴\n";
      file.add('#import "lore.gl" as lore\n#import "birds.txt" as bird\n    <tablePick>', {
        path: ["lore", "lore.item", "bird"],
      });
    });
  }
  file.perhaps(3, () => {
    if (!hasImports || !dice.oneIn(3)) return file.addTable("<metal>");
    files["metals.csv"] = SPREADSHEET;
    file.addTable('#import "metals.csv" as metal\n    <tablePick>');
  });
  if (hasLogic) {
    file.perhaps(3, () => file.addRoutine("news", "rumour"));
    file.perhaps(3, () => file.addRoutine("pairing", "couple", "callee"));
    file.perhaps(3, () => file.addRoutine("counting", "tick", "callee"));
  }
  if (hasModule) {
    const { source, names } = goJsonModule(dice, "rules.");
    files["rules.json"] = source;
    file.add('#import "rules.json" as rules', names);
  }
  for (const [matcher, generator] of [
    ["kind", "third"],
    ["pair", "second"],
  ]) {
    if (hasLogic) file.addRoutine("matcher", matcher);
    file.addRoutine("generator", generator);
  }
  file.addRoutine("generator", "first");
  const source = file.finish(hasLogic && dice.oneIn(6) ? "by" : undefined);
  return {
    filename: "random.gl",
    source,
    files,
    inputs: {
      ...(source.includes("extern") && dice.oneIn(2) && { given: 2.5 }),
      ...(source.includes("$by") && dice.oneIn(2) && { by: "07" }),
    },
  };
}

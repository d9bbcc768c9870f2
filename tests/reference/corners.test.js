// Small programs at corners of the language that random programs reach only now and then.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { RandomProgram } from "../properties/check.js";
import { checkOptimized, checkSamples } from "../properties/oracles.js";

const guarded = { type: "if", branch: [{ cond: { type: "layer", items: 1 }, value: "yes" }] };
const never = { type: "if", branch: [{ cond: false, value: "no" }] };
const named = { type: "module", items: [{ name: "one", value: never }, ""] };
const holding = { type: "module", decl: { word: "owl" }, default: { op: "hold", left: ["ref", "word"] } };

const filteredIf = {
  type: "expression",
  op: "|",
  left: { type: "if", branch: [{ cond: true, value: 2 }] },
  right: [{ type: "ref", to: "upper" }],
};

const once = {
  type: "repetition",
  times: 2,
  value: { type: "layer", pick: { mode: "unique" }, items: { type: "text", text: "a" } },
};

const CORNERS = [
  ["a body that is no choice is the one option of a pick", once, "a"],
  ["a filter sees no index outside a repetition", "a#[i]|upper", "a"],
  ["nor does it after else", "a#[1 / 0 else i]|upper", "a"],
  ["a filter of the host is handed a numeral as text", "#(0|0)|boxed", '["0"]', 2],
  [
    "a filtered `if` is text, even when it spells a number",
    { type: "expression", op: "+", left: filteredIf, right: 1 },
    "21",
  ],
  ["a truth names no generator", "#[&(1 < 2)]", "TYPE_MISMATCH"],
  ["a held generator runs where no variable takes it", holding, "owl"],
  ["a layer may stand in the condition of a top-level item", { type: "module", items: [guarded] }, "yes"],
  ["a named item keeps its weight when no branch holds", named, "", 2],
];

for (const [name, source, outcome, ways = 1] of CORNERS) {
  test(name, () => {
    const isGenLang = typeof source === "string";
    const program = new RandomProgram(
      isGenLang ? { filename: "corner.gl", source } : { filename: "corner.json", source: JSON.stringify(source) },
    );
    const expected = program.explore();
    assert.equal([...expected.texts, ...expected.errors], [[outcome, 1]]);
    assert.is(expected.ways, ways);
    checkOptimized(program, expected, 0);
    checkSamples(program, expected, 0);
  });
}

test.run();

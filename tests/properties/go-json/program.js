/** Whole go-json files. A function sees only those before it, and recurses only on a count that falls. */
import { grammarOf, Writer } from "../generator/writer.js";
import { expressions } from "./expressions.js";
import { steps } from "./steps.js";

const GRAMMAR = grammarOf(expressions, steps);

const STRUCTS = `{"Purse": {"fields": {"coins": "float", "owner": {"type": "string", "default": "'Bo'"}}, "methods": {
  "add": {"params": {"by": "float"}, "steps": [{"set": "self.coins", "expr": "self.coins + by"}]},
  "scaled": {"params": {"by": "float"}, "returns": "float", "steps": [{"return": "self.coins * by"}]}}}}`;

/** The variables that the rules for steps rely on: the name, the sort and the first value of each. */
const VARIABLES = [
  ["seen", "notes", "[]"],
  ["turns", "number", "0"],
  ["n", "number", "<number>"],
  ["s", "string", "<string>"],
  ["xs", "numbers", "<numbers>"],
  ["m", "record", "<record>"],
  ["crew", "records", "<records>"],
  ["f", "closure", "<lambda>"],
];

/** By the sort of a function: its name, its parameters with their sorts, and what it returns. */
const FUNCTIONS = [
  ["numberFunction", "minus", { a: "float", b: "float" }, { number: ["a", "b"] }, "a - 2 * b"],
  ["recordFunction", "heal", { who: "map", by: "any" }, { record: ["who"], number: ["by"] }, "merge(who, {by: by})"],
  ["stringFunction", "label", { t0: "string", ys: "[]float" }, { string: ["t0"], numbers: ["ys"] }, "t0 + string(ys)"],
  ["numberFunction", "mix", { a: "any", b: "float" }, { number: ["a", "b"] }, "3 * a - b"],
];

/** Declares the variables, runs some steps, and returns `result`. */
function body(outer, result, mostSteps) {
  let writer = outer.with({ result: [result] });
  const declarations = VARIABLES.map(([name, sort, value]) => {
    const declaration = writer.with({}, sort === "closure" ? 2 : 0).fill(`{"let": "${name}", "expr": "${value}"}`);
    writer = writer.with({ [sort]: [name] });
    return declaration;
  });
  if (writer.names.struct) {
    declarations.push(writer.fill('{"let": "purse", "new": "Purse", "with": {"coins": "<number>"}}'));
    writer = writer.with({ instance: ["purse"] });
  }
  return `${declarations.join(", ")},\n${writer.fill(`<step{1,${mostSteps}},\n>`)},\n{"return": "${result}"}`;
}

function functionSteps(writer, sort, name, result) {
  const { dice } = writer;
  const forms = [
    () => `{"return": "${result}"}`,
    () => body(writer, sort === "numberFunction" ? `${result} + n + len(seen)` : result, 2),
  ];
  const openings = {
    numberFunction: `{"if": "a == 1 || a == 2", "then": [{"return": "<number> - ${name}(a - 1, <number>) + b"}]}`,
    recordFunction: '{"set": "who.hp", "expr": "who.hp + <number>"}',
    stringFunction: '{"set": "t0", "expr": "<string>"}',
  };
  const opening = dice.part("opening", () => (dice.oneIn(3) ? `${writer.fill(openings[sort])}, ` : ""));
  return opening + dice.pick(forms)();
}

function sections(dice) {
  const [hasStruct, hasHost] = [dice.oneIn(3), dice.oneIn(2)];
  let writer = new Writer(dice, GRAMMAR, { number: ["TOLL"] }, 2);
  writer = writer.with({ struct: hasStruct ? ["Purse"] : [], host: hasHost ? ["game"] : [] });
  const functions = [];
  for (const [sort, name, params, names, result] of FUNCTIONS) {
    dice.part("function", () => {
      if (functions.length > 0 && !dice.oneIn(2)) return;
      const steps = functionSteps(writer.with(names), sort, name, result);
      functions.push(`"${name}": {"params": ${JSON.stringify(params)}, "steps": [${steps}]}`);
      writer = writer.with({ [sort]: [name] });
    });
  }
  const parts = [
    '"constants": {"TOLL": 2}, "limits": {"max_steps": 2000}',
    `"functions": {\n${functions.join(",\n")}}`,
  ];
  if (hasStruct) parts.push(`"structs": ${STRUCTS}`);
  if (hasHost) parts.push('"import": {"game": "ext:game"}');
  return { parts, writer };
}

/** A module, with the `names` of its functions by sort, as a file that imports it writes them. */
export function goJsonModule(dice, prefix) {
  const { parts, writer } = sections(dice);
  const names = FUNCTIONS.map(([sort]) => [sort, (writer.names[sort] ?? []).map((name) => prefix + name)]);
  return { source: `{${parts.join(",\n")}}`, names: Object.fromEntries(names) };
}

export function goJsonProgram(dice) {
  const { parts, writer } = sections(dice);
  const steps = body(writer.with({ number: ["level"] }, 3), "[seen, n, s, xs, m, crew]", 5);
  parts.push('"input": {"level": {"type": "int", "default": "1"}}', `"steps": [\n${steps}]`);
  const inputs = dice.oneIn(2) ? { input: { level: 3 } } : {};
  return { filename: "random.json", source: `{${parts.join(",\n")}}`, files: {}, inputs };
}

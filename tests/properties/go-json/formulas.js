/**
 * A grammar that calls small go-json functions under low limits. Now and then a value has the wrong kind, so that the
 * optimiser's rare paths run too.
 */
import { grammarOf, seeing, Writer } from "../generator/writer.js";

const inLoop = (names, template) => seeing({ loop: ["yes"], ...names }, template);

const GRAMMAR = grammarOf({
  small: ["0", "1", "2", "3", "7"],
  odd: ["0.5", "-2.5", "-1", "1e308", "9007199254740993", "(1e308 * 10)", "(1e308 * 10 * 0)", "(0 * -1)", "0.1"],
  arithmetic: [[3, "+"], [3, "-"], [3, "*"], "/", "%"],
  order: ["<", "<=", ">", ">=", "==", "!="],
  unary: ["floor", "ceil", "round", "abs", "trunc", "int", "float", "-", "sqrt"],
  number: [
    [6, "<small>"],
    [2, "<odd>"],
    [14, "<@number>"],
    [2, "<@loose>"],
    [10, "(<number> <arithmetic> <number>)"],
    [4, "<unary>(<number>)"],
    "round(<number>, <small>)",
    "(<number> ** 2)",
    "min(<number>, <number>)",
    "max(<number>, <number>, <number>)",
    "clamp(<number>, <small>, <number>)",
    "<?chance>randomInt(<small>, <number>)",
    "len(<sized>)",
    "<list>[<number>]",
    "(<record>[<string>] ?? <number>)",
    "<record>.hp",
    [2, "(<truth> ? <number> : <number>)"],
    seeing({ number: ["t"] }, "(let t = 2; <number>)"),
    "reduce(<list>, #acc + #, <number>)",
    [5, "<@callee>(<number>, <any>)"],
  ],
  quoted: ["'hp'", "''", "'2'", "'Zoë 😀'"],
  string: [
    [4, "<quoted>"],
    [4, "<@string>"],
    "<@loose>",
    [3, "(<string> + <string>)"],
    [3, "string(<any>)"],
    "upper(<string>)",
    "lower(<string>)",
    "repeat(<quoted>, 90)",
  ],
  truth: [
    "true",
    [5, "(<number> <order> <number>)"],
    "(<string> <order> <string>)",
    [2, "(<any> == <any>)"],
    "(<any> != nil)",
    "(<any> in [1, '2', true])",
    "(<any> in <record>)",
    "(<any> && <truth>)",
    "(not <any>)",
  ],
  list: ["SIZES", "[<number>, <number>]", "<@list>", "map(SIZES, # * <small>)"],
  record: ["STATS", "{hp: <number>}", "Unit(<number>)", "<@record>"],
  sized: ["<string>", "<list>", "<record>", "<@loose>"],
  any: [[5, "<number>"], [3, "<string>"], "<truth>", [3, "<@loose>"], "<list>", "<record>", "(<@loose> + <@loose>)"],
  steps: ["[<step{1,2}, >]"],
  end: ["a", "n + 3", "5", "b"],
  source: ["xs", "SIZES", "b"],
  step: [
    [4, '{"set": "n", "expr": "<number>"}'],
    [2, '{"set": "s", "expr": "<string>"}'],
    '{"set": "b", "expr": "<any>"}',
    '{"set": "a", "expr": "<number>"}',
    '{"set": "xs[<small>]", "expr": "<any>"}',
    '{"set": "m.hp", "expr": "<number>"}',
    '{"call": "hurt", "with": ["m"]}',
    [3, '{"if": "<truth>", "then": <steps>}'],
    '{"if": "<any>", "then": <steps>, "else": <steps>}',
    '{"switch": "<any>", "cases": {"0": <steps>, "2": <steps>, "true": [], "default": <steps>}}',
    [2, inLoop({ number: ["i"] }, '{"for": "i", "range": [<small>, "<end>"], "steps": <steps>}')],
    inLoop({ loose: ["e"] }, '{"for": "e", "in": "<source>", "steps": <steps>}'),
    inLoop({}, '{"while": "n < 5", "steps": [{"set": "n", "expr": "n + 1"}, <step>]}'),
    [2, '<?loop>{"if": "<truth>", "then": [{"break": true}]}'],
    [2, '<?loop>{"if": "<truth>", "then": [{"continue": true}]}'],
    [2, '{"if": "<truth>", "then": [{"return": "<any>"}]}'],
    '{"if": "a > 0", "then": [{"set": "n", "expr": "n * <small> + <@self>(a - 1, <any>) + n"}]}',
    '{"assert": "<truth>"}',
    '{"log": "<string>"}',
    [6, '<?catches>{"try": <steps>, "catch": {"as": "err", "steps": [{"set": "s", "expr": "<caught>"}]}}'],
  ],
  caught: ["err.code", "err.message", "'lost'", "toJSON(err)"],
  type: ["any", "int", "float"],
  looseType: [[4, "any"], "?int", "string", "?float"],
  returns: [[3, ""], '"returns": "int", ', '"returns": "float", '],
  result: [[3, "<number>"], "<any>", "[a, b, n, s, xs, m]"],
  argument: [[4, "randint(0, 4)"], "2", "randint(-3, 3) / 2", "#(1|2|x)", "level", "randint(1, 3) * 1000"],
  second: [[3, "<argument>"], "#(hp|Bo|07)", '"2"', "[1, 2]", "{hp: 2}", "true"],
  call: ["#[rules.<@callee>(<argument>, <second>)]", '#[rules.<@callee>(<argument>, <second>) else "no"]'],
});

const LIMITS = {
  max_steps: [400, 5, 8, 13, 30],
  max_depth: [20, 1, 2, 3],
  max_loop_iterations: [30, 2, 4],
  max_variable_size: [5000, 30, 60, 600],
  max_output_size: [5000, 4, 600],
};

const SHARED = `"constants": {"SIZES": [1, 2.5, 3], "STATS": {"hp": 4, "2": 0}},
"structs": {"Unit": {"fields": {"hp": "float", "name": {"type": "string", "default": "'Bo'"}}}}`;

const HURT = '"hurt": {"params": {"who": "any"}, "steps": [{"set": "who.hp", "expr": "who.hp - 1"}]}';

const LOCALS = `{"let": "n", "expr": "a"}, {"let": "s", "value": "x"}, {"let": "xs", "expr": "[1, a]"},
{"let": "m", "expr": "<record>"}`;

export function formulas(dice) {
  const flag = (times) => (dice.oneIn(times) ? ["yes"] : []);
  let writer = new Writer(dice, GRAMMAR, {}, 3).with({ chance: flag(2), catches: flag(2) });
  const functions = dice.some(1, 3, (index) => {
    const name = `f${index}`;
    const opening = writer.with({ number: ["a"], loose: ["b"], self: [name] }, 0);
    const inner = opening.with({ number: ["n"], string: ["s"], list: ["xs"], record: ["m"] }, 3);
    const steps = `${opening.fill(LOCALS)},\n${inner.fill('<step{1,3},\n>, {"return": "<result>"}')}`;
    writer = writer.with({ callee: [name] });
    return `"${name}": {${writer.fill('"params": {"a": "<type>", "b": "<looseType>"}, <returns>')}"steps": [${steps}]}`;
  });
  const limits = Object.entries(LIMITS).map(([name, [usual, ...low]]) => [
    name,
    dice.oneIn(5) ? dice.pick(low) : usual,
  ]);
  const stated = JSON.stringify(Object.fromEntries(limits));
  return {
    rules: `{${SHARED},\n"limits": ${stated},\n"functions": {${[HURT, ...functions].join(",\n")}}}`,
    source: `#import "./rules.json" as rules\n$level = #(0|3|1.5)\nmain\n    ${writer.fill("<call{1,2} >")}\n`,
  };
}

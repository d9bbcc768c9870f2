/** go-json's steps. Every loop ends after a few passes. */
import { seeing } from "../generator/writer.js";

const inLoop = (names, template) => seeing({ loop: ["yes"], ...names }, template);

export const steps = {
  steps: ["[<step{1,2}, >]"],
  join: ["all", "any", "settled"],
  pattern: ['"_"', "1", '"x"', '[1, "_"]', '{"hp": 3}'],
  cases: [
    seeing(
      { loose: ["got"] },
      '[{"pattern": [<pattern>, "$got"], "when": "<truth>", "then": <steps>}, {"pattern": "$got", "then": <steps>}]',
    ),
  ],
  failure: [
    '{"error": "\'no\'"}',
    '{"error": {"code": "\'ODD\'", "message": "<string>", "details": "<any>"}}',
    [3, '{"set": "seen", "expr": "append(seen, <risky>)"}'],
    '{"assert": "<truth>", "message": "<string>"}',
  ],
  step: [
    [5, '{"set": "seen", "expr": "append(seen, <any>)"}'],
    [2, '{"set": "n", "expr": "<number>"}'],
    '{"set": "n", "expr": "n + 1"}',
    '{"set": "s", "expr": "s + <string>"}',
    '{"set": "xs", "expr": "<numbers>"}',
    '{"set": "xs[0]", "expr": "<number>"}',
    '{"set": "m.hp", "expr": "<number>"}',
    '{"set": "m.tags", "expr": "append(m.tags, <string>)"}',
    '{"set": "seen", "expr": "append(seen, m)"}, {"set": "m.name", "expr": "<string>"}',
    '{"set": "crew", "expr": "append(crew, m)"}, {"set": "crew[0].hp", "expr": "<number>"}',
    '{"call": "<@recordFunction>", "with": ["m", "<number>"]}',
    '{"call": "<@instance>.add", "with": ["<number>"]}',
    [2, '{"if": "<truth>", "then": <steps>}'],
    '{"if": "<truth>", "then": <steps>, "elif": [{"condition": "<truth>", "then": <steps>}], "else": <steps>}',
    '{"switch": "<number>", "cases": {"0": <steps>, "1": [], "2": <steps>, "3": [], "4": [], "default": <steps>}}',
    '{"match": "[<any>, <any>]", "cases": <cases>}',
    [2, inLoop({}, '{"for": "j", "range": [0, <small>], "steps": [{"set": "n", "expr": "n + j"}, <step{1,2}, >]}')],
    inLoop(
      {},
      '{"for": "e", "in": "take(<numbers>, 3)", "index": "k", "steps": [<step>, {"set": "n", "expr": "e - k"}]}',
    ),
    '{"for": "one", "in": "crew", "steps": [{"set": "one.hp", "expr": "one.hp + <number>"}]}',
    inLoop({}, '{"while": "turns < 3", "steps": [{"set": "turns", "expr": "turns + 1"}, <step{1,2}, >]}'),
    [3, '<?loop>{"if": "<truth>", "then": [{"break": true}]}'],
    [3, '<?loop>{"if": "<truth>", "then": [{"continue": true}]}'],
    '{"if": "<truth>", "then": [{"return": "<@result>"}]}',
    [
      2,
      '{"try": [<step>, <failure>, <step>], "catch": {"as": "err", "steps": [{"set": "seen", "expr": "append(seen, err)"}, <step>]}}',
    ],
    '{"try": [<step>, <failure>], "catch": {"as": "err", "steps": <steps>}, "finally": <steps>}',
    '{"try": <steps>, "finally": <steps>}',
    '<?host>{"retry": {"steps": [{"set": "turns", "expr": "turns + 1"}, <step>, {"assert": "turns > 1"}], "max": 2, "delay": 1}}',
    '{"if": "true", "then": [{"parallel": {"a": <branch>, "b": <branch>}, "join": "<join>", "on_error": "collect", "into": "both"}, {"set": "seen", "expr": "append(seen, both)"}]}',
    [2, '<?host>{"log": "<string>"}, {"sleep": 5}'],
    '{"set": "n", "expr": "<number>", "limits": {"max_steps": 90}}',
  ],
  /** A parallel branch may change no variable of its parent. */
  branch: ['[{"assert": "<truth>"}, {"return": "<any>"}]'],
};

/** Generators that all call each other, and that only `#finish` brings to an end. */
import { grammarOf, Writer } from "../generator/writer.js";

const GRAMMAR = grammarOf({
  figure: ["1", "2", "3"],
  finish: ["depth <figure>", "calls <figure>", "depth <figure>\n#finish calls 4"],
  word: ["x", "y", "1", "好"],
  call: [[4, '#"<@rule>"'], "#nest(<figure>)", '#"leaf"'],
  piece: [
    "<word>",
    [6, "<call>"],
    "#(<piece>|<word>)",
    "#(^3 <piece>|<piece>)",
    "<call>|upper,",
    "#*2{<call>}",
    "#*[randint(0, 1)]{<call>}",
    "#*[#(0|^2 1)]{<call>}",
    "#*[choose([1, 0])]{<call>}",
    "#{n++}",
    "#[n > 0 ? <call> : 0]",
  ],
  weight: [[6, ""], "^2 ", "^[n]", "^[n < 1 and open]", "^[open]"],
  option: [[6, "<weight>(<piece{1,2}>)"], "#if open\n    [<piece>]"],
  head: [[6, ""], "#pick deck", "#pick cycle", "#pick fresh 2", "#pick unique", "#pick best", "#pick best unique"],
  ending: [[3, "<word>"], "^0 <word>", "<weight><word>", "<option>"],
  body: ["<head>\n<option{1,2}\n>\n<ending>"],
});

const RULES = ["first", "second", "third"];

export function finishingProgram(dice) {
  const writer = new Writer(dice, GRAMMAR, { rule: RULES }, 3);
  const template = [
    "#finish <finish>\n$n = 0\n$open = randint(0, 1)",
    "main\n    <call>/<piece>/$n",
    ...RULES.map((name) => `${name}\n    <body>`),
    "nest($k)\n    .$k<call>$k\n    <ending>",
    "leaf\n    a\n    b",
  ];
  const source = writer.fill(template.join("\n")).replace(/^ *\n/gm, "");
  return { filename: "random.gl", source, files: {}, inputs: {} };
}

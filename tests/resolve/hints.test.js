import { suite } from "uvu";
import * as assert from "uvu/assert";
import { analyze } from "../../compiler/link.ts";

const test = suite("hints for unknown names");

const hints = (source) => analyze(source).diagnostics.map(({ hint }) => hint);

for (const [source, hint] of [
  ["main\n  #pick shuffle\n  a", 'write "#pick" and then deck, cycle, fresh, unique or best, and perhaps once'],
  ["#import names.gl as names", 'write #import "./names.gl" as names'],
  ["#人名\n人名：\n  甲", 'the line "人名：" has that "：" in its name; remove it'],
  ["$hp : int = 3", 'did you mean "num"?'],
  ["$l = []\n#{l.push(1)}", 'did you mean "append"?'],
  ["$mood = happy", 'write "happy" if it is text, or declare it, as in: extern $happy'],
  ["Hi $friend", "declare it, as in: extern $friend"],
]) {
  test(source, () => assert.equal(hints(source), [hint]));
}

test("full-width punctuation that is only text gives no warning", () => {
  assert.equal(hints("#【公告】＄5 #(甲)｜乙 ＃话题＃"), []);
});

test("a line reports a hundred faults of one kind and no more", () => {
  const counts = [100, 101].map((count) => hints(`${"#a ".repeat(count)}\n#b`).length);
  assert.equal(counts, [101, 101]);
});

test.run();

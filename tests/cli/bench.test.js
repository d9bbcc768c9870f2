import { suite } from "uvu";
import * as assert from "uvu/assert";
import { folderWith, genvm } from "./genvm.js";

const test = suite("genvm bench");

const folder = folderWith({
  "three.gl": "#(abc|xyz)\n",
  "counter.gl": "$n : once num\nmain\n  #{n++}$n\n",
  "failing.gl": "$z = 0\nmain\n  #[1 / z]\n",
});

test("--json reports each engine and thread count, and rates that agree with the sample's size", () => {
  const { code, stdout } = genvm(folder, "bench three.gl --json --time 0.02 --jobs 2");
  const report = JSON.parse(stdout);
  assert.is(code, 0);
  assert.equal(
    report.rates.map(({ engine, threads }) => `${engine} ${threads}`),
    ["vm 1", "vm 2", "wasm 1", "wasm 2"],
  );
  for (const rate of report.rates) assert.ok(Math.abs(rate.bytesPerSecond - 4 * rate.samplesPerSecond) <= 3);
  assert.is(report.bytecodeBytes, genvm(folder, "build three.gl -o -").bytes.length);
  assert.ok(report.compileMilliseconds > 0 && report.loadMilliseconds > 0);
  assert.ok(report.next.medianNanoseconds <= report.next.p99Nanoseconds);
});

test("the table of a built, stateful program has no compile time and one thread", () => {
  genvm(folder, "build counter.gl");
  const { stdout } = genvm(folder, "bench counter.glbc --time 0.02 --engine wasm");
  assert.match(stdout, /^bytecode .*\nload .*\nnext\(\) .*\n\nengine .*\nwasm +1 +[\d,]+ +[\d.,]+\n$/);
});

test("a sample that fails is reported, not timed", () => {
  const { code, stderr } = genvm(folder, "bench failing.gl --time 0.02");
  assert.is(code, 1);
  assert.match(stderr, /failing\.gl:3:\d+: error\[DIVISION_BY_ZERO\]/);
});

test.run();

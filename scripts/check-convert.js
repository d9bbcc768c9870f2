// Checks that `genvm convert` keeps the distribution of each grammar, and writes GenLang that builds without a warning.
//   node scripts/check-convert.js GRAMMAR.json...
// It samples the grammar and its conversion, and compares their lengths and how often each word and pair of words occurs.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const GENVM = fileURLToPath(new URL("../dist/genvm.js", import.meta.url));
const CHARACTERS = 300_000;
const MOST_SAMPLES = 4_000;
/** So many standard errors are not reached by chance, even over a million features. */
const TOLERANCE = 6.5;

function genvm(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [GENVM, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`genvm ${args[0]} failed: ${stderr.split("\n")[0]}`);
  return stdout;
}

function samples(file, count, seed, ...flags) {
  const lines = genvm("run", file, "-n", `${count}`, "--seed", seed, "--format", "jsonl", ...flags)
    .trimEnd()
    .split("\n");
  return lines.map((line) => JSON.parse(line).text);
}

/** For each feature, the sum over the samples of how often it occurs, and the sum of the squares. */
function moments(texts) {
  const totals = new Map();
  for (const text of texts) {
    const counts = new Map([["(length)", text.length]]);
    let previous = "";
    for (const [word] of text.matchAll(/[\p{L}\p{N}]+|[^\p{L}\p{N}]+/gu)) {
      for (const feature of [word, `${previous}·${word}`]) counts.set(feature, (counts.get(feature) ?? 0) + 1);
      previous = word;
    }
    for (const [feature, count] of counts) {
      const [sum, squares] = totals.get(feature) ?? [0, 0];
      totals.set(feature, [sum + count, squares + count * count]);
    }
  }
  return totals;
}

function compare(before, after) {
  const sides = [moments(before), moments(after)];
  for (const feature of new Set(sides.flatMap((side) => [...side.keys()]))) {
    const [one, other] = sides.map((side) => side.get(feature) ?? [0, 0]);
    const spread = one[1] + other[1] - (one[0] + other[0]) ** 2 / (2 * before.length);
    if (Math.abs(one[0] - other[0]) > TOLERANCE * Math.sqrt(Math.max(spread, 0)))
      throw new Error(`${JSON.stringify(feature)} counts ${one[0]} before and ${other[0]} after`);
  }
}

function check(file, converted) {
  genvm("convert", file, "-o", converted);
  const trial = samples(file, 50, "trial");
  const count = Math.min(MOST_SAMPLES, Math.max(200, Math.ceil((CHARACTERS * trial.length) / trial.join("\n").length)));
  compare(samples(file, count, "before"), samples(converted, count, "after", "--strict"));
}

const files = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "genvm-convert-"));
let failed = 0;
for (const file of files) {
  try {
    check(file, join(folder, "converted.gl"));
  } catch (error) {
    failed++;
    console.log(`FAIL ${file}: ${error.message}`);
  }
}
rmSync(folder, { recursive: true });
console.log(`convert: ${files.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 || files.length === 0 ? 1 : 0;

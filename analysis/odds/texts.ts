/** The odds of a program's texts, by the first method that reaches them. */
import { NO_FUNCTION } from "../../bytecode/format.js";
import { textsOf } from "../../vm/strings.js";
import { chancesOf } from "../graph/chances.js";
import { Graph } from "../graph/graph.js";
import { Budget, type Subject } from "../subject.js";
import { estimate, type Finding } from "./rows.js";
import { searchTexts } from "./search.js";

/** How many rows there are when the caller names no number and the texts are too many to give them all. */
const SOME_ROWS = 20;

/** The costs of a sample and of a failure, in steps of the budget. */
const SAMPLE_STEPS = 50;
const FAILURE_STEPS = 500;

/** Reaches programs with few texts and very many ways, such as the sum of a hundred dice. */
function mergeTexts(subject: Subject): Finding | undefined {
  const graph = new Graph(subject, { wantsOutcome: true });
  const chances = chancesOf(graph);
  if (!chances) return undefined;
  const { unit, entry } = subject;
  const name = unit.roots[entry.root] === NO_FUNCTION ? entry.name : "";
  const finished = graph.sample.exits.filter(({ fault }) => !fault);
  const rows = finished.map(({ id, contents }) => ({ text: `${contents[0]}${name}`, p: chances[id] }));
  // A run that never ends has no exit, and fails by a limit.
  const failing = 1 - rows.reduce((sum, { p }) => sum + p, 0);
  return { rows, failing: failing < 1e-9 ? 0 : failing, isWhole: true };
}

function sampleTexts(subject: Subject): Finding {
  const { runner, unit, options } = subject;
  const budget = new Budget(subject.budget);
  const counts = new Map<string, number>();
  let samples = 0;
  let failures = 0;
  while (!budget.isSpent) {
    runner.state = subject.state;
    const wanted = unit.isStateful ? 1 : Math.max(1, Math.min(samples, Math.floor(budget.left / SAMPLE_STEPS)));
    const chunk = runner.fill(options.entry, samples, wanted, "raw");
    for (const text of textsOf(chunk)) counts.set(text, (counts.get(text) ?? 0) + 1);
    budget.spend(chunk.count * SAMPLE_STEPS + chunk.bytes.length / 2);
    samples += chunk.count;
    if (!chunk.failure) continue;
    // A failure can take millions of steps, so the first ones are priced high.
    budget.spend(FAILURE_STEPS + (failures === samples ? subject.budget / 100 : 0));
    failures++;
    samples++;
  }
  return { rows: estimate(counts, counts.size, samples), failing: failures / samples, isWhole: false, samples };
}

export function textOdds(subject: Subject, top: number | undefined): Finding {
  const wanted = top ?? SOME_ROWS;
  const cut = ({ rows, ...finding }: Finding): Finding => ({
    ...finding,
    rows: rows.sort((one, other) => other.p - one.p).slice(0, wanted),
  });
  if (subject.hasHost) return cut(sampleTexts(subject));
  const found = searchTexts(subject, top ?? Infinity);
  if (found.isWhole || found.rows.length === top) return found;
  return mergeTexts(subject) ?? cut(found.rows.length >= wanted ? found : sampleTexts(subject));
}

/** The odds of one generator's options. */
import { decode, eachOperand, type Instruction, may, type Opcode, operandOf } from "../../bytecode/opcodes.js";
import type { Executable } from "../../vm/engine/executable.js";
import { ObservedRun, watchList } from "../../vm/engine/observed-run.js";
import { decodeText } from "../../vm/engine/utf8.js";
import { misuse } from "../../vm/errors.js";
import { choicesHint } from "../../vm/image.js";
import { visitsOf } from "../graph/chances.js";
import type { Content, Draw } from "../graph/effects.js";
import { Graph, type Node } from "../graph/graph.js";
import { useOfIndex } from "../graph/outline.js";
import type { Subject } from "../subject.js";
import { tableWeights, totalOf } from "../weights.js";
import type { Finding } from "./rows.js";
import { estimate, Sampling } from "./sampling.js";

const PURPOSE = "finding the odds of options";

/** A watched instruction costs about this many steps of the budget. */
const WATCH_STEPS = 4;

/** Whether the instruction can add text of its own, as one that only prints the option already chosen cannot. */
function canWrite(opcode: Opcode): boolean {
  const { operands, opens, flow, chooses } = opcode;
  if (chooses || flow === "call" || opens === "loop" || opens === "span") return true;
  return may(opcode, "print") && (may(opcode, "draw") || !operands.includes("texts"));
}

/**
 * The choice among the options of the generator that opens at `start`. Nothing is written before it or outside its
 * cases, which tells it from a choice within an only option.
 */
function choiceOf({ code }: Executable, start: number): Instruction | undefined {
  let choice: Instruction | undefined;
  let casesEnd = 0;
  let spans = 0;
  let texts = 0;
  for (let line = decode(code, start + 1); ; line = decode(code, line.next)) {
    const { opens, closes, chooses } = line.opcode;
    spans += Number(opens === "span") - Number(closes === "span");
    texts += Number(opens === "text") - Number(closes === "text");
    if (spans < 0) return choice;
    const isFree = texts === 0 && line.pc >= casesEnd;
    if (isFree && !choice && chooses) choice = line;
    else if (isFree && canWrite(line.opcode) && (choice || operandOf(line, "function") === undefined)) return undefined;
    if (choice)
      eachOperand(line, (kind, target) => {
        if (kind === "target") casesEnd = Math.max(casesEnd, target);
      });
  }
}

function findGenerator(subject: Subject, name: string): number {
  const { code } = subject.unit;
  const { labels } = subject.side(PURPOSE).notes;
  const label = labels.indexOf(String(name).normalize());
  for (let pc = 0; pc < code.length && label >= 0; pc = decode(code, pc).next)
    if (operandOf(decode(code, pc), "label") === label) return pc;
  const message = `the program has no generator with options named ${JSON.stringify(name)}`;
  throw misuse("UNDEFINED_NAME", message, choicesHint("generators", labels));
}

function namesOf(subject: Subject, choice: Instruction): string[] {
  const texts = operandOf(choice, "texts");
  if (texts === undefined) return subject.side(PURPOSE).notes.options.find(([at]) => at === choice.pc)?.[1] ?? [];
  const { tables, pool, offsets } = subject.unit;
  const { first, count } = tables[texts];
  return Array.from({ length: count }, (_, i) => decodeText(pool, offsets[first + i], offsets[first + i + 1]));
}

/** The table whose weights are the odds in any run. A shuffled deck of equal weights favours no card, unless it runs out. */
function fixedTableOf({ tables, manifest }: Executable, choice: Instruction): number | undefined {
  const table = operandOf(choice, "texts") ?? operandOf(choice, "table");
  const deck = operandOf(choice, "deck");
  if (table === undefined || deck === undefined) return table;
  return tables[table].aliases < 0 && !["cycle", "unique"].includes(manifest.decks[deck].mode) ? table : undefined;
}

/** How often each option is taken, and last how often none is. */
interface Tally {
  counts: number[];
  samples?: number;
}

function exactTally(subject: Subject, { pc }: Instruction, size: number): Tally | undefined {
  if (useOfIndex(subject)) return undefined;
  const draws = new Map<Node, Draw | Content>();
  const graph = new Graph(subject, { watched: { pc, onDraw: (node, draw) => draws.set(node, draw) } });
  const visits = visitsOf(graph, [...draws.keys()]);
  if (!visits?.every(Number.isFinite)) return undefined;
  const counts = new Array<number>(size + 1).fill(0);
  for (const [i, draw] of [...draws.values()].entries()) {
    if (typeof draw === "number") counts[draw < 0 ? size : draw] += visits[i];
    else {
      const { weights, total } = draw as Draw;
      for (let option = 0; option < size; option++) counts[option] += (visits[i] * (weights?.[option] ?? 1)) / total;
    }
  }
  return { counts };
}

function sampledTally(subject: Subject, { next, operands }: Instruction, size: number): Tally {
  const sampling = new Sampling(subject, subject.unit);
  const { machine, budget } = sampling;
  const counts = new Array<number>(size + 1).fill(0);
  /** The samples that got to the generator. */
  let samples = 0;
  let lastCounted = 0;
  const before = ({ pc }: Instruction) => {
    budget.spend(WATCH_STEPS);
    if (pc !== next) return;
    const option = machine.peek(operands[0]) as number;
    counts[option < 0 ? size : option]++;
    budget.spend(size);
    samples += Number(lastCounted !== sampling.count);
    lastCounted = sampling.count;
  };
  const watched = watchList(subject.unit, () => true);
  const run = new ObservedRun(machine, watched, { before });
  while (!budget.isSpent) sampling.next(run);
  return { counts, samples };
}

/** Gives nothing if the weights depend on the run, and no run gets to the generator. */
export function optionOdds(subject: Subject, generator: string): Finding | undefined {
  const start = findGenerator(subject, generator);
  if (subject.side(PURPOSE).notes.options.some(([at]) => at === start)) {
    const message = `finishing changes the options of ${JSON.stringify(generator)} as a sample goes on, so they have no one set of odds`;
    throw misuse("UNSUPPORTED", message, "ask for the odds of whole texts, or of these options without finishing");
  }
  const choice = choiceOf(subject.unit, start);
  if (!choice) return { rows: [{ text: generator, p: 1 }], failing: 0, isWhole: true };
  const names = namesOf(subject, choice);
  const table = fixedTableOf(subject.unit, choice);
  if (table !== undefined) {
    const weights = tableWeights(subject.unit)[table];
    const total = totalOf(names.length, weights);
    return { rows: names.map((text, i) => ({ text, p: (weights?.[i] ?? 1) / total })), failing: 0, isWhole: true };
  }
  const { counts, samples } = exactTally(subject, choice, names.length) ?? sampledTally(subject, choice, names.length);
  const total = totalOf(counts.length, counts);
  if (total === 0) return undefined;
  const shares = names.map((text, i) => ({ text, p: counts[i] / total }));
  // The draws of one sample depend on each other, so only the samples count as evidence.
  const rows = samples
    ? estimate(
        shares.map(({ text, p }) => [text, p * samples]),
        names.length,
        samples,
      )
    : shares;
  return { rows, failing: 0, isWhole: counts[names.length] === 0, samples };
}

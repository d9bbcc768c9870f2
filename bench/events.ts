/** Events a second, and whether an event costs more in a ruleset with many rules that do not name it. */
import { deepStrictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { compile } from "../compiler/compile.js";
import { compileFile } from "../node/files/compile-file.js";
import type { Program } from "../vm/index.js";
import { load } from "../vm/with-libraries.js";
import { figure, printHead, printRow } from "./table.js";

const ENGINES = ["wasm", "vm"] as const;
const [FEW, MANY] = [10, 10_000];
const TARGET = 1.5;

const ROUNDS = 8;

type Engine = (typeof ENGINES)[number];

/** Each rule has an event, a test, a variable and a directive of its own. */
function rulesetOf(count: number): Program {
  const rule = (i: number) => `rule r${i} {
    select when town e${i} where event:attrs{"value"} > 1
    send_directive("say", {"rule": ${i}}) fired { ent:seen${i} := event:attrs{"value"} }
  }`;
  const source = `ruleset town {\n${Array.from({ length: count }, (_, i) => rule(i)).join("\n")}\n}`;
  return load(compile(source, { filename: "town.krl" }).bytecode);
}

/** Sends ten events in turn, to rules that are spread over the whole ruleset. */
function sender(program: Program, count: number, engine: Engine): () => string {
  const sampler = program.sampler({ seed: "timed", engine });
  const rules = Array.from({ length: FEW }, (_, i) => (i * count) / FEW);
  const types = rules.map((rule) => `e${rule}`);
  const send = (type: string) => sampler.signal("town", type, { value: 2 });
  deepStrictEqual(
    types.flatMap(send),
    rules.map((rule) => ({ name: "say", options: { rule } })),
  );
  let sent = 0;
  return () => send(types[sent++ % FEW])[0].name;
}

/** Plays the example's events over and over, with the time running on. */
function guardSender(engine: Engine): () => string {
  const path = (name: string) => fileURLToPath(new URL(`../examples/guard/${name}`, import.meta.url));
  const sampler = load(compileFile(path("guard.krl")).bytecode).sampler({ seed: "timed", engine });
  const lines = readFileSync(path("events.jsonl"), "utf8").trim().split("\n");
  const events = lines.map((line) => JSON.parse(line)).filter(({ domain }) => domain);
  const length = events.at(-1).time;
  let sent = 0;
  return () => {
    const { domain, type, attrs, time } = events[sent % events.length];
    const rounds = Math.floor(sent++ / events.length);
    return sampler.signal(domain, type, attrs, { time: rounds * length + time })[0]?.name ?? "nothing";
  };
}

/** It counts the processor's time, so that other programs do not sway a ratio. */
function timeRound(send: () => string, seconds: number): number {
  const start = process.cpuUsage();
  for (let count = 100; ; count += 100) {
    for (let i = 0; i < 100; i++) send();
    const { user, system } = process.cpuUsage(start);
    if (user + system >= seconds * 1e6) return (count * 1e6) / (user + system);
  }
}

/** The best events per second of each side, taken in turns so that a slow spell hurts all. */
function bestRates(sides: (() => string)[], seconds: number): number[] {
  const rounds = Array.from({ length: ROUNDS }, () => sides.map((side) => timeRound(side, seconds / ROUNDS)));
  return sides.map((_, i) => Math.max(...rounds.map((round) => round[i])));
}

/** Prints the chosen workloads, and returns how many there were. */
export function measureEvents(isChosen: (name: string) => boolean, seconds: number): number {
  const [hasGuard, hasMany] = [isChosen("events-guard"), isChosen("events-many-rules")];
  if (!hasGuard && !hasMany) return 0;
  const printRates = (name: string, rates: number[]) => printRow([name, ...rates.map((rate) => figure(rate / 1000))]);
  printHead("Thousands of events per second through signal()", [...ENGINES]);
  if (hasGuard) printRates("guard", bestRates(ENGINES.map(guardSender), seconds));
  if (!hasMany) return 1;

  const senders = [FEW, MANY].flatMap((count) => {
    const program = rulesetOf(count);
    return ENGINES.map((engine) => sender(program, count, engine));
  });
  const rates = bestRates(senders, seconds);
  const [few, many] = [rates.slice(0, ENGINES.length), rates.slice(ENGINES.length)];
  printRates("10 rules", few);
  printRates("10,000 rules", many);
  printHead(`The cost of an event with 10,000 rules ÷ with 10. The target is at most ${TARGET}`, [...ENGINES]);
  printRow(["many-rules", ...few.map((rate, i) => figure(rate / many[i]))]);
  return hasGuard ? 2 : 1;
}

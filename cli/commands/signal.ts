import { type Command, Option } from "commander";
import { hasRoomForWasm } from "../../node/address-space.js";
import { importModules } from "../../node/batch/host-modules.js";
import { SERVICES } from "../../node/batch/services.js";
import { wasmFallback } from "../../node/batch/wasm-fallback.js";
import { Failure, UsageError } from "../../node/errors.js";
import { linesOf, type StreamLine } from "../../node/files/lines.js";
import { isTerminal, printOutput } from "../../node/files/standard-output.js";
import { dieOf, whenStopped } from "../../node/signals.js";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import { nearNames } from "../../tools/events/near-names.js";
import { readRequest } from "../../tools/events/requests.js";
import { type Program, RunError, type Sampler } from "../../vm/index.js";
import { isRuleset } from "../../vm/rules/is-ruleset.js";
import { Runner } from "../../vm/runner.js";
import { loadFile, type SourceFlags } from "../load.js";
import { addSourceOptions, parseEncoding } from "../options.js";
import { addSamplerOptions, type SamplerFlags, samplerSettings } from "../sampler-options.js";
import { checkStorable, loadState, storeState } from "../state-file.js";
import { printDiagnostics } from "../terminal/report.js";
import { note } from "../terminal/streams.js";

interface SignalFlags extends SourceFlags, SamplerFlags {
  load?: string;
  save?: string;
  onError: "stop" | "skip";
  eventEncoding?: string;
}

const EXAMPLES = `
Lines:
  {"domain":"player","type":"steal","attrs":{"item":"apple"},"time":1000}    an event; attrs and time may be left out
  {"time":60000}                                                             only runs what is scheduled
  {"query":"mood","args":{}}    {"save":true}    {"restore":STATE}

Examples:
  genvm signal guard.krl --seed 7 < events.jsonl
  genvm signal guard.glbc --on-error skip                  answer a game through pipes
  genvm signal guard.krl --load a.json --save b.json       go on from a saved state`;

async function startSampler(program: Program, flags: SignalFlags): Promise<Sampler> {
  const { moduleFiles, seed, engine, inputs = {}, limits } = samplerSettings(flags, program);
  const modules = { ...SERVICES, ...(await importModules(moduleFiles)) };
  const sampler = program.sampler({ seed, engine: hasRoomForWasm() ? engine : "vm", inputs, limits, modules });
  const fallback = engine && wasmFallback(new Runner(program, { engine, limits }), undefined, "raw");
  if (fallback) await printDiagnostics([fallback]);
  if (flags.load === undefined) return sampler;
  await loadState(sampler, flags.load);
  if (seed !== undefined && seed !== sampler.seed)
    throw new UsageError(`${flags.load} goes on with the seed ${sampler.seed}; leave out --seed`);
  // The save has put its own inputs in their place.
  for (const [name, value] of Object.entries(inputs)) sampler.set(name, value ?? null);
  return sampler;
}

/** Writes the answer to a line, and gives the name of its event. A line that fails gives the reason instead. */
function answer(sampler: Sampler, line: StreamLine): { event?: string; fault?: Diagnostic } {
  if (line instanceof Failure) return { fault: line.diagnostic };
  if (line.trim() === "") return {};
  try {
    const { send, event } = readRequest(line);
    printOutput(`${JSON.stringify(send(sampler))}\n`);
    return { event };
  } catch (error) {
    if (error instanceof RunError) return { fault: error.diagnostic };
    throw error;
  }
}

const report = (line: number, diagnostic: Diagnostic): Promise<void> =>
  printDiagnostics([{ ...diagnostic, message: `line ${line} of the events: ${diagnostic.message}` }]);

const unselected = (event: string, meant: string): Diagnostic => ({
  code: "UNSELECTED_EVENT",
  severity: "warning",
  message: `no rule names the event "${event}"`,
  hint: `did you mean "${meant}"?`,
});

async function answerAll(program: Program, sampler: Sampler, flags: SignalFlags): Promise<void> {
  const isSkipping = flags.onError === "skip";
  const meantBy = nearNames(program);
  let isSeedKnown = flags.seed !== undefined || flags.load !== undefined;
  const tellSeed = () => {
    if (!isSeedKnown) note(`seed ${sampler.seed}`);
    isSeedKnown = true;
  };
  if (isTerminal(2)) tellSeed();
  let number = 0;
  for await (const lines of linesOf(process.stdin, flags.eventEncoding)) {
    for (const line of lines) {
      number++;
      const { event, fault } = answer(sampler, line);
      const meant = event && meantBy(event);
      if (meant) await report(number, unselected(event, meant));
      if (!fault) continue;
      const { code, message, span, hint } = fault;
      await report(number, { ...fault, severity: isSkipping ? "warning" : "error" });
      if (span) tellSeed();
      if (!isSkipping) {
        process.exitCode = 1;
        return;
      }
      printOutput(`${JSON.stringify({ error: { line: number, code, message, span, hint } })}\n`);
    }
  }
}

async function signal(file: string, flags: SignalFlags): Promise<void> {
  if (file === "-" || flags.load === "-" || flags.save === "-")
    throw new UsageError("standard input and output carry the events and their answers, so name a file in place of -");
  const { program } = await loadFile(file, flags);
  if (!isRuleset(program)) {
    const hint = "give a .krl file, or bytecode built from one; genvm run generates text";
    throw new Failure("NO_ENTRY", `${file} has no rules, so it takes no events`, { hint });
  }
  const { save } = flags;
  if (save !== undefined) checkStorable(save);
  const sampler = await startSampler(program, flags);
  if (save === undefined) return answerAll(program, sampler, flags);

  // The game has acted on each answer so far, so the state is stored however the session ends.
  let stop = (_: NodeJS.Signals) => {};
  const stopped = new Promise<NodeJS.Signals>((resolve) => {
    stop = resolve;
  });
  const release = whenStopped(stop);
  const cause = await Promise.race([answerAll(program, sampler, flags), stopped]).finally(() => {
    process.stdin.pause();
    return storeState(sampler, save);
  });
  release();
  if (cause) dieOf(cause);
}

export function define(command: Command): void {
  const onError = new Option("--on-error <action>", 'when a line fails; skip answers it with {"error":…}');
  command
    .description(
      "Send events to a ruleset. Each JSON line on standard input is answered at once by a line of directives.",
    )
    .argument("<file>", "a .krl file, or a .glbc file built from one")
    .option("--load <file>", "start from this saved state")
    .option("--save <file>", "store the state there at the end, also after an error or Ctrl-C")
    .addOption(onError.choices(["stop", "skip"]).default("stop"))
    .option("--event-encoding <name>", "the encoding of events that are not Unicode, such as gbk", parseEncoding);
  addSourceOptions(addSamplerOptions(command, "events")).addHelpText("after", EXAMPLES).action(signal);
}

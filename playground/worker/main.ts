// The worker's entry. Each request holds all that it needs, so a worker can be replaced at any moment.
import { disassemble } from "../../bytecode/disassembler.js";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import { build, genson } from "./build.js";
import { chances } from "./chances.js";
import { completions } from "./completions.js";
import { rows } from "./rows.js";
import { diagnosticOf } from "./run.js";
import { reroll, samples } from "./samples.js";

const TASKS = { build, completions, genson, disassemble, samples, reroll, rows, chances };

export type Tasks = typeof TASKS;

export interface Request {
  task: keyof Tasks;
  argument: unknown;
}

export type Reply = "started" | { value: unknown } | { problem: Diagnostic };

const reply = (message: Reply) => postMessage(message);

self.onmessage = ({ data: { task, argument } }: MessageEvent<Request>) => {
  reply("started");
  try {
    reply({ value: TASKS[task](argument as never) });
  } catch (error) {
    reply({ problem: diagnosticOf(error) });
  }
};

// The saved state that `genvm signal` loads and stores.
import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { Failure, reasonOf, UsageError } from "../node/errors.js";
import { decodeSource } from "../node/files/decode.js";
import { writeFailure } from "../node/files/descriptors.js";
import { isInputFile, isPackedName, withOutput } from "../node/files/output.js";
import { readBytes } from "../node/files/read.js";
import { type Dropped, RunError, type Sampler } from "../vm/index.js";
import { printDiagnostics } from "./terminal/report.js";

function describe({ kind, name, option }: Dropped): string {
  if (kind === "rule") return `the rule "${name}" has changed or gone, so its progress is dropped`;
  const part = kind === "option" ? `the option "${option}" of the deck` : `the ${kind}`;
  return `${part} "${name}" no longer fits the program, so it is dropped`;
}

export async function loadState(sampler: Sampler, path: string): Promise<void> {
  const text = decodeSource(readBytes(path), path);
  let dropped: Dropped[];
  try {
    dropped = sampler.restore(JSON.parse(text));
  } catch (error) {
    if (error instanceof RunError) throw new Failure(error.code, `${path}: ${error.message}`);
    if (error instanceof SyntaxError) throw new Failure("DAMAGED_SAVE", `${path} is not JSON (${reasonOf(error)})`);
    throw error;
  }
  await printDiagnostics(
    dropped.map((part) => ({ code: "DROPPED_STATE", severity: "warning", message: `${path}: ${describe(part)}` })),
  );
}

/** Fails now, and not once a long session has ended with nowhere to go. */
export function checkStorable(path: string): void {
  if (path === "" || isPackedName(path)) throw new UsageError("--save takes the name of a plain JSON file");
  if (isInputFile(path)) throw new UsageError(`the state would replace the input ${path}; change --save`);
  try {
    accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new Error("it is a folder");
  } catch (error) {
    throw writeFailure(path, error);
  }
}

export const storeState = (sampler: Sampler, path: string): Promise<void> =>
  withOutput(path, (output) => output.write(Buffer.from(`${JSON.stringify(sampler.save())}\n`)));

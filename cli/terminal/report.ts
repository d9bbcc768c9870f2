import { CLOSED_PIPE, codeOf, reasonOf, UsageError } from "../../node/errors.js";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import { printable } from "../../tools/display.js";
import { formatDiagnostic } from "./diagnostics.js";
import { painterFor, printError } from "./streams.js";

const SHOWN_GENERATORS = 8;

/** What is printed of a `RunError`. Other errors that carry a diagnostic have the first field alone. */
interface Reportable {
  diagnostic: Diagnostic;
  generators?: string[];
  seed?: string | number;
  index?: number;
}

const sources = new Map<string, string>();

/** Lets diagnostics quote a file. A file is never opened for that, since bytecode can name any path. */
export function rememberSource(filename: string, text: string): void {
  sources.set(filename, text);
}

export async function printDiagnostics(diagnostics: Diagnostic[]): Promise<void> {
  if (diagnostics.length === 0) return;
  const paint = painterFor(2);
  for (const diagnostic of diagnostics) {
    printError(await formatDiagnostic(diagnostic, diagnostic.span && sources.get(diagnostic.span.file), paint));
  }
}

function describeCalls(generators: string[]): string {
  const half = SHOWN_GENERATORS / 2;
  const hidden = generators.length - SHOWN_GENERATORS;
  const shown =
    hidden > 1 ? [...generators.slice(0, half), `(${hidden} more)`, ...generators.slice(-half)] : generators;
  return shown.join(" > ");
}

const shellWord = (text: string): string => (/^[\w.:/-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

/** A stateful program cannot jump to a sample, so its error is reached by running up to it. */
let isStateful = false;

export function rememberStateful(stateful: boolean): void {
  isStateful = stateful;
}

export async function printRunError(error: Reportable, severity: Diagnostic["severity"] = "error"): Promise<void> {
  const { diagnostic, generators = [], seed, index } = error;
  await printDiagnostics([{ ...diagnostic, severity }]);
  if (generators.length > 0) printError(`  in ${printable(describeCalls(generators))}\n`);
  if (seed === undefined || index === undefined) return;
  const range = isStateful ? `-n ${index + 1}` : `--start ${index}`;
  printError(`  in sample ${index}; to see it again: --seed ${printable(shellWord(String(seed)))} ${range}\n`);
}

/** Prints whatever a command threw, and returns the exit code. Errors are told by shape to keep the compiler unloaded. */
export async function reportError(error: unknown): Promise<number> {
  if (codeOf(error) === CLOSED_PIPE || codeOf(error) === "EPIPE") return 0;
  if (error instanceof UsageError) {
    printError(`error: ${printable(error.message)}\n`);
    return 2;
  }
  const { diagnostics, diagnostic } = Object(error) as Partial<Reportable> & { diagnostics?: Diagnostic[] };
  if (diagnostics) await printDiagnostics(diagnostics);
  else if (diagnostic) await printRunError(error as Reportable);
  else if (process.env.GENVM_DEBUG) printError(`${(error as Error).stack}\n`);
  else {
    const hint = "this was not foreseen; GENVM_DEBUG=1 shows where it happened";
    await printDiagnostics([{ code: "INTERNAL_ERROR", severity: "error", message: reasonOf(error), hint }]);
  }
  return 1;
}

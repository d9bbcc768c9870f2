// The signals that end a process, and how genvm ends on one once it has tidied up.
import { createRequire } from "node:module";

type Handler = (signal: NodeJS.Signals) => void;

const REQUESTS_TO_STOP: NodeJS.Signals[] = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGXCPU", "SIGBREAK"];
/** These end a process too, unless it has a use for them, as it has under `--report-on-signal`. */
const FATAL_IF_UNUSED: NodeJS.Signals[] = ["SIGUSR2", "SIGALRM", "SIGVTALRM"];

const handlers: Handler[] = [];
const dispatch: Handler = (signal) => handlers.at(-1)?.(signal);

/** Gives such signals to `handler`, in place of any earlier one, until the function that it returns is called. */
export function whenStopped(handler: Handler): () => void {
  if (handlers.push(handler) === 1) {
    const unused = FATAL_IF_UNUSED.filter((signal) => process.listenerCount(signal) === 0);
    for (const signal of [...REQUESTS_TO_STOP, ...unused]) process.on(signal, dispatch);
  }
  return () => {
    handlers.splice(handlers.indexOf(handler), 1);
    if (handlers.length > 0) return;
    for (const signal of [...REQUESTS_TO_STOP, ...FATAL_IF_UNUSED]) process.off(signal, dispatch);
  };
}

/** Dying of the signal itself tells the shell to stop a loop or a script too. */
export function dieOf(signal: NodeJS.Signals): never {
  process.removeAllListeners(signal);
  if (process.platform !== "win32") process.kill(process.pid, signal);
  // Process 1 of a container survives that, so it exits with the code that a shell would have shown.
  const { constants } = createRequire(import.meta.url)("node:os") as typeof import("node:os");
  process.exit(128 + constants.signals[signal]);
}

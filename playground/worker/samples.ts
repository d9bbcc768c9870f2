/** Traces samples, and cuts them down to what a page can show without slowing. */
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import { shortened } from "../../tools/display.js";
import { type HostValue, RunError, type Sampler, type Span, type Trace } from "../../vm/index.js";
import { prepare, type Run } from "./run.js";

export interface ShownSpan extends Pick<Span, "id" | "name" | "start" | "end"> {
  /** Each is a name and its value, printed. */
  variables: [string, string][];
  children: ShownSpan[];
}

export interface Reroll {
  span: number;
  seed: string;
}

export interface Sample {
  text: string;
  spans: ShownSpan[];
  /** What leads from the seed's own sample to this text. */
  rerolls: Reroll[];
  problem?: Diagnostic;
}

const LONGEST_TEXT = 10_000;
const LONGEST_VALUE = 60;
const MOST_SPANS = 1_000;
const MOST_VARIABLES = 12;
const DEEPEST_SPAN = 60;

/** A click that changes nothing looks like a fault, so a re-roll tries this often for other text. */
const ATTEMPTS = 12;

function show(trace: Trace, rerolls: Reroll[]): Sample {
  let room = MOST_SPANS;
  const showAll = (spans: Span[], depth: number): ShownSpan[] =>
    spans.flatMap(({ id, name, start, end, variables, children }) => {
      if (depth > DEEPEST_SPAN || start > LONGEST_TEXT || --room < 0) return [];
      const printed = Object.entries(variables)
        .slice(-MOST_VARIABLES)
        .map(([variable, value]): [string, string] => [variable, shortened(JSON.stringify(value), LONGEST_VALUE)]);
      return { id, name, start, end, variables: printed, children: showAll(children, depth + 1) };
    });
  return { text: shortened(trace.text, LONGEST_TEXT), spans: showAll(trace.spans, 1), rerolls };
}

function nextTrace(sampler: Sampler, entry: string | undefined, values: Record<string, HostValue>): Trace | RunError {
  const before = sampler.save();
  try {
    return sampler.trace(entry, values);
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    // Without an index the values were refused, and every sample would say the same.
    if (error.index === undefined && error.code !== "TRACE_LIMIT") throw error;
    if (error.code !== "TRACE_LIMIT") return error;
    sampler.restore(before);
    return { text: sampler.next(entry, values), spans: [], source: undefined };
  }
}

export function samples({ run, count }: { run: Run; count: number }): Sample[] {
  const { program, options } = prepare(run);
  const sampler = program.sampler({ seed: options.seed });
  return Array.from({ length: count }, () => {
    const trace = nextTrace(sampler, run.entry, options.inputs);
    return trace instanceof RunError
      ? { text: "", spans: [], rerolls: [], problem: trace.diagnostic }
      : show(trace, []);
  });
}

export function reroll(request: { run: Run; index: number; earlier: Reroll[]; span: number }): Sample {
  const { run, index, earlier, span } = request;
  const { program, options } = prepare(run);
  const sampler = program.sampler({ seed: options.seed });
  for (let passed = 0; program.stateful && passed < index; passed++) nextTrace(sampler, run.entry, options.inputs);
  const original = program.stateful
    ? sampler.trace(run.entry, options.inputs)
    : sampler.traceAt(index, run.entry, options.inputs);
  const trace = earlier.reduce((last, step) => sampler.reroll(last, step.span, step.seed), original);
  for (let attempt = 1; ; attempt++) {
    const seed = `${Math.random()}`;
    const rolled = sampler.reroll(trace, span, seed);
    if (rolled.text !== trace.text || attempt === ATTEMPTS) return show(rolled, [...earlier, { span, seed }]);
  }
}

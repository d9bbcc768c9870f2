/** Recursion with no way out: whatever is drawn and whatever the variables hold, it calls itself again. */
import type { Site } from "../../compiler/source.js";
import type { Process, Term } from "./recursion/model.js";
import type { Lint } from "./subject.js";

const MOST_SHOWN = 6;

/** One of the calls that keep an endless process from ending. */
function nextOf(process: Process, endless: Set<Term>): Process {
  let term = process.body;
  while (!term.callee) term = term.parts.find((part) => endless.has(part)) as Term;
  return term.callee;
}

/** The cycle from its first line in the source on. */
function rotate(cycle: Process[]): Process[] {
  const start = ({ routine }: Process) => routine.at?.start ?? Infinity;
  const first = cycle.reduce((best, process, i) => (start(process) < start(cycle[best]) ? i : best), 0);
  return [...cycle.slice(first), ...cycle.slice(0, first)];
}

export const neverEnds: Lint = (subject) => {
  const model = subject.recursion;
  const { endless } = model;
  const seen = new Set<Process>();
  for (const start of model.processes) {
    if (!endless.has(start.body)) continue;
    const path: Process[] = [];
    let process = start;
    for (; !seen.has(process); process = nextOf(process, endless)) {
      seen.add(process);
      path.push(process);
    }
    // A path that runs into an earlier one leads to a cycle that has been reported.
    if (!path.includes(process) || process.isGuarded) continue;
    const cycle = rotate(path.slice(path.indexOf(process))).map(({ routine }) => routine);
    const names = cycle.map(({ name }) => name);
    const shown = names.length > MOST_SHOWN ? [...names.slice(0, MOST_SHOWN - 1), "…"] : names;
    const at = cycle[0].at as Site;
    const message = `"${names[0]}" can never end, since it always recurses: ${[...shown, names[0]].join(" → ")}`;
    subject.error(
      "NEVER_ENDS",
      message,
      at.file,
      at,
      "give it an option, or a condition, that does not lead back to it",
    );
  }
};

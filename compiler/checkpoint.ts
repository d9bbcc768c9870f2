/**
 * Lets the caller stop a long compilation, as the command line does before memory runs out. The loops that build large
 * things call `checkpoint` for each piece of their work.
 */

const CALLS_BETWEEN_CHECKS = 1000;

let check: (() => void) | undefined;
let callsLeft = CALLS_BETWEEN_CHECKS;

/** Runs `work`, which `given` may end by throwing. */
export function withCheckpoint<Result>(given: (() => void) | undefined, work: () => Result): Result {
  const outer = check;
  check = given;
  try {
    return work();
  } finally {
    check = outer;
  }
}

export function checkpoint(): void {
  if (--callsLeft > 0) return;
  callsLeft = CALLS_BETWEEN_CHECKS;
  check?.();
}

import { countUpTo } from "../../compiler/source.js";

/** Closed intervals in order, none of which touch. */
interface Run {
  lows: number[];
  highs: number[];
  /** How many intervals were merged into it. */
  count: number;
}

function merge(one: Run, other: Run): Run {
  const intervals = [one, other].flatMap(({ lows, highs }) => lows.map((low, i) => [low, highs[i]]));
  const merged: Run = { lows: [], highs: [], count: one.count + other.count };
  for (const [low, high] of intervals.sort((a, b) => a[0] - b[0])) {
    const last = merged.highs.length - 1;
    if (last >= 0 && low <= merged.highs[last]) merged.highs[last] = Math.max(merged.highs[last], high);
    else {
      merged.lows.push(low);
      merged.highs.push(high);
    }
  }
  return merged;
}

/** A growing union of closed intervals. Runs of equal size are merged, so adding is cheap in any order. */
export class Intervals {
  private readonly runs: Run[] = [];

  add(low: number, high: number): void {
    let run: Run = { lows: [low], highs: [high], count: 1 };
    while (this.runs.at(-1)?.count === run.count) run = merge(this.runs.pop() as Run, run);
    this.runs.push(run);
  }

  covers(low: number, high: number): boolean {
    for (let from = low; ; ) {
      const reach = Math.max(...this.runs.map(({ lows, highs }) => highs[countUpTo(lows, from) - 1] ?? -Infinity));
      if (reach >= high) return true;
      if (reach <= from) return false;
      from = reach;
    }
  }
}

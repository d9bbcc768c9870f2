/** Finds the name that a misspelt one was meant to be. */

const LONGEST_NAME = 64;

/** Table cells that one `Suggester` may fill. It keeps very many misses among very many names cheap. */
const BUDGET = 20_000_000;

/** Insertions, deletions, replacements and swaps of neighbours that turn one text into the other. */
function editDistance(a: string, b: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], twoBack[j - 2] + 1);
      }
    }
    twoBack = previous;
    previous = row;
  }
  return previous[b.length];
}

/** Use one for a whole file. It falls silent once its budget is spent, so pass it candidates lazily. */
export class Suggester {
  private budget = BUDGET;

  /** A hint such as `did you mean "weapon"?`. Among equally near candidates the first wins. */
  hint(name: string, candidates: Iterable<string>): string | undefined {
    if (name.length > LONGEST_NAME || this.budget <= 0) return undefined;
    const wanted = name.toLowerCase();
    let best: string | undefined;
    let farthest = Math.min(name.length - 1, Math.max(1, Math.floor(name.length / 3)));
    for (const candidate of candidates) {
      this.budget -= 4;
      if (this.budget <= 0 || farthest < 0) break;
      if (candidate === name || Math.abs(candidate.length - name.length) > farthest) continue;
      this.budget -= name.length * candidate.length;
      const distance = editDistance(wanted, candidate.toLowerCase());
      if (distance > farthest) continue;
      best = candidate;
      farthest = distance - 1;
    }
    return best === undefined ? undefined : `did you mean "${best}"?`;
  }
}

/** The hint for a single miss. */
export const didYouMean = (name: string, candidates: Iterable<string>): string | undefined =>
  new Suggester().hint(name, candidates);

/** A fast wrong answer is worth nothing, so each contender's samples are compared with the unoptimised program's. */

const MOST_DEVIATIONS = 6;

function moments(values: number[]): { mean: number; error: number } {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length;
  return { mean, error: variance / values.length };
}

/** Measures of a text that a wrong grammar would shift. */
const MEASURES: Record<string, (text: string) => number> = {
  length: (text) => text.length,
  spaces: (text) => text.split(" ").length,
  letters: (text) => [...text].reduce((sum, letter) => sum + ((letter.codePointAt(0) as number) % 7), 0),
};

export function checkSamples(name: string, texts: string[], reference: string[]): void {
  for (const [measure, of] of Object.entries(MEASURES)) {
    const [found, expected] = [texts, reference].map((samples) => moments(samples.map(of)));
    if (Math.abs(found.mean - expected.mean) <= MOST_DEVIATIONS * Math.sqrt(found.error + expected.error)) continue;
    const means = `${found.mean.toFixed(2)} where ${expected.mean.toFixed(2)} was expected`;
    throw new Error(`${name} gives other text: its mean ${measure} is ${means}, as in ${JSON.stringify(texts[0])}`);
  }
}

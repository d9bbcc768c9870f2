/** Large sources, for measuring how long a build takes. */

/** GenLang: generators of nine options each, one of which has markup. */
export function generatorTree(lines: number): string {
  const count = lines / 10;
  const generators = Array.from({ length: count }, (_, i) => {
    const words = Array.from({ length: 8 }, (_, word) => `  word ${i} ${word}\n`).join("");
    const [left, right] = [1, 2].map((child) => (2 * i + child < count ? `#g${2 * i + child}` : "end"));
    return `${i ? `g${i}` : "main"}\n${words}  ${left} #(and|or) ${right}\n`;
  });
  return generators.join("");
}

/** Tracery: each rule prints a word and goes on to another rule, or ends. 27,000 rules take 1.3 MB. */
export function markovChain(rules: number): string {
  let state = 1;
  const below = (limit: number): number => {
    state = (state * 48271) % 0x7fffffff;
    return state % limit;
  };
  // As in real text, a few words are common and most are rare.
  const word = () => `w${below(1 + below(5000)).toString(36)}`;
  const step = (next: number) => (next < rules ? `${word()} #s${next}#` : `${word()}.`);
  const grammar: Record<string, string[]> = { origin: Array.from({ length: 200 }, (_, i) => step(i)) };
  for (let i = 0; i < rules; i++) {
    const others = Array.from({ length: below(1 + below(8)) }, () => step(below(Math.ceil(rules * 1.15))));
    grammar[`s${i}`] = [step(i + 1), ...others];
  }
  return JSON.stringify(grammar);
}

/** What the host offers every random program. Its functions keep no state, so every evaluator sees the same results. */

const refuse = () => {
  throw new Error("refused");
};

export const HOST = {
  modules: {
    game: { echo: (value) => value, pair: (first, second) => [first, { second }], title: "Moor", refuse },
    log: { write() {} },
    clock: { sleep() {}, now: () => 0 },
  },
  hooks: { cue: (...args) => `(${args.length} cues)`, quiet() {} },
  filters: { boxed: (text) => `[${JSON.stringify(text)}]` },
};

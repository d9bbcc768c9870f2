/** Colours for CodeMirror. GenLang's come from the compiler's own scanner, and the other formats need only patterns. */
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, MatchDecorator, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import type { Highlight, HighlightKind } from "../../compiler/front-ends/genlang/highlight.js";

const markOf = (kind: string) => Decoration.mark({ class: `token-${kind}` });

export const setHighlights = StateEffect.define<Highlight[]>();

/** Until the worker's next answer, the last highlights move with the text. */
export const scannedColours = StateField.define({
  create: () => Decoration.none,
  update(marks, { changes, effects }) {
    const fresh = effects.find((effect) => effect.is(setHighlights))?.value as Highlight[] | undefined;
    return fresh
      ? Decoration.set(fresh.map(({ kind, start, end }) => markOf(kind).range(start, end)))
      : marks.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** The first pattern that fits wins. None may have a capturing group. */
function patternColours(patterns: [HighlightKind, RegExp][]): Extension {
  const decorator = new MatchDecorator({
    regexp: new RegExp(patterns.map(([, { source }]) => `(${source})`).join("|"), "g"),
    decoration: (match) => markOf(patterns[match.slice(1).findIndex(Boolean)][0]),
  });
  const define = (view: EditorView) => ({
    marks: decorator.createDeco(view),
    update(update: ViewUpdate) {
      this.marks = decorator.updateDeco(update, this.marks);
    },
  });
  return ViewPlugin.define(define, { decorations: ({ marks }) => marks });
}

const STRING = /"(?:[^"\\]|\\.)*"/;

export const jsonColours = patternColours([
  ["reference", new RegExp(`${STRING.source}(?=\\s*:)`)],
  ["string", STRING],
  ["comment", /\/\/.*/],
  ["number", /-?\b\d[\d.eE+-]*/],
  ["keyword", /\b(?:true|false|null)\b/],
]);

export const assemblyColours = patternColours([
  ["string", STRING],
  ["definition", /^[ft]\d+:/],
  ["punctuation", /^ *\d+|\|/],
  ["keyword", /\b[A-Z]\w+(?= |$)/],
  ["reference", /\b[ft]\d+\b|@\d+/],
  ["variable", /\br\d+\b|\$[^\s,]+/],
]);

/** Indents the rest of a wrapped line, which would otherwise look like a new item at the top level. */
import { countColumn, RangeSetBuilder } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";

const EXTRA_COLUMNS = 2;
const MOST_COLUMNS = 20;

export const hangingIndent = EditorView.decorations.of(({ state, viewport }) => {
  const lines = new RangeSetBuilder<Decoration>();
  for (let at = viewport.from; at <= viewport.to; ) {
    const { from, to, text } = state.doc.lineAt(at);
    const indent = countColumn(text, state.tabSize, text.search(/\S|$/));
    const style = `--hang: ${Math.min(indent + EXTRA_COLUMNS, MOST_COLUMNS)}ch`;
    // Tab stops would move with the hanging indent.
    if (!text.includes("\t")) lines.add(from, from, Decoration.line({ attributes: { style } }));
    at = to + 1;
  }
  return lines.finish();
});

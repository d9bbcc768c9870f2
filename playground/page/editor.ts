/** The editor, and the list of problems under it. */
import { defaultKeymap, history, historyKeymap, indentLess, indentMore } from "@codemirror/commands";
import { indentUnit } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { openSearchPanel, search, searchKeymap } from "@codemirror/search";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import type { Project } from "../../tools/project.js";
import type { Build } from "../worker/build.js";
import { jsonColours, scannedColours, setHighlights } from "./colours.js";
import { completion, takeCompletion } from "./completion.js";
import { byId, element, problemText } from "./dom.js";
import { hangingIndent } from "./hanging-indent.js";
import { newLine } from "./new-line.js";

const KEYS = keymap.of([
  { key: "Enter", run: newLine },
  { key: "Tab", run: takeCompletion },
  { key: "Tab", run: indentMore, shift: indentLess },
  // The page takes this one, for a new seed.
  ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
  ...historyKeymap,
]);

/** Only the lines in sight are in the page, so the browser's own search would miss the rest. */
const SEARCH = [search({ top: true }), keymap.of(searchKeymap)];

const labelled = (label: string): Extension => EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" });

export class Editor {
  readonly #view = new EditorView({ parent: byId("editor") });
  readonly #format = new Compartment();
  readonly #completion: Extension;
  #listed = "";

  constructor(
    private readonly onChange: () => void,
    project: () => Project,
  ) {
    this.#completion = completion(project);
    byId("find").onclick = () => openSearchPanel(this.#view);
  }

  get source(): string {
    return this.#view.state.doc.toString();
  }

  open(source: string): void {
    const extensions = [
      labelled("Grammar. Tab indents; press Escape and then Tab to leave."),
      placeholder("Write GenLang, or paste a Tracery grammar."),
      lineNumbers(),
      highlightActiveLine(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      history(),
      KEYS,
      SEARCH,
      this.#completion,
      indentUnit.of("    "),
      EditorState.languageData.of(() => [{ commentTokens: { line: "//" } }]),
      EditorView.lineWrapping,
      hangingIndent,
      scannedColours,
      this.#format.of([]),
      EditorView.updateListener.of(({ docChanged }) => docChanged && this.onChange()),
    ];
    this.#view.setState(EditorState.create({ doc: source.replace(/^\uFEFF/, ""), extensions }));
    this.#view.scrollDOM.scrollTop = 0;
  }

  /** The build must be of the text as it is now. */
  colour({ highlights, isJson }: Pick<Build, "highlights" | "isJson">): void {
    this.#view.dispatch({
      effects: [setHighlights.of(highlights), this.#format.reconfigure(isJson ? jsonColours : [])],
    });
  }

  showProblems(diagnostics: Diagnostic[], filename: string): void {
    const { state } = this.#view;
    const marks = diagnostics.flatMap((diagnostic) => {
      const { span, severity, message } = diagnostic;
      if (span?.file !== filename) return [];
      const [from, to] = [span.start, span.end].map((offset) => Math.min(offset, state.doc.length));
      return { from, to, severity, message, renderMessage: () => problemText(diagnostic) };
    });
    this.#view.dispatch(setDiagnostics(state, marks));
    // New rows would take the focus from someone who is stepping through the same ones.
    const listed = JSON.stringify([diagnostics, filename]);
    if (listed === this.#listed) return;
    this.#listed = listed;
    byId("problems").replaceChildren(...diagnostics.map((diagnostic) => this.#row(diagnostic, filename)));
  }

  #row(diagnostic: Diagnostic, filename: string): HTMLElement {
    const { span } = diagnostic;
    const isHere = span?.file === filename;
    const place = span ? `${isHere ? "" : `${span.file}:`}${span.line}:${span.column}` : "";
    const parts = [element("span", { className: "place" }, place), problemText(diagnostic)];
    const row = isHere
      ? element("button", { onclick: () => this.#goTo(span.start) }, ...parts)
      : element("div", {}, ...parts);
    return element("li", {}, row);
  }

  #goTo(offset: number): void {
    this.#view.dispatch({ selection: { anchor: Math.min(offset, this.#view.state.doc.length) }, scrollIntoView: true });
    this.#view.focus();
  }
}

/** Makes a view of text that can be read but not changed, and gives the function that fills it. */
export function listing(parent: HTMLElement, label: string, colours: Extension): (text: string) => void {
  const extensions = [
    labelled(label),
    colours,
    SEARCH,
    highlightSpecialChars(),
    EditorState.readOnly.of(true),
    EditorView.editable.of(false),
  ];
  const view = new EditorView({ parent, extensions });
  return (insert) => view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } });
}

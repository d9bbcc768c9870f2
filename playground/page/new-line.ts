/** What Enter does in the editor: it indents under a line that takes children, and otherwise keeps the indent. */
import { EditorSelection, type Line, type StateCommand, type Text } from "@codemirror/state";
import { BLOCK_NAME, BLOCK_WORDS, BLOCKS } from "../../compiler/keywords.js";

const HEADING = new RegExp(String.raw`^(?:${BLOCK_NAME}|"[^"]+")(?:[(（]\s*\$.*[)）])?[:：]?$`, "u");
const OPENS_JSON = /(?:^|:\s*)[[{]$/;

const indentOf = (text: string): string => text.slice(0, text.search(/\S|$/));
const codeOf = (text: string): string => text.replace(/(?:^|\s)\/\/.*/, "").trim();

function opensBlock(code: string): boolean {
  return BLOCK_WORDS.some((word) => {
    const { role, shape, alone } = BLOCKS[word];
    const rest = code.slice(word.length + 1);
    return role === "block" && code.startsWith(`#${word}`) && shape.test(rest) && !alone?.test(rest);
  });
}

/** A name at the margin starts a generator, unless it follows another such name: then the two are a list of words. */
function opensGenerator(doc: Text, { number, text }: Line, code: string): boolean {
  const isHeading = (line: string) => indentOf(line) === "" && HEADING.test(codeOf(line));
  return isHeading(text) && code === codeOf(text) && !(number > 1 && isHeading(doc.line(number - 1).text));
}

/** The document's own first indent, so that tabs and ideographic spaces are carried on. */
const stepOf = (doc: Text): string => /^\S.*\n+([ \t\u3000]+)[^\s*]/m.exec(doc.sliceString(0, 10_000))?.[1] ?? "    ";

function indentAfter(doc: Text, line: Line, before: string): string {
  const own = indentOf(before);
  const code = codeOf(before);
  const below = line.number < doc.lines ? doc.line(line.number + 1).text : "";
  if (before === line.text && code && below.trim() && indentOf(below).length > own.length) return indentOf(below);
  return opensBlock(code) || OPENS_JSON.test(code) || (code && opensGenerator(doc, line, code))
    ? own + stepOf(doc)
    : own;
}

export const newLine: StateCommand = ({ state, dispatch }) => {
  const { doc } = state;
  const edit = state.changeByRange(({ from, to }) => {
    const line = doc.lineAt(from);
    // A second Enter goes back to the margin, where the next generator starts.
    const isBlank = line.text.trim() === "" && to <= line.to;
    const insert = isBlank ? "\n" : `\n${indentAfter(doc, line, doc.sliceString(line.from, from))}`;
    const changes = isBlank ? { from: line.from, to: line.to, insert } : { from, to, insert };
    return { changes, range: EditorSelection.cursor(changes.from + insert.length) };
  });
  dispatch(state.update(edit, { scrollIntoView: true, userEvent: "input" }));
  return true;
};

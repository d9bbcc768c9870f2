import { type SemanticTokens, SemanticTokensBuilder } from "vscode-languageserver";
import type { HighlightKind } from "../../compiler/front-ends/genlang/highlight.js";
import type { Page } from "./page.js";
import { rangeOf } from "./positions.js";

/** Only the protocol's own types are used, since those are what themes colour. */
const TYPES: Record<HighlightKind, string> = {
  comment: "comment",
  definition: "class",
  reference: "class",
  variable: "variable",
  column: "property",
  function: "function",
  type: "type",
  keyword: "keyword",
  weight: "number",
  number: "number",
  string: "string",
  escape: "regexp",
  operator: "operator",
  punctuation: "keyword",
};

export const LEGEND = { tokenTypes: [...new Set(Object.values(TYPES))], tokenModifiers: ["declaration"] };

export function tokensOf({ file, highlights }: Page): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  for (const { kind, start, end } of highlights) {
    // A token may not span lines.
    for (const { 0: piece, index } of file.text.slice(start, end).matchAll(/[^\r\n]+/g)) {
      const { line, character } = rangeOf(file, { start: start + index, end: start + index }).start;
      builder.push(
        line,
        character,
        piece.length,
        LEGEND.tokenTypes.indexOf(TYPES[kind]),
        kind === "definition" ? 1 : 0,
      );
    }
  }
  return builder.build();
}

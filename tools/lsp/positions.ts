/** Turns the compiler's offsets into the protocol's positions, and back. Both count UTF-16 units. */
import type { Position, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Loc } from "../../compiler/genson/nodes.js";
import type { SourceFile } from "../../compiler/source.js";
import { cached } from "../../vm/cached.js";

const documentOf = cached((file: SourceFile) => TextDocument.create(file.name, "", 0, file.text));

export const offsetOf = (file: SourceFile, position: Position): number => documentOf(file).offsetAt(position);

export function rangeOf(file: SourceFile, { start, end }: Loc): Range {
  const document = documentOf(file);
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

/** Names the line that an offset lies on, among those of all files. */
export const lineKey = (file: SourceFile, start: number): string =>
  `${file.name}:${file.span({ start, end: start }).line}`;

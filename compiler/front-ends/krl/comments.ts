import type { Loc } from "../../genson/nodes.js";
import type { Token } from "./lexer.js";

/** Where the comments of a file are. Nothing else but white space lies between its tokens. */
export function commentsBetween(tokens: Token[], text: string): Loc[] {
  return tokens.flatMap(({ loc }, i) => {
    const from = tokens[i - 1]?.loc.end ?? 0;
    const found = text.slice(from, loc.start).matchAll(/\/\/[^\r\n]*|\/\*.*?\*\//gs);
    return Array.from(found, ({ 0: comment, index }) => ({ start: from + index, end: from + index + comment.length }));
  });
}

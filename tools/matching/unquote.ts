/** The escapes in the strings of Sexy and ReizQL. */
import { Refusal } from "../../compiler/refusal.js";

const ESCAPES = new Map(
  Object.entries({ n: "\n", r: "\r", t: "\t", b: "\b", f: "\f", '"': '"', "'": "'", "\\": "\\" }),
);

/** The value of a quoted string that starts at `offset`. It reads all that `JSON.stringify` writes. */
export function unquote(quoted: string, offset: number): string {
  return quoted.slice(1, -1).replace(/\\(u[\da-fA-F]{4}|.)/gsu, (written, name: string, index: number) => {
    const value = name.length === 5 ? String.fromCharCode(Number.parseInt(name.slice(1), 16)) : ESCAPES.get(name);
    if (value !== undefined) return value;
    const start = offset + 1 + index;
    throw new Refusal("SYNTAX", "unknown escape", { start, end: start + written.length }, "write a backslash as \\\\");
  });
}

/** Cuts Tracery text into plain text, tags and actions, at the places where tracery-grammar 2.8.4 cuts it. */

/** Text, and about where it starts in its rule. Each backslash that was dropped before a place moves it by one. */
export interface Fragment {
  text: string;
  start: number;
}

export interface Section extends Fragment {
  kind: "text" | "tag" | "action";
  end: number;
}

/** A mistake that Tracery passes over in silence. */
export interface Slip {
  message: string;
  hint: string;
  at: number;
}

export function split({ text, start }: Fragment, separator: string): Fragment[] {
  let next = start;
  return text.split(separator).map((piece) => {
    const fragment = { text: piece, start: next };
    next += piece.length + separator.length;
    return fragment;
  });
}

/** What Tracery prints for text that still has its backslashes. It lets a word stand for a pair of them meanwhile. */
export function withoutEscapes(text: string): string {
  if (!text.includes("\\") && !text.includes("DOUBLEBACKSLASH")) return text;
  return text.replace(/\\\\|DOUBLEBACKSLASH|\\/g, (found) => (found.length > 1 ? "\\" : ""));
}

export function sectionsOf({ text, start }: Fragment, report: (slip: Slip) => void): Section[] {
  const sections: Section[] = [];
  let depth = 0;
  let inTag = false;
  let from = 0;
  let backslashes: number[] = [];
  let strayBracket: number | undefined;
  const slip = (at: number, message: string, hint: string) => report({ message, hint, at: start + at });

  // Of the backslashes that escape something in a section, only the last survives the cut.
  const cut = (kind: Section["kind"], to: number) => {
    let kept = "";
    let next = from;
    for (let i = 0; i < backslashes.length - 1; i++) {
      kept += text.slice(next, backslashes[i]);
      next = backslashes[i] + 1;
    }
    kept += text.slice(next, to);
    if (kept || kind !== "text") sections.push({ kind, text: kept, start: start + from, end: start + to });
    from = to + 1;
    backslashes = [];
  };

  let at = 0;
  for (; at < text.length; at++) {
    const character = text[at];
    if (character === "\\") backslashes.push(at++);
    else if (character === "[") {
      if (depth++ === 0 && !inTag) cut("text", at);
    } else if (character === "]") {
      if (--depth === 0 && !inTag) cut("action", at);
      if (depth < 0) strayBracket ??= at;
    } else if (character === "#" && depth === 0) {
      cut(inTag ? "tag" : "text", at);
      inTag = !inTag;
    }
  }

  if (strayBracket !== undefined)
    slip(strayBracket, "this ] closes nothing, so Tracery reads no markup after it", "write \\\\] for a bracket");
  else if (inTag) slip(from - 1, "this tag is never closed, so its # is dropped", "close it, or write \\\\# for a #");
  else if (depth > 0) slip(from - 1, "this [ is never closed, so it is dropped", "close it, or write \\\\[ for a [");
  if (at === text.length) cut("text", at);
  else slip(text.length - 1, "a backslash at the end makes Tracery drop the text before it", "write \\\\\\\\ for one");
  return sections;
}

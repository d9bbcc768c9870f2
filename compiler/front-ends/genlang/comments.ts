/** Finds comments. Layout comes before lexing, so this follows just enough markup to know quotes in code. */

const quoted = (open: string, close = open): string =>
  String.raw`${open}[^${open}${close}\\]*(?:\\.[^${open}${close}\\]*)*${close}`;

const STRING = [quoted('"'), quoted("'"), quoted("`"), quoted("“", "”"), quoted("‘", "’"), quoted("「", "」")].join(
  "|",
);
const WORD = String.raw`[\w.\u00c0-\u2fff\u3040-\ufeff-]{1,200}`;
const COMMENT = String.raw`(?<comment>(?<!\S)\/[/*])`;

const IN_TEXT = new RegExp(
  [
    COMMENT,
    String.raw`\\.`,
    String.raw`(?<code>#\*?\[|#\{|\^\[|\$${WORD}\[|(?:#[*@!]|\|)${WORD}\()`,
    String.raw`(?=["“]\S|\`)(?<=#|#\*\d{1,20})(?:${STRING})`,
    String.raw`(?=")(?<=(?:[(|])(?:\^[\d.]{1,20} )?)${quoted('"')}(?=[|)])`,
    "(?<text>[({])",
    "(?<close>[)}])",
  ].join("|"),
  "g",
);

const IN_CODE = new RegExp(
  [
    COMMENT,
    STRING,
    String.raw`(?<text>#\(|#\*\d+[({])`,
    "(?<code>[([{])",
    String.raw`(?<close>[)\]}])`,
    String.raw`(?<result>=>\s*(?:${quoted('"')})?)`,
  ].join("|"),
  "g",
);

/** More code that may follow an index or a count in text: another index, a fallback, or a template. */
const AFTER_CODE = new RegExp(String.raw`\[|(?: else )?(?=["“\`])(?:${STRING})`, "y");

const CODE_LINE = new RegExp(
  String.raw`^\s*(?:#(?:if|elif|import|domain)\b|(?:extern\s+)?\$${WORD}(?!=#)\s*(?:[:：][^=＝]{0,200})?[=＝])`,
);
const CODE_BLOCK = /^#(?:before$|(?:match|domain)\s)/;

export const MAY_HOLD_COMMENT = /(?<!\S)\/[/*]/;

/** Follows one logical line, which it is given a stretch at a time. */
export class CommentFinder {
  /** Whether each open bracket holds code, after whether the line itself does. */
  private readonly inCode: boolean[] = [];

  /** `parent` is the text of the enclosing line. */
  constructor(private readonly parent: string) {}

  /** The index at which the first comment opens, or -1. */
  find(text: string): number {
    const { inCode } = this;
    if (inCode.length === 0) {
      const leading = /^\s*(?=\/[/*])/.exec(text);
      if (leading) return leading[0].length;
      inCode.push(CODE_BLOCK.test(this.parent) || CODE_LINE.test(text));
    }
    for (let position = 0; ; ) {
      const pattern = inCode.at(-1) ? IN_CODE : IN_TEXT;
      pattern.lastIndex = position;
      const match = pattern.exec(text);
      if (!match?.groups) return -1;
      const { comment, code, text: opensText, close, result } = match.groups;
      if (comment) return match.index;
      position = pattern.lastIndex;
      if (code || opensText) inCode.push(Boolean(code));
      else if (result) inCode[0] = false;
      else if (close && inCode.length > 1 && inCode.pop() && !inCode.at(-1) && close !== "}") {
        AFTER_CODE.lastIndex = position;
        const more = AFTER_CODE.exec(text)?.[0] ?? "";
        if (more === "[") inCode.push(true);
        position += more.length;
      }
    }
  }
}

/** The index just past the block comment that opens at `start`, or -1 when it never closes. */
export function blockCommentEnd(source: string, start: number): number {
  const marks = /\*\/|(?<=\s|\/\*)\/\*/g;
  marks.lastIndex = start + 2;
  for (let depth = 1; depth > 0; ) {
    const mark = marks.exec(source);
    if (!mark) return -1;
    depth += mark[0] === "*/" ? -1 : 1;
  }
  return marks.lastIndex;
}

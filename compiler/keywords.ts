/** The keywords of GenLang. The parser, the resolver's hints, `convert` and the editor support all follow this file. */

export const PICK_MODES = ["deck", "cycle", "fresh", "unique"] as const;
export type PickMode = (typeof PICK_MODES)[number];

/** The most that may follow `fresh`, `depth` or `calls`. */
export const LARGEST_FIGURE = 1_000_000_000;

const PICK_SETTINGS = [...PICK_MODES, "best", "once"];
const FINISH_SETTINGS = ["depth", "calls"];
const SPACINGS = ["drop", "keep"];

/** The source of a pattern for the name that a block declares. It needs the `u` flag. */
export const BLOCK_NAME = String.raw`[\p{L}\p{N}_][\p{L}\p{M}\p{N}_-]{0,1000}`;

export interface Block {
  /** What must follow the word. On any other line, `#word` is a reference. */
  shape: RegExp;
  /** A block takes lines under it, and a directive does not. */
  role: "block" | "directive";
  /** Matches a line that is complete with nothing under it. An incomplete line yields to a generator of that name. */
  alone?: RegExp;
  /** Matches the complete lines that yield to a generator of that name too, since released source may hold them. */
  yields?: RegExp;
  /** The words that may follow, for completion. */
  settings?: readonly string[];
  /** What to write, for a `#word` that is neither a block nor the name of anything. */
  hint: string;
}

const CONDITIONAL: Block = {
  shape: /^[\s(（]/,
  role: "block",
  hint: "a block starts its line, has a condition such as #if hp > 0, and has lines under it",
};

/** The colon is let in so that it can be refused with a hint. */
const bare = (word: string): Block => ({
  shape: /^[:：]?$/,
  role: "block",
  hint: `"#${word}" stands alone on its line`,
});

/** The words that follow a `#` at the start of a line. */
const TABLE = {
  if: CONDITIONAL,
  elif: CONDITIONAL,
  else: { ...bare("else"), shape: /^(?:[:：]?$|\s+if\s)/ },
  before: bare("before"),
  prop: bare("prop"),
  pick: {
    shape: new RegExp(String.raw`^\s+(?:${PICK_SETTINGS.join("|")})(?:\s|$)`),
    role: "directive",
    alone: /^/,
    yields: /^(?!#pick\s+(?:deck|cycle|fresh)(?:\s+once)?$)/,
    settings: PICK_SETTINGS,
    hint: `write "#pick" and then ${PICK_MODES.join(", ")} or best, and perhaps once`,
  },
  table: {
    shape: new RegExp(String.raw`^\s+${BLOCK_NAME}[:：]?$`, "u"),
    role: "block",
    yields: /^/,
    hint: "write #table and one name, with the names of the columns and then the rows under it",
  },
  record: {
    shape: new RegExp(String.raw`^\s+${BLOCK_NAME}[:：]?$`, "u"),
    role: "block",
    yields: /^/,
    hint: "write #record and one name, with a line such as $id = row() under it for each column",
  },
  finish: {
    shape: new RegExp(String.raw`^\s+(?:${FINISH_SETTINGS.join("|")}|\d+)(?:\s|$)`),
    role: "directive",
    alone: /^/,
    yields: /^/,
    settings: FINISH_SETTINGS,
    hint: 'write "#finish depth 12" or "#finish calls 50"',
  },
  match: {
    shape: new RegExp(String.raw`^\s+${BLOCK_NAME}[:：]?$`, "u"),
    role: "block",
    hint: "write #match and one name, with the patterns under it",
  },
  domain: {
    shape: new RegExp(String.raw`^\s+${BLOCK_NAME}(?:[:：]?$|\s+-?\d[^=＝]*[=＝])`, "u"),
    role: "block",
    alone: /[=＝]/,
    hint: "a domain looks like #domain Color 1=red 2=green",
  },
  import: { shape: /^\s+["'“‘]/, role: "directive", alone: /\sas\s/, hint: 'write #import "./names.gl" as names' },
  spacing: {
    shape: new RegExp(String.raw`^\s+(?:${SPACINGS.join("|")})$`),
    role: "directive",
    alone: /^/,
    settings: SPACINGS,
    hint: `write ${SPACINGS.map((spacing) => `"#spacing ${spacing}"`).join(" or ")}`,
  },
} as const satisfies Record<string, Block>;

export type BlockWord = keyof typeof TABLE;
export const BLOCKS: Record<BlockWord, Block> = TABLE;
export const BLOCK_WORDS = Object.keys(BLOCKS) as BlockWord[];

export const OPERATOR_WORDS = new Set(["and", "or", "not", "else"]);
export const CONSTANTS = new Set(["true", "false", "nil"]);

/** The words that may stand between the `:` of a declaration and its type. */
export const MODIFIERS = ["const", "once"];

/** The words that are a type of token by themselves. */
export const TOKEN_WORDS = [...OPERATOR_WORDS, ...MODIFIERS, "extern", "if"];

/** The words that a name must be quoted or changed to avoid. A generator hides `#table`, `#record` and `#finish`. */
export const RESERVED = new Set([
  ...BLOCK_WORDS.filter((word) => word !== "table" && word !== "record" && word !== "finish"),
  ...TOKEN_WORDS,
  ...CONSTANTS,
  "parent",
]);

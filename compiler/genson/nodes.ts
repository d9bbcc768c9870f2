/**
 * Canonical Genson: the tree that every front end builds and that `build --emit genson` writes.
 * Any node may stand where text is wanted, and then prints, or where a value is wanted.
 */
import type { PickMode } from "../keywords.js";
import type { FunctionNode, ProcedureNode, StatedLimits } from "./procedures.js";

/** UTF-16 offsets into the file that the tree was read from. */
export interface Loc {
  start: number;
  end: number;
}

interface Located {
  loc: Loc;
}

export type Node =
  | Text
  | Literal
  | Sequence
  | Option
  | Roulette
  | If
  | Repetition
  | Delegate
  | Layer
  | Ref
  | Member
  | Found
  | Expression
  | Call
  | Draw
  | Vec
  | MapNode
  | Assignment
  | Effect
  | ProcedureNode;

export type Declaration = Layer | Match | Domain | Import | Table | FunctionNode;

export type AnyNode = Node | Module | Var | Declaration | Pattern;

/** How options are drawn, when not independently. It has a `mode`, or `best`, or both. */
export interface Picking {
  mode?: PickMode;
  /** Only the most specific of the options with a positive weight are drawn. */
  best?: boolean;
  /** How many of the last options `fresh` avoids. Without it, one. */
  count?: number;
  /** What has been drawn is remembered from one sample to the next. */
  once?: boolean;
}

/** The figures at which choices start to keep only the options that end soonest. */
export interface Finish {
  /** Calls that are open now. */
  depth?: number;
  /** Calls that have begun in this sample. */
  calls?: number;
}

/** What a module or a layer declares. */
interface Declarations {
  /** Variables by name, `$` included, in the order in which they are set up. */
  prop?: Record<string, Var>;
  /** Things with names that are never drawn as options: a template's inner items, matchers, tables and the like. */
  decl?: Record<string, Declaration>;
  /** Statements that run on entry, after the variables are set up. */
  before?: Node[];
  pick?: Picking;
}

export interface Module extends Located, Declarations {
  type: "module";
  name?: string;
  /** The name of the item to run when the caller names none. */
  entry?: string;
  /** What to run when there is no `entry`. */
  default?: Node;
  /** What go-json calls `limits`. They bind each execution that starts at one of the module's functions. */
  limits?: StatedLimits;
  finish?: Finish;
  items: Item[];
}

/** A top-level line. A plain line without children has a `text` value that equals its name, and may be repeated. */
export interface Item extends Located {
  name?: string;
  weight?: Node;
  value: Node;
  else?: Node;
}

/**
 * A scope. With a `name` it is a generator; without one it is a template that has children, or a line that binds a
 * variable. The named layers among the options of `items`, those in `if` branches too, are names within it.
 */
export interface Layer extends Located, Declarations {
  type: "layer";
  name?: string;
  /** A template's leading plain text, by which its inner items may call it. */
  alias?: string;
  /** What a `call` of this generator gives it, in order. The `value` of a parameter is its default. */
  params?: Var[];
  /** Its variables are the columns of a row, which it prints in place of `items`. Only a top-level item can be one. */
  record?: boolean;
  items: Node;
}

export interface Var extends Located {
  type: "var";
  /** With its `$`. */
  name: string;
  /** `num`, `str`, `bool`, `list`, or the path of a domain or a generator. In a record, also a column's type. */
  varType?: string;
  value?: Node;
  const?: boolean;
  once?: boolean;
  extern?: boolean;
  /** Declared under `#prop`: it lives for the whole sample and can be read from outside. */
  public?: boolean;
}

/** Literal text. As a value it is a string, even when it spells a number. */
export interface Text extends Located {
  type: "text";
  text: string;
}

export interface Literal extends Located {
  type: "literal";
  value: number | boolean | null;
}

/** Its items, one after another. As a value it is always a string. */
export interface Sequence extends Located {
  type: "sequence";
  items: Node[];
}

/** One item, each equally likely. As a value, like every other generator, text that spells a number is that number. */
export interface Option extends Located {
  type: "option";
  items: Node[];
}

/** One item, by weight. */
export interface Roulette extends Located {
  type: "roulette";
  items: ({ weight: Node; value: Node } & Located)[];
}

/** The first branch whose `cond` holds or is absent. As an option it weighs 0 when there is none. */
export interface If extends Located {
  type: "if";
  branch: ({ cond?: Node; value: Node } & Located)[];
}

export interface Repetition extends Located {
  type: "repetition";
  /** A fixed count is a bare number. */
  times: number | Node;
  value: Node;
  separator?: Node;
  /** Stands in for `separator` before the last pass. */
  lastSeparator?: Node;
}

export interface Delegate extends Located {
  type: "delegate";
  weight: Node;
  value: Node;
  separator?: Node;
}

/**
 * A use of a name. In `to`, dots separate the steps of a path, `~`, `^` and `parent` navigate, and a backslash makes
 * the next character part of the name. With a leading `$` it reads a variable, or else a generator. Without one it
 * takes whichever is nearer, unless `generator` is set.
 */
export interface Ref extends Located {
  type: "ref";
  to: string;
  /** Written `#name`: it reads no variable, props and the repetition index aside. */
  generator?: boolean;
}

/**
 * `$m.hp.max` in text. It follows the keys of `path` for as long as it meets a map that has the next one, prints what it
 * has reached, and then prints the rest of `path` as text. As a value it is a string.
 */
export interface Member extends Located {
  type: "member";
  of: Node;
  /** Keys with dots between them, as written. */
  path: string;
  /** What prints in place of the member when all of `path` is found. Its leftmost operand is a `found`. */
  value?: Node;
  /** What prints after the rest of `path` when it is not. */
  else?: Node;
}

/** What the `member` around it has found. */
export interface Found extends Located {
  type: "found";
}

export type BinaryOperator =
  | "+"
  | "-"
  | "*"
  | "/"
  | "%"
  | "<"
  | "<="
  | ">"
  | ">="
  | "=="
  | "!="
  | "and"
  | "or"
  | "else"
  /** `left[right]`. The member `m.hp` is the index "hp". */
  | "index";

/** `ref` is `*name`, `deref` is `&x`, and `hold` is the bare generator in `$p = name`, which each read runs anew. */
export type UnaryOperator = "not" | "neg" | "ref" | "deref" | "hold";

export type Expression = Located & { type: "expression" } & (
    | { op: BinaryOperator; left: Node; right: Node }
    | { op: UnaryOperator; left: Node }
    | { op: "?:"; cond: Node; then: Node; else: Node }
    /** A filter, matcher or domain applied to `left`: its name, then its further arguments. */
    | { op: "|"; left: Node; right: [Ref, ...Node[]] }
    /** `left.right(args)`, and `left->right(args)`, which stores the result. `append` and `pop` are methods too. */
    | { op: "match" | "match_mut"; left: Node; right: Ref; args: Node[] }
  );

export interface Call extends Located {
  type: "call";
  /** A built-in function, a matcher, a domain, a generator with parameters, or `module.function`. */
  path: string;
  args: Node[];
  /** `#@path(args)` or `#!path(args)`. */
  kind?: "hook" | "macro";
}

/** A row of a table, drawn among those whose cells equal the values of `where`. With `column`, that cell of the row. */
export interface Draw extends Located {
  type: "draw";
  /** The path of a table, or of an import of one. */
  table: string;
  where: ({ column: string; value: Node } & Located)[];
  column?: string;
}

export interface Vec extends Located {
  type: "vec";
  items: Node[];
  /** What an index out of range gives. */
  else?: Node;
}

export interface MapNode extends Located {
  type: "map";
  items: ({ key: string; value: Node } & Located)[];
}

/** Assigns a variable, or the element that `index` leads to, and prints nothing. `op` makes it `+=` or the like. */
export interface Assignment extends Located {
  type: "set";
  path: string;
  index?: Node[];
  op?: "+" | "-" | "*" | "/";
  value: Node;
}

/** Runs its items for their effects alone, and prints nothing. */
export interface Effect extends Located {
  type: "effect";
  items: Node[];
}

export interface Match extends Located {
  type: "match";
  name: string;
  /** The paths of what its arms hold start with its name. Released Genson has none there, and saves go by path. */
  scoped?: boolean;
  /** `req` holds one pattern for each argument. The value of `to` is the result. */
  branch: ({ req: Pattern[]; guard?: Node; to: Node } & Located)[];
}

/** Holds when all of its fields do, so one with none is `_`. */
export interface Pattern extends Located {
  type: "pattern";
  /** When the argument is a list, the other fields apply to this element of it. */
  index?: number;
  /** The value lies in this domain. The other fields then see it as a value of the domain. */
  domain?: string;
  expr?: ["eq" | "ne" | "lt" | "le" | "gt" | "ge", Node];
  range?: [number, number];
  any?: Pattern[];
  items?: Pattern[];
  entries?: { key: string; value: Pattern }[];
  /** The variable, with its `$`, that receives the value. */
  bind?: string;
}

export interface Domain extends Located {
  type: "domain";
  name: string;
  /** Each range is an interval with both ends included. */
  branch: ({ string: string; range: [number, number][] } & Located)[];
}

export interface Import extends Located {
  type: "import";
  name: string;
  /** A file, a URL, or `ext:name` for a module of the host. */
  path: string;
  /** How the imported word list or table is drawn. */
  pick?: Picking;
}

/** Nil is an empty cell of a numeric column. */
export type Cell = string | number | null;

/** A `ref` to a table draws a row, and one with a column as its last step gives that cell. */
export interface Table extends Located {
  type: "table";
  name: string;
  columns: string[];
  /** Each has one cell for each column. */
  rows: Cell[][];
  /** One for each row. Without them the rows are equally likely. */
  weights?: number[];
  pick?: Picking;
}

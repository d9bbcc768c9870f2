/**
 * The instruction set, defined once. The encoder, verifier, disassembler and reference table all read it from here.
 *
 * The comment on an opcode is its effect, unless a built-in function defines that.
 *
 * An instruction's first word holds its code in the low byte and its first operand above that. Each further operand
 * takes a word. A list comes last: its length, then its members.
 */

export type Operand =
  /** A register that is read, and one that is written. Constants are registers that cannot be written. */
  | "source"
  | "result"
  /** An instruction further on in the same function. */
  | "target"
  /** The instruction that opened the loop. */
  | "head"
  | "string"
  | "function"
  | "deck"
  | "label"
  /** Any table, then one with each kind of entry. */
  | "table"
  | "texts"
  | "numbers"
  | "rows"
  /** A member of the unit's `callables`, by role. */
  | "builtin"
  | "filter"
  | "update"
  | "host";

/** Regions nest. A jump may leave a loop, and crosses the edge of no other region. */
export type Region = "loop" | "text" | "try" | "save" | "span";

export interface Opcode {
  code: number;
  operands: Operand[];
  list?: Operand;
  opens?: Region;
  closes?: Region;
  /** The built-in function that defines the result. An engine may only take a short cut to the same value. */
  builtin?: string;
}

const define = <Code extends number>(code: Code, operands: Operand[], more?: Partial<Opcode>) =>
  ({ ...more, code, operands }) as Opcode & { code: Code };

const unary = <Code extends number>(code: Code, builtin: string) => define(code, ["result", "source"], { builtin });

const binary = <Code extends number>(code: Code, builtin: string) =>
  define(code, ["result", "source", "source"], { builtin });

export const OPCODES = {
  /** out += string */
  Text: define(0, ["string"]),
  /** out += one string of the table, drawn by weight */
  PickText: define(1, ["texts"]),
  /** draw a row; out += each of its cells, a string or a draw from a table */
  PickRow: define(2, ["rows"]),
  /** go to one target, drawn by the table's weights */
  Switch: define(3, ["table"], { list: "target" }),
  /** go to target */
  Jump: define(4, ["target"]),
  /** run the function; one step */
  Call: define(5, ["function"]),
  /** leave the function */
  Return: define(6, []),
  /** out += source, printed */
  Print: define(7, ["source"]),
  /** result = source */
  Move: define(8, ["result", "source"]),
  /** go to target if source is false */
  JumpIfFalse: define(9, ["source", "target"]),
  /** go to target if source is true */
  JumpIfTrue: define(10, ["source", "target"]),
  /** go to target if result + 1 > source, else add 1; one step */
  Repeat: define(11, ["result", "source", "target"], {
    opens: "loop",
  }),
  /** start a pass; one step */
  Loop: define(12, [], { opens: "loop" }),
  /** go back to the head of the loop */
  Next: define(13, ["head"], { closes: "loop" }),
  /** remember where the output ends */
  Begin: define(14, [], { opens: "text" }),
  /** rewrite the output since Begin */
  Filter: define(15, ["filter"], { closes: "text" }),
  /** move the output since Begin to result; a numeral is a number */
  Capture: define(16, ["result"], { closes: "text" }),
  /** move the output since Begin to result, as text */
  CaptureText: define(17, ["result"], { closes: "text" }),
  /** result = one string of the table, drawn by weight */
  PickString: define(18, ["result", "texts"]),
  /** result = one number of the table, drawn by weight */
  PickNumber: define(19, ["result", "numbers"]),
  /** result = an index drawn by the listed weights, or -1 */
  Weigh: define(20, ["result"], { list: "source" }),
  /** result = the deck's next index, by the table's weights */
  Deal: define(21, ["result", "deck", "table"]),
  /** result = the deck's next index, by the listed weights, or -1 */
  DealWeighted: define(22, ["result", "deck"], {
    list: "source",
  }),
  /** out += the string of the table at index source, if there is one */
  TextAt: define(23, ["source", "texts"]),
  /** go to the target at index source, if there is one */
  Branch: define(24, ["source"], { list: "target" }),
  /** result = whether source has been given a value */
  IsSet: define(25, ["result", "source"]),
  Add: binary(26, "+"),
  Subtract: binary(27, "-"),
  Multiply: binary(28, "*"),
  Divide: binary(29, "/"),
  Remainder: binary(30, "%"),
  Less: binary(31, "<"),
  LessOrEqual: binary(32, "<="),
  Greater: binary(33, ">"),
  GreaterOrEqual: binary(34, ">="),
  Equal: binary(35, "=="),
  NotEqual: binary(36, "!="),
  Min: binary(37, "min"),
  Max: binary(38, "max"),
  RandomInt: binary(39, "randint"),
  Not: unary(40, "not"),
  Truthy: unary(41, "truthy"),
  Negate: unary(42, "neg"),
  Floor: unary(43, "floor"),
  Abs: unary(44, "abs"),
  /** result = builtin(list) */
  Builtin: define(45, ["result", "builtin"], { list: "source" }),
  /** change the list or map in result; list is path, then arguments */
  Update: define(46, ["result", "update"], {
    list: "source",
  }),
  /** result = host(list) */
  Host: define(47, ["result", "host"], { list: "source" }),
  /** run the generator that source refers to or names; one step */
  Generate: define(48, ["source"]),
  /** on a fault: drop the text since here, result = the error, go to target */
  Try: define(49, ["result", "target"], {
    opens: "try",
  }),
  /** stop catching faults */
  EndTry: define(50, [], { closes: "try" }),
  /** put the listed registers aside */
  Save: define(51, [], { list: "result", opens: "save" }),
  /** bring back the registers that Save put aside */
  Restore: define(52, [], { closes: "save" }),
  /** nothing; a trace opens a span here */
  Enter: define(53, ["label"], { opens: "span" }),
  /** nothing; a trace closes the span here */
  Leave: define(54, [], { closes: "span" }),
};

export type OpName = keyof typeof OPCODES;

/** The code of one instruction as a type, which lets a `case` be a literal that the type checker vouches for. */
export type Op<Name extends OpName> = (typeof OPCODES)[Name]["code"];

export const BY_CODE: (Opcode & { name: OpName })[] = [];
for (const [name, opcode] of Object.entries(OPCODES)) BY_CODE[opcode.code] = { ...opcode, name: name as OpName };

/** The largest first operand, and so the most words, registers, strings or tables in a unit. */
export const MAX_OPERAND = 0xffffff;

/** Where the length of the instruction's list stands, or else the next instruction. */
export const listAt = (opcode: Opcode, pc: number): number => pc + (opcode.operands.length || 1);

export function nextInstruction(code: Int32Array, pc: number): number {
  const opcode = BY_CODE[code[pc] & 0xff];
  const end = listAt(opcode, pc);
  return opcode.list ? end + 1 + code[end] : end;
}

export interface Instruction {
  pc: number;
  next: number;
  opcode: (typeof BY_CODE)[number];
  operands: number[];
  list: Int32Array;
}

const NO_LIST = new Int32Array(0);

export function decode(code: Int32Array, pc: number): Instruction {
  const opcode = BY_CODE[code[pc] & 0xff];
  const next = nextInstruction(code, pc);
  const operands = opcode.operands.map((_, i) => (i === 0 ? code[pc] >>> 8 : code[pc + i]));
  return { pc, next, opcode, operands, list: opcode.list ? code.subarray(listAt(opcode, pc) + 1, next) : NO_LIST };
}

/** Every operand with its kind, the list included. */
export function eachOperand({ opcode, operands, list }: Instruction, visit: (kind: Operand, value: number) => void) {
  for (let i = 0; i < operands.length; i++) visit(opcode.operands[i], operands[i]);
  if (opcode.list) for (const value of list) visit(opcode.list, value);
}

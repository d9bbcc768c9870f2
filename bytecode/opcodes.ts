/**
 * The instruction set, defined once. The encoder, verifier, disassembler and reference table all read it from here.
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
  effect: string;
  opens?: Region;
  closes?: Region;
  /** The built-in function that defines the result. An engine may only take a short cut to the same value. */
  builtin?: string;
}

const define = <Code extends number>(code: Code, operands: Operand[], effect: string, more?: Partial<Opcode>) =>
  ({ ...more, code, operands, effect }) as Opcode & { code: Code };

const unary = <Code extends number>(code: Code, builtin: string) =>
  define(code, ["result", "source"], `result = ${builtin}(source)`, { builtin });

const binary = <Code extends number>(code: Code, builtin: string) =>
  define(code, ["result", "source", "source"], `result = ${builtin}(source, source)`, { builtin });

export const OPCODES = {
  Text: define(0, ["string"], "out += string"),
  PickText: define(1, ["texts"], "out += one string of the table, drawn by weight"),
  PickRow: define(2, ["rows"], "draw a row; out += each of its cells, a string or a draw from a table"),
  Switch: define(3, ["table"], "go to one target, drawn by the table's weights", { list: "target" }),
  Jump: define(4, ["target"], "go to target"),
  Call: define(5, ["function"], "run the function; one step"),
  Return: define(6, [], "leave the function"),
  Print: define(7, ["source"], "out += source, printed"),
  Move: define(8, ["result", "source"], "result = source"),
  JumpIfFalse: define(9, ["source", "target"], "go to target if source is false"),
  JumpIfTrue: define(10, ["source", "target"], "go to target if source is true"),
  Repeat: define(11, ["result", "source", "target"], "go to target if result + 1 > source, else add 1; one step", {
    opens: "loop",
  }),
  Loop: define(12, [], "start a pass; one step", { opens: "loop" }),
  Next: define(13, ["head"], "go back to the head of the loop", { closes: "loop" }),
  Begin: define(14, [], "remember where the output ends", { opens: "text" }),
  Filter: define(15, ["filter"], "rewrite the output since Begin", { closes: "text" }),
  Capture: define(16, ["result"], "move the output since Begin to result; a numeral is a number", { closes: "text" }),
  CaptureText: define(17, ["result"], "move the output since Begin to result, as text", { closes: "text" }),
  PickString: define(18, ["result", "texts"], "result = one string of the table, drawn by weight"),
  PickNumber: define(19, ["result", "numbers"], "result = one number of the table, drawn by weight"),
  Weigh: define(20, ["result"], "result = an index drawn by the listed weights, or -1", { list: "source" }),
  Deal: define(21, ["result", "deck", "table"], "result = the deck's next index, by the table's weights"),
  DealWeighted: define(22, ["result", "deck"], "result = the deck's next index, by the listed weights, or -1", {
    list: "source",
  }),
  TextAt: define(23, ["source", "texts"], "out += the string of the table at index source, if there is one"),
  Branch: define(24, ["source"], "go to the target at index source, if there is one", { list: "target" }),
  IsSet: define(25, ["result", "source"], "result = whether source has been given a value"),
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
  Builtin: define(45, ["result", "builtin"], "result = builtin(list)", { list: "source" }),
  Update: define(46, ["result", "update"], "change the list or map in result; list is path, then arguments", {
    list: "source",
  }),
  Host: define(47, ["result", "host"], "result = host(list)", { list: "source" }),
  Generate: define(48, ["source"], "run the generator that source refers to or names; one step"),
  Try: define(49, ["result", "target"], "on a fault: drop the text since here, result = the error, go to target", {
    opens: "try",
  }),
  EndTry: define(50, [], "stop catching faults", { closes: "try" }),
  Save: define(51, [], "put the listed registers aside", { list: "result", opens: "save" }),
  Restore: define(52, [], "bring back the registers that Save put aside", { closes: "save" }),
  Enter: define(53, ["label"], "nothing; a trace opens a span here", { opens: "span" }),
  Leave: define(54, [], "nothing; a trace closes the span here", { closes: "span" }),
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

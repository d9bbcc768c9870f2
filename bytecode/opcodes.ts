/**
 * The instruction set, defined once. The encoder, verifier, disassembler, traces and analyses all read it from here.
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

/**
 * What an instruction may do besides reading its sources and writing its result: add to the output, draw at random, or
 * fail other than by a limit.
 */
export type Effect = "print" | "draw" | "fail";

/** All that code outside the engines knows of an instruction. */
export interface Opcode {
  code: number;
  operands: Operand[];
  list?: Operand;
  opens?: Region;
  closes?: Region;
  /** The built-in function that defines the result. An engine may only take a short cut to the same value. */
  builtin?: string;
  /** Without it, the analyses assume every effect, and that the result is read. That is safe, but more work. */
  may?: Effect[];
  /** Set unless the next instruction can follow directly. A call without a `function` can reach any reference. */
  flow?: "jump" | "call" | "return";
  /** Whether it reads its result before it writes it. */
  updates?: boolean;
  /** Whether its source, or its region's text, goes unchanged to its result or the output, with the spans in it. */
  copies?: boolean;
  /** Whether the compiler uses it to choose among a generator's options. */
  chooses?: boolean;
  /** Whether the analyses count it as little work. The texts of `--unique` depend on this, so it never changes. */
  light?: boolean;
}

export const may = (opcode: Opcode, effect: Effect): boolean => opcode.may?.includes(effect) ?? true;

const define = <Code extends number>(code: Code, operands: Operand[], more?: Partial<Opcode>) =>
  ({ ...more, code, operands }) as Opcode & { code: Code };

const unary = <Code extends number>(code: Code, builtin: string, may: Effect[] = ["fail"]) => ({
  ...define(code, ["result", "source"], { may }),
  builtin,
});

const binary = <Code extends number>(code: Code, builtin: string, may: Effect[] = ["fail"]) => ({
  ...define(code, ["result", "source", "source"], { may }),
  builtin,
});

export const OPCODES = {
  /** out += string */
  Text: define(0, ["string"], { may: ["print"], light: true }),
  /** out += one string of the table, drawn by weight */
  PickText: define(1, ["texts"], { may: ["print", "draw"], chooses: true, light: true }),
  /** draw a row; out += each of its cells, a string or a draw from a table */
  PickRow: define(2, ["rows"], { may: ["print", "draw"], light: true }),
  /** go to one target, drawn by the table's weights */
  Switch: define(3, ["table"], { list: "target", may: ["draw"], flow: "jump", chooses: true, light: true }),
  /** go to target */
  Jump: define(4, ["target"], { may: [], flow: "jump", light: true }),
  /** run the function; one step */
  Call: define(5, ["function"], { may: [], flow: "call", light: true }),
  /** leave the function */
  Return: define(6, [], { may: [], flow: "return", light: true }),
  /** out += source, printed */
  Print: define(7, ["source"], { may: ["print"], copies: true }),
  /** result = source */
  Move: define(8, ["result", "source"], { may: [], copies: true }),
  /** go to target if source is false */
  JumpIfFalse: define(9, ["source", "target"], { may: [] }),
  /** go to target if source is true */
  JumpIfTrue: define(10, ["source", "target"], { may: [] }),
  /** go to target if result + 1 > source, else add 1; one step */
  Repeat: define(11, ["result", "source", "target"], { opens: "loop", may: ["fail"], updates: true, light: true }),
  /** start a pass; one step */
  Loop: define(12, [], { opens: "loop", may: [] }),
  /** go back to the head of the loop */
  Next: define(13, ["head"], { closes: "loop", may: [], flow: "jump", light: true }),
  /** remember where the output ends */
  Begin: define(14, [], { opens: "text", may: [], light: true }),
  /** rewrite the output since Begin */
  Filter: define(15, ["filter"], { closes: "text", may: ["print"] }),
  /** move the output since Begin to result; a numeral is a number */
  Capture: define(16, ["result"], { closes: "text", may: [], copies: true }),
  /** move the output since Begin to result, as text */
  CaptureText: define(17, ["result"], { closes: "text", may: [], copies: true }),
  /** result = one string of the table, drawn by weight */
  PickString: define(18, ["result", "texts"], { may: ["draw"], light: true }),
  /** result = one number of the table, drawn by weight */
  PickNumber: define(19, ["result", "numbers"], { may: ["draw"], light: true }),
  /** result = an index drawn by the listed weights, or -1 */
  Weigh: define(20, ["result"], { list: "source", may: ["draw", "fail"], chooses: true }),
  /** result = the deck's next index, by the table's weights, or -1 */
  Deal: define(21, ["result", "deck", "table"], { may: ["draw"], chooses: true }),
  /** result = the deck's next index, by the listed weights, or -1 */
  DealWeighted: define(22, ["result", "deck"], { list: "source", may: ["draw", "fail"], chooses: true }),
  /** out += the string of the table at index source, if there is one */
  TextAt: define(23, ["source", "texts"], { may: ["print"] }),
  /** go to the target at index source, if there is one */
  Branch: define(24, ["source"], { list: "target", may: [] }),
  /** result = whether source has been given a value */
  IsSet: define(25, ["result", "source"], { may: [] }),
  Add: binary(26, "+"),
  Subtract: binary(27, "-"),
  Multiply: binary(28, "*"),
  Divide: binary(29, "/"),
  Remainder: binary(30, "%"),
  Less: binary(31, "<"),
  LessOrEqual: binary(32, "<="),
  Greater: binary(33, ">"),
  GreaterOrEqual: binary(34, ">="),
  Equal: binary(35, "==", []),
  NotEqual: binary(36, "!=", []),
  Min: binary(37, "min"),
  Max: binary(38, "max"),
  RandomInt: binary(39, "randint", ["draw", "fail"]),
  Not: unary(40, "not", []),
  Truthy: unary(41, "truthy", []),
  Negate: unary(42, "neg"),
  Floor: unary(43, "floor"),
  Abs: unary(44, "abs"),
  /** result = builtin(list) */
  Builtin: define(45, ["result", "builtin"], { list: "source", may: ["fail"] }),
  /** change the list or map in result; list is path, then arguments */
  Update: define(46, ["result", "update"], { list: "source", may: ["fail"], updates: true }),
  /** result = host(list) */
  Host: define(47, ["result", "host"], { list: "source", may: ["fail"] }),
  /** run the generator that source refers to or names; one step */
  Generate: define(48, ["source"], { may: ["fail"], flow: "call" }),
  /** on a fault: drop the text since here, result = the error, go to target */
  Try: define(49, ["result", "target"], { opens: "try", may: [] }),
  /** stop catching faults */
  EndTry: define(50, [], { closes: "try", may: [] }),
  /** put the listed registers aside */
  Save: define(51, [], { list: "result", opens: "save", may: [] }),
  /** bring back the registers that Save put aside */
  Restore: define(52, [], { closes: "save", may: [] }),
  /** nothing; a trace opens a span here */
  Enter: define(53, ["label"], { opens: "span", may: [], light: true }),
  /** nothing; a trace closes the span here */
  Leave: define(54, [], { closes: "span", may: [], light: true }),
  /** result = how many cards the deck could deal, by any listed weights */
  Available: define(55, ["result", "deck"], { list: "source", may: [] }),
};

export type OpName = keyof typeof OPCODES;

/** The instructions that a built-in function defines. */
export type OperatorName = {
  [Name in OpName]: (typeof OPCODES)[Name] extends { builtin: string } ? Name : never;
}[OpName];

/** The code of one instruction as a type, which lets a `case` be a literal that the type checker vouches for. */
export type Op<Name extends OpName> = (typeof OPCODES)[Name]["code"];

export const BY_CODE: (Opcode & { name: OpName })[] = [];
for (const [name, opcode] of Object.entries(OPCODES)) {
  const { code, operands, list, opens, closes, builtin, may, flow, updates, copies, chooses, light } = opcode;
  // Every member is present in every entry, because V8 reads objects of one shape several times faster.
  // biome-ignore format: one field a line would only add length.
  BY_CODE[code] = {
    name: name as OpName, code, operands, list, opens, closes, builtin, may, flow, updates, copies, chooses, light,
  };
}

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

/** The instruction's first operand of a kind, its list aside. */
export const operandOf = ({ opcode, operands }: Instruction, kind: Operand): number | undefined =>
  opcode.operands.includes(kind) ? operands[opcode.operands.indexOf(kind)] : undefined;

/** Every operand with its kind, the list included. */
export function eachOperand({ opcode, operands, list }: Instruction, visit: (kind: Operand, value: number) => void) {
  for (let i = 0; i < operands.length; i++) visit(opcode.operands[i], operands[i]);
  if (opcode.list) for (const value of list) visit(opcode.list, value);
}

/** WebAssembly's instructions as functions, so that generated code reads as expressions. A bare number is an i32. */
import { type BlockName, type Code, signed, signedInt, Type, unsigned } from "./encoder.js";

/** An operand. Raw bytes always come in an array, which leaves numbers free to mean constants. */
export type Term = number | readonly Code[];

export type Statement = readonly Code[];

export const i32 = (value: number): Statement => [0x41, signedInt(value | 0)];
export const i64 = (value: number | bigint): Statement => [0x42, signed(BigInt.asIntN(64, BigInt(value)))];
export const f64 = (value: number): Statement => [0x44, ...new Uint8Array(Float64Array.of(value).buffer)];

const term = (operand: Term): Statement => (typeof operand === "number" ? i32(operand) : operand);

const operator =
  (...bytes: number[]) =>
  (...operands: Term[]): Statement => [operands.map(term), bytes];

const simd = (code: number, ...immediates: number[]) => operator(0xfd, ...unsigned(code), ...immediates);

const loader =
  (...bytes: number[]) =>
  (offset: number, address: Term = 0): Statement => [term(address), bytes, 0, unsigned(offset)];

const storer =
  (...bytes: number[]) =>
  (offset: number, address: Term, value: Term): Statement => [term(address), term(value), bytes, 0, unsigned(offset)];

/** Comparisons and shifts of integers are unsigned, unless the name says otherwise. */
export const int = {
  load: loader(0x28),
  loadByte: loader(0x2d),
  store: storer(0x36),
  storeByte: storer(0x3a),
  isZero: operator(0x45),
  equal: operator(0x46),
  unequal: operator(0x47),
  less: operator(0x49),
  greater: operator(0x4b),
  atMost: operator(0x4d),
  atLeast: operator(0x4f),
  add: operator(0x6a),
  subtract: operator(0x6b),
  multiply: operator(0x6c),
  divide: operator(0x6e),
  remainder: operator(0x70),
  and: operator(0x71),
  or: operator(0x72),
  xor: operator(0x73),
  shiftLeft: operator(0x74),
  shiftRight: operator(0x76),
  trailingZeros: operator(0x68),
  fromLong: operator(0xa7),
  /** Signed, and clamped to the range. */
  fromFloat: operator(0xfc, 2),
};

export const long = {
  load: loader(0x29),
  loadInt: loader(0x35),
  store: storer(0x37),
  atMost: operator(0x58),
  add: operator(0x7c),
  divide: operator(0x80),
  remainder: operator(0x82),
  multiply: operator(0x7e),
  and: operator(0x83),
  or: operator(0x84),
  xor: operator(0x85),
  shiftLeft: operator(0x86),
  shiftRightSigned: operator(0x87),
  shiftRight: operator(0x88),
  rotateLeft: operator(0x89),
  fromInt: operator(0xad),
  fromFloat: operator(0xfc, 6),
};

export const float = {
  load: loader(0x2b),
  store: storer(0x39),
  equal: operator(0x61),
  unequal: operator(0x62),
  less: operator(0x63),
  greater: operator(0x64),
  atMost: operator(0x65),
  atLeast: operator(0x66),
  abs: operator(0x99),
  negate: operator(0x9a),
  ceil: operator(0x9b),
  floor: operator(0x9c),
  squareRoot: operator(0x9f),
  add: operator(0xa0),
  subtract: operator(0xa1),
  multiply: operator(0xa2),
  divide: operator(0xa3),
  min: operator(0xa4),
  max: operator(0xa5),
  copySign: operator(0xa6),
  /** Both are signed. */
  fromInt: operator(0xb7),
  fromLong: operator(0xb9),
  fromBits: operator(0xbf),
};

/** Sixteen bytes, or four words. */
export const vector = {
  load: loader(0xfd, 0x00),
  store: storer(0xfd, 0x0b),
  ofBytes: simd(0x0f),
  ofWords: simd(0x11),
  equalBytes: simd(0x23),
  lessBytes: simd(0x26),
  and: simd(0x4e),
  or: simd(0x50),
  xor: simd(0x51),
  /** The top bit of each byte. */
  topBits: simd(0x64),
  subtractBytes: simd(0x71),
  shiftWordsRight: simd(0xad),
  addWords: simd(0xae),
  multiplyWords: simd(0xb5),
};

export const select = (condition: Term, yes: Term, no: Term): Statement => operator(0x1b)(yes, no, condition);
export const fill = operator(0xfc, 11, 0);
export const call = (index: number, ...args: Term[]): Statement => operator(0x10, ...unsigned(index))(...args);
export const give = operator(0x0f);
export const UNREACHABLE: Statement = [0x00];

const NO_RESULT = 0x40;
export const openBlock = (name: BlockName): Statement => [0x02, NO_RESULT, { opens: name }];
export const openLoop = (name: BlockName): Statement => [0x03, NO_RESULT, { opens: name }];
export const END: Statement = [0x0b, { closes: true }];

export const block = (name: BlockName, ...body: Code[]): Statement => [openBlock(name), body, END];
export const loop = (name: BlockName, ...body: Code[]): Statement => [openLoop(name), body, END];

export const when = (condition: Term, yes: Statement, no?: Statement): Statement => [
  [term(condition), 0x04, NO_RESULT, { opens: "if" }],
  [yes, no ? [0x05, no] : []],
  END,
];

export const branch = (name: BlockName): Statement => [0x0c, { depthOf: name }];
export const branchIf = (condition: Term, name: BlockName): Statement => [term(condition), 0x0d, { depthOf: name }];

/** Runs `body` for as long as the condition holds. */
export const whilst = (condition: Term, ...body: Code[]): Statement =>
  loop("whilst", when(condition, [body, branch("whilst")]));

/** An index past the end takes the last name. */
export const branchTable = (index: Term, names: BlockName[]): Statement => [
  [term(index), 0x0e, unsigned(names.length - 1)],
  names.map((name) => ({ depthOf: name })),
];

export type Local = Statement & { set(value: Term): Statement; type: number };

const declared: Local[] = [];

export const localAt = (index: number, type: number): Local =>
  Object.assign([0x20, ...unsigned(index)], {
    set: (value: Term): Statement => [term(value), 0x21, unsigned(index)],
    type,
  });

const local = (type: number): Local => declared[declared.push(localAt(declared.length, type)) - 1];

/** Every function takes and returns the first three, so that they stay in the processor's registers. */
export const OUT = local(Type.i32);
export const S0 = local(Type.i64);
export const S1 = local(Type.i64);

/** Scratch, which holds nothing from one instruction of the bytecode to the next. */
export const INDEX = local(Type.i32);
export const BITS = local(Type.i64);
export const FROM = local(Type.i32);
export const LENGTH = local(Type.i32);
export const COUNTER = local(Type.i32);
export const ROW = local(Type.i32);
export const X = local(Type.f64);
export const CHUNK = local(Type.v128);
export const TOTAL = local(Type.f64);

/** The output position at each open `Begin` and `Try`. */
export const MARKS = Array.from({ length: 8 }, () => local(Type.i32));

/** The low half of the index of the sample in progress, and where its text starts. */
export const SAMPLE = local(Type.i32);
export const START = local(Type.i32);

export const LOCAL_TYPES = declared.map(({ type }) => type);

/** Where `Save` puts registers aside. Only a function that has one declares these. */
export const SAVED = Array.from({ length: 24 }, (_, i) => ({
  tag: localAt(declared.length + 2 * i, Type.i32),
  payload: localAt(declared.length + 2 * i + 1, Type.i64),
}));

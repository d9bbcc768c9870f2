/** The short cut of each instruction on values. */
import type { Instruction, OpName } from "../../../bytecode/opcodes.js";
import { weightOf } from "../../../runtime-lib/operators.js";
import { LARGEST_BY_ONE_DRAW } from "../../../runtime-lib/random.js";
import { SAFE_TOTALS } from "../../engine/decisions.js";
import { ARENA_BYTES, Tag, WORK_PER_STEP, Word } from "../../engine/layout.js";
import { ADVANCE, FRACTION, mayBeRejected, PEEK, scaled } from "../draws.js";
import {
  branch,
  branchIf,
  COUNTER,
  FROM,
  f64,
  float,
  INDEX,
  i64,
  int,
  LENGTH,
  type Local,
  long,
  loop,
  OUT,
  ROW,
  type Statement,
  select,
  type Term,
  TOTAL,
  when,
  X,
} from "../instructions.js";
import { getWord } from "../runtime.js";
import { copy, write, writeDigits } from "../text.js";
import { builtinShortCut, updateShortCut } from "./calls.js";
import { filterShortCut } from "./filters.js";
import { bailIf, bailUnless, orElse, type Registers } from "./registers.js";
import { ROW_EQUALITY, TEXT_OF_ROW } from "./rows.js";
import { CONCATENATE, EQUALITY, keepText, PRINTED, sameBytes, startsNumeral } from "./text.js";

/** Text held in a register is most often this short. */
const SHORT_COPY = { vectors: 2, hasLonger: true };

export const PRINTED_UNCHECKED = 16 * SHORT_COPY.vectors;

type Operator = (...operands: Term[]) => Statement;

const ARITHMETIC: Partial<Record<OpName, Operator>> = {
  Add: float.add,
  Subtract: float.subtract,
  Multiply: float.multiply,
  Divide: float.divide,
  Min: float.min,
  Max: float.max,
  Negate: float.negate,
  Floor: float.floor,
  Abs: float.abs,
};

const COMPARISONS: Partial<Record<OpName, Operator>> = {
  Less: float.less,
  LessOrEqual: float.atMost,
  Greater: float.greater,
  GreaterOrEqual: float.atLeast,
};

function print(registers: Registers, register: number): Statement {
  const { digits, paddedDigits } = registers.target.addresses;
  const digitsOf = (table: number, number: Term) => writeDigits(int.load(table, int.shiftLeft(number, 2)));
  const whole = [
    registers.needInteger(register, INDEX),
    when(int.less(INDEX, 1000), digitsOf(digits, INDEX), [
      bailIf(int.atLeast(INDEX, 1_000_000)),
      digitsOf(digits, int.divide(INDEX, 1000)),
      digitsOf(paddedDigits, int.remainder(INDEX, 1000)),
    ]),
    branch("done"),
  ];
  const other = [
    [FROM.set(getWord(Word.arena)), LENGTH.set(registers.call(PRINTED, ...registers.value(register)))],
    [bailUnless(LENGTH), LENGTH.set(int.subtract(LENGTH, FROM))],
  ];
  const ofRow = [
    [FROM.set(registers.call(TEXT_OF_ROW, ...registers.value(register))), bailUnless(FROM)],
    [LENGTH.set(int.load(4, FROM)), FROM.set(int.load(0, FROM))],
  ];
  const text = [FROM.set(registers.address(register)), LENGTH.set(registers.length(register))];
  return [when(registers.isText(register), text, orElse(whole, orElse(ofRow, other))), write(SHORT_COPY).code];
}

/** Puts 1 in INDEX if they are equal, and else 0. */
function equality(registers: Registers, left: number, right: number): Statement {
  const mayBoth = (...tags: number[]) => registers.mayBe(left, ...tags) && registers.mayBe(right, ...tags);
  const ofNumbers = [
    registers.needNumbers(left, right),
    INDEX.set(float.equal(registers.number(left), registers.number(right))),
  ];
  const ofShortText = [
    bailUnless(int.and(registers.isText(left), registers.isText(right))),
    [LENGTH.set(registers.length(right)), bailIf(int.greater(LENGTH, 16))],
    COUNTER.set(sameBytes(registers.address(left), registers.address(right))),
    INDEX.set(int.and(int.equal(LENGTH, registers.length(left)), int.atLeast(COUNTER, LENGTH))),
  ];
  let code: Statement = [
    INDEX.set(registers.call(EQUALITY, ...registers.value(left), ...registers.value(right))),
    when(int.equal(INDEX, -1), [
      INDEX.set(registers.call(ROW_EQUALITY, ...registers.value(left), ...registers.value(right))),
      bailIf(int.equal(INDEX, -1)),
    ]),
  ];
  if (mayBoth(Tag.text)) code = orElse(ofShortText, code);
  return mayBoth(Tag.number) ? orElse(ofNumbers, code) : code;
}

function calculate(registers: Registers, { opcode: { name }, operands: [result, ...sources] }: Instruction): Statement {
  const [left, right] = sources;
  const outcome = (ARITHMETIC[name] ?? (COMPARISONS[name] as Operator))(
    ...sources.map((source) => registers.number(source)),
  );
  const keepsDomain = registers.hasDomains && (name === "Add" || name === "Subtract");
  const tag = keepsDomain ? select(registers.isNumber(left), registers.tag(right), registers.tag(left)) : Tag.number;
  const ofNumbers = [
    registers.needNumerics(...sources),
    name === "Divide" ? bailIf(float.equal(registers.number(right), f64(0))) : [],
    ARITHMETIC[name] ? registers.setNumber(result, outcome, tag) : registers.setBoolean(result, outcome),
  ];
  if (name !== "Add" || registers.lasts(result)) return ofNumbers;
  const joined = registers.call(CONCATENATE, registers.payload(result), ...sources.flatMap(registers.value));
  return orElse(ofNumbers, [
    bailUnless(int.or(registers.is(left, Tag.text), registers.is(right, Tag.text))),
    [bailUnless(joined), registers.setTag(result, Tag.text)],
  ]);
}

function weigh(registers: Registers, result: number, weights: number[]): Statement {
  const sumAt = (i: number) => registers.target.addresses.sums + 8 * i;
  const sums = weights.map((register, i) => {
    const bits = long.load(registers.payload(register));
    const notNegative = long.and(bits, long.xor(long.shiftRightSigned(bits, i64(63)), i64(-1)));
    const ofBoolean = select(int.equal(registers.tag(register), Tag.true), i64(0x3ffn << 52n), i64(0));
    const known = registers.constantNumber(register);
    const weight =
      known === undefined
        ? float.fromBits(select(registers.isNumber(register), notNegative, ofBoolean))
        : f64(weightOf(known));
    return [
      bailIf(int.greater(registers.tag(register), Tag.number)),
      TOTAL.set(i ? float.add(TOTAL, weight) : weight),
      float.store(sumAt(i), 0, TOTAL),
    ];
  });
  return [
    sums,
    bailUnless(int.and(float.atLeast(TOTAL, f64(SAFE_TOTALS[0])), float.atMost(TOTAL, f64(SAFE_TOTALS[1])))),
    FRACTION,
    X.set(float.multiply(X, TOTAL)),
    INDEX.set(0),
    weights.slice(1).map((_, i) => INDEX.set(int.add(INDEX, float.atMost(float.load(sumAt(i)), X)))),
    registers.setNumber(result, float.fromInt(INDEX)),
  ];
}

function randomInteger(registers: Registers, result: number, low: number, high: number): Statement {
  return [
    registers.needInteger(low, ROW),
    registers.needInteger(high, COUNTER),
    bailIf(float.less(registers.number(high), registers.number(low))),
    COUNTER.set(int.subtract(COUNTER, ROW)),
    bailIf(int.atLeast(COUNTER, registers.target.program.version === 1 ? -1 : LARGEST_BY_ONE_DRAW)),
    COUNTER.set(int.add(COUNTER, 1)),
    PEEK,
    bailIf(mayBeRejected(COUNTER)),
    ADVANCE,
    registers.setNumber(result, float.fromInt(int.add(ROW, scaled(long.fromInt(COUNTER))))),
  ];
}

/** As `below` does for a range that takes two draws. */
function wideRandomInteger(registers: Registers, result: number, low: number, high: number): Statement {
  const [from, to] = [registers.number(low), registers.number(high)];
  const isSafe = (number: Term) =>
    int.and(float.equal(float.floor(number), number), float.less(float.abs(number), f64(2 ** 53)));
  const count = long.fromFloat(TOTAL);
  const fair = float.subtract(f64(2 ** 53), float.fromLong(long.remainder(i64(2 ** 53), count)));
  return [
    [registers.needNumbers(low, high), TOTAL.set(float.add(float.subtract(to, from), f64(1)))],
    bailUnless(int.and(int.and(isSafe(from), isSafe(to)), isSafe(TOTAL))),
    bailIf(float.atMost(TOTAL, f64(LARGEST_BY_ONE_DRAW))),
    loop("attempt", FRACTION, X.set(float.multiply(X, f64(2 ** 53))), branchIf(float.atLeast(X, fair), "attempt")),
    registers.setNumber(result, float.add(from, float.fromLong(long.remainder(long.fromFloat(X), count)))),
  ];
}

function randomWhole(registers: Registers, result: number, low: number, high: number): Statement {
  const narrow = randomInteger(registers, result, low, high);
  const [from = -Infinity, to = Infinity] = [low, high].map((register) => registers.constantNumber(register));
  if (registers.target.program.version === 1 || to - from < LARGEST_BY_ONE_DRAW) return narrow;
  return orElse(narrow, wideRandomInteger(registers, result, low, high));
}

function capture(registers: Registers, result: number, isNumeric: boolean, mark: Local): Statement {
  return [
    [LENGTH.set(int.subtract(OUT, mark)), bailIf(int.atLeast(LENGTH, WORK_PER_STEP))],
    ROW.set(getWord(Word.arena)),
    bailIf(int.greater(int.add(ROW, LENGTH), registers.target.layout.arena + ARENA_BYTES)),
    [FROM.set(mark), copy(ROW, SHORT_COPY), keepText(int.add(ROW, LENGTH))],
    registers.setText(result, isNumeric ? int.add(startsNumeral(mark), Tag.text) : Tag.text, ROW),
    OUT.set(mark),
  ];
}

/** `mark` is the local of the `Begin` that the instruction closes, if it closes one. */
export function shortCut(registers: Registers, instruction: Instruction, mark: Local): Statement | undefined {
  const { opcode, operands, list } = instruction;
  const [a, b, c] = operands;
  const { callables } = registers.target.program.frame;
  if (ARITHMETIC[opcode.name] ?? COMPARISONS[opcode.name]) return calculate(registers, instruction);
  switch (opcode.name) {
    case "Print":
      return print(registers, a);
    case "Move":
      return registers.move(a, b);
    case "IsSet":
      return registers.setBoolean(a, int.unequal(registers.tag(b), Tag.unset));
    case "Equal":
    case "NotEqual":
      return [equality(registers, b, c), registers.setBoolean(a, opcode.name === "Equal" ? INDEX : int.isZero(INDEX))];
    case "Truthy":
    case "Not":
      return [registers.truth(b), registers.setBoolean(a, opcode.name === "Truthy" ? INDEX : int.isZero(INDEX))];
    case "Remainder":
      return [
        [registers.needInteger(b, INDEX), registers.needInteger(c, COUNTER)],
        bailIf(int.atLeast(int.or(INDEX, int.subtract(COUNTER, 1)), 0x7fffffff)),
        registers.setNumber(a, float.copySign(float.fromInt(int.remainder(INDEX, COUNTER)), registers.number(b))),
      ];
    case "RandomInt":
      return randomWhole(registers, a, b, c);
    case "Weigh":
      return list.length > 0 && list.length < WORK_PER_STEP ? weigh(registers, a, [...list]) : undefined;
    case "Capture":
    case "CaptureText":
      return registers.lasts(a) ? undefined : capture(registers, a, opcode.name === "Capture", mark);
    case "Filter":
      return filterShortCut(registers.target, a, mark);
    case "Builtin":
      return list.length < WORK_PER_STEP ? builtinShortCut(registers, callables[b].name, a, [...list]) : undefined;
    case "Update":
      return list.length < WORK_PER_STEP ? updateShortCut(registers, callables[b].name, a, [...list]) : undefined;
    default:
      return undefined;
  }
}

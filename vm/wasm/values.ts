/**
 * Short cuts for instructions on numbers, booleans and short text. Each first tests that its case applies, and
 * otherwise branches to "slow" with nothing changed, where the VM runs the instruction.
 */
import type { Instruction, OpName } from "../../bytecode/opcodes.js";
import { weightOf } from "../../runtime-lib/operators.js";
import { LARGEST_BY_ONE_DRAW } from "../../runtime-lib/random.js";
import { SAFE_TOTALS } from "../engine/decisions.js";
import { ARENA_BYTES, Tag, WORK_PER_STEP, Word } from "../engine/layout.js";
import { ADVANCE, FRACTION, mayBeRejected, PEEK, scaled } from "./draws.js";
import { lookUp } from "./filter-cache.js";
import {
  block,
  branch,
  branchIf,
  CHUNK,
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
  vector,
  when,
  X,
} from "./instructions.js";
import { getWord, setWord, type Target } from "./runtime.js";
import { copy, write } from "./text.js";

export const bailIf = (condition: Term): Statement => branchIf(condition, "slow");
export const bailUnless = (condition: Term): Statement => bailIf(int.isZero(condition));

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

/** For filters that change the case of ASCII letters: the first letter that they change, and whether only once. */
const CASE_FILTERS = new Map([
  ["upper", { letter: 0x61, isFirstOnly: false }],
  ["lower", { letter: 0x41, isFirstOnly: false }],
  ["capitalize", { letter: 0x61, isFirstOnly: true }],
  ["english_capitalize", { letter: 0x61, isFirstOnly: true }],
  ["tracery_capitalize", { letter: 0x61, isFirstOnly: true }],
]);

/** Writes the digits that a word of a digit table holds. */
export const writeDigits = (word: Term): Statement => [
  FROM.set(word),
  int.store(0, OUT, FROM),
  OUT.set(int.add(OUT, int.shiftRight(FROM, 24))),
];

export class Registers {
  constructor(private readonly target: Target) {}

  private constantNumber(register: number): number | undefined {
    const { constants, frame } = this.target.program;
    const value = constants[register - frame.registers];
    return typeof value === "number" ? value : undefined;
  }

  payload = (register: number): number => this.target.layout.payloads + 8 * register;

  tag = (register: number): Term =>
    this.constantNumber(register) === undefined ? int.loadByte(this.target.layout.tags + register) : Tag.number;

  isNumber = (register: number): Term => int.equal(this.tag(register), Tag.number);

  isText = (register: number): Term => int.less(int.subtract(this.tag(register), Tag.text), 2);

  number(register: number): Statement {
    const known = this.constantNumber(register);
    return known === undefined ? float.load(this.payload(register)) : f64(known);
  }

  needNumbers = (...registers: number[]): Statement => registers.map((register) => bailUnless(this.isNumber(register)));

  /** Puts a register's number in `local`, if it is a 32-bit integer. */
  needInteger(register: number, local: Local): Statement {
    const known = this.constantNumber(register);
    if (known !== undefined && known === (known | 0)) return local.set(known);
    const number = this.number(register);
    return [
      this.needNumbers(register),
      local.set(int.fromFloat(number)),
      bailIf(float.unequal(float.fromInt(local), number)),
    ];
  }

  setTag = (register: number, tag: Term): Statement => int.storeByte(this.target.layout.tags + register, 0, tag);

  setNumber = (register: number, number: Term): Statement => [
    float.store(this.payload(register), 0, number),
    this.setTag(register, Tag.number),
  ];

  setBoolean = (register: number, bit: Term): Statement => this.setTag(register, int.add(bit, Tag.false));

  setText = (register: number, tag: number, start: Term): Statement => [
    long.store(this.payload(register), 0, long.or(long.fromInt(start), long.shiftLeft(long.fromInt(LENGTH), i64(32)))),
    this.setTag(register, tag),
  ];

  /** Puts 1 in INDEX if the register counts as true, and else 0. */
  truth = (register: number): Statement =>
    when(int.less(this.tag(register), Tag.number), INDEX.set(int.equal(this.tag(register), Tag.true)), [
      this.needNumbers(register),
      INDEX.set(float.unequal(this.number(register), f64(0))),
    ]);

  /** Puts the register in INDEX as a place in a list, or -1. */
  place = (register: number): Statement =>
    INDEX.set(
      select(
        int.and(this.isNumber(register), float.atLeast(this.number(register), f64(0))),
        int.fromFloat(this.number(register)),
        -1,
      ),
    );

  private print(register: number): Statement {
    const { digits, paddedDigits } = this.target.addresses;
    const digitsOf = (table: number, number: Term) => writeDigits(int.load(table, int.shiftLeft(number, 2)));
    const at = this.payload(register);
    return when(
      this.isText(register),
      [FROM.set(int.load(at)), LENGTH.set(int.load(at + 4)), write(SHORT_COPY).code],
      [
        this.needInteger(register, INDEX),
        when(int.less(INDEX, 1000), digitsOf(digits, INDEX), [
          bailIf(int.atLeast(INDEX, 1_000_000)),
          digitsOf(digits, int.divide(INDEX, 1000)),
          digitsOf(paddedDigits, int.remainder(INDEX, 1000)),
        ]),
      ],
    );
  }

  private move(to: number, from: number): Statement {
    const highest = to < this.target.program.lasting ? Tag.number : Tag.generated;
    return [
      INDEX.set(this.tag(from)),
      bailIf(int.atLeast(int.subtract(INDEX, Tag.nil), highest)),
      long.store(this.payload(to), 0, long.load(this.payload(from))),
      this.setTag(to, INDEX),
    ];
  }

  /** Puts 1 in INDEX if they are equal. A generated numeral equals just what its text equals. */
  private equality(left: number, right: number): Statement {
    const [one, other] = [this.payload(left), this.payload(right)];
    const sameBytes = vector.equalBytes(vector.load(0, int.load(one)), vector.load(0, int.load(other)));
    const firstDifference = int.trailingZeros(int.add(vector.topBits(sameBytes), 1));
    return when(
      int.and(this.isNumber(left), this.isNumber(right)),
      INDEX.set(float.equal(this.number(left), this.number(right))),
      [
        bailUnless(int.and(this.isText(left), this.isText(right))),
        LENGTH.set(int.load(one + 4)),
        COUNTER.set(int.equal(LENGTH, int.load(other + 4))),
        bailIf(int.and(COUNTER, int.greater(LENGTH, 16))),
        INDEX.set(int.and(COUNTER, int.atLeast(firstDifference, LENGTH))),
      ],
    );
  }

  private weigh(result: number, weights: number[]): Statement {
    const sumAt = (i: number) => this.target.addresses.sums + 8 * i;
    const sums = weights.map((register, i) => {
      const bits = long.load(this.payload(register));
      const notNegative = long.and(bits, long.xor(long.shiftRightSigned(bits, i64(63)), i64(-1)));
      const ofBoolean = select(int.equal(this.tag(register), Tag.true), i64(0x3ffn << 52n), i64(0));
      const known = this.constantNumber(register);
      const weight =
        known === undefined
          ? float.fromBits(select(this.isNumber(register), notNegative, ofBoolean))
          : f64(weightOf(known));
      return [
        bailIf(int.greater(this.tag(register), Tag.number)),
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
      this.setNumber(result, float.fromInt(INDEX)),
    ];
  }

  private randomInteger(result: number, low: number, high: number): Statement {
    return [
      this.needInteger(low, ROW),
      this.needInteger(high, COUNTER),
      bailIf(float.less(this.number(high), this.number(low))),
      COUNTER.set(int.subtract(COUNTER, ROW)),
      bailIf(int.atLeast(COUNTER, this.target.program.version === 1 ? -1 : LARGEST_BY_ONE_DRAW)),
      COUNTER.set(int.add(COUNTER, 1)),
      PEEK,
      bailIf(mayBeRejected(COUNTER)),
      ADVANCE,
      this.setNumber(result, float.fromInt(int.add(ROW, scaled(long.fromInt(COUNTER))))),
    ];
  }

  /** Longer text, which a filter may go over twice, costs steps, and only the VM counts those. */
  private needShortSince = (mark: Local): Statement => [
    LENGTH.set(int.subtract(OUT, mark)),
    bailIf(int.atLeast(LENGTH, WORK_PER_STEP / 2)),
  ];

  private capture(result: number, tag: number, mark: Local): Statement {
    return [
      this.needShortSince(mark),
      ROW.set(getWord(Word.arena)),
      bailIf(int.greater(int.add(ROW, LENGTH), this.target.layout.arena + ARENA_BYTES)),
      FROM.set(mark),
      copy(ROW, SHORT_COPY),
      long.store(0, int.add(ROW, LENGTH), i64(0)),
      setWord(Word.arena, int.add(ROW, LENGTH)),
      this.setText(result, tag, ROW),
      OUT.set(mark),
    ];
  }

  private changeCase(name: string, mark: Local): Statement | undefined {
    const { letter, isFirstOnly } = CASE_FILTERS.get(name) ?? {};
    if (!letter) return undefined;
    // Zeros after the text make whatever is read past its end harmless.
    const start = [this.needShortSince(mark), vector.store(0, OUT, vector.ofBytes(0))];
    if (isFirstOnly) {
      const change = int.shiftLeft(int.less(int.subtract(INDEX, letter), 26), 5);
      // This filter looks past punctuation, so only a first letter settles it.
      const isUnsettled =
        name === "english_capitalize"
          ? int.atLeast(int.subtract(int.or(INDEX, 0x20), 0x61), 26)
          : int.atLeast(INDEX, 0x80);
      const first = [INDEX.set(int.loadByte(0, mark)), bailIf(isUnsettled)];
      return [start, first, int.storeByte(0, mark, int.subtract(INDEX, change))];
    }
    const isLetter = vector.lessBytes(vector.subtractBytes(CHUNK, vector.ofBytes(letter)), vector.ofBytes(26));
    // Bailing out half way does no harm: the letters already changed stay as they are.
    const eachVector = loop(
      "case",
      CHUNK.set(vector.load(0, FROM)),
      bailIf(vector.topBits(CHUNK)),
      vector.store(0, FROM, vector.xor(CHUNK, vector.and(isLetter, vector.ofBytes(0x20)))),
      FROM.set(int.add(FROM, 16)),
      when(int.less(FROM, OUT), branch("case")),
    );
    return [start, FROM.set(mark), eachVector];
  }

  /** The conversions are the checks of typed variables, which nearly always find nothing to change. */
  private builtin(result: number, name: string, argument: number): Statement | undefined {
    if (name === "isNil") return this.setBoolean(result, int.less(this.tag(argument), Tag.false));
    if (name !== "num" && name !== "str") return undefined;
    return [
      bailIf(int.unequal(this.tag(argument), name === "num" ? Tag.number : Tag.text)),
      this.move(result, argument),
    ];
  }

  /** `mark` is the local of the `Begin` that the instruction closes, if it closes one. */
  shortCut({ opcode, operands, list }: Instruction, mark: Local): Statement | undefined {
    const [a, b, c] = operands;
    const { frame, lasting } = this.target.program;
    const sources = operands.slice(1);
    const numeric = ARITHMETIC[opcode.name] ?? COMPARISONS[opcode.name];
    if (numeric) {
      const outcome = numeric(...sources.map((source) => this.number(source)));
      return [
        this.needNumbers(...sources),
        opcode.name === "Divide" ? bailIf(float.equal(this.number(c), f64(0))) : [],
        ARITHMETIC[opcode.name] ? this.setNumber(a, outcome) : this.setBoolean(a, outcome),
      ];
    }
    switch (opcode.name) {
      case "Print":
        return this.print(a);
      case "Move":
        return this.move(a, b);
      case "IsSet":
        return this.setBoolean(a, int.unequal(this.tag(b), Tag.unset));
      case "Equal":
      case "NotEqual":
        return [this.equality(b, c), this.setBoolean(a, opcode.name === "Equal" ? INDEX : int.isZero(INDEX))];
      case "Truthy":
      case "Not":
        return [this.truth(b), this.setBoolean(a, opcode.name === "Truthy" ? INDEX : int.isZero(INDEX))];
      case "Remainder":
        return [
          [this.needInteger(b, INDEX), this.needInteger(c, COUNTER)],
          bailIf(int.atLeast(int.or(INDEX, int.subtract(COUNTER, 1)), 0x7fffffff)),
          this.setNumber(a, float.fromInt(int.remainder(INDEX, COUNTER))),
        ];
      case "RandomInt":
        return this.randomInteger(a, b, c);
      case "Weigh":
        return list.length > 0 && list.length < WORK_PER_STEP ? this.weigh(a, [...list]) : undefined;
      case "Capture":
      case "CaptureText":
        return a < lasting ? undefined : this.capture(a, opcode.name === "Capture" ? Tag.generated : Tag.text, mark);
      case "Filter": {
        const inPlace = this.changeCase(frame.callables[a].name, mark);
        const remembered = lookUp(this.target.addresses.filterCache, a, mark);
        return [inPlace ? block("slow", inPlace, branch("done")) : [], remembered];
      }
      case "Builtin":
        return this.builtin(a, frame.callables[b].name, list[0]);
      default:
        return undefined;
    }
  }
}

/**
 * How short cuts read and write registers. A short cut first tests that its case applies, and otherwise branches to
 * "slow" with nothing changed that matters, where the VM runs the instruction.
 */
import { Tag, UNSHARED } from "../../engine/layout.js";
import {
  block,
  branch,
  branchIf,
  f64,
  float,
  INDEX,
  i64,
  int,
  LENGTH,
  type Local,
  long,
  type Statement,
  select,
  type Term,
  when,
} from "../instructions.js";
import type { Procedure, Procedures } from "../procedures.js";
import type { Target } from "../runtime.js";
import { isDomain, isNumeric, isText, TRUTH } from "./text.js";

export const bailIf = (condition: Term): Statement => branchIf(condition, "slow");
export const bailUnless = (condition: Term): Statement => bailIf(int.isZero(condition));

/** Tries `first`, and `second` if that bails out. */
export const orElse = (first: Statement, second: Statement): Statement =>
  block("either", block("slow", first, branch("either")), second);

export class Registers {
  readonly target: Target;

  constructor(private readonly procedures: Procedures) {
    this.target = procedures.target;
  }

  call = (callee: Procedure, ...args: Term[]): Statement => this.procedures.call(callee, ...args);

  isConstant = (register: number): boolean => register >= this.target.program.frame.registers;

  /** The next sample reuses memory, so a register that lasts cannot point into it. */
  lasts = (register: number): boolean => register < this.target.program.lasting;

  /** Whether the register can ever have one of these tags. */
  mayBe = (register: number, ...tags: number[]): boolean =>
    !this.isConstant(register) || tags.includes(this.target.tags[register]);

  constantNumber(register: number): number | undefined {
    const { constants, frame } = this.target.program;
    const value = constants[register - frame.registers];
    return typeof value === "number" ? value : undefined;
  }

  payload = (register: number): number => this.target.layout.payloads + 8 * register;

  tag = (register: number): Term =>
    this.isConstant(register) ? this.target.tags[register] : int.loadByte(this.target.layout.tags + register);

  /** A register as a procedure takes it. */
  value = (register: number): Term[] => [this.tag(register), this.payload(register)];

  /** The start of the register's text, or its header. */
  address = (register: number): Statement => int.load(this.payload(register));

  length = (register: number): Statement => int.load(this.payload(register) + 4);

  is = (register: number, tag: Term): Term => int.equal(this.tag(register), tag);

  isNumber = (register: number): Term => this.is(register, Tag.number);

  get hasDomains(): boolean {
    return this.target.program.manifest.domains.length > 0;
  }

  isText = (register: number): Term => isText(this.tag(register));

  number(register: number): Statement {
    const known = this.constantNumber(register);
    return known === undefined ? float.load(this.payload(register)) : f64(known);
  }

  needNumbers = (...registers: number[]): Statement => registers.map((register) => bailUnless(this.isNumber(register)));

  /** The same, but a value of a domain will do. */
  needNumerics = (...registers: number[]): Statement =>
    this.hasDomains
      ? registers.map((register) => bailUnless(isNumeric(this.tag(register))))
      : this.needNumbers(...registers);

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

  setNumber = (register: number, number: Term, tag: Term = Tag.number): Statement => [
    float.store(this.payload(register), 0, number),
    this.setTag(register, tag),
  ];

  setBoolean = (register: number, bit: Term): Statement => this.setTag(register, int.add(bit, Tag.false));

  setText = (register: number, tag: Term, start: Term): Statement => [
    long.store(this.payload(register), 0, long.or(long.fromInt(start), long.shiftLeft(long.fromInt(LENGTH), i64(32)))),
    this.setTag(register, tag),
  ];

  /** As `Machine.share`, but it bails out on an object. It leaves the tag in INDEX. */
  share = (register: number): Statement => [
    INDEX.set(this.tag(register)),
    when(int.atLeast(INDEX, UNSHARED), [
      bailIf(int.atLeast(INDEX, Tag.object)),
      INDEX.set(int.subtract(INDEX, UNSHARED)),
      this.setTag(register, INDEX),
    ]),
  ];

  /** Gives a register the value at an address. Its tag is in INDEX, and is one that can be copied. */
  copy = (register: number, address: Term): Statement => [
    this.lasts(register) ? bailUnless(int.or(int.atMost(INDEX, Tag.number), isDomain(INDEX))) : [],
    long.store(this.payload(register), 0, long.load(0, address)),
    this.setTag(register, INDEX),
  ];

  move = (to: number, from: number): Statement => [
    this.share(from),
    // An unset register reads as nil.
    INDEX.set(select(INDEX, INDEX, Tag.nil)),
    this.copy(to, this.payload(from)),
  ];

  /** Puts 1 in INDEX if the register counts as true, and else 0. */
  truth = (register: number): Statement =>
    when(
      int.less(this.tag(register), Tag.number),
      INDEX.set(this.is(register, Tag.true)),
      when(this.isNumber(register), INDEX.set(float.unequal(this.number(register), f64(0))), [
        INDEX.set(this.call(TRUTH, ...this.value(register))),
        bailIf(int.equal(INDEX, -1)),
      ]),
    );

  /** Puts the register in INDEX as a place in a list, or -1. */
  place = (register: number): Statement =>
    INDEX.set(
      select(
        int.and(this.isNumber(register), float.atLeast(this.number(register), f64(0))),
        int.fromFloat(this.number(register)),
        -1,
      ),
    );
}

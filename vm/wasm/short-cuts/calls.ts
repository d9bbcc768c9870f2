/** Short cuts for the built-in functions and updates that programs use most, as in `engine/short-cuts/calls.ts`. */
import { MOST_KEYS, PARTLY_HELD, Tag, UNSHARED, WORK_PER_STEP, Word } from "../../engine/layout.js";
import { areRules, LONGEST_READ } from "../../engine/short-cuts/primitives.js";
import { ADVANCE, FRACTION, mayBeRejected, PEEK, scaled } from "../draws.js";
import {
  branchIf,
  COUNTER,
  FROM,
  f64,
  float,
  INDEX,
  int,
  LENGTH,
  long,
  loop,
  ROW,
  type Statement,
  select,
  type Term,
  TOTAL,
  when,
  X,
} from "../instructions.js";
import { getWord } from "../runtime.js";
import { ADD_MEMBER, ALLOCATE, CHANGE, FIND_KEY, isWithin, POP, SET_MEMBER, slotAt, tagOfSlot } from "./collections.js";
import { KEY_CALLS } from "./keys.js";
import { CONTAINS, SLICE, spellingBy, TRANSLATE } from "./primitives.js";
import { bailIf, bailUnless, orElse, type Registers } from "./registers.js";
import { COUNT_CHARACTERS, FIND_RANGE, field, isDomain, isList, isMap, JOIN, PUT, SET_TEXT } from "./text.js";

/** Gives nothing where it can never apply. */
type CallShortCut = (registers: Registers, result: number, ...args: number[]) => Statement | undefined;

/** Gives a register the member whose slot is in FROM. */
const copyMember = (registers: Registers, result: number): Statement => [
  INDEX.set(tagOfSlot(FROM)),
  bailIf(int.atLeast(INDEX, UNSHARED)),
  registers.copy(result, FROM),
];

/** Puts in FROM the slot of a map that has the key, or 0. */
const findKey = (registers: Registers, header: Term, key: number): Statement => [
  FROM.set(registers.call(FIND_KEY, header, ...registers.value(key))),
  bailIf(int.equal(FROM, -1)),
];

/** Gives a register the text that `put` leaves in the arena. */
const setText = (registers: Registers, result: number, put: Term): Statement | undefined =>
  registers.lasts(result)
    ? undefined
    : [
        bailUnless(registers.call(SET_TEXT, registers.payload(result), getWord(Word.arena), put)),
        registers.setTag(result, Tag.text),
      ];

function makeCollection(registers: Registers, result: number, tag: number, members: number[], keys: number[] = []) {
  if (registers.lasts(result) || members.length > MOST_KEYS) return undefined;
  const add = (member: number, place: number): Statement => [
    tag === Tag.map
      ? [
          [findKey(registers, ROW, keys[place]), bailIf(FROM), LENGTH.set(getWord(Word.keyLength))],
          [COUNTER.set(int.add(COUNTER, LENGTH)), bailIf(int.atLeast(COUNTER, WORK_PER_STEP))],
        ]
      : [],
    registers.share(member),
    bailUnless(registers.call(ADD_MEMBER, ROW, INDEX, registers.payload(member), tag === Tag.map ? LENGTH : 0)),
  ];
  return [
    [ROW.set(registers.call(ALLOCATE, members.length)), bailUnless(ROW), COUNTER.set(members.length + keys.length)],
    members.map(add),
    [int.store(registers.payload(result), 0, ROW), registers.setTag(result, tag)],
  ];
}

/** A test of a register's kind, which bails out on `doubtful` tags. */
const kindTest =
  (doubtful: (tag: Term) => Term, holds: (registers: Registers, register: number) => Term): CallShortCut =>
  (registers, result, value) => [
    bailIf(doubtful(registers.tag(value))),
    registers.setBoolean(result, holds(registers, value)),
  ];

const isGenerated = (tag: Term): Term => int.equal(tag, Tag.generated);
const isObject = (tag: Term): Term => int.atLeast(tag, Tag.object);

const numeric =
  (run: (...numbers: Term[]) => Statement): CallShortCut =>
  (registers, result, ...args) => [
    registers.needNumerics(...args),
    registers.setNumber(result, run(...args.map((register) => registers.number(register)))),
  ];

/** Halves go away from 0. */
function round(number: Term): Statement {
  const isUp = float.atLeast(float.subtract(X, TOTAL), f64(0.5));
  return [
    X.set(float.abs(number)),
    TOTAL.set(float.floor(X)),
    float.copySign(float.add(TOTAL, float.fromInt(isUp)), number),
  ];
}

/** The code points from INDEX up to COUNTER. */
const sliceText = (registers: Registers, result: number, text: number, fewest: number): Statement => [
  bailUnless(registers.call(SLICE, registers.payload(result), registers.payload(text), INDEX, COUNTER, fewest)),
  registers.setTag(result, Tag.text),
];

function memberOf(registers: Registers, result: number, target: number, index: number): Statement {
  const header = registers.address(target);
  const ofList = [
    [bailUnless(isList(registers.tag(target))), registers.needNumbers(index)],
    bailUnless(isWithin(header, registers.number(index))),
    FROM.set(slotAt(header, int.fromFloat(registers.number(index)))),
    copyMember(registers, result),
  ];
  const ofMap = [
    [bailUnless(isMap(registers.tag(target))), findKey(registers, header, index)],
    when(FROM, copyMember(registers, result), registers.setTag(result, Tag.nil)),
  ];
  if (!registers.mayBe(target, Tag.map)) return ofList;
  return registers.mayBe(target, Tag.list) && registers.mayBe(index, Tag.number) ? orElse(ofList, ofMap) : ofMap;
}

/** So many digits fit in a word. */
const MOST_DIGITS_READ = 9;

const CALLS: Record<string, CallShortCut> = {
  ...KEY_CALLS,
  index(registers, result, target, index) {
    const member = memberOf(registers, result, target, index);
    const mayBeText = registers.mayBe(target, Tag.text) && registers.mayBe(index, Tag.number);
    if (!mayBeText || registers.lasts(result) || registers.target.program.version === 1) return member;
    return orElse(member, [
      [bailUnless(registers.is(target, Tag.text)), registers.needInteger(index, INDEX)],
      [bailIf(int.atLeast(INDEX, LONGEST_READ)), COUNTER.set(int.add(INDEX, 1))],
      sliceText(registers, result, target, 1),
    ]);
  },
  len(registers, result, value) {
    const [tag, start, length] = [registers.tag(value), registers.address(value), registers.length(value)];
    return [
      when(int.or(isList(tag), isMap(tag)), INDEX.set(field("count", start)), [
        bailUnless(int.and(registers.isText(value), int.less(length, WORK_PER_STEP - 1))),
        INDEX.set(registers.call(COUNT_CHARACTERS, start, int.add(start, length), 0)),
      ]),
      registers.setNumber(result, float.fromInt(INDEX)),
    ];
  },
  choose(registers, result, list) {
    if (registers.lasts(result)) return undefined;
    return [
      [bailUnless(isList(registers.tag(list))), ROW.set(registers.address(list)), COUNTER.set(field("count", ROW))],
      bailIf(int.or(int.isZero(COUNTER), int.equal(field("size", ROW), PARTLY_HELD))),
      [PEEK, bailIf(mayBeRejected(COUNTER)), ADVANCE],
      [FROM.set(slotAt(ROW, scaled(long.fromInt(COUNTER)))), copyMember(registers, result)],
    ];
  },
  list: (registers, result, ...members) => makeCollection(registers, result, Tag.list, members),
  map(registers, result, ...args) {
    const [keys, members] = [0, 1].map((side) => args.filter((_, i) => i % 2 === side));
    return keys.length === members.length ? makeCollection(registers, result, Tag.map, members, keys) : undefined;
  },
  join(registers, result, list, ...separators) {
    const [separator = 0, last = separator] = separators.map(registers.payload);
    const joined = registers.call(JOIN, registers.address(list), separator, last, 1 + separators.length);
    const set = setText(registers, result, joined);
    return (
      set && [
        bailUnless(isList(registers.tag(list))),
        separators.map((text) => bailUnless(registers.isText(text))),
        set,
      ]
    );
  },
  hasKeys(registers, result, value, key, ...more) {
    if (more.length > 0) return undefined;
    const find = () => [bailUnless(registers.is(key, Tag.text)), findKey(registers, registers.address(value), key)];
    return [
      [bailIf(isObject(registers.tag(value))), FROM.set(isMap(registers.tag(value)))],
      key === undefined ? [] : when(FROM, find()),
      registers.setBoolean(result, int.unequal(FROM, 0)),
    ];
  },
  hasLength: (registers, result, value, length) => [
    [bailIf(isObject(registers.tag(value))), registers.needNumbers(length), INDEX.set(isList(registers.tag(value)))],
    when(
      INDEX,
      INDEX.set(float.equal(float.fromInt(field("count", registers.address(value))), registers.number(length))),
    ),
    registers.setBoolean(result, INDEX),
  ],
  str(registers, result, value) {
    const printed = setText(registers, result, registers.call(PUT, ...registers.value(value)));
    return printed && when(registers.is(value, Tag.text), registers.move(result, value), printed);
  },
  slice(registers, result, text, from, to) {
    if (registers.lasts(result)) return undefined;
    return [
      [bailUnless(registers.isText(text)), registers.needInteger(from, INDEX)],
      to === undefined ? COUNTER.set(LONGEST_READ) : registers.needInteger(to, COUNTER),
      sliceText(registers, result, text, 0),
    ];
  },
  contains: (registers, result, text, part) => [
    bailUnless(int.and(registers.isText(text), registers.isText(part))),
    INDEX.set(registers.call(CONTAINS, registers.payload(text), registers.payload(part))),
    [bailIf(int.equal(INDEX, -1)), registers.setBoolean(result, INDEX)],
  ],
  translate(registers, result, text, table, separator) {
    const end = registers.call(
      TRANSLATE,
      registers.payload(text),
      registers.address(table),
      registers.payload(separator),
    );
    const set = setText(registers, result, end);
    const fits = int.and(int.and(registers.isText(text), registers.isText(separator)), registers.is(table, Tag.list));
    return set && [bailUnless(fits), set];
  },
  spell(registers, result, value, rules) {
    const { constants, frame } = registers.target.program;
    const list = constants[rules - frame.registers];
    if (!areRules(list) || !registers.mayBe(rules, Tag.list)) return undefined;
    const [tag, whole] = [registers.tag(value), registers.number(value)];
    const set = setText(registers, result, registers.call(spellingBy(list), whole, registers.address(rules)));
    const isSafe = int.and(float.atLeast(whole, f64(0)), float.less(whole, f64(2 ** 53)));
    const isWhole = int.and(registers.isNumber(value), int.and(isSafe, float.equal(float.floor(whole), whole)));
    const refusal = [bailIf(int.or(isGenerated(tag), isObject(tag))), registers.setTag(result, Tag.false)];
    return set && when(isWhole, set, refusal);
  },
  squareRoot: numeric(float.squareRoot),
  toList: (registers, result, value) => [bailUnless(isList(registers.tag(value))), registers.move(result, value)],
  toBool: (registers, result, value) => [
    bailIf(int.unequal(int.or(registers.tag(value), 1), Tag.true)),
    registers.setTag(result, registers.tag(value)),
  ],
  toDomain: (registers, result, value, sample) => [
    [registers.needNumerics(value), bailUnless(isDomain(registers.tag(sample)))],
    registers.setNumber(result, registers.number(value), registers.tag(sample)),
  ],
  inDomain: (registers, result, value, sample) => [
    [INDEX.set(registers.tag(sample)), bailUnless(isDomain(INDEX))],
    when(int.unequal(registers.tag(value), INDEX), [
      registers.needNumbers(value),
      INDEX.set(select(registers.call(FIND_RANGE, INDEX, registers.number(value)), INDEX, Tag.nil)),
    ]),
    registers.setNumber(result, registers.number(value), INDEX),
  ],
  comparable: (registers, result, left, right) => [
    registers.needNumerics(left, right),
    registers.setBoolean(result, 1),
  ],
  isNil: (registers, result, value) => registers.setBoolean(result, int.atMost(registers.tag(value), Tag.nil)),
  isNumber: kindTest(isGenerated, (registers, value) => registers.isNumber(value)),
  isWhole: kindTest(isGenerated, (registers, value) => {
    const number = registers.number(value);
    return int.and(registers.isNumber(value), float.equal(float.subtract(number, float.floor(number)), f64(0)));
  }),
  isText: kindTest(
    (tag) => int.or(isGenerated(tag), isObject(tag)),
    (registers, value) => registers.is(value, Tag.text),
  ),
  isList: kindTest(isObject, (registers, value) => isList(registers.tag(value))),
  random: (registers, result) => [FRACTION, registers.setNumber(result, X)],
  num(registers, result, value) {
    const ofDigits = [
      [bailUnless(registers.is(value, Tag.text)), LENGTH.set(registers.length(value))],
      bailIf(int.atLeast(int.subtract(LENGTH, 1), MOST_DIGITS_READ)),
      [FROM.set(registers.address(value)), LENGTH.set(int.add(FROM, LENGTH)), INDEX.set(0)],
      loop(
        "digit",
        [COUNTER.set(int.subtract(int.loadByte(0, FROM), 0x30)), bailIf(int.greater(COUNTER, 9))],
        [INDEX.set(int.add(int.multiply(INDEX, 10), COUNTER)), FROM.set(int.add(FROM, 1))],
        branchIf(int.less(FROM, LENGTH), "digit"),
      ),
      registers.setNumber(result, float.fromInt(INDEX)),
    ];
    return orElse([registers.needNumerics(value), registers.setNumber(result, registers.number(value))], ofDigits);
  },
  ceil: numeric(float.ceil),
  round: (registers, result, ...args) => (args.length === 1 ? numeric(round)(registers, result, ...args) : undefined),
  clamp: numeric((number, low, high) => float.min(float.max(number, low), high)),
};

const UPDATES: Record<string, CallShortCut> = {
  append(registers, list, member, ...more) {
    if (more.length > 0) return undefined;
    const count = field("count", registers.address(list));
    return [
      [bailUnless(isList(registers.tag(list))), registers.share(member)],
      bailUnless(registers.call(CHANGE, ...registers.value(list), count, INDEX, registers.payload(member), 0, 1)),
    ];
  },
  set(registers, holder, index, member, ...more) {
    if (more.length > 0) return undefined;
    const args = [...registers.value(holder), ...registers.value(index), INDEX, registers.payload(member)];
    return [registers.share(member), bailUnless(registers.call(SET_MEMBER, ...args))];
  },
  pop: (registers, list, ...more) =>
    more.length > 0
      ? undefined
      : [bailUnless(isList(registers.tag(list))), bailUnless(registers.call(POP, ...registers.value(list)))],
};

export function builtinShortCut(registers: Registers, name: string, result: number, args: number[]) {
  return Object.hasOwn(CALLS, name) ? CALLS[name](registers, result, ...args) : undefined;
}

export function updateShortCut(registers: Registers, name: string, holder: number, args: number[]) {
  const change = !registers.lasts(holder) && !args.includes(holder) && UPDATES[name](registers, holder, ...args);
  return change ? [change, registers.setTag(holder, int.or(registers.tag(holder), UNSHARED))] : undefined;
}

/** Short cuts for the built-in functions and updates that programs use most, by name. */
import { belowByOneDraw, fraction } from "../../../runtime-lib/random.js";
import type { Executable } from "../executable.js";
import { Header, PARTLY_HELD, Tag, WORK_PER_STEP, Word } from "../layout.js";
import type { Machine } from "../machine.js";
import {
  append,
  copyMember,
  copyValue,
  findKey,
  findPlace,
  headerOf,
  isList,
  isMap,
  makeCollection,
  pop,
  setMember,
  slotAt,
} from "./collections.js";
import { areRules, contains, LONGEST_READ, slice, spell, translate } from "./primitives.js";
import { countCharacters, findRange, isDomain, isNumeric, isText, join, put, setText } from "./text.js";

/** `first` and `second` are the first registers of those that the code lists at `list`. Gives false to bail out. */
export type CallShortCut = (machine: Machine, result: number, first: number, second: number, list: number) => boolean;

function setNumber(machine: Machine, register: number, number: number, tag: number = Tag.number): true {
  machine.numbers[register] = number;
  machine.tags[register] = tag;
  return true;
}

function setBoolean(machine: Machine, register: number, value: boolean): true {
  machine.tags[register] = value ? Tag.true : Tag.false;
  return true;
}

export const move = (machine: Machine, to: number, from: number): boolean =>
  copyValue(machine, to, machine.share(from), machine.payloads + 2 * from);

const numeric =
  (run: (number: number) => number): CallShortCut =>
  (machine, result, first) =>
    isNumeric(machine.tags[first]) && setNumber(machine, result, run(machine.numbers[first]));

/** Generated text may be a number, and an object may be anything but a number. */
const isInDoubt = (tag: number): boolean => tag === Tag.generated || tag >= Tag.object;

const CALLS: Record<string, CallShortCut> = {
  index(machine, result, first, second) {
    const tag = machine.tags[first];
    if (isList(tag)) {
      const slot = findPlace(machine, headerOf(machine, first), second);
      return slot > 0 && copyMember(machine, result, slot);
    }
    if (tag === Tag.text) {
      const place = machine.numberIn(second);
      return place >= 0 && machine.program.version > 1 && slice(machine, result, first, place, place + 1, 1);
    }
    const slot = isMap(tag) ? findKey(machine, headerOf(machine, first), second) : -1;
    return slot > 0 ? copyMember(machine, result, slot) : slot === 0 && copyValue(machine, result, Tag.nil, 0);
  },
  len(machine, result, first) {
    const { tags, spans } = machine;
    if (isList(tags[first]) || isMap(tags[first]))
      return setNumber(machine, result, machine.words[headerOf(machine, first) + Header.count]);
    const start = spans[2 * first];
    if (!isText(tags[first]) || spans[2 * first + 1] >= WORK_PER_STEP - 1) return false;
    return setNumber(machine, result, countCharacters(machine.bytes, start, start + spans[2 * first + 1], 0));
  },
  choose(machine, result, first) {
    const { words } = machine;
    if (!isList(machine.tags[first]) || result < machine.program.lasting) return false;
    const header = headerOf(machine, first);
    const count = words[header + Header.count];
    if (count === 0 || words[header + Header.size] === PARTLY_HELD) return false;
    return copyMember(machine, result, slotAt(words, header, belowByOneDraw(words, count)));
  },
  list: (machine, result, _first, _second, list) => makeCollection(machine, result, list, Tag.list),
  map: (machine, result, _first, _second, list) => makeCollection(machine, result, list, Tag.map),
  join(machine, result, first, second, list) {
    const { tags, payloads } = machine;
    const { code, lasting } = machine.program;
    const last = code[list + code[list]];
    const hasSeparator = code[list] > 1;
    if (!isList(tags[first]) || result < lasting || (hasSeparator && !(isText(tags[second]) && isText(tags[last]))))
      return false;
    const start = machine.words[Word.arena];
    const separator = hasSeparator ? payloads + 2 * second : 0;
    return setText(
      machine,
      result,
      start,
      join(machine, machine.spans[2 * first], separator, payloads + 2 * last, code[list]),
    );
  },
  hasKeys(machine, result, first, _second, list) {
    const { code } = machine.program;
    if (machine.tags[first] >= Tag.object || code[list] > 2) return false;
    if (!isMap(machine.tags[first]) || code[list] === 1) return setBoolean(machine, result, isMap(machine.tags[first]));
    const key = code[list + 2];
    const slot = machine.tags[key] === Tag.text ? findKey(machine, headerOf(machine, first), key) : -1;
    return slot >= 0 && setBoolean(machine, result, slot > 0);
  },
  hasLength(machine, result, first, second) {
    const { tags, words, numbers } = machine;
    if (tags[first] >= Tag.object || tags[second] !== Tag.number) return false;
    return setBoolean(
      machine,
      result,
      isList(tags[first]) && words[headerOf(machine, first) + Header.count] === numbers[second],
    );
  },
  str(machine, result, first) {
    if (machine.tags[first] === Tag.text) return move(machine, result, first);
    const start = machine.words[Word.arena];
    return setText(machine, result, start, put(machine, machine.tags[first], machine.payloads + 2 * first, start));
  },
  slice(machine, result, first, second, list) {
    const { code } = machine.program;
    const to = code[list] > 2 ? machine.numberIn(code[list + 3]) : LONGEST_READ;
    return slice(machine, result, first, machine.numberIn(second), to);
  },
  contains(machine, result, first, second) {
    const found = contains(machine, first, second);
    return found >= 0 && setBoolean(machine, result, found > 0);
  },
  translate(machine, result, first, second, list) {
    const { code, lasting } = machine.program;
    const start = machine.words[Word.arena];
    return result >= lasting && setText(machine, result, start, translate(machine, first, second, code[list + 3]));
  },
  squareRoot: numeric(Math.sqrt),
  toList: (machine, result, first) => isList(machine.tags[first]) && move(machine, result, first),
  toBool: (machine, result, first) =>
    (machine.tags[first] | 1) === Tag.true && setBoolean(machine, result, machine.tags[first] === Tag.true),
  toDomain: (machine, result, first, second) =>
    isNumeric(machine.tags[first]) &&
    isDomain(machine.tags[second]) &&
    setNumber(machine, result, machine.numbers[first], machine.tags[second]),
  inDomain(machine, result, first, second) {
    const { tags, numbers } = machine;
    if (!isDomain(tags[second]) || (tags[first] !== Tag.number && tags[first] !== tags[second])) return false;
    const isInside = tags[first] !== Tag.number || findRange(machine, tags[second], numbers[first]) > 0;
    return setNumber(machine, result, numbers[first], isInside ? tags[second] : Tag.nil);
  },
  comparable: (machine, result, first, second) =>
    isNumeric(machine.tags[first]) && isNumeric(machine.tags[second]) && setBoolean(machine, result, true),
  isNil: (machine, result, first) => setBoolean(machine, result, machine.tags[first] <= Tag.nil),
  isNumber: (machine, result, first) =>
    machine.tags[first] !== Tag.generated && setBoolean(machine, result, machine.tags[first] === Tag.number),
  isWhole: (machine, result, first) =>
    machine.tags[first] !== Tag.generated && setBoolean(machine, result, Number.isInteger(machine.numberIn(first))),
  isText: (machine, result, first) =>
    !isInDoubt(machine.tags[first]) && setBoolean(machine, result, machine.tags[first] === Tag.text),
  isList: (machine, result, first) =>
    machine.tags[first] < Tag.object && setBoolean(machine, result, isList(machine.tags[first])),
  random: (machine, result) => setNumber(machine, result, fraction(machine.words)),
  num: numeric((number) => number),
  ceil: numeric(Math.ceil),
  round: (machine, result, first, _second, list) =>
    machine.program.code[list] === 1 &&
    isNumeric(machine.tags[first]) &&
    setNumber(machine, result, Math.sign(machine.numbers[first]) * Math.round(Math.abs(machine.numbers[first]))),
  clamp(machine, result, first, second, list) {
    const { tags, numbers } = machine;
    const high = machine.program.code[list + 3];
    if (!isNumeric(tags[first]) || !isNumeric(tags[second]) || !isNumeric(tags[high])) return false;
    return setNumber(machine, result, Math.min(Math.max(numbers[first], numbers[second]), numbers[high]));
  },
};

/** Only a change to a variable's own members is taken, and not one further down a path. */
const UPDATES: Record<string, CallShortCut> = {
  append: (machine, register, member, _, list) => machine.program.code[list] === 1 && append(machine, register, member),
  set: (machine, register, index, member, list) =>
    machine.program.code[list] === 2 && setMember(machine, register, index, member),
  pop: (machine, register, _first, _second, list) => machine.program.code[list] === 0 && pop(machine, register),
};

function spelling({ frame, constants }: Executable): CallShortCut {
  const holdsRules = Uint8Array.from(constants, (value) => Number(areRules(value)));
  const { registers } = frame;
  return (machine, result, first, second) => {
    if (isInDoubt(machine.tags[first])) return false;
    const whole = machine.numberIn(first);
    if (!(whole >= 0 && Number.isSafeInteger(whole))) return setBoolean(machine, result, false);
    if (second < registers || !holdsRules[second - registers] || result < machine.program.lasting) return false;
    const start = machine.words[Word.arena];
    return setText(machine, result, start, spell(machine, whole, second));
  };
}

const bailOut: CallShortCut = () => false;

/** By the index of the callable. */
export const callShortCuts = (program: Executable): CallShortCut[] =>
  program.frame.callables.map(({ role, name }) => {
    if (role === "builtin" && name === "spell") return spelling(program);
    const known = role === "update" ? UPDATES : CALLS;
    return Object.hasOwn(known, name) ? known[name] : bailOut;
  });

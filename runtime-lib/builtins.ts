/** The functions that source and files call by the same name. The compiler finds them all in compiler/callables.ts. */
import type { Builtin, Context, Filter } from "./context.js";
import { Fault } from "./fault.js";
import { FILTERS } from "./filters.js";
import { KEYS } from "./keys.js";
import { divisor, equals, isTruthy, keyOf, plus, ranks, shift, toList, toNumber, weightOf } from "./operators.js";
import { memberOrCharacter, PRIMITIVES } from "./primitives.js";
import { describe, join, parseNumber, print } from "./printing.js";
import { checkCollection, MEMBER_COST } from "./sizes.js";
import { SUPPORT } from "./support.js";
import { Dict, List, type Value } from "./values.js";

const MANY = Number.POSITIVE_INFINITY;

const borrowing = (fewest: number, most: number, run: Builtin["run"]): Builtin => ({
  arity: [fewest, most],
  borrows: true,
  run,
});

const unary = (run: (value: Value, context: Context) => Value): Builtin =>
  borrowing(1, 1, (args, context) => run(args[0], context));

const binary = (run: (left: Value, right: Value, context: Context) => Value): Builtin =>
  borrowing(2, 2, (args, context) => run(args[0], args[1], context));

const numeric = (run: (number: number) => number): Builtin => unary((value) => run(toNumber(value)));

const ordering = (holds: (left: number, right: number) => boolean): Builtin =>
  binary((left, right, context) => holds(...ranks(left, right, context)));

const drawing = (builtin: Builtin): Builtin => ({ ...builtin, random: true });

function membersOf(value: Value): Value[] {
  const { items } = toList(value);
  if (items.length === 0) throw new Fault("INDEX_OUT_OF_BOUNDS", "cannot take from an empty list");
  return items;
}

/** It takes numbers, or one list of them. */
const extreme = (better: (left: number, right: number) => number): Builtin =>
  borrowing(1, MANY, (args, context) => {
    const values = args.length === 1 && args[0] instanceof List ? membersOf(args[0]) : args;
    context.charge(values.length * MEMBER_COST);
    return values.map(toNumber).reduce((best, number) => better(best, number));
  });

const randint = drawing(
  binary((from, to, context) => {
    const low = Math.ceil(toNumber(from));
    const high = Math.floor(toNumber(to));
    const count = high - low + 1;
    if (count > 0 && [low, high, count].every(Number.isSafeInteger)) return low + context.below(count);
    throw new Fault("INVALID_ARGUMENT", `cannot draw a whole number from ${describe(from)} to ${describe(to)}`);
  }),
);

function lengthOf(value: Value, context: Context): number {
  if (value === null) return 0;
  if (value instanceof List) return value.items.length;
  if (value instanceof Dict) return value.entries.size;
  const text = print(value, context);
  context.charge(text.length);
  let length = 0;
  for (let index = 0; index < text.length; index++) if ((text.charCodeAt(index) & 0xfc00) !== 0xdc00) length++;
  return length;
}

function makeMap(args: Value[], context: Context): Dict {
  const entries = new Map<string, Value>();
  for (let index = 1; index < args.length; index += 2) entries.set(keyOf(args[index - 1], context), args[index]);
  return checkCollection(new Dict(entries), context);
}

const OPERATORS: Record<string, Builtin> = {
  "+": binary(plus),
  "-": binary((left, right) => shift(left, right, -1)),
  "*": binary((left, right) => toNumber(left) * toNumber(right)),
  "/": binary((left, right) => toNumber(left) / divisor(right)),
  "%": binary((left, right) => toNumber(left) % divisor(right)),
  "<": ordering((left, right) => left < right),
  "<=": ordering((left, right) => left <= right),
  ">": ordering((left, right) => left > right),
  ">=": ordering((left, right) => left >= right),
  "==": binary(equals),
  "!=": binary((left, right, context) => !equals(left, right, context)),
  not: unary((value) => !isTruthy(value)),
  neg: numeric((number) => -number),
  index: binary(memberOrCharacter),
  isNil: unary((value) => value === null),
  truthy: unary(isTruthy),
  list: { arity: [0, MANY], run: (args, context) => checkCollection(new List(args.slice()), context) },
  map: { arity: [0, MANY], run: makeMap },
};

const FUNCTIONS: Record<string, Builtin> = {
  randint,
  rand_int: randint,
  random: drawing(borrowing(0, 0, (_, context) => context.fraction())),
  choose: drawing(
    unary((list, context) => {
      const items = membersOf(list);
      return items[context.below(items.length)];
    }),
  ),
  len: unary(lengthOf),
  num: unary(toNumber),
  str: unary(print),
  weight: unary((value) => weightOf(typeof value === "string" ? (parseNumber(value) ?? value) : value)),
  abs: numeric(Math.abs),
  min: extreme(Math.min),
  max: extreme(Math.max),
  floor: numeric(Math.floor),
  ceil: numeric(Math.ceil),
  round: numeric((number) => Math.sign(number) * Math.round(Math.abs(number))),
  clamp: borrowing(3, 3, (args) => {
    const [number, low, high] = args.map(toNumber);
    return Math.min(Math.max(number, low), high);
  }),
  add: binary((left, right) => shift(left, right, 1)),
  sub: OPERATORS["-"],
  join: borrowing(1, 3, ([value, separator = ", ", last = separator], context) =>
    join(value instanceof List ? value.items : [value], print(separator, context), print(last, context), context),
  ),
};

export const filterAsBuiltin = ({ arity, apply }: Pick<Filter, "arity" | "apply">): Builtin =>
  borrowing(arity + 1, arity + 1, (args, context) => {
    const [text, ...rest] = args.map((value) => print(value, context));
    return apply(text, rest, context);
  });

for (const [name, filter] of FILTERS)
  (name.startsWith("tracery_") ? OPERATORS : FUNCTIONS)[name] = filterAsBuiltin(filter);

export const BUILTINS = new Map<string, Builtin>(
  Object.entries({ ...OPERATORS, ...FUNCTIONS, ...SUPPORT, ...PRIMITIVES, ...KEYS }),
);

/** Those that an author may call. */
export const FUNCTION_NAMES = new Set(Object.keys(FUNCTIONS));

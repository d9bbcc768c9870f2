/** GenLang's own functions in place of go-json's, for the arguments on which the two agree. */
import { NUMBER_FUNCTIONS } from "../../../runtime-lib/go-json/numbers.js";
import { Dict, List } from "../../../runtime-lib/values.js";
import { LONGEST_NUMERAL } from "./core.js";
import {
  ABSENT,
  ALL,
  ANY,
  BOOL,
  collectionOf,
  DICT,
  either,
  type Fact,
  FOREIGN,
  is,
  LIST,
  MAP,
  may,
  NIL,
  NUMBER,
  OPAQUE,
  ofKinds,
  only,
  SCALAR,
  TEXT,
  textUpTo,
  WHOLE,
} from "./facts.js";
import { allOf, anyOf, literal, type Term, taken, type Writer } from "./writer.js";

/** Its arguments may be used many times. `slow` writes the library's own call. Gives nothing to leave it to that. */
type Rewrite = (writer: Writer, args: Term[], slow: (fact?: Fact) => Term) => Term | undefined;

const named = (names: string, kinds: number) => names.split(" ").map((name) => [name, kinds] as const);

/** The kinds that the library's functions give. */
const RESULTS = new Map<string, number>([
  ...named(`${Object.keys(NUMBER_FUNCTIONS).join(" ")} - * / % **`, NUMBER),
  ...named("len as.length indexOf lastIndexOf arrayIndexOf strCount each.count frame.depth", WHOLE),
  ...named("== != < <= > >= in bool has includes contains startsWith endsWith matches isEmpty isNil", BOOL),
  ...named("call.isAbsent call.isClosure call.same struct.isPlain path.isPlain match.list match.map", BOOL),
  ...named("string type upper lower capitalize title trim padLeft padRight substring repeat replace join", TEXT),
  ...named("toFixed formatNumber formatPercent format sprintf toJSON as.output", TEXT),
  ...named(".. append prepend concat split keys values sort take drop each.map each.filter each.sortBy", LIST),
  ...named("struct.new merge fromPairs error.caught", MAP),
  ["call.absent", ABSENT],
  ["call.closure", OPAQUE],
]);

const TESTS = new Map([
  [NIL, "isNil"],
  [NUMBER, "isNumber"],
  [WHOLE, "isWhole"],
  [TEXT, "isText"],
  [LIST, "isList"],
]);

const DECLARED = new Map(
  Object.entries({ int: WHOLE, float: NUMBER, string: TEXT, "[]any": LIST, bool: BOOL, map: MAP }),
);

/** A longer constant list is searched by the library. */
const MOST_COMPARISONS = 8;

/** Holds only if the term has this kind. It may miss an empty map, which GenLang cannot tell from a closure. */
export function hasKind(writer: Writer, term: Term, kind: number): Term {
  if (is(term.fact, kind) || !may(term.fact, kind)) return literal(is(term.fact, kind));
  if (kind === BOOL) return anyOf(...[true, false].map((truth) => writer.core("==", term, literal(truth))));
  if (kind === MAP) return allOf(writer.core("hasKeys", term), writer.core("len", taken(term, DICT)));
  return writer.core(TESTS.get(kind) as string, term);
}

const allHave = (writer: Writer, terms: Term[], kind: number): Term =>
  allOf(...terms.map((term) => hasKind(writer, term, kind)));

const isNoDict = (writer: Writer, term: Term): Term => writer.core("not", writer.core("hasKeys", term));

/** For a function that fails unless every argument is a number. */
const numeric =
  (fast: (writer: Writer, numbers: Term[], slow: () => Term) => Term, count?: number): Rewrite =>
  (writer, args, slow) => {
    if (args.length !== (count ?? args.length) || !args.every(({ fact }) => may(fact, NUMBER))) return undefined;
    writer.demand(allHave(writer, args, NUMBER), slow);
    const numbers = args.map((term) => writer.narrow(term, NUMBER));
    return fast(writer, numbers, slow);
  };

const sameOnNumbers = (name: string): Rewrite => numeric((writer, numbers) => writer.core(name, ...numbers));

const rounding = (name: string): Rewrite =>
  numeric((writer, [number]) => (is(number.fact, WHOLE) ? number : writer.core(name, number)), 1);

/** For an operator that takes two numbers or two strings, and fails on anything else. */
const onLikeKinds =
  (name: string, result: number): Rewrite =>
  (writer, args, slow) => {
    const shared = [NUMBER, TEXT].filter((kind) => args.every(({ fact }) => may(fact, kind)));
    if (shared.length === 0) return undefined;
    writer.demand(anyOf(...shared.map((kind) => allHave(writer, args, kind))), slow);
    const kinds = shared[0] | (shared[1] ?? 0);
    const { code, fact } = writer.core(name, ...args.map((term) => writer.narrow(term, kinds)));
    return { code, fact: only(fact, result) };
  };

/** GenLang takes a number and its numeral to be equal, and go-json does not. */
const equals: Rewrite = (writer, args, slow) => {
  for (const [known, other] of [args, args.toReversed()]) {
    if (is(known.fact, NIL)) return writer.core("isNil", other);
    if (is(known.fact, NIL | BOOL)) return writer.core("==", known, other);
    const kind = [NUMBER, TEXT].find((kind) => is(known.fact, kind));
    if (kind && is(other.fact, kind | NIL | BOOL)) return writer.core("==", known, other);
    if (kind) return allOf(writer.core("==", known, other), hasKind(writer, other, kind));
  }
  const areAlike = anyOf(allHave(writer, args, NUMBER), allHave(writer, args, TEXT));
  return writer.shortCut(areAlike, () => writer.core("==", ...args), slow);
};

const isEqual = (writer: Writer, args: Term[]): Term =>
  equals(writer, args, () => writer.library("==", args, ofKinds(BOOL), "limit")) as Term;

const extreme =
  (name: string): Rewrite =>
  (writer, args, slow) => {
    if (args.length < 2 || args.length > MOST_COMPARISONS) return undefined;
    const fast = () => args.map((term) => taken(term, NUMBER)).reduce((best, next) => writer.core(name, best, next));
    const hasNumber = args.some(({ fact }) => is(fact, NUMBER));
    return writer.shortCut(allHave(writer, args, NUMBER), fast, () => slow(ofKinds(NUMBER | (hasNumber ? 0 : NIL))));
  };

function truncated(writer: Writer, number: Term): Term {
  if (is(number.fact, WHOLE)) return number;
  const [up, down] = ["ceil", "floor"].map((name) => () => writer.core(name, number));
  return writer.choose(writer.core("<", number, literal(0)), up, down);
}

/** The two languages print a whole number alike, as long as its digits are exact. */
const isExact = (writer: Writer, term: Term, most = Number.MAX_SAFE_INTEGER): Term =>
  may(term.fact, WHOLE)
    ? allOf(
        hasKind(writer, term, WHOLE),
        writer.core("<=", taken(term, WHOLE), literal(most)),
        writer.core(">=", taken(term, WHOLE), literal(-most)),
      )
    : literal(false);

const member: Rewrite = (writer, [holder, key], slow) => {
  if (is(holder.fact, MAP) && is(key.fact, TEXT)) return writer.core("index", holder, key);
  const [list, place] = [taken(holder, LIST), taken(key, WHOLE)];
  const tests = [literal(false)];
  if (may(holder.fact, MAP) && may(key.fact, TEXT)) {
    const hasKey = is(holder.fact, MAP) ? literal(true) : writer.core("hasKeys", holder, key);
    tests.push(allOf(hasKind(writer, key, TEXT), hasKey));
  }
  if (may(holder.fact, LIST) && may(key.fact, WHOLE)) {
    const bounds = [writer.core(">=", place, literal(0)), writer.core("<", place, writer.core("len", list))];
    tests.push(allOf(hasKind(writer, holder, LIST), hasKind(writer, key, WHOLE), ...bounds));
  }
  const found = writer.proven("index", holder, key);
  const fact = may(holder.fact, TEXT) ? ANY : found.fact;
  return writer.shortCut(
    anyOf(...tests),
    () => found,
    () => slow(fact),
  );
};

const isIn: Rewrite = (writer, [wanted, holder]) => {
  if (is(holder.fact, MAP) && is(wanted.fact, TEXT)) return writer.core("hasKeys", holder, wanted);
  const list = holder.code.kind === "constant" && holder.code.value;
  if (!(list instanceof List) || list.items.length > MOST_COMPARISONS) return undefined;
  const items = list.items.map(literal);
  if (!items.every(({ fact }) => is(fact, SCALAR))) return undefined;
  return anyOf(...items.map((item) => isEqual(writer, [item, wanted])));
};

const checkType: Rewrite = (writer, [term, { fact: type }], slow) => {
  if (typeof type.value !== "string") return undefined;
  const base = type.value.replace(/^\?/, "");
  const nil = base !== type.value || base === "any" ? NIL : 0;
  if (nil && is(term.fact, NIL | ABSENT)) return literal(null);
  if (base === "any") {
    if (!may(term.fact, ABSENT)) return term;
    const given = ofKinds((term.fact.kinds & ~ABSENT) | NIL);
    return writer.shortCut(
      isNoDict(writer, term),
      () => taken(term, ALL & ~DICT),
      () => slow(given),
    );
  }
  const kind = DECLARED.get(base);
  if (!kind) {
    if (term.fact.struct === base && base !== "func" && !base.startsWith("[]")) return term;
    const fact = ofKinds((base.startsWith("[]") ? LIST : base === "func" ? OPAQUE | ABSENT : MAP) | nil);
    const elements = DECLARED.get(base.startsWith("[]") ? base.slice(2) : "");
    return elements && is(term.fact, LIST) && is(term.fact.members ?? ANY, elements) ? term : slow(fact);
  }
  if (is(term.fact, kind | nil)) return term;
  const fits = anyOf(hasKind(writer, term, kind), nil ? hasKind(writer, term, NIL) : literal(false));
  if (kind === MAP || (nil && may(term.fact, ABSENT))) {
    return writer.shortCut(
      fits,
      () => taken(term, kind | nil),
      () => slow(ofKinds(kind | nil)),
    );
  }
  writer.demand(fits, slow);
  return writer.narrow(term, kind | nil);
};

const keepKind: Rewrite = (writer, [term, old], slow) => {
  if (is(old.fact, NIL) || (is(old.fact, MAP | NIL) && is(term.fact, MAP))) return term;
  const kinds = [NUMBER, TEXT, BOOL, LIST];
  if (kinds.some((kind) => is(old.fact, kind | NIL) && is(term.fact, kind))) return term;
  const locked = kinds.find((kind) => is(old.fact, kind));
  if (locked) {
    writer.demand(hasKind(writer, term, locked), slow);
    return writer.narrow(term, locked);
  }
  const areAlike = anyOf(allHave(writer, [term, old], NUMBER), allHave(writer, [term, old], TEXT));
  writer.when(
    areAlike,
    () => {},
    () => writer.rarely(() => writer.discard(slow())),
  );
  return term;
};

const fromGenLang: Rewrite = (writer, args) => {
  const [term, { fact: type }] = args;
  const base = String(type.value).replace(/^\?/, "");
  const isNumeric = base === "int" || base === "float";
  const isTypedList = base.startsWith("[]") && base !== "[]any";
  const copied = writer.execution.copiesArguments ? LIST | MAP | FOREIGN : isTypedList ? LIST : 0;
  const changed = copied | (isNumeric ? TEXT : base === "string" ? NUMBER : 0);
  if (!may(term.fact, changed)) return term;
  const kept = isNumeric ? [NUMBER] : base === "string" ? [TEXT] : [NUMBER, TEXT];
  const fact = base === "string" && is(term.fact, TEXT | NUMBER) ? textUpTo(term.fact.size + LONGEST_NUMERAL) : ANY;
  const result = is(term.fact, LIST | MAP) ? ofKinds(term.fact.kinds) : fact;
  return writer.shortCut(
    anyOf(...kept.map((kind) => hasKind(writer, term, kind))),
    () => taken(term, ALL & ~changed),
    () => writer.library("type.fromGenLang", args, result, "limit"),
  );
};

/** For a function of one argument that GenLang's `name` stands for on these kinds. */
const sameOn =
  (name: string, ...kinds: number[]): Rewrite =>
  (writer, [term], slow) => {
    const all = kinds.reduce((union, kind) => union | kind);
    const test = is(term.fact, all) ? literal(true) : anyOf(...kinds.map((kind) => hasKind(writer, term, kind)));
    return writer.shortCut(test, () => writer.core(name, taken(term, all)), slow);
  };

/** For a function that gives `plain` for anything but one of go-json's own objects. */
const onObjects =
  (kinds: number, plain: (term: Term) => Term): Rewrite =>
  (writer, [term], slow) =>
    may(term.fact, kinds) ? writer.shortCut(isNoDict(writer, term), () => plain(term), slow) : plain(term);

const toText: Rewrite = (writer, [term], slow) => {
  if (is(term.fact, TEXT)) return term;
  if (is(term.fact, BOOL)) return writer.core("str", term);
  const test = anyOf(hasKind(writer, term, TEXT), isExact(writer, term));
  const printed = is(term.fact, SCALAR) ? textUpTo(term.fact.size + LONGEST_NUMERAL) : undefined;
  return writer.shortCut(
    test,
    () => writer.core("str", taken(term, TEXT | WHOLE)),
    () => slow(printed),
  );
};

const square: Rewrite = (writer, args, slow) =>
  args[1].fact.value === 2 ? numeric((_, [base]) => writer.core("*", base, base))(writer, args, slow) : undefined;

const construct: Rewrite = (_, [{ code }, ...values], slow) => {
  const shape = code.kind === "constant" && code.value instanceof Dict ? code.value.entries : undefined;
  const [struct, fields] = [shape?.get("name"), shape?.get("fields")];
  if (typeof struct !== "string" || !(fields instanceof Dict) || fields.entries.size !== values.length)
    return undefined;
  const members = [...fields.entries.values()].map((type, index) => {
    const { fact } = values[index];
    return only(may(fact, ABSENT) ? either(fact, ofKinds(NIL)) : fact, DECLARED.get(String(type)) ?? ALL);
  });
  return slow({ ...collectionOf(MAP, members, [...fields.entries.keys()].join("").length), struct });
};

const REWRITES = new Map<string, Rewrite>(
  Object.entries({
    ...Object.fromEntries(["-", "*", "/", "%", "abs"].map((name) => [name, sameOnNumbers(name)])),
    ...Object.fromEntries(["<", "<=", ">", ">="].map((name) => [name, onLikeKinds(name, BOOL)])),
    "+": onLikeKinds("+", NUMBER | TEXT),
    "==": (writer, args) => isEqual(writer, args),
    "!=": (writer, args) => writer.core("not", isEqual(writer, args)),
    "**": square,
    "[]": member,
    in: isIn,
    pow: square,
    mod: sameOnNumbers("%"),
    floor: rounding("floor"),
    ceil: rounding("ceil"),
    trunc: numeric((writer, [number]) => truncated(writer, number)),
    round: (writer, args, slow) => {
      if (args.length === 1) return rounding("round")(writer, args, slow);
      const places = args[1].fact;
      if (typeof places.value !== "number" || !is(places, WHOLE) || places.low < 0 || places.low > 15) return undefined;
      const scale = literal(10 ** places.value);
      const scaled = numeric((_, [x]) => writer.core("/", writer.core("round", writer.core("*", x, scale)), scale));
      return scaled(writer, args, slow);
    },
    min: extreme("min"),
    max: extreme("max"),
    clamp: numeric((writer, [number, low, high], slow) => {
      writer.demand(writer.core("<=", low, high), slow);
      return writer.core("min", writer.core("max", number, low), high);
    }),
    int: (writer, [term], slow) =>
      writer.shortCut(hasKind(writer, term, NUMBER), () => truncated(writer, taken(term, NUMBER)), slow),
    float: (writer, [term], slow) => writer.shortCut(hasKind(writer, term, NUMBER), () => taken(term, NUMBER), slow),
    random: (writer) => writer.core("random"),
    randomInt: (writer, args, slow) => {
      if (!args.every(({ fact }) => may(fact, WHOLE))) return undefined;
      const bounds = args.map((term) => taken(term, WHOLE));
      const test = allOf(...args.map((term) => isExact(writer, term, 2 ** 51)), writer.core("<=", ...bounds));
      return writer.shortCut(
        test,
        () => writer.proven("randint", ...bounds),
        () => slow(ofKinds(WHOLE)),
      );
    },
    len: sameOn("len", LIST, TEXT, MAP),
    upper: sameOn("upper", TEXT),
    lower: sameOn("lower", TEXT),
    string: toText,
    bool: (writer, [term], slow) => {
      if (is(term.fact, BOOL)) return term;
      if (!may(term.fact, MAP)) return writer.core("truthy", term);
      return writer.shortCut(isNoDict(writer, term), () => writer.core("truthy", term), slow);
    },
    isNil: (writer, [term]) => writer.core("isNil", term),
    "as.number": numeric((_, [number]) => number),
    "as.length": (writer, [list], slow) => {
      writer.demand(hasKind(writer, list, LIST), slow);
      return writer.core("len", writer.narrow(list, LIST));
    },
    "as.output": (_, [term]) => (is(term.fact, TEXT) ? term : undefined),
    "match.list": (writer, args) => writer.core("hasLength", ...args),
    "struct.new": construct,
    "struct.given": (writer, [map, key], slow) =>
      is(key.fact, TEXT)
        ? writer.shortCut(writer.core("hasKeys", map, key), () => writer.proven("index", map, key), slow)
        : undefined,
    "struct.isPlain": (_, [{ fact }]) => (fact.struct !== undefined || !may(fact, MAP) ? literal(false) : undefined),
    "type.check": checkType,
    "type.keep": keepKind,
    "type.fromGenLang": fromGenLang,
    "call.absent": (writer) => writer.library("call.absent", [], ofKinds(ABSENT), "none"),
    "call.isAbsent": (writer, args, slow) =>
      is(args[0].fact, ABSENT) ? literal(true) : onObjects(ABSENT, () => literal(false))(writer, args, slow),
    "call.result": onObjects(OPAQUE, (term) => term),
    "call.changed": onObjects(OPAQUE, () => literal(null)),
  } satisfies Record<string, Rewrite>),
);

/** They never fail. */
const HARMLESS = new Set(["bool", "call.isAbsent", "call.result", "call.changed", "call.same", "struct.isPlain"]);

const RAISING = new Set(["error.raise", "error.pass", "error.exhaust"]);

/** They use each number once, so numbers need not wait in variables. */
const DIRECT = new Set(["+", "-", "*", "/", "%", "<", "<=", ">", ">=", "abs", "floor", "ceil", "min", "max"]);

export function libraryCall(writer: Writer, name: string, given: Term[]): Term {
  const rewrite = REWRITES.get(name);
  const isDirect = !rewrite || (DIRECT.has(name) && given.every(({ fact }) => is(fact, NUMBER)));
  const args = isDirect ? given : given.map((term) => writer.keep(term));
  const slow = (fact = ofKinds(RESULTS.get(name) ?? ALL)) =>
    writer.library(name, args, fact, HARMLESS.has(name) ? "none" : "fault");
  const term = rewrite?.(writer, args, slow) ?? slow();
  if (!RAISING.has(name)) return term;
  writer.discard(term);
  writer.state.isReached = false;
  return literal(null);
}

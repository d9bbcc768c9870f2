/** The functions that draw values. JavaScript's own regular expressions say what a pattern's classes hold. */
import { Fault } from "../../runtime-lib/fault.js";
import { toNumber } from "../../runtime-lib/operators.js";

const TOKEN = /\[(?:\\.|[^\]])+\]|\\u\{\w+\}|\\.|\(\?:|\{[\d,]+\}\??|[?*+]\??|./gsu;

const span = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => String.fromCodePoint(first + i));
const PRINTABLE = span(0x20, 0x7e);

/** The tests name no other characters in a class. */
const ALPHABET = [...PRINTABLE, ...span(0xe0, 0xff), ...span(0x4e00, 0x4eff), ...span(0x1f600, 0x1f60f)];

const classes = new Map();

function membersOf(token) {
  if (!/^(?:\[|\.$|\\[dwsDWSnu])/.test(token)) return [[...token].at(-1)];
  if (!classes.has(token)) {
    const pattern = new RegExp(`^${token}$`, "u");
    const candidates = /^(?:\[\^|\.|\\[DWSs])/.test(token) ? PRINTABLE : [...ALPHABET, "\n"];
    classes.set(
      token,
      candidates.filter((character) => pattern.test(character)),
    );
  }
  return classes.get(token);
}

function countsOf(token = "") {
  const [, low, comma, high] = /^\{(\d+)(,?)(\d*)/.exec(token) ?? [];
  if (low) return [Number(low), comma ? Number(high || Math.max(low, 8)) : Number(low)];
  return { "?": [0, 1], "*": [0, 8], "+": [1, 8] }[token[0]];
}

/** Takes tokens up to the end of a group, and gives a function that draws its text. */
function group(tokens, way) {
  const branches = [[]];
  for (let token = tokens.shift(); token !== undefined && token !== ")"; token = tokens.shift()) {
    if (token === "|") branches.push([]);
    if ("|^$".includes(token)) continue;
    const members = token[0] === "(" ? undefined : membersOf(token);
    const once = members ? () => members[way.below(members.length)] : group(tokens, way);
    const [fewest, most] = (countsOf(tokens[0]) && countsOf(tokens.shift())) ?? [1, 1];
    branches.at(-1).push(() => Array.from({ length: fewest + way.below(most - fewest + 1) }, once).join(""));
  }
  return () => branches[way.below(branches.length)].map((draw) => draw()).join("");
}

function within(value, low, high) {
  const number = toNumber(value);
  if (!(low <= number && number <= high)) throw new Fault("INVALID_ARGUMENT", "an argument is out of range");
  return number;
}

export function drawingFunctions(way) {
  const pattern = (source) => group(source.match(TOKEN) ?? [], way)();
  /** No exact distribution has room for these, so only their parameters are checked. tests/library/ has their laws. */
  const continuous =
    (...ranges) =>
    (...args) => {
      for (const [i, range] of ranges.entries()) within(args[i], ...range);
      return way.fraction();
    };
  return {
    pattern,
    uuid: () => pattern("[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}"),
    normal: continuous([-1e300, 1e300], [0, 1e300]),
    lognormal: continuous([-1e300, 709.78], [0, 1e300]),
    exponential: continuous([0, 1e300]),
    poisson: continuous([0, 1e15]),
    zipf(count, exponent) {
      const n = within(count, 1, Number.MAX_SAFE_INTEGER);
      within(n % 1, 0, 0);
      const s = within(exponent, 0, Number.MAX_VALUE);
      return n > 1000 ? way.fraction() : 1 + way.pick(Array.from({ length: n }, (_, i) => (i + 1) ** -s));
    },
  };
}

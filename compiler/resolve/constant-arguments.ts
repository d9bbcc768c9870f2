/** Reports the constant arguments with which a function that draws values, or works on dates, could only fail. */
import { Fault } from "../../runtime-lib/fault.js";
import type { Value } from "../../runtime-lib/values.js";
import { BUILTINS } from "../callables.js";
import type { Loc, Node } from "../genson/nodes.js";
import type { Scope } from "../genson/scope.js";
import { FIELD, FIELDS } from "../library/dates/functions.js";
import { atCompileTime } from "../passes/compile-time.js";
import { lossyEscapeIn } from "../pattern/escapes.js";
import { PatternProblem, parsePattern } from "../pattern/parse.js";
import { type Facts, known } from "./facts.js";
import { isParameter } from "./parameters.js";

interface Constant {
  value: Value;
  /** The strings that it is made of, and where each is written. */
  strings: { node: Extract<Node, { type: "text" }>; scope?: Scope }[];
}

/** A constant may be made of this many nodes. The bound also ends a circle of constants. */
const LARGEST_CONSTANT = 200;

/** A literal, a `const` that holds one, or arithmetic on those. */
function constantAt(facts: Facts, whole: Node): Constant | undefined {
  let visited = 0;
  const find = (node: Node, scope?: Scope): Constant | undefined => {
    if (++visited > LARGEST_CONSTANT) return undefined;
    if (node.type === "text") return { value: node.text, strings: [{ node, scope }] };
    if (node.type === "literal") return { value: node.value, strings: [] };
    if (node.type === "expression" && (node.op === "+" || node.op === "-" || node.op === "*" || node.op === "/")) {
      const [left, right] = [find(node.left, scope), find(node.right, scope)];
      if (!left || !right) return undefined;
      const value = atCompileTime((context) => known(BUILTINS, node.op).run([left.value, right.value], context));
      return value === undefined ? undefined : { value, strings: [...left.strings, ...right.strings] };
    }
    const meaning = facts.meanings.get(node);
    if (meaning?.kind !== "variable" || meaning.members.length > 0) return undefined;
    const { variable } = meaning;
    const { declaration } = variable;
    if (!declaration?.const || !declaration.value || facts.isInput(variable) || isParameter(variable)) return undefined;
    const found = find(declaration.value, variable.owner);
    const { type } = facts.variable(variable);
    return !type || type === (typeof found?.value === "number" ? "num" : typeof found?.value === "string" && "str")
      ? found
      : undefined;
  };
  return find(whole);
}

export const constantValue = (facts: Facts, node: Node): Value | undefined => constantAt(facts, node)?.value;

const ALL_TIME = ["0001-01-01", "9999-12-31"];

/** Arguments to try in place of those that only a sample knows. A constant is wrong if it fails with each set. */
const STAND_INS = new Map<string, Value[][]>(
  Object.entries({
    normal: [[0, 1]],
    lognormal: [[0, 1]],
    exponential: [[1]],
    poisson: [[1]],
    zipf: [[1, 1]],
    date: [ALL_TIME],
    timestamp: [ALL_TIME],
    add_days: ALL_TIME.map((day) => [day, 0]),
    add_seconds: ALL_TIME.map((day, place) => [place ? `${day}T23:59:59Z` : day, 0]),
    days_between: [ALL_TIME],
    seconds_between: [ALL_TIME],
    format_date: [[ALL_TIME[0], ""]],
  }),
);

/** The fault that a call meets before its first draw. */
const faultOf = (name: string, args: Value[]): Fault | undefined =>
  atCompileTime((context) => {
    try {
      known(BUILTINS, name).run(args, context);
      return undefined;
    } catch (thrown) {
      if (!(thrown instanceof Fault) || thrown.isLimit || thrown.code === "RUN_TIME_ONLY") throw thrown;
      return thrown;
    }
  });

function checkParameters(facts: Facts, name: string, node: Node, args: Node[], scope: Scope): void {
  const values = args.map((argument) => constantValue(facts, argument));
  const report = (given: (Value | undefined)[], loc: Loc): boolean => {
    if (given.every((value) => value === undefined)) return false;
    const faults = known(STAND_INS, name).map((standIns) =>
      faultOf(
        name,
        standIns.map((standIn, i) => (given[i] === undefined ? standIn : given[i])),
      ),
    );
    const fault = faults.includes(undefined) ? undefined : faults[0];
    if (fault) facts.reporter(scope).error(fault.code, fault.message, loc);
    return fault !== undefined;
  };
  const alone = args.map(({ loc }, place) =>
    report(
      values.map((value, i) => (i === place ? value : undefined)),
      loc,
    ),
  );
  if (!alone.includes(true)) report(values, node.loc);
}

/** Warns of the fields of other libraries, which would print as they stand, and of a field that lies within a word. */
function checkLayout(facts: Facts, layout: Node, scope: Scope): void {
  const value = constantValue(facts, layout);
  if (typeof value !== "string") return;
  const isDoubtful = (word: string) => {
    const rest = word
      .split(FIELD)
      .filter((part) => !FIELDS.has(part))
      .join("");
    return rest === word ? /^%|yyyy|^(?:yy|Y+|M|D|dd?|H|hh)$/.test(word) : /[^TZ]/.test(rest);
  };
  const word = value.match(/%?[A-Za-z]{1,40}/g)?.find(isDoubtful);
  if (!word) return;
  const message = FIELD.test(word)
    ? `only a part of "${word}" is a field of the layout, and the rest prints as text`
    : `"${word}" is no field of a layout, so it prints as text`;
  facts
    .reporter(scope)
    .warning("UNKNOWN_FIELD", message, layout.loc, `the fields are ${[...FIELDS.keys()].join(", ")}`);
}

function checkPattern(facts: Facts, argument: Node, scope: Scope): void {
  const reporter = facts.reporter(scope);
  const found = constantAt(facts, argument);
  if (typeof found?.value !== "string") {
    const hint = "write it in quotes, or in a const; to draw among patterns, make each an option";
    reporter.error("INVALID_PATTERN", "a pattern must be constant text", argument.loc, hint);
    return;
  }
  for (const { node, scope: owner = scope } of found.strings) {
    const { file } = facts.reporter(owner);
    const source = file.text.slice(node.loc.start, node.loc.end);
    const lost =
      facts.units.some((unit) => unit.format === "genlang" && unit.reporter.file === file) && lossyEscapeIn(source);
    if (!lost || (node === argument && node.text.includes(lost))) continue;
    const message = `this string reads "${lost}" itself, so the pattern would not see it`;
    facts.reporter(owner).error("INVALID_PATTERN", message, node.loc, `write \\${lost}`);
    return;
  }
  try {
    parsePattern(found.value);
  } catch (problem) {
    if (!(problem instanceof PatternProblem)) throw problem;
    const start = argument.loc.start + 1;
    const isAsWritten = reporter.file.text.slice(start, argument.loc.end - 1) === found.value;
    const loc = isAsWritten ? { start: start + problem.start, end: start + problem.end } : argument.loc;
    reporter.error("INVALID_PATTERN", problem.message, loc, problem.hint);
  }
}

export function checkConstantArguments(facts: Facts): void {
  for (const { node, scope } of facts.libraryCalls) {
    const { callee, args } = known(facts.applications, node);
    if (callee.kind !== "library") continue;
    const { name } = callee;
    if (name === "pattern" && args.length === 1) checkPattern(facts, args[0], scope);
    if (STAND_INS.get(name)?.[0].length === args.length) checkParameters(facts, name, node, args, scope);
    if (name === "format_date" && args.length === 2) checkLayout(facts, args[1], scope);
  }
}

/** An event expression in the five shapes that get code, and what can be wrong with one. */
import type { EventExpression, EventNode, EventOperator, Identifier, NumberLiteral } from "../ast.js";
import type { RulesUnit } from "../unit.js";

export interface Run {
  kind: "run";
  event: EventExpression;
  length: number;
  /** As for `repeat`. A lone event is a run of one that does not slide. */
  slides: boolean;
}

export interface Choice {
  kind: "choice";
  parts: Part[];
}

export interface Sequence {
  kind: "sequence";
  parts: Part[];
  /** The places of the parts that must begin with the very next event. */
  adjacent: number[];
}

/** `needed` different parts, one after another, in any order. */
export interface Gathering {
  kind: "gathering";
  parts: Part[];
  needed: number;
}

export interface Absence {
  kind: "absence";
  parts: [opening: Part, forbidden: Part, closing: Part];
}

export type Part = Run | Choice | Sequence | Gathering | Absence;

/** An attempt nests three lists for each level, and must stay within the limit on any value. */
const MAX_DEPTH = 50;

export const allParts = (part: Part): Part[] => [part, ...(part.kind === "run" ? [] : part.parts.flatMap(allParts))];

export const runsOf = (part: Part): Run[] => allParts(part).filter((each) => each.kind === "run");

export const namesOf = ({ event }: Run): string[] =>
  [...event.setting, ...(event.aggregator?.args ?? [])].map(({ value }) => value);

/** Whether one event always settles it, so that it has no state. */
export function isInstant(part: Part): boolean {
  if (part.kind === "run") return part.length === 1 && !part.slides;
  return part.kind === "choice" && part.parts.every(isInstant);
}

export const canRestart = (part: Part): boolean =>
  part.kind === "absence" || (part.kind === "run" ? part.slides : part.kind === "sequence" && part.adjacent.length > 0);

function groupCount(literal: string): number {
  const source = literal.slice(1, literal.lastIndexOf("/"));
  return (new RegExp(`|${source}`).exec("")?.length ?? 1) - 1;
}

/** A name beyond the captures is null, as in pico-engine, which fails only where there is no pattern at all. */
function checkNames(unit: RulesUnit, { event_attrs: attributes }: EventExpression, word: string, names: Identifier[]) {
  const count = attributes.reduce((sum, { value }) => sum + groupCount(value.value), 0);
  const extra = names[count];
  if (!extra || (word === "push" && attributes.length > 0)) return;
  const captures = count === 1 ? "1 capture" : `${count || "no"} captures`;
  const message = `${word} has nothing for "${extra.value}", since the event has ${captures}`;
  const hint = `each name takes one group of an attribute's pattern, as in ${extra.value} re#(.*)#`;
  if (attributes.length === 0) unit.error("ARGUMENT_COUNT", message, extra.loc, hint);
  else unit.reporter.warning("ARGUMENT_COUNT", message, extra.loc, hint);
}

function run(unit: RulesUnit, event: EventExpression, length: number, slides: boolean): Run {
  checkNames(unit, event, "setting", event.setting);
  if (event.aggregator) checkNames(unit, event, event.aggregator.op, event.aggregator.args);
  return { kind: "run", event, length, slides };
}

function amount(unit: RulesUnit, word: string, { value, loc }: NumberLiteral): number {
  if (Number.isSafeInteger(value) && value > 0) return value;
  const message = value > 0 ? `${word} cannot wait for so many events` : `${word} needs a number of at least 1`;
  unit.error("INVALID_ARGUMENT", message, loc);
  return 1;
}

function sequence(given: Part[], isAdjacent: boolean): Part {
  const whole: Sequence = { kind: "sequence", parts: [], adjacent: [] };
  for (const [i, part] of given.entries()) {
    const first = whole.parts.length;
    if (isAdjacent && i > 0) whole.adjacent.push(first);
    // A `then` starts again from its own beginning, which is the whole's only if it comes first.
    if (part.kind === "sequence" && (i === 0 || (!isAdjacent && part.adjacent.length === 0))) {
      whole.parts.push(...part.parts);
      whole.adjacent.push(...part.adjacent);
    } else whole.parts.push(part);
  }
  return whole.parts.length === 1 ? whole.parts[0] : whole;
}

function choice(given: Part[]): Part {
  const parts = given.flatMap((part) => (part.kind === "choice" ? part.parts : part));
  return parts.length === 1 ? parts[0] : { kind: "choice", parts };
}

const gathering = (parts: Part[], needed: number): Part =>
  needed === 1 ? choice(parts) : { kind: "gathering", parts, needed };

/** `a and b and c` is `and(a, b, c)`. Brackets around `a and b` make it one operand, and it then starts later. */
function conjuncts(syntax: EventNode): EventNode[] {
  if (syntax.type !== "EventOperator" || syntax.op !== "and") return [syntax];
  const [first, ...rest] = syntax.args;
  return first.loc.start === syntax.loc.start ? [...conjuncts(first), ...rest] : syntax.args;
}

function operator(unit: RulesUnit, syntax: EventOperator): Part {
  const read = (operands: EventNode[]) => operands.map((operand) => partOf(unit, operand));
  switch (syntax.op) {
    case "or":
      return choice(read(syntax.args));
    case "and": {
      const parts = read(conjuncts(syntax));
      return gathering(parts, parts.length);
    }
    case "any": {
      const [number, ...operands] = syntax.args;
      if (number.value <= operands.length) return gathering(read(operands), amount(unit, "any", number));
      const message = `any ${number.value} can never match, since it lists only ${operands.length}`;
      unit.error("INVALID_ARGUMENT", message, number.loc, "count waits for one event several times");
      return choice(read(operands));
    }
    case "before":
    case "then":
      return sequence(read(syntax.args), syntax.op === "then");
    case "after":
      return sequence(read(syntax.args).reverse(), false);
    case "between":
    case "not between": {
      const [inner, opening, closing] = read(syntax.args);
      if (syntax.op === "between") return sequence([opening, inner, closing], false);
      return { kind: "absence", parts: [opening, inner, closing] };
    }
  }
}

function partOf(unit: RulesUnit, syntax: EventNode): Part {
  if (syntax.type === "EventOperator") return operator(unit, syntax);
  if (syntax.type === "EventExpression") return run(unit, syntax, 1, false);
  return run(unit, syntax.event, amount(unit, syntax.op, syntax.n), syntax.op === "repeat");
}

const depthOf = (part: Part): number =>
  part.kind === "run" ? 0 : 1 + part.parts.reduce((most, each) => Math.max(most, depthOf(each)), 0);

export function readParts(unit: RulesUnit, syntax: EventNode): Part {
  const whole = partOf(unit, syntax);
  if (depthOf(whole) <= MAX_DEPTH) return whole;
  unit.error(
    "NESTING_LIMIT",
    `these events nest more than ${MAX_DEPTH} deep`,
    syntax.loc,
    "let one rule raise an event for another",
  );
  return choice(runsOf(whole));
}

/** Writes the routines of one locale, each on first need, so that a program holds only those that it reaches. */
import type { Value } from "../../runtime-lib/values.js";
import { parsePath } from "../genson/path.js";
import { Refusal } from "../refusal.js";
import { newLocal } from "../resolve/lowering.js";
import { type Case, firstOf } from "../resolve/shapes.js";
import { didYouMean } from "../suggest.js";
import { assign, builtin, choice, constant, NOTHING, read } from "../tree/build.js";
import type { Expression, Routine, Step, Variable } from "../tree/nodes.js";
import { isGroup, type Locale } from "./source.js";

/** Texts and their weights. A text that is listed twice is one option. */
export type Weighted = Map<string, number>;

/** A refusal with no place. The resolver reports it at the author's reference. */
export const refusal = (code: string, message: string, hint?: string): Refusal =>
  new Refusal(code, message, { start: 0, end: 0 }, hint);

export const oneOf = (bodies: Step[]): Step => choice(bodies.map((body) => ({ weight: 1, body })));

export const tableOf = (texts: Weighted, write: (text: string) => Step): Step =>
  choice([...texts].map(([text, weight]) => ({ weight, body: write(text) })));

export function tally(entries: Iterable<readonly [string, number]>): Weighted {
  const texts: Weighted = new Map();
  for (const [text, weight] of entries) texts.set(text, (texts.get(text) ?? 0) + weight);
  return texts;
}

/** Each part has its share of the whole, however many texts it holds. */
export function mixture(parts: [Weighted, number][]): Weighted {
  if (parts.every(([texts]) => texts === parts[0][0])) return parts[0][0];
  return tally(
    parts.flatMap(([texts, share]) => {
      const total = [...texts.values()].reduce((sum, weight) => sum + weight, 0);
      return [...texts].map(([text, weight]) => [text, (share * weight) / total] as const);
    }),
  );
}

const listed = (values: Value[]): string =>
  values
    .map((value) => JSON.stringify(value))
    .join(", ")
    .replace(/, (?=[^,]*$)/, " or ");

export class Writer {
  private readonly routines = new Map<string, Routine>();
  private readonly lists = new Map<string, Weighted>();
  /** The routines that are being written, outermost first. */
  private readonly open = new Map<string, Routine>();

  /** @param name As it is imported, such as `faker:en`. */
  constructor(
    readonly name: string,
    readonly locale: Locale,
  ) {}

  /** The data at a dotted path. Within a list of records, a key gives the list of its values. */
  find(path: string): unknown {
    const member = (data: unknown, key: string): unknown => {
      if (Array.isArray(data)) return data.map((record) => member(record, key));
      return isGroup(data) && Object.hasOwn(data, key) ? data[key] : undefined;
    };
    return parsePath(path).steps.reduce<unknown>((data, { name }) => member(data, name), this.locale.definitions);
  }

  missing(path: string): Refusal {
    return refusal("MISSING_DATA", `"${this.name}" has no data for ${path}`);
  }

  /** The texts of a definition, which is one text, a list of them, or a list of `{ value, weight }`. */
  texts(path: string): Weighted {
    const known = this.lists.get(path);
    if (known) return known;
    const entries = [this.find(path)].flat().map((entry): [string, number] => {
      const { value, weight } = isGroup(entry) ? entry : { value: entry, weight: 1 };
      if ((typeof value !== "string" && typeof value !== "number") || !Number.isFinite(weight))
        throw this.missing(path);
      return [`${value}`, weight as number];
    });
    if (entries.length === 0) throw this.missing(path);
    this.lists.set(path, tally(entries));
    return this.texts(path);
  }

  /** Calls the routine that `key` names. `write` gets the constant arguments as they are, and parameters for the others. */
  call(key: string, write: (...args: Expression[]) => Step, args: Expression[] = []): Step {
    const constants = args.map((arg) => (isKnown(arg) ? [arg.value] : 0));
    const fullKey = key + JSON.stringify(constants);
    if (this.open.has(fullKey)) throw refusal("MISSING_DATA", `in "${this.name}", ${key} is made from itself`);
    let routine = this.routines.get(fullKey);
    if (!routine) {
      const parameters: Variable[] = [];
      const inner = args.map((arg) => (isKnown(arg) ? arg : read(parameters[parameters.push(newLocal()) - 1])));
      routine = { name: `${this.name}.${key}`, parameters, locals: [], body: NOTHING };
      this.open.set(fullKey, routine);
      try {
        routine.body = write(...inner);
      } finally {
        this.open.delete(fullKey);
      }
      this.routines.set(fullKey, routine);
    }
    return { kind: "call", routine, args: args.filter((arg) => !isKnown(arg)) };
  }

  /** A variable of the routine that is being written. */
  temporary(): Variable {
    const variable = newLocal();
    [...this.open.values()].at(-1)?.locals.push(variable);
    return variable;
  }

  /** Evaluates an expression once, in a step added to `steps`. */
  keep(value: Expression, steps: Step[]): Expression {
    const variable = this.temporary();
    steps.push(assign(variable, value));
    return read(variable);
  }

  /** What `write` gives for the one of `values` that the argument is, or for nil. Any other argument fails. */
  cases<Known extends string | number | boolean>(
    parameter: string,
    arg: Expression,
    values: Known[],
    write: (value: Known | null) => Step,
  ): Step {
    const need = (possible: Value[]) => `the ${parameter} must be ${listed(possible)}`;
    if (isKnown(arg)) {
      const value = arg.value === null ? null : values.find((value) => `${value}` === `${arg.value}`);
      if (value !== undefined) return write(value);
      const hint = typeof arg.value === "string" ? didYouMean(arg.value, values.map(String)) : undefined;
      throw refusal("INVALID_ARGUMENT", `${need(values)}, but found ${JSON.stringify(arg.value)}`, hint);
    }
    const cases: Case[] = [{ condition: builtin("==", [arg, constant(null)]), body: write(null) }];
    const possible = values.filter((value) => {
      try {
        return cases.push({ condition: builtin("==", [arg, constant(value)]), body: write(value) });
      } catch (error) {
        if (error instanceof Refusal) return false;
        throw error;
      }
    });
    return firstOf(cases, { kind: "evaluate", value: builtin("refuse", [constant(need(possible)), arg]) });
  }
}

/** Whether an argument is known while compiling. Lists and maps are left for the sample to refuse or print. */
export const isKnown = (arg: Expression): arg is { kind: "constant"; value: string | number | boolean | null } =>
  arg.kind === "constant" && (arg.value === null || typeof arg.value !== "object");

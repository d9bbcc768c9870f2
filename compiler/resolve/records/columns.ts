/** Settles the type of each column, and reports the records that have none. */
import type { Column, ColumnType } from "../../../bytecode/column-types.js";
import type { Node } from "../../genson/nodes.js";
import { columnsOf, isRecord } from "../../genson/records.js";
import type { Scope, VariableBinding } from "../../genson/scope.js";
import { children, walk } from "../../genson/walk.js";
import { didYouMean } from "../../suggest.js";
import type { Facts } from "../facts.js";
import { USUAL_VALUES, usual } from "../habits.js";
import { TYPES_HINT } from "./declared.js";
import { Inference } from "./inference.js";
import type { PrintedRecords } from "./printed.js";
import { type Shape, type ShapeOf, unite } from "./shape.js";

/** A column's type, and for a map that always has the same keys, the type under each. */
export type Settled =
  | Exclude<ColumnType, { kind: "list" | "map" | "record" }>
  | { kind: "list"; of?: Settled }
  | { kind: "map"; of?: Settled; members?: Member[] }
  | { kind: "record"; columns: Member[] };

/** Without a type, it is written as whatever JSON it is. */
export interface Member {
  name: string;
  type?: Settled;
}

/** The type as a file holds it. */
export function storedType(type: Settled): ColumnType {
  if (type.kind === "record") return { kind: "record", columns: storedColumns(type.columns) };
  if (type.kind !== "list" && type.kind !== "map") return type;
  return type.of ? { kind: type.kind, of: storedType(type.of) } : { kind: type.kind };
}

export const storedColumns = (columns: Member[]): Column[] =>
  columns.map(({ name, type }) => ({ name, type: storedType(type as Settled) }));

/** A type that holds more members than this would take too long to write. */
const MOST_MEMBERS = 20_000;

/** Why a column has no type. */
class Unsettled {
  constructor(
    readonly reason: string,
    readonly hint: string,
  ) {}
}

class Settling {
  /** The records whose columns are being settled, outermost first. */
  private readonly open: Scope[] = [];
  private members = 0;

  constructor(private readonly inference: Inference) {}

  /** Throws `Unsettled`. */
  ofColumn(variable: VariableBinding): Settled | undefined {
    this.open.length = this.members = 0;
    this.open.push(variable.owner);
    return this.settle(this.inference.ofVariable(variable));
  }

  private settle(shape: Shape | undefined): Settled | undefined {
    if (++this.members > MOST_MEMBERS)
      throw new Unsettled(`it nests more than ${MOST_MEMBERS} columns`, "hold the keys of rows in place of the rows");
    if (!shape || shape.kind === "nil") return undefined;
    if (shape.kind === "str") return { kind: "str" };
    if (shape.kind === "list") return { kind: "list", of: this.settle(shape.of) };
    if (shape.kind === "record") return this.ofRecord(shape);
    if (shape.kind !== "map") return shape;
    if (!shape.members) return { kind: "map" };
    const shapes = [...shape.members.values()];
    const members = [...shape.members].map(([name, member]) => ({ name, type: this.settle(member) }));
    const isUniform = shapes.every((member) => member?.kind !== "record" && member?.kind !== "map");
    return { kind: "map", of: isUniform ? this.settle(unite(shapes)) : undefined, members };
  }

  private ofRecord(shape: ShapeOf<"record">): Settled {
    const again = shape.records.find((record) => this.open.includes(record));
    if (again) {
      const hint = "hold a key in its place, such as the id of the other row";
      throw new Unsettled(`the record ${again.generator?.name} would hold itself`, hint);
    }
    this.open.push(...shape.records);
    const columns = [...this.inference.columns(shape)].map(([name, variables]): Member => {
      const shapes = variables.map((variable) => this.inference.ofVariable(variable));
      const type = this.settle(unite(shapes));
      // A column that has no type in its own record is reported there.
      if (type || shapes.some((one) => !one) || shapes.length === 1) return { name, type: type ?? { kind: "str" } };
      const names = variables.map(({ owner }) => owner.generator?.name).join(" and ");
      throw new Unsettled(`the records ${names} differ in the type of "${name}"`, "give that column one type in each");
    });
    this.open.length -= shape.records.length;
    return { kind: "record", columns };
  }
}

/** The records that a value is sure to make. */
function alwaysMade(facts: Facts, node: Node): Scope[] {
  const meaning = facts.meanings.get(node) ?? facts.applications.get(node)?.callee;
  if (meaning?.kind === "generator" && isRecord(meaning.scope)) return [meaning.scope];
  if (meaning?.kind === "at") return [meaning.record];
  const isDirect = node.type === "vec" || node.type === "map" || (node.type === "expression" && node.op === "index");
  return isDirect ? children(node).flatMap((child) => alwaysMade(facts, child as Node)) : [];
}

/** Whether each row of its record would first have to make another. */
function neverEnds(facts: Facts, { owner, declaration }: VariableBinding): boolean {
  const made = new Set(declaration?.value && alwaysMade(facts, declaration.value));
  for (const record of made)
    for (const { declaration: inner } of record.variables.values())
      for (const next of inner?.value ? alwaysMade(facts, inner.value) : []) made.add(next);
  return made.has(owner);
}

/** A member of a value for which the record that it is declared to be has no column. */
function lostMember(inference: Inference, declared: Shape | undefined, given: Shape | undefined): string | undefined {
  if (declared?.kind === "list" && given?.kind === "list") return lostMember(inference, declared.of, given.of);
  if (declared?.kind !== "record") return undefined;
  const members = given?.kind === "record" ? inference.columns(given) : given?.kind === "map" && given.members;
  const columns = inference.columns(declared);
  return members ? [...members.keys()].find((name) => !columns.has(name)) : undefined;
}

/** The name of a variable that a value reads, and that nothing declares or sets. */
function undeclaredIn(facts: Facts, value: Node): string | undefined {
  let name: string | undefined;
  walk(value, (node) => {
    const meaning = node.type === "ref" ? facts.meanings.get(node) : undefined;
    const variable = meaning?.kind === "variable" ? meaning.variable : undefined;
    if (variable && !variable.declaration && facts.isInput(variable)) name ??= variable.name;
  });
  return name;
}

function hintForUndeclared({ records }: Facts, name: string): string {
  const owner = records.find(({ variables }) => variables.has(name))?.generator?.name;
  if (owner) return `only the record ${owner} sees its own $${name}; to share it, declare it at the top level`;
  return usual(USUAL_VALUES, name) ?? "check its spelling, or put it in quotes if it is text";
}

const holdsDates = (shape: Shape | undefined): boolean =>
  shape?.kind === "list" ? holdsDates(shape.of) : ["date", "timestamp", "record"].includes(shape?.kind as string);

/** Members are checked only as they are written, so one that is read from a value of this declared type may be anything. */
const claimsDates = (shape: Shape): boolean => shape.kind !== "date" && shape.kind !== "timestamp" && holdsDates(shape);

/** Gives each column, and each other variable of a record that declares one, its type. */
export function settleColumns(facts: Facts, printed: PrintedRecords): void {
  const inference = new Inference(facts, printed, facts.declaredShapes);
  inference.refine(facts.records.flatMap((record) => [...record.variables.values()]));
  const settling = new Settling(inference);
  const isInferenceSure = ![...facts.declaredShapes.values()].some(claimsDates);
  for (const record of facts.records) {
    const reporter = facts.reporter(record);
    const columns = new Set(columnsOf(record));
    const hasErrors = reporter.diagnostics.some(({ severity, code }) => severity === "error" && code !== "COLUMN_TYPE");
    if (columns.size === 0)
      reporter.error(
        "COLUMN_TYPE",
        "this record has no columns",
        record.node.loc,
        'a name that starts with "_" is no column',
      );
    for (const variable of record.variables.values()) {
      const { name, loc, declaration } = variable;
      let missing: Unsettled | undefined;
      inference.onMissing = (shape, key) => {
        const names = [...inference.columns(shape).keys()];
        const hint = didYouMean(key, names) ?? `its columns are ${names.join(", ")}`;
        missing = new Unsettled(`the record ${shape.records[0].generator?.name} has no column "${key}"`, hint);
      };
      try {
        if (declaration?.value) inference.of(declaration.value);
        if (missing) throw missing;
        if (neverEnds(facts, variable))
          throw new Unsettled(
            `the record ${record.generator?.name} would hold itself`,
            "put a condition on it, so that some rows do not",
          );
        if (!columns.has(variable) && !facts.declaredShapes.has(variable)) continue;
        const type = settling.ofColumn(variable);
        // An error in its value is the likelier cause, and has been reported.
        if (!type && hasErrors) continue;
        if (!type) {
          const stranger = declaration?.value && undeclaredIn(facts, declaration.value);
          if (stranger) throw new Unsettled(`nothing declares $${stranger}`, hintForUndeclared(facts, stranger));
          const isNil = inference.ofVariable(variable)?.kind === "nil";
          const reason = isNil
            ? "it is always nil"
            : "its value is not always of one kind, or is known only as it runs";
          throw new Unsettled(reason, `declare it, as in $${name} : str = …; ${TYPES_HINT}`);
        }
        const given = declaration?.value && inference.of(declaration.value);
        const lost = lostMember(inference, facts.declaredShapes.get(variable), given);
        if (lost) {
          const message = `the type of $${name} has no column "${lost}", which its value holds`;
          reporter.error("COLUMN_TYPE", message, loc, "declare a record that has it, or leave the type out");
        }
        facts.variable(variable).column = { type, isInferred: isInferenceSure && given?.kind === type.kind };
      } catch (thrown) {
        if (!(thrown instanceof Unsettled)) throw thrown;
        reporter.error("COLUMN_TYPE", `$${name} has no type, since ${thrown.reason}`, loc, thrown.hint);
      }
    }
  }
}

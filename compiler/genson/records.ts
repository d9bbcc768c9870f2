/** What a record is in Genson: a layer whose variables are its columns. */
import type { ColumnType } from "../../bytecode/column-types.js";
import type { Target } from "./lookup.js";
import type { Scope, VariableBinding } from "./scope.js";

export const isRecord = (scope: Scope | undefined): boolean =>
  scope?.layer?.type === "layer" && scope.layer.record === true;

export const isColumn = ({ owner, declaration, name }: VariableBinding): boolean =>
  isRecord(owner) && declaration !== undefined && !name.startsWith("_");

export const columnsOf = (record: Scope): VariableBinding[] => [...record.variables.values()].filter(isColumn);

/** The names of the columns, if the target is a record. */
export const columnsOfRecord = (target: Target): string[] | undefined =>
  target.kind === "generator" && target.scope && isRecord(target.scope)
    ? columnsOf(target.scope).map(({ name }) => name)
    : undefined;

/** The types that a column can declare by one word. */
export const COLUMN_WORDS = [
  "str",
  "int",
  "num",
  "bool",
  "date",
  "timestamp",
  "list",
  "map",
] as const satisfies ColumnType["kind"][];

/** A number holds 15 digits exactly, and a decimal shares them between its two parts. */
export const DECIMAL_DIGITS = 15;

/** A type as it is declared, such as `int` or `decimal(2)`. */
export function typeText(type: ColumnType): string {
  if (type.kind === "decimal") return `decimal(${type.places})`;
  return (type.kind === "list" || type.kind === "map") && type.of ? `${type.kind}(${typeText(type.of)})` : type.kind;
}

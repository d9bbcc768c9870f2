/** The cells of a record's row, for people to read. */
import type { ColumnType } from "../bytecode/column-types.js";

/** A parsed value as compact JSON, in which a decimal has all its places again. */
export function compactJson(value: unknown, type?: ColumnType): string {
  if (typeof value === "number" && type?.kind === "decimal") return value.toFixed(type.places);
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const of = type?.kind === "list" || type?.kind === "map" ? type.of : undefined;
  if (Array.isArray(value)) return `[${value.map((item) => compactJson(item, of)).join(", ")}]`;
  const typeOf = (key: string) => (type?.kind === "record" ? type.columns.find(({ name }) => name === key)?.type : of);
  const members = Object.entries(value).map(
    ([key, member]) =>
      `${/^[\p{L}\p{N}_]+$/u.test(key) ? key : JSON.stringify(key)}: ${compactJson(member, typeOf(key))}`,
  );
  return `{${members.join(", ")}}`;
}

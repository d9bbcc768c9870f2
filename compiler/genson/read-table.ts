/** Reads a Genson table, and sees that its columns, rows and weights agree. */
import { checkpoint } from "../checkpoint.js";
import { type JsonArray, type JsonObject, member } from "../json/parse.js";
import type { Cell, Table } from "./nodes.js";
import { normalName } from "./path.js";
import type { Reader } from "./reader.js";

export function readCells(reader: Reader, json: JsonArray): Cell[][] | undefined {
  const stray = json.items.find((row) => row.kind !== "array");
  if (stray) return void reader.mismatch("a row", "a list", stray);
  return json.items.map((row) => {
    checkpoint();
    return (row as JsonArray).items.map((cell) => {
      if (cell.kind === "number") return reader.finite(cell);
      if (cell.kind === "string" || cell.kind === "null") return cell.value;
      reader.mismatch("a cell", "a string, a number or null", cell);
      return null;
    });
  });
}

export function readWeights(reader: Reader, json: JsonArray): number[] {
  return json.items.map((weight) => {
    if (weight.kind === "number" && weight.value >= 0) return reader.finite(weight);
    reader.fault("the weight of a row must be a number, from 0", weight.loc);
    return 0;
  });
}

export function readTable(reader: Reader, json: JsonObject): Table | undefined {
  const table = reader.shaped("table", json);
  if (!table) return undefined;
  const { columns, rows, weights } = table;
  const refuse = (message: string, key: string, index?: number) => {
    const list = member(json, key) as JsonArray;
    return void reader.fault(message, (index === undefined ? list : list.items[index]).loc);
  };
  if (columns.length === 0) return refuse("a table needs a column", "columns");
  if (rows.length === 0) return refuse("a table needs a row", "rows");
  const names = new Set<string>();
  const repeated = columns.findIndex((column) => names.size === names.add(normalName(column)).size);
  if (repeated >= 0) return refuse(`two columns are named "${columns[repeated]}"`, "columns", repeated);
  const uneven = rows.findIndex((row) => row.length !== columns.length);
  if (uneven >= 0) return refuse(`this row must have one cell for each column, so ${columns.length}`, "rows", uneven);
  if (weights && weights.length !== rows.length)
    return refuse(`"weights" must have one number for each row, so ${rows.length}`, "weights");
  return table;
}

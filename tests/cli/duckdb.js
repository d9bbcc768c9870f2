// Reads genvm's output back with DuckDB, which shares no code with it.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { folderWith } from "./genvm.js";

const OFFLINE = { autoinstall_known_extensions: "false", autoload_known_extensions: "false", threads: "1" };
let connection;

async function run(sql) {
  connection ??= DuckDBInstance.create(":memory:", OFFLINE).then((instance) => instance.connect());
  return (await connection).runAndReadAll(sql);
}

/** The rows of a query as arrays of JSON values, in which a 64-bit integer, a decimal and a date are text. */
export const query = async (sql) => (await run(sql)).getRowsJson();

/** The rows of a query as arrays of JavaScript values. */
export const valuesOf = async (sql) => (await run(sql)).getRowsJS();

export const typesOf = async (source) =>
  Object.fromEntries((await query(`describe select * from ${source}`)).map(([name, type]) => [name, type]));

const folder = folderWith();
let files = 0;

/** Saves bytes to a new file, and gives its path as SQL. */
export function saved(bytes, extension) {
  const path = join(folder, `${files++}.${extension}`);
  writeFileSync(path, bytes);
  return `'${path}'`;
}

/** CSV or TSV as SQL, with nothing guessed, and with `""` apart from an empty cell. */
export function delimited(path, format, types) {
  const columns = Object.entries(types).map(([name, type]) => `'${name}': '${type}'`);
  const dialect = `delim = '${format === "csv" ? "," : "\t"}', quote = '"', escape = '"', allow_quoted_nulls = false`;
  return `read_csv(${path}, auto_detect = false, header = true, ${dialect}, columns = {${columns}})`;
}

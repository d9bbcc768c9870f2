/** The like query in DuckDB, on one thread. It has no grammars, so it picks whole names, streets and cities from lists. */
import { DuckDBInstance } from "@duckdb/node-api";
import type { Format } from "../../node/batch/formats.js";
import { customer } from "./faker.js";

const LIST_LENGTH = 2000;

const COPY_OPTIONS: Partial<Record<Format, string>> = {
  csv: "format csv",
  tsv: "format csv, delimiter '\t'",
  jsonl: "format json",
  parquet: "format parquet",
};

const slugOf = (column: string): string => `regexp_replace(lower(${column}), '[^a-z]+', '-', 'g')`;

export interface DuckDb {
  /** Writes customers to a file, and resolves to the seconds that it took. */
  write(count: number, format: Format, path: string): Promise<number>;
  /** How many rows it reads from a file, and their mean bytes as text. */
  inspect(path: string): Promise<{ count: number; rowBytes: number }>;
}

export async function startDuckDb(): Promise<DuckDb> {
  const settings = { threads: "1", autoinstall_known_extensions: "false" };
  const connection = await (await DuckDBInstance.create(":memory:", settings)).connect();
  const quoted = (text: string) => `'${text.replaceAll("'", "''")}'`;
  const examples = Array.from({ length: LIST_LENGTH }, (_, i) => customer(i));
  const picks = (["first", "last", "street", "city"] as const).map((column) => {
    const list = examples.map((example) => quoted(example[column]));
    return `[${list}][1 + floor(random() * ${LIST_LENGTH})::int] as "${column}"`;
  });
  const customers = (count: number) => `
    select id, uuid() as key, "first", "last", ${slugOf('"first"')} || '.' || ${slugOf('"last"')} || '@example.com' as email,
      street, city, date '1940-01-01' + floor(random() * 24107)::int as born,
      ((100 + floor(random() * 999900)) / 100)::decimal(18, 2) as balance
    from (select range + 1 as id, ${picks} from range(${count}))`;
  return {
    async write(count, format, path) {
      const start = performance.now();
      await connection.run(`copy (${customers(count)}) to ${quoted(path)} (${COPY_OPTIONS[format]})`);
      return (performance.now() - start) / 1000;
    },
    async inspect(path) {
      const line = `concat_ws(',', id, key, "first", "last", email, street, city, born, balance)`;
      const result = await connection.runAndReadAll(`select count(*), avg(strlen(${line}) + 2) from ${quoted(path)}`);
      const [count, rowBytes] = result.getRowsJS()[0].map(Number);
      return { count, rowBytes };
    },
  };
}

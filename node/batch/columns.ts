import type { Column, ColumnType } from "../../bytecode/column-types.js";
import type { Job } from "./job.js";

const TEXT: ColumnType = { kind: "str" };
const WHOLE: ColumnType = { kind: "int" };
const SPAN: ColumnType = {
  kind: "record",
  columns: [
    { name: "name", type: TEXT },
    { name: "start", type: WHOLE },
    { name: "end", type: WHOLE },
  ],
};

/** A variable can hold anything, so its column has no type. */
export type OutputColumn = Pick<Column, "name"> & Partial<Column>;

/** The columns of a job's rows: a record's own, or else the index, the text and the labels. */
export function columnsOf({ record, labels }: Job): readonly OutputColumn[] {
  if (record) return record;
  const columns: OutputColumn[] = [
    { name: "index", type: WHOLE },
    { name: "text", type: TEXT },
  ];
  if (labels?.spans) columns.push({ name: "spans", type: { kind: "list", of: SPAN } });
  return [...columns, ...(labels?.vars ?? []).map((name) => ({ name }))];
}

/** The one type that a record's column has in every row. Any column, and any member of one, may also be nil. */
export type ColumnType =
  | { readonly kind: "str" | "int" | "num" | "bool" | "date" | "timestamp" }
  | { readonly kind: "decimal"; readonly places: number }
  /** A map's keys are text. Without `of` the members have no one type, and a typed format holds each as JSON. */
  | { readonly kind: "list" | "map"; readonly of?: ColumnType }
  | { readonly kind: "record"; readonly columns: readonly Column[] };

export interface Column {
  readonly name: string;
  readonly type: ColumnType;
}

/** The input that says in which form a record's entry prints its rows. */
export const ROW_FORM = "(row form)";

/** The cells of CSV and TSV have the formula guard, unless the form is a bare one. Unset, the input means JSON. */
export enum RowForm {
  json = 0,
  csv = 1,
  bareCsv = 2,
  tsv = 3,
  bareTsv = 4,
}

/** The engines write the rows of a record themselves, as JSON or as the cells of CSV or TSV. */
import { type Column, ROW_FORM, RowForm } from "../../bytecode/column-types.js";
import { imageOf } from "../../vm/image.js";
import { type Program, RunError } from "../../vm/index.js";
import type { Runner } from "../../vm/runner.js";
import { isDelimited } from "./formats.js";
import type { Job } from "./job.js";

const FORMS = {
  csv: { guarded: RowForm.csv, bare: RowForm.bareCsv },
  tsv: { guarded: RowForm.tsv, bare: RowForm.bareTsv },
};

/** The columns of an entry that is a record. An entry that does not exist is reported when the job starts. */
export function recordOf(program: Program, entry: string | undefined): readonly Column[] | undefined {
  try {
    return imageOf(program).entry(entry).columns;
  } catch (error) {
    if (error instanceof RunError) return undefined;
    throw error;
  }
}

/** From now on, each sample of the job's record is its row in the job's format, without a line end. */
export function setRowForm(runner: Runner, { record, format, formulaGuard }: Job): void {
  if (!record || !isDelimited(format)) return;
  const { image, state } = runner;
  const register = image.manifest.variables.findIndex(({ name }) => name === ROW_FORM);
  runner.state = { ...state, values: state.values.with(register, FORMS[format][formulaGuard ? "guarded" : "bare"]) };
}

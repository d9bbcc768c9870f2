/** Has the engines write the rows of a record as the cells of CSV or TSV. */
import { ROW_FORM, RowForm } from "../../bytecode/column-types.js";
import type { Runner } from "../../vm/runner.js";

const FORMS = {
  json: [RowForm.json, RowForm.json],
  csv: [RowForm.bareCsv, RowForm.csv],
  tsv: [RowForm.bareTsv, RowForm.tsv],
};

export type RowFormName = keyof typeof FORMS;

/** From now on, each sample of a record's entry is its row in this form, without a line end. */
export function setRowForm(runner: Runner, rowForm: RowFormName, formulaGuard: boolean): void {
  const { image, state } = runner;
  const register = image.manifest.variables.findIndex(({ name }) => name === ROW_FORM);
  runner.state = { ...state, values: state.values.with(register, FORMS[rowForm][Number(formulaGuard)]) };
}

/** The samples of a record, as a table. */
import type { Column } from "../../bytecode/column-types.js";
import { typeText } from "../../compiler/genson/records.js";
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";
import type { TableRow } from "../worker/rows.js";
import type { Run } from "../worker/run.js";
import { byId, element, problemText } from "./dom.js";
import { Lane } from "./lane.js";

const AT_A_TIME = 20;
const MOST_ROWS = 200;

/** The page itself must stay quick, however wide the record. */
const MOST_COLUMNS = 200;

function classOf({ type: { kind } }: Column): string {
  if (kind === "int" || kind === "num" || kind === "decimal") return "numeric";
  return kind === "list" || kind === "map" || kind === "record" ? "nested" : kind;
}

const headingOf = (column: Column): HTMLElement =>
  element("th", { scope: "col", className: classOf(column) }, column.name, element("small", {}, typeText(column.type)));

function cellOf(text: string | null, column: Column): HTMLElement {
  const className = text === null ? "nil" : text === "" ? "blank" : "";
  return element("td", { className: classOf(column) }, element("div", { className, dir: "auto" }, text ?? "nil"));
}

function rowOf({ cells, problem }: TableRow, index: number, columns: readonly Column[]): HTMLElement {
  const shown = problem
    ? [element("td", { colSpan: columns.length }, problemText(problem))]
    : cells.map((text, i) => cellOf(text, columns[i]));
  return element("tr", {}, element("th", { scope: "row" }, `${index}`), ...shown);
}

export class TableView {
  readonly #lane = new Lane(byId("table"));

  /** `onFailures` hears why rows failed. */
  constructor(private readonly onFailures: (problems: Diagnostic[]) => void) {}

  /** The last rows stay, but no more are made. */
  stop(): void {
    this.#lane.cancel();
    byId("more-rows").hidden = true;
  }

  show(run: Run, all: readonly Column[], count = AT_A_TIME): void {
    const columns = all.slice(0, MOST_COLUMNS);
    this.#lane.ask("rows", { run, columns, count }, ({ value, problem }) => {
      const rows = value ?? [{ cells: [], problem }];
      const left = all.length - columns.length;
      const corner = element("th", { scope: "col", ariaLabel: "Index" });
      const rest = left > 0 ? [element("th", {}, element("small", {}, `and ${left} more`))] : [];
      byId("table").replaceChildren(
        element("thead", {}, element("tr", {}, corner, ...columns.map(headingOf), ...rest)),
        element("tbody", {}, ...rows.map((row, index) => rowOf(row, index, columns))),
      );
      const more = byId("more-rows");
      more.hidden = !value || count === MOST_ROWS;
      more.onclick = () => this.show(run, all, count + AT_A_TIME);
      this.onFailures(rows.flatMap((row) => row.problem ?? []));
    });
  }
}

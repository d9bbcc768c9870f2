/**
 * Turns a choice among templates into rows of data that all run the same code. A processor cannot predict a random
 * jump, and one wrong guess costs as much as several draws.
 *
 *   (I walk #dogs | #hats for #dogs)  →  row 0: "I walk "  dogs  ""       none
 *                                        row 1: ""         hats  " for "  dogs
 */
import { CELL_PICKS, MAX_ROW_WIDTH } from "../../bytecode/format.js";
import { NOTHING, sequence } from "../tree/build.js";
import type { Step, StepOf } from "../tree/nodes.js";
import { both, joinPicks, NO_PICKS, normalised, RAREST_BY_ONE_DRAW } from "../tree/options.js";
import { columnsOf, fitsInCell, toRow } from "../tree/rows.js";
import { isTable } from "../tree/walk.js";
import { worthOf } from "./budget.js";
import type { Pass } from "./pass.js";

type Option = ReturnType<typeof normalised>[number];

/** In processor cycles, roughly. */
const COST = { text: 1.5, table: 5, wrongGuess: 26, textCell: 3, tableCell: 7 };

const MOST_ROWS = 1024;
const CELL_BYTES = 12;

/** Each way through the step, as only text and tables. Absent if it holds anything else, or has too many. */
function rowsOf(step: Step): Option[] | undefined {
  if (step.kind === "text") return [{ weight: 1, body: step, picks: NO_PICKS }];
  if (step.kind === "choice") {
    if (isTable(step)) return fitsInCell(step) ? [{ weight: 1, body: step, picks: CELL_PICKS }] : undefined;
    if (step.options.length > MOST_ROWS) return undefined;
    if (step.rows) return normalised(step.options);
    const rows: Option[] = [];
    for (const option of normalised(step.options)) {
      const inner = rowsOfOption(option);
      if (!inner || rows.push(...inner) > MOST_ROWS) return undefined;
    }
    return rows;
  }
  if (step.kind !== "sequence" || step.items.length > MAX_ROW_WIDTH) return undefined;
  let rows = rowsOf(NOTHING) as Option[];
  for (const item of step.items) {
    const next = rowsOf(item);
    if (!next || rows.length * next.length > MOST_ROWS) return undefined;
    rows = rows.flatMap((first) => next.map((second) => inSequence(first, second)));
  }
  return rows;
}

const inSequence = (first: Option, second: Option): Option => ({
  weight: both(first.weight, second.weight),
  body: sequence([first.body, second.body]),
  picks: joinPicks(first.picks, second.picks),
});

function rowsOfOption(option: Option): Option[] | undefined {
  const rows = rowsOf(option.body)?.map((row) => inSequence({ ...option, body: NOTHING }, row));
  return rows?.every(({ weight }) => weight >= RAREST_BY_ONE_DRAW) ? rows : undefined;
}

const columnsFor = (rows: { body: Step }[]) => columnsOf(rows.map(({ body }) => toRow(body)));

/** What it takes to run a step, where only text and choices are counted. */
function costOf(step: Step): number {
  if (step.kind === "sequence") return step.items.reduce((sum, item) => sum + costOf(item), 0);
  if (step.kind !== "choice") return COST.text;
  if (isTable(step)) return COST.table;
  if (step.rows)
    return columnsFor(step.options).reduce(
      (sum, { part }) => sum + (part === "texts" ? COST.textCell : COST.tableCell),
      COST.table,
    );
  const options = normalised(step.options);
  const likeliest = options.reduce((most, { weight }) => Math.max(most, weight), 0);
  return options.reduce(
    (sum, { weight, body }) => sum + weight * costOf(body),
    COST.table + COST.wrongGuess * (1 - likeliest),
  );
}

/** The choice with these rows in place of the options that they came from. */
function withRows(rows: Option[], others: Option[]): StepOf<"choice"> {
  const table: StepOf<"choice"> = { kind: "choice", options: rows, rows: true };
  if (others.length === 0) return table;
  const weight = rows.reduce((sum, row) => sum + row.weight, 0);
  return { kind: "choice", options: [{ weight, body: table, picks: NO_PICKS }, ...others] };
}

export const tabulateTemplates: Pass = ({ budget }) => {
  return (node, heat) => {
    if (node.kind !== "choice" || node.rows || !budget.repays(heat) || isTable(node)) return node;
    const candidates = normalised(node.options).map((option) => {
      const rows = rowsOfOption(option) ?? [];
      const tables = rows.length > 0 ? Math.max(...rows.map(({ body }) => toRow(body).tables.length)) : Infinity;
      return { option, rows, tables };
    });

    // Every row pays for the widest, so the widest templates may do better behind a jump.
    let best = { step: node, cost: costOf(node), bytes: 0 };
    for (const widest of new Set(candidates.map(({ tables }) => tables))) {
      if (widest < 1 || 2 * widest + 1 > MAX_ROW_WIDTH) continue;
      const rows = candidates.flatMap((candidate) => (candidate.tables <= widest ? candidate.rows : []));
      const others = candidates.filter(({ tables }) => tables > widest).map(({ option }) => option);
      if (rows.length < 2) continue;
      const step = withRows(rows, others);
      const cost = costOf(step);
      // A choice of very many templates is smaller as data than as code, and runs the better for it.
      const bytes = Math.max(rows.length - node.options.length, 0) * columnsFor(rows).length * CELL_BYTES;
      if (cost < best.cost && bytes <= 2 * worthOf(heat)) best = { step, cost, bytes };
    }
    return budget.spendBytes(best.bytes) ? best.step : node;
  };
};

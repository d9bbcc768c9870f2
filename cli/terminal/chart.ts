// The rows of `odds`, for a person.
import type { OddsRow } from "../../analysis/odds/rows.js";
import { percent, printable } from "../../tools/display.js";

const BAR_CELLS = 20;
const EIGHTHS = " ▏▎▍▌▋▊▉";

function bar(share: number): string {
  const eighths = share > 0 ? Math.max(1, Math.round(share * BAR_CELLS * 8)) : 0;
  return ("█".repeat(eighths >> 3) + EIGHTHS[eighths & 7].trim()).padEnd(BAR_CELLS);
}

/** The text comes last and is never cut, so no column depends on how wide a terminal draws it. */
export function chart(rows: OddsRow[]): string {
  const figures = rows.map(({ p, error }) => percent(p) + (error === undefined ? "" : ` ±${percent(error, 2)}`));
  const width = figures.reduce((most, figure) => Math.max(most, figure.length), 0);
  const lines = rows.map(
    ({ text, p }, i) => `${figures[i].padStart(width)} ${bar(p / rows[0].p)} ${printable(text) || '""'}\n`,
  );
  return lines.join("");
}

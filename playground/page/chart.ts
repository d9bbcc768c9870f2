/** The chart of the odds. */
import type { OddsRow } from "../../analysis/odds/rows.js";
import { grouped, percent } from "../../tools/display.js";
import type { Chances } from "../worker/chances.js";
import { byId, element, problemText } from "./dom.js";
import type { Answer } from "./lane.js";

/** A bar is a share of the whole width, and one below this could hardly be seen. */
const LEAST_BAR = 0.02;

const areEqual = ({ rows }: Chances): boolean => rows.length > 1 && rows.every(({ p }) => p === rows[0].p);

/** Whether bars would show nothing that the figures do not. */
export const isFlat = (chances: Chances): boolean => areEqual(chances) || chances.rows[0]?.p < LEAST_BAR;

function rowOf({ text, p, error }: OddsRow, hasBar: boolean): HTMLElement {
  const bar = element("span", { className: "bar" });
  bar.style.width = `${100 * p}%`;
  const figure = element("span", { className: "figure" }, percent(p, 3));
  if (error !== undefined) figure.append(element("small", {}, ` ±${percent(error, 2)}`));
  return element(
    "li",
    {},
    element("span", { className: text ? "outcome" : "outcome blank", dir: "auto" }, text),
    figure,
    hasBar ? bar : "",
  );
}

function summaryOf(chances: Chances): string {
  const { exact, rows, samples, ways, rest, failing, areAllUnlike } = chances;
  const basis = exact ? "These odds are exact." : `These odds are estimated from ${grouped(samples)} samples.`;
  const sentences = [
    areAllUnlike
      ? `No two of ${grouped(samples)} samples were alike. Choose a column that repeats, or a generator.`
      : basis,
    exact && areEqual(chances) && `The ${rows.length} below are equally likely.`,
    ways && `The grammar can run in ${ways}.`,
    !areAllUnlike && rest - failing > 1e-9 && `All that is not shown makes up ${percent(rest - failing, 3)}.`,
    failing > 0 && `${percent(failing, 3)} of samples fail.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

export function drawChart({ value, problem }: Answer<Chances>): void {
  byId("summary").replaceChildren(value ? summaryOf(value) : problemText(problem));
  byId("chart").replaceChildren(...(value?.rows.map((row) => rowOf(row, !isFlat(value))) ?? []));
}

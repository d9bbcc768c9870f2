/** The chart of the odds. */
import type { OddsRow } from "../../analysis/odds/rows.js";
import { grouped, percent } from "../../tools/display.js";
import type { Chances } from "../worker/chances.js";
import { byId, element, problemText } from "./dom.js";
import type { Answer } from "./lane.js";

function barOf({ text, p, error }: OddsRow, most: number): HTMLElement {
  const bar = element("span", { className: "bar" });
  bar.style.width = `${most > 0 ? (100 * p) / most : 0}%`;
  const figure = element("span", { className: "figure" }, percent(p, 3));
  if (error !== undefined) figure.append(element("small", {}, ` ±${percent(error, 2)}`));
  return element(
    "li",
    {},
    element("span", { className: text ? "outcome" : "outcome blank", dir: "auto" }, text),
    figure,
    bar,
  );
}

function summaryOf({ exact, samples, ways, rest, failing, areAllUnlike }: Chances): string {
  const basis = exact ? "These odds are exact." : `These odds are estimated from ${grouped(samples)} samples.`;
  const sentences = [
    areAllUnlike
      ? `No two of ${grouped(samples)} samples were alike. Choose a column that repeats, or a generator.`
      : basis,
    ways && `The grammar can run in ${ways}.`,
    !areAllUnlike && rest - failing > 1e-9 && `All that is not shown makes up ${percent(rest - failing, 3)}.`,
    failing > 0 && `${percent(failing, 3)} of samples fail.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

export function drawChart({ value, problem }: Answer<Chances>): void {
  byId("summary").replaceChildren(value ? summaryOf(value) : problemText(problem));
  byId("chart").replaceChildren(...(value?.rows.map((row) => barOf(row, value.rows[0].p)) ?? []));
}

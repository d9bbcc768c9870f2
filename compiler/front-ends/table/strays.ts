/** Finds the cell that keeps a column of numbers text, so that `price + 1` joins. */
import { numberIn } from "./columns.js";

/** What people and programs write for a value that they lack. */
const MISSING = /^(?:n[/.]?a\.?|nan|null|nil|none|unknown|tb[adc]|[-–—−?？/.…]+|无|無|暂无|未知)$/i;

/** Such as `02134`, which is meant as text and shows that its neighbours are. */
const CODE = /^0\d+$/;

/** Any usual way to write a number, with a decimal comma or groups of digits too. */
const isNumeral = (cell: string): boolean =>
  numberIn(cell) !== undefined || /^-?\d+(?:[.,' \u00a0\u202f]\d{3})*(?:[.,]\d+)?$/.test(cell);

/** Words are taken for slips while they are at most this share of the filled cells. A suit of cards has more. */
const RARE = 1 / 5;

interface Finding {
  /** The place of the stray among the cells. */
  index: number;
  problem: string;
  hint: string;
}

export function findStray(cells: string[]): Finding | undefined {
  const filled = cells.filter((cell) => cell !== "");
  if (!filled.some(isNumeral) || filled.some((cell) => CODE.test(cell))) return undefined;
  const odd = filled.filter((cell) => !isNumeral(cell));
  const others = odd.filter((cell) => !MISSING.test(cell));
  const fitting = filled.length - odd.length;
  const areMistyped = others.length <= fitting && others.every((cell) => /\p{Nd}/u.test(cell));
  const areFew = others.length <= filled.length * RARE || (new Set(others).size === 1 && others.length < fitting);
  if (odd.length === 0 || !(areMistyped || areFew)) return undefined;
  const more = odd.length > 1 ? ` and the ${odd.length - 1} more like it` : "";
  const problem = `${JSON.stringify(odd[0])} is no number, so its whole column is text`;
  return { index: cells.indexOf(odd[0]), problem, hint: `mend or empty this cell${more}` };
}

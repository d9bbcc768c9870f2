/** Prints results as Markdown tables. */

export const figure = (value: number): string =>
  Number.isNaN(value) ? "" : Number(value.toPrecision(3)).toLocaleString("en", { maximumFractionDigits: 6 });

export const printRow = (cells: string[]) =>
  console.log(`| ${cells.map((cell, i) => (i ? cell.padStart(9) : cell.padEnd(12))).join(" | ")} |`);

export function printHead(title: string, cells: string[]): void {
  console.log(`\n${title}\n`);
  printRow(["Workload", ...cells]);
  printRow(["---", ...cells.map(() => "--:")]);
}

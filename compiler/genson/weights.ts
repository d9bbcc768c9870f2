/** The column of a spreadsheet that gives the weights, or -1. One spelt `weight` comes first, which frees a `Weight`. */
export const weightColumn = (columns: string[]): number =>
  columns.includes("weight") ? columns.indexOf("weight") : columns.findIndex((name) => name.toLowerCase() === "weight");

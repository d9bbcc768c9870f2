/** What the formula guard looks for, both in the compiled rows of a record and in the text of any other sample. */

/** A spreadsheet may run a cell that starts with one of these, or with its full-width form. */
export const FORMULA_SIGNS = "=+-@";

/** Some spreadsheets trim a cell first. So spaces are passed over, and the other blanks count as signs. */
export const BLANKS = "\t\n\r ";

/** A negative number is no formula, up to this many characters. */
export const LONGEST_NUMBER = 32;

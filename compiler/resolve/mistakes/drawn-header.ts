/** A spreadsheet of one column has no header, so a first line that was meant as one is drawn with the others. */
import { tableOf } from "../../genson/lookup.js";
import type { ImportBinding } from "../../genson/scope.js";
import type { Facts } from "../facts.js";

const USUAL_HEADER =
  /^(?:(?:(?:first|last|full|given|family)[ _-]?|sur)?names?|words?|items?|values?|text|label|名称|名字|姓名|名稱|名前|词语)$/i;

/** The first line, if it holds one word or a few, perhaps in quotes or among empty cells. */
const FIRST_CELL = /^[\s,;"]*([\p{L}\p{N}_][\p{L}\p{M}\p{N}_ -]{0,80}?)[ \t,;"]*[\r\n]/u;

export function warnOfDrawnHeader(facts: Facts, binding: ImportBinding): void {
  const file = binding.module && facts.reporter(binding.module).file;
  if (!file || !/\.[ct]sv$/i.test(file.name) || tableOf(binding)) return;
  const first = FIRST_CELL.exec(file.text)?.[1];
  if (!first) return;
  const reporter = facts.reporter(binding.owner);
  if (!USUAL_HEADER.test(first) && !reporter.file.text.includes(`#${binding.name}.${first}`)) return;
  const message = `a file with one column is a list with no header, so its first line, "${first}", is drawn too`;
  const hint = "remove that line, or name a second column to make the file a table";
  reporter.warning("AMBIGUOUS_TABLE", message, binding.loc, hint);
}

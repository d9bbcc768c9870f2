/** A row of a table by its first cell, as in `engine/short-cuts/rows.ts`. */
import { Tag } from "../../engine/layout.js";
import { KNOWN_ROW } from "../../engine/short-cuts/placer.js";
import { give, i32, int, select, when } from "../instructions.js";
import { giveIf, procedure } from "../procedures.js";
import { tagOfSlot } from "./collections.js";
import { EQUALITY, field } from "./text.js";

/** The slot of the first cell, or 0 unless the value is a row that starts with text. */
export const TEXT_OF_ROW = procedure("ii", "i", (_, tag, value, header) => [
  giveIf(int.unequal(tag, Tag.map), 0),
  header.set(int.load(0, value)),
  giveIf(int.or(int.unequal(field("isKnown", header), KNOWN_ROW), int.isZero(field("count", header))), 0),
  select(int.equal(tagOfSlot(field("slots", header)), Tag.text), field("slots", header), 0),
]);

/** Whether a row and a text are equal, in either order. Gives 1 or 0, or -1 to bail out. */
export const ROW_EQUALITY = procedure("iiii", "i", (module, tag, left, rightTag, right, cell) => [
  [
    [tag, left, rightTag, right],
    [rightTag, right, tag, left],
  ].map(([textTag, text, rowTag, row]) =>
    when(int.equal(textTag, Tag.text), [
      cell.set(module.call(TEXT_OF_ROW, rowTag, row)),
      when(cell, give(module.call(EQUALITY, Tag.text, cell, Tag.text, text))),
    ]),
  ),
  i32(-1),
]);

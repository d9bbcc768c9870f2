/** Reads the words that follow `#pick` and `#finish`. */
import type { Finish, Loc, Picking } from "../../genson/nodes.js";
import { BLOCKS, LARGEST_FIGURE, PICK_MODES } from "../../keywords.js";
import { didYouMean } from "../../suggest.js";
import { matchAt } from "./characters.js";
import type { Cursor } from "./cursor.js";

const isAtNumber = (cursor: Cursor): boolean => matchAt(/[-+.]?\d/y, cursor.code, cursor.position) !== undefined;

function scanWord(cursor: Cursor, type: string): { word: string; loc: Loc } {
  const word = matchAt(/\S*/y, cursor.code, cursor.position) ?? "";
  const { loc } = cursor.emit(type, word.length);
  cursor.skipSpace();
  return { word, loc };
}

function scanSetting(cursor: Cursor, block: "pick" | "finish"): { word: string; loc: Loc } {
  const { settings = [], hint } = BLOCKS[block];
  const { word, loc } = scanWord(cursor, "keyword");
  if (settings.includes(word)) return { word, loc };
  return cursor.fail(`"${word}" has no meaning here`, loc, didYouMean(word, settings) ?? hint);
}

/** The whole number that follows `setting`. */
function scanFigure(cursor: Cursor, setting: { word: string; loc: Loc }, lowest: number, example: string): number {
  const { word, loc } = cursor.isAtEnd ? setting : scanWord(cursor, "number");
  if (/^\d+$/.test(word) && Number(word) >= lowest && Number(word) <= LARGEST_FIGURE) return Number(word);
  return cursor.fail(`"${setting.word}" needs a whole number, from ${lowest} to a billion`, loc, `write ${example}`);
}

/** The words may come in any order. */
function readPicking(cursor: Cursor): Picking {
  const given: Picking = {};
  while (!cursor.isAtEnd) {
    if (isAtNumber(cursor)) {
      const { loc } = scanWord(cursor, "number");
      cursor.fail('a number may only follow "fresh"', loc, "write #pick fresh 3 to avoid the last three");
    }
    const setting = scanSetting(cursor, "pick");
    const { word, loc } = setting;
    const mode = PICK_MODES.find((each) => each === word);
    if (word === given.mode || word in given) cursor.fail(`"${word}" stands here twice`, loc, "keep only one");
    if (mode && given.mode) cursor.fail(`"${mode}" cannot be combined with "${given.mode}"`, loc, "keep only one");
    if (mode) given.mode = mode;
    else given[word as "best" | "once"] = true;
    if (mode === "fresh" && isAtNumber(cursor)) given.count = scanFigure(cursor, setting, 1, "#pick fresh 3");
  }
  const { mode, best, count, once } = given;
  if (!mode && !best) cursor.fail('this "#pick" does not say how to pick', cursor.line.loc, BLOCKS.pick.hint);
  return { ...(mode && { mode }), ...(best && { best }), ...(count && { count }), ...(once && { once }) };
}

export function readPickInto(cursor: Cursor, holder: { pick?: Picking }): void {
  const pick = readPicking(cursor);
  if (holder.pick) cursor.fail('these options already have a "#pick"', cursor.line.loc, "keep only one");
  holder.pick = pick;
}

/** Adds the figures of a line to those that earlier lines gave. */
export function readFinish(cursor: Cursor, earlier: Finish = {}): Finish {
  const finish = { ...earlier };
  while (!cursor.isAtEnd) {
    if (isAtNumber(cursor))
      cursor.fail("this number does not say what it counts", scanWord(cursor, "number").loc, BLOCKS.finish.hint);
    const setting = scanSetting(cursor, "finish");
    const measure = setting.word as keyof Finish;
    if (finish[measure] !== undefined)
      cursor.fail(`this file already has "#finish ${measure} ${finish[measure]}"`, setting.loc, "keep only one");
    finish[measure] = scanFigure(cursor, setting, 0, `#finish ${measure} 12`);
  }
  return finish;
}

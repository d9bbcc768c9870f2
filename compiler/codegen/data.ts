/** Collects a unit's strings and tables, each once. */
import { PickMode, type StoredUnit, TableFlag, TableKind } from "../../bytecode/format.js";
import { packVarints } from "../../bytecode/varints.js";
import { WordList } from "../../bytecode/word-list.js";
import { NOTHING } from "../tree/build.js";
import type { Alternative, StepOf } from "../tree/nodes.js";
import { areEqual, listPicks, NO_PICKS, picksOf, weightsOf } from "../tree/options.js";
import { columnsOf, isNarrow, toRow } from "../tree/rows.js";
import { textsOf } from "../tree/walk.js";
import { narrowAliases, wideAliases } from "./alias-table.js";

export type TableUse = keyof typeof TableKind;

/** What fills a gap in a column of tables. */
const PADDING: Alternative[] = [{ weight: 1, body: NOTHING, picks: NO_PICKS }];

function append(list: number[], more: number[]): void {
  for (const number of more) list.push(number);
}

function encodeStrings(strings: string[]): Pick<StoredUnit, "pool" | "lengths"> {
  const encoder = new TextEncoder();
  const joined = strings.join("");
  const pool = new Uint8Array(3 * joined.length);
  // In ASCII a string's length is that of its bytes, so one call encodes them all.
  if (encoder.encodeInto(joined, pool).written === joined.length)
    return { pool: pool.subarray(0, joined.length), lengths: packVarints(strings.map(({ length }) => length)) };
  let end = 0;
  const lengths = strings.map((string) => {
    let length = 0;
    for (; length < string.length && string.charCodeAt(length) < 0x80; length++)
      pool[end + length] = string.charCodeAt(length);
    if (length < string.length) length = encoder.encodeInto(string, pool.subarray(end)).written;
    end += length;
    return length;
  });
  return { pool: pool.subarray(0, end), lengths: packVarints(lengths) };
}

export class DataBuilder {
  readonly picks = new WordList();
  private readonly loose = new Map<string, number>();
  private readonly tableStrings: string[] = [];
  private readonly words = new WordList();
  private readonly numbers: number[] = [];
  private readonly known = new Map<TableUse, Map<Alternative[], number>>();
  private tableCount = 0;

  constructor(private readonly keepsWeights: boolean) {}

  get looseStrings(): number {
    return this.loose.size;
  }

  string(text: string): number {
    const known = this.loose.get(text);
    return known ?? this.loose.set(text, this.loose.size).size - 1;
  }

  /** A deck needs its exact weights, to weigh the cards that are left. */
  table(options: Alternative[], use: TableUse, isDeck = false): number {
    let known = this.known.get(use);
    if (!known) {
      known = new Map();
      this.known.set(use, known);
    }
    let index = known.get(options);
    if (index === undefined) {
      index = this.addTable(options, use, this.keepsWeights || isDeck);
      known.set(options, index);
    }
    return index;
  }

  private addTable(options: Alternative[], use: TableUse, keepsWeights: boolean): number {
    // The tables in a row's cells must come before it.
    const rowWords = use === "rows" ? this.layOutRows(options) : undefined;
    const { words } = this;
    const weights = weightsOf(options);
    const wide = !isNarrow(weights);
    const isUniform = areEqual(weights);
    const flags = isUniform
      ? 0
      : TableFlag.alias | (wide ? TableFlag.fine : 0) | (keepsWeights ? TableFlag.weights : 0);
    words.push(TableKind[use] | flags | (wide ? TableFlag.wide : 0));
    words.push(options.length);
    if (!isUniform) words.append(wide ? wideAliases(weights) : narrowAliases(weights));
    if (!isUniform && keepsWeights) append(this.numbers, weights);
    if (use === "texts") for (const { body } of options) this.tableStrings.push((body as StepOf<"text">).text);
    if (use === "numbers") append(this.numbers, textsOf(options)?.map(Number) ?? []);
    if (rowWords) words.append(rowWords);
    // Only the fast unit's picks are stored.
    if (!this.keepsWeights) this.addPicks(options);
    return this.tableCount++;
  }

  private layOutRows(options: Alternative[]): number[] {
    const rows = options.map(({ body }) => toRow(body));
    const columns = columnsOf(rows);
    const drawn = columns.reduce((bits, { part }, i) => bits | (Number(part === "tables") << i), 0);
    const cells = rows.flatMap(({ texts, tables }) =>
      columns.map(({ part, index }) =>
        part === "texts" ? this.string(texts[index] ?? "") : this.table(tables[index]?.options ?? PADDING, "texts"),
      ),
    );
    return [columns.length, drawn].concat(cells);
  }

  private addPicks(options: Alternative[]): void {
    if (options === PADDING) this.picks.push(PickMode.none);
    else if (options.every((option, i) => picksOf(option, i) === i)) this.picks.push(PickMode.ownIndex);
    else {
      this.picks.push(PickMode.listed);
      for (let i = 0; i < options.length; i++) {
        const picks = listPicks(picksOf(options[i], i));
        this.picks.push(picks.length);
        for (const pick of picks) this.picks.push(pick + 1);
      }
    }
  }

  finish(): Pick<StoredUnit, "tables" | "numbers" | "pool" | "lengths"> {
    return {
      tables: this.words.view(),
      numbers: new Float64Array(this.numbers),
      ...encodeStrings([...this.loose.keys()].concat(this.tableStrings)),
    };
  }
}

// The decisions of one sample, in terms of the author's choices. It is `Recording` and `Playback` made for bulk.

import { CELL_PICKS, type Table } from "../../bytecode/format.js";
import type { Op } from "../../bytecode/opcodes.js";
import { functionStart } from "../../bytecode/unit.js";
import { drawEntry } from "../../vm/engine/decisions.js";
import type { Entry } from "../../vm/engine/framing.js";
import { type Director, Machine, type Recorder } from "../../vm/engine/machine.js";
import { recover, step } from "../../vm/engine/step.js";
import type { Image } from "../../vm/image.js";
import { attempt, mismatchedSides, picksOf, seedSample } from "../../vm/replay/replay.js";
import { writeString } from "../write-string.js";
import { skipAhead } from "./shortcuts.js";

export class Decisions implements Recorder, Director {
  /** Runs the optimised code. */
  readonly machine: Machine;
  private readonly made: number[] = [];
  private count = 0;
  private next = 0;
  /** By the index of a table. */
  private readonly picks: (((entry: number) => number[]) | undefined)[];
  /** Text can steer a sample only if the program takes some back. */
  private readonly writesText: boolean;

  constructor(private readonly image: Image) {
    this.machine = new Machine(image.fast);
    this.machine.recorder = this;
    this.picks = image.fast.tables.map((table) => picksOf(image).get(table));
    this.writesText = image.fast.uses.has("Begin");
  }

  /** Takes down the decisions of a sample. */
  record(entry: Entry, seed: string, index: number): void {
    this.count = this.next = 0;
    seedSample(this.machine, seed, index);
    attempt(this.machine, entry, this.run);
  }

  /** A director that decides as `director` does, and whose decisions are taken down. */
  overhear(director: Director): Director {
    this.count = this.next = 0;
    return {
      choose: (count, weights, pc) => this.decided(director.choose(count, weights, pc)),
      below: (bound) => this.decided(director.below(bound)),
      fraction: () => this.decided(director.fraction()),
    };
  }

  decided(outcome: number): number {
    this.made[this.count++] = outcome;
    return outcome;
  }

  picked(table: Table, entry: number): void {
    for (const pick of picksOf(this.image).get(table)?.(entry) ?? []) this.decided(pick);
  }

  choose(count: number): number {
    const option = this.made[this.next++];
    if (this.next > this.count || !(option >= 0 && option < count && option % 1 === 0)) throw mismatchedSides();
    return option;
  }

  below(bound: number): number {
    return this.choose(bound);
  }

  fraction(): number {
    if (this.next >= this.count) throw mismatchedSides();
    return this.made[this.next++];
  }

  private draw(table: number): number {
    const { words, program } = this.machine;
    const entry = drawEntry(words, program.tableWords, program.tables[table]);
    const picks = this.picks[table]?.(entry);
    if (picks) for (let i = 0; i < picks.length; i++) this.decided(picks[i]);
    return entry;
  }

  private write(string: number): void {
    if (this.writesText) writeString(this.machine, string);
  }

  private drawRow(index: number): void {
    const { words, program } = this.machine;
    const { tables, tableWords } = program;
    const table = tables[index];
    const row = drawEntry(words, tableWords, table);
    const picks = this.picks[index]?.(row) ?? [];
    let next = 0;
    for (let column = 0; column < table.width; column++) {
      const cell = tableWords[table.first + row * table.width + column];
      const isDrawn = (table.drawn >> column) & 1;
      // Cells that only pad a row stand for nothing.
      if (isDrawn && this.picks[cell]) {
        while (next < picks.length && picks[next] !== CELL_PICKS) this.decided(picks[next++]);
        next++;
      }
      this.write(isDrawn ? tables[cell].first + this.draw(cell) : cell);
    }
    while (next < picks.length) this.decided(picks[next++]);
  }

  private step(start: number): number {
    const { machine } = this;
    const { code, tables } = machine.program;
    for (let pc = start; ; pc++) {
      pc = skipAhead(machine, pc, this.writesText);
      const a = code[pc] >>> 8;
      const op = code[pc] & 0xff;
      if (op === (1 satisfies Op<"PickText">)) this.write(tables[a].first + this.draw(a));
      else if (op === (2 satisfies Op<"PickRow">)) this.drawRow(a);
      else return op === (3 satisfies Op<"Switch">) ? code[pc + 2 + this.draw(a)] : step(machine, pc);
    }
  }

  private readonly run = (machine: Machine, index: number): void => {
    machine.push(0);
    for (let pc = functionStart(machine.program, index); machine.stackSize > 0; ) {
      try {
        pc = this.step(pc);
      } catch (fault) {
        pc = recover(machine, fault);
      }
    }
  };
}

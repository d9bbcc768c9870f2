/** Runs single instructions on slots. `step` does the work, so no rule of the language is repeated here. */
import { Fault } from "../../runtime-lib/fault.js";
import { storeValue } from "../../runtime-lib/stored-values.js";
import type { Value } from "../../runtime-lib/values.js";
import { Deck } from "../../vm/engine/decks.js";
import type { Director, Machine, Weights } from "../../vm/engine/machine.js";
import { step } from "../../vm/engine/step.js";
import type { Subject } from "../subject.js";
import { countPossible, optionAt, totalOf } from "../weights.js";
import type { Line } from "./outline.js";
import { deckSlot } from "./slots.js";

/** A deck's slot holds the cards that decide what it deals next. An unset variable is `undefined`. */
export type Content = Value | number[] | undefined;
export type State = Map<number, Content>;

export function keyOf(content: Content): string {
  if (typeof content === "string") return `${content.length}"${content}`;
  if (Array.isArray(content)) return `<${content}>`;
  if (typeof content === "object") return JSON.stringify(storeValue(content, ({ name }) => name));
  return Object.is(content, -0) ? "-0" : `${content}`;
}

export interface Draw {
  possible: number;
  count: number;
  weights: Weights;
  total: number;
}

/** Takes the decisions of one instruction through all their outcomes, like an odometer. */
export class Probe implements Director {
  readonly ranks: number[] = [];
  readonly draws: Draw[] = [];
  chance = 1;
  drewFraction = false;
  private position = 0;

  choose(count: number, weights: Weights): number {
    if (this.position === this.ranks.length) {
      this.ranks.push(0);
      this.draws.push({ possible: countPossible(count, weights), count, weights, total: totalOf(count, weights) });
    }
    const option = optionAt(this.ranks[this.position], weights);
    this.chance *= (weights?.[option] ?? 1) / this.draws[this.position++].total;
    return option;
  }

  below(bound: number): number {
    return this.choose(bound, undefined);
  }

  fraction(): number {
    this.drewFraction = true;
    return 0;
  }

  /** Moves to the next outcome, if there is one. */
  turn(): boolean {
    const { ranks, draws } = this;
    this.position = 0;
    this.chance = 1;
    while (ranks.length > 0 && ++ranks[ranks.length - 1] === draws[ranks.length - 1].possible) {
      ranks.pop();
      draws.pop();
    }
    return ranks.length > 0;
  }
}

export class Effects {
  private readonly machine: Machine;

  constructor(subject: Subject) {
    this.machine = subject.newMachine();
  }

  private readDeck(index: number): number[] | undefined {
    const deck = new Deck(this.machine, index);
    const cards = deck.mode === "deck" && deck.left === 0 ? [] : deck.cards;
    return cards.length > 0 ? cards : undefined;
  }

  private load(reads: number[], state: State): void {
    const { machine } = this;
    machine.unwind();
    machine.out = 0;
    machine.renewLimits();
    for (const slot of reads) {
      const content = state.get(slot);
      if (slot >= deckSlot(0)) new Deck(machine, slot - deckSlot(0)).restore((content ?? []) as number[]);
      else if (slot < 0) {
        machine.push(0);
        machine.writeText(content as string);
      } else if (content === undefined) machine.unset(slot);
      else machine.set(slot, content as Value);
    }
  }

  /** Changes `state`, and gives the next address or the fault. */
  run(line: Line, state: State, director?: Director): number | Fault {
    const { opcode, reads, writes, text } = line;
    const append = (more: Content) => state.has(text) && state.set(text, `${state.get(text)}${more}`);
    // What a machine keeps on its stacks for a region is in slots here.
    if (opcode.opens === "text" || opcode.opens === "try") state.set(writes[0], "");
    else if (opcode.closes === "try") append(state.get(reads[0]));
    else if (line.isCopy) for (const [i, to] of writes.entries()) state.set(to, state.get(reads[i]));
    else {
      const { machine } = this;
      try {
        this.load(reads, state);
        machine.director = director;
        const next = step(machine, line.pc);
        if (line.prints && state.has(text)) append(machine.textBetween(0));
        for (const slot of writes)
          state.set(slot, slot >= deckSlot(0) ? this.readDeck(slot - deckSlot(0)) : machine.get(slot));
        return next;
      } catch (thrown) {
        if (thrown instanceof Fault) return thrown;
        throw thrown;
      }
    }
    return line.next;
  }
}

/** How the random stream becomes a choice: from a table, by weights known only now, or from a deck. */
import type { Table } from "../../bytecode/format.js";
import { below, draw, fraction, scale } from "../../runtime-lib/random.js";
import type { Machine } from "./machine.js";

/** All ones if `bits` is below `bound`, both unsigned. It is arithmetic because no processor could predict a branch. */
export const maskIfBelow = (bits: number, bound: number): number =>
  ((~bits & bound) | (~(bits ^ bound) & (bits - bound))) >> 31;

/** A draw picks a column, and takes the column's alias instead when its bits are below the column's bound. */
export function drawEntry(state: Int32Array, tableWords: Int32Array, table: Table): number {
  const { count, wide, aliases, lowBounds } = table;
  let bits = wide ? 0 : draw(state);
  const column = wide ? below(state, count) : scale(bits, count);
  if (aliases < 0) return column;
  if (wide) bits = draw(state);
  const pair = aliases + 2 * column;
  const isTied = lowBounds >= 0 && bits === tableWords[pair];
  const mask = isTied ? maskIfBelow(draw(state), tableWords[lowBounds + column]) : maskIfBelow(bits, tableWords[pair]);
  return column ^ ((column ^ tableWords[pair + 1]) & mask);
}

export function weightsOf({ program }: Machine, { weights, count }: Table): Float64Array | undefined {
  return weights < 0 ? undefined : program.numbers.subarray(weights, weights + count);
}

/** An entry of the table with this index, from the director or else from the random stream. */
export function chooseEntry(machine: Machine, index: number): number {
  const { tables, tableWords } = machine.program;
  if (!machine.director) return drawEntry(machine.words, tableWords, tables[index]);
  machine.tableWeights ??= tables.map((table) => weightsOf(machine, table));
  return machine.director.choose(tables[index].count, machine.tableWeights[index]);
}

/** As `chooseEntry`, and tells the recorder. */
export function pick(machine: Machine, index: number): number {
  const entry = chooseEntry(machine, index);
  machine.recorder?.picked(index, entry);
  return entry;
}

/** Outside this range a total could overflow, or round a draw up to itself. */
export const SAFE_TOTALS = [1e-290, 1e290];

/** Gives -1 when no weight is positive. */
export function weigh(machine: Machine, weights: number[]): number {
  let total = 0;
  let heaviest = 0;
  let possible = 0;
  for (const weight of weights) {
    total += weight;
    heaviest = Math.max(heaviest, weight);
    if (weight > 0) possible++;
  }
  if (possible === 0) return -1;
  if (total < SAFE_TOTALS[0] || total > SAFE_TOTALS[1]) {
    const scaled = weights.map((weight) => weight && Math.max(weight / heaviest, Number.MIN_VALUE));
    return weigh(machine, scaled);
  }
  // With one possible option there is no decision, so the optimiser may fold it away without a trace noticing.
  if (machine.director) return possible > 1 ? machine.director.choose(weights.length, weights) : weights.indexOf(total);

  const point = fraction(machine.words) * total;
  let index = 0;
  for (let sum = weights[0]; sum <= point; sum += weights[index]) index++;
  if (possible > 1) machine.recorder?.decided(index);
  return index;
}

/** A view of one deck's state. */
export class Deck {
  private readonly cursor: number;
  private readonly rounds: number;
  readonly mode: string;
  readonly size: number;

  constructor(
    private readonly machine: Machine,
    index: number,
  ) {
    ({ cursor: this.cursor, rounds: this.rounds } = machine.layout.decks[index]);
    ({ mode: this.mode, size: this.size } = machine.program.manifest.decks[index]);
  }

  get dealt(): number {
    return this.machine.words[this.cursor >> 2];
  }

  get last(): number {
    return this.machine.words[(this.cursor >> 2) + 1] - 1;
  }

  private get round(): number {
    return this.machine.view.getFloat64(this.rounds, true);
  }

  refill(): void {
    this.machine.words[this.cursor >> 2] = 0;
    this.machine.view.setFloat64(this.rounds, this.round + 1, true);
  }

  /** Starts afresh, and then deals these cards. */
  restore(cards: number[]): void {
    this.machine.words[(this.cursor >> 2) + 1] = 0;
    this.refill();
    for (const card of cards) this.take(card);
  }

  holds(card: number): boolean {
    if (this.mode === "fresh") return card !== this.last;
    return this.machine.view.getFloat64(this.rounds + 8 * (card + 1), true) !== this.round;
  }

  take(card: number): number {
    const { words, view } = this.machine;
    if (card < 0) return card;
    words[(this.cursor >> 2) + 1] = card + 1;
    if (this.mode !== "deck") return card;
    words[this.cursor >> 2]++;
    view.setFloat64(this.rounds + 8 * (card + 1), this.round, true);
    return card;
  }
}

function dealFrom(machine: Machine, deck: Deck, weights: number[]): number {
  machine.charge(weights.length * 4);
  if (deck.mode === "cycle") {
    const next = weights.findIndex((weight, card) => weight > 0 && card > deck.last);
    return deck.take(next < 0 ? weights.findIndex((weight) => weight > 0) : next);
  }
  const left = weights.map((weight, card) => (deck.holds(card) ? weight : 0));
  if (left.some((weight) => weight > 0)) return deck.take(weigh(machine, left));
  if (deck.mode === "deck" && weights.some((weight) => weight > 0)) deck.refill();
  return deck.take(weigh(machine, weights));
}

function openDeck(machine: Machine, index: number): Deck {
  const deck = new Deck(machine, index);
  if (deck.mode === "deck" && (deck.dealt === 0 || deck.dealt >= deck.size)) deck.refill();
  return deck;
}

export const dealWeighted = (machine: Machine, index: number, weights: number[]): number =>
  dealFrom(machine, openDeck(machine, index), weights);

/** How often `deal` draws from the whole table, hoping for a card that is still there, before it weighs those left. */
export const dealAttempts = (size: number): number => size + 16;

export function deal(machine: Machine, index: number, table: Table): number {
  const deck = openDeck(machine, index);
  const { size } = deck;
  if (deck.mode === "cycle") return deck.take((deck.last + 1) % size);

  for (let attempt = machine.director ? 0 : dealAttempts(size); attempt > 0; attempt--) {
    const card = drawEntry(machine.words, machine.program.tableWords, table);
    if (!deck.holds(card)) continue;
    const left = size - (deck.mode === "deck" ? deck.dealt : Number(deck.last >= 0));
    if (left > 1) machine.recorder?.decided(card);
    return deck.take(card);
  }
  return dealRest(machine, index, table);
}

/** The end of `deal`, for a deck that is open and whose attempts are used up. */
export function dealRest(machine: Machine, index: number, table: Table): number {
  const weights = weightsOf(machine, table);
  return dealFrom(machine, new Deck(machine, index), weights ? [...weights] : new Array(table.count).fill(1));
}

/** The state of each `#pick`, and how it deals. */
import type { StoredDeck, Table } from "../../bytecode/format.js";
import { fraction } from "../../runtime-lib/random.js";
import { drawEntry, weigh, weightsOf } from "./decisions.js";
import { isPile } from "./layout.js";
import type { Machine } from "./machine.js";
import { drawLeaf, hasLeaf, sumsOf, withLeaf } from "./piles.js";

/** A view of one deck's state. */
export class Deck {
  readonly #cursor: number;
  readonly #rounds: number;
  readonly #count: number;
  readonly mode: StoredDeck["mode"];
  readonly size: number;
  readonly isPile: boolean;

  constructor(
    private readonly machine: Machine,
    private readonly index: number,
  ) {
    const stored = machine.program.manifest.decks[index];
    ({ cursor: this.#cursor, rounds: this.#rounds } = machine.layout.decks[index]);
    ({ mode: this.mode, size: this.size, count: this.#count = 0 } = stored);
    this.isPile = isPile(stored);
  }

  get dealt(): number {
    return this.machine.words[this.#cursor >> 2];
  }

  get last(): number {
    return this.machine.words[(this.#cursor >> 2) + 1] - 1;
  }

  get #round(): number {
    return this.#roundOf(-1);
  }

  #roundOf(card: number): number {
    return this.machine.view.getFloat64(this.#rounds + 8 * (card + 1), true);
  }

  get #pile() {
    return this.dealt ? this.machine.piles[this.index] : undefined;
  }

  get #knowsOnlyLast(): boolean {
    return this.mode === "fresh" || this.mode === "cycle";
  }

  /** The cards that it does not hold, each once. A `recent` deck gives the oldest first. */
  get #missing(): number[] {
    if (this.#knowsOnlyLast) return this.last < 0 ? [] : [this.last];
    const cards: number[] = [];
    for (let card = 0; card < this.size && cards.length < this.dealt; card++) if (!this.holds(card)) cards.push(card);
    return this.mode === "recent" ? cards.sort((one, other) => this.#roundOf(one) - this.#roundOf(other)) : cards;
  }

  /** The cards that decide what it deals next. Dealing them in this order to a fresh deck gives the same state. */
  get cards(): number[] {
    const cards = this.#missing;
    if (this.mode !== "recent") return cards;
    // A draw of a card that came again has left no trace but a gap, which still ages the cards before it.
    return cards.flatMap((card, i) => new Array(i ? this.#roundOf(card) - this.#roundOf(cards[i - 1]) : 1).fill(card));
  }

  /** How many cards it holds. */
  get left(): number {
    return this.size - (this.mode === "deck" || this.mode === "unique" ? this.dealt : this.#missing.length);
  }

  #nextRound(): void {
    this.machine.view.setFloat64(this.#rounds, this.#round + 1, true);
  }

  refill(): void {
    this.machine.words[this.#cursor >> 2] = 0;
    this.#nextRound();
  }

  /** Starts afresh, and then deals these cards. */
  restore(cards: number[]): void {
    this.machine.words[(this.#cursor >> 2) + 1] = 0;
    this.refill();
    for (const card of cards) if (this.mode === "recent" || this.holds(card)) this.take(card);
  }

  holds(card: number): boolean {
    if (this.#knowsOnlyLast) return card !== this.last;
    if (this.isPile) return !hasLeaf(this.#pile, this.size + card);
    return this.#round - this.#roundOf(card) >= (this.mode === "recent" ? this.dealt : Math.min(this.dealt, 1));
  }

  take(card: number): number {
    const { words, view, piles } = this.machine;
    if (card < 0) return card;
    words[(this.#cursor >> 2) + 1] = card + 1;
    if (this.#knowsOnlyLast) return card;
    if (this.mode === "recent") this.#nextRound();
    if (this.isPile) piles[this.index] = withLeaf(this.#pile, this.size + card);
    else view.setFloat64(this.#rounds + 8 * (card + 1), this.#round, true);
    if (this.mode !== "recent" || this.dealt < this.#count) words[this.#cursor >> 2]++;
    return card;
  }

  /** The weights, with 0 for each card that cannot be dealt now. It gives the same array when all must come back. */
  narrow(weights: number[]): number[] {
    const left = weights.map((weight, card) => (this.holds(card) ? weight : 0));
    if (this.mode === "unique" || left.some(isPositive)) return left;
    if (this.mode !== "recent") return weights;
    const oldest = this.#missing.find((card) => weights[card] > 0);
    return weights.map((weight, card) => (card === oldest ? weight : 0));
  }

  /** One of the cards of a pile that is not spent. */
  drawFromPile(table: Table): number {
    const { machine } = this;
    const card = drawLeaf(this.#pile, sumsOf(table, machine.program), fraction(machine.words)) - this.size;
    if (this.left > 1) machine.recorder?.decided(card);
    return card;
  }
}

const isPositive = (weight: number): boolean => weight > 0;

function dealFrom(machine: Machine, deck: Deck, weights: number[]): number {
  machine.charge(weights.length * 4);
  if (deck.mode === "cycle") {
    const next = weights.findIndex((weight, card) => weight > 0 && card > deck.last);
    return deck.take(next < 0 ? weights.findIndex(isPositive) : next);
  }
  const left = deck.narrow(weights);
  if (deck.mode === "deck" && left === weights && weights.some(isPositive)) deck.refill();
  return deck.take(weigh(machine, left));
}

function openDeck(machine: Machine, index: number): Deck {
  const deck = new Deck(machine, index);
  if (deck.dealt === 0 || (deck.mode === "deck" && deck.dealt >= deck.size)) deck.refill();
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
  if (deck.mode === "unique" && deck.dealt >= size) return -1;

  for (let attempt = machine.director || deck.isPile ? 0 : dealAttempts(size); attempt > 0; attempt--) {
    const card = drawEntry(machine.words, machine.program.tableWords, table);
    if (!deck.holds(card)) continue;
    if (machine.recorder && deck.left > 1) machine.recorder.decided(card);
    return deck.take(card);
  }
  return dealRest(machine, index, table);
}

/** The end of `deal`, for a deck that is open and whose attempts are used up. */
export function dealRest(machine: Machine, index: number, table: Table): number {
  const deck = new Deck(machine, index);
  if (deck.isPile && !machine.director) return deck.take(deck.drawFromPile(table));
  const weights = weightsOf(machine, table);
  return dealFrom(machine, deck, weights ? [...weights] : new Array(table.count).fill(1));
}

/** How many cards could be dealt now. Without weights, every card has a positive one. */
export function countAvailable(machine: Machine, index: number, weights: number[]): number {
  const deck = new Deck(machine, index);
  machine.charge(4 * (weights.length || (deck.mode === "recent" ? deck.size : 0)));
  if (weights.length > 0) return deck.narrow(weights).filter(isPositive).length;
  return deck.left || (deck.mode === "deck" ? deck.size : Number(deck.mode !== "unique"));
}

/** Lowers the draws from a table. In text a draw is a plain choice, and as a value it reads a constant list. */
import { print } from "../../runtime-lib/printing.js";
import { List } from "../../runtime-lib/values.js";
import type { Loc } from "../genson/nodes.js";
import { atCompileTime } from "../passes/compile-time.js";
import { assign, builtin, choice, constant, NOTHING, read, sequence, text } from "../tree/build.js";
import type { Deck, Expression, Routine, Step, Variable } from "../tree/nodes.js";
import { cached, type Drawing } from "./facts.js";
import { type Lowering, newLocal } from "./lowering.js";
import { after, conditional, FALSE, when } from "./shapes.js";
import { drawByWeight, Groups, memberAt } from "./table-groups.js";
import { type Grouping, printCell, Rows } from "./table-rows.js";
import { DOMAIN } from "./types.js";
import { value } from "./values.js";

/** What a draw's conditions come to once `steps` have run: fixed rows, or the number of a group. */
type Match = { steps: Step[] } & ({ rows: Rows } | { grouping: Grouping; group: Expression });

const NO_ROW = -1;

/** A draw that stands in text. */
export const drawStep = (lowering: Lowering, drawing: Drawing, node: { loc: Loc }): Step =>
  new Draw(lowering, drawing, node).step();

/** A row, or with a column its cell. A table with no row left gives empty text, as a spent generator does. */
export const drawValue = (lowering: Lowering, drawing: Drawing, node: { loc: Loc }): Expression =>
  new Draw(lowering, drawing, node).value();

/** `available(metal)` and `available(metal(gender = g))`. */
export const drawableRows = (lowering: Lowering, drawing: Drawing, node: { loc: Loc }): Expression =>
  new Draw(lowering, drawing, node).available();

class Draw {
  private readonly all: Rows;
  private readonly name: string;
  private readonly column?: number;
  private readonly deck?: Deck;

  constructor(
    private readonly lowering: Lowering,
    private readonly drawing: Drawing,
    private readonly node: { loc: Loc },
  ) {
    const { table, from, column } = drawing;
    const pathOf = ({ owner, name }: Drawing["from"]) => lowering.paths.prefix(owner) + name;
    this.all = lowering.once("rows", table, () => Rows.of(table.node));
    this.name = pathOf(from);
    this.column = column;
    const holder = from.node.pick ? from : table;
    this.deck = holder.node.pick && lowering.storage.deckFor(holder, pathOf(holder), holder.node.pick);
  }

  available(): Expression {
    const match = this.match(false);
    const { deck, all } = this;
    const { steps } = match;
    const size = all.positions.length;
    if (!deck || deck.mode === "cycle" || size === 0) {
      const count = ({ positions }: Rows) => Math.min(positions.length, deck ? 1 : size);
      if ("rows" in match) return after(steps, constant(count(match.rows)));
      const counts = new List([...match.grouping.groups.values()].map(count));
      return after(steps, conditional(builtin("isNil", [match.group]), constant(0), memberAt(counts, match.group)));
    }
    if ("rows" in match && match.rows === all) return after(steps, { kind: "available", deck, size, weights: [] });
    const open = "rows" in match ? fixedWeights(match.rows) : this.groupWeights(match.grouping, match.group, steps);
    const weights = all.positions.map((position) => open.get(position) ?? constant(0));
    return after(steps, { kind: "available", deck, size, weights });
  }

  step(): Step {
    const match = this.match();
    if ("rows" in match) return sequence([...match.steps, this.call(this.printer(match.rows))]);
    if (this.deck) return sequence([...match.steps, this.call(this.dealer(match, "text"), match)]);
    const cell = this.groups(match.grouping).draw(match.group, this.column ?? 0);
    const printed: Step = { kind: "print", value: cell, at: this.lowering.site(this.node) };
    return sequence([...match.steps, this.naming(), this.span(printed)]);
  }

  value(): Expression {
    const match = this.match();
    if (this.deck) return after(match.steps, this.dealt(match, this.column));
    const drawn = "rows" in match ? this.among(match.rows) : this.groups(match.grouping).draw(match.group, this.column);
    return after([...match.steps, this.naming()], drawn);
  }

  private printer(rows = this.all): Routine {
    if (this.deck) return this.dealer({ steps: [], rows }, "text");
    const column = this.column ?? 0;
    return this.routine(rows, `print ${column}`, () => {
      const { weights } = rows;
      const options = rows.cells(column).map((cell, i) => ({ weight: weights[i], body: text(printCell(cell)) }));
      const isWhole = rows === this.all && column === 0;
      return sequence([isWhole ? NOTHING : this.naming(), this.span(choice(options, this.declared))]);
    });
  }

  private get declared() {
    return this.lowering.facts.site(this.drawing.from.owner, this.drawing.from.loc);
  }

  /** Makes one routine for each name of the table, subject and purpose. */
  private routine(subject: object, purpose: string, body: () => Step, parameters?: Variable[]): Routine {
    const { lowering, name } = this;
    const { from } = this.drawing;
    const made = lowering.once("draws", from, () => new Map<object, Map<string, Routine>>());
    return cached(
      cached(made, subject, () => new Map()),
      purpose,
      () => lowering.routine(name, from.owner, from.loc, body, parameters),
    );
  }

  private call(routine: Routine, match?: Match): Step {
    const args = match && "group" in match ? [match.group] : [];
    return { kind: "call", routine, args, at: this.lowering.site(this.node) };
  }

  private span(body: Step): Step {
    return { kind: "span", name: this.name, body, at: this.declared };
  }

  /**
   * `odds --by` reads the options of the first span with a name, and callees come first. This call never runs, but it
   * puts the draw of the whole table by its first cells before any other.
   */
  private naming(): Step {
    return when(FALSE, this.call(new Draw(this.lowering, { ...this.drawing, column: undefined }, this.node).printer()));
  }

  private among(rows: Rows): Expression {
    const list = rows.list(this.column);
    if (list.items.length < 2) return constant(list.items.length === 0 ? "" : list.items[0]);
    if (rows.isUniform) return builtin("choose", [constant(list)], this.lowering.site(this.node));
    return memberAt(
      list,
      this.lowering.once("index", rows, () => drawByWeight(rows.weights)),
    );
  }

  private groups(grouping: Grouping): Groups {
    return this.lowering.once("groups", grouping, () => new Groups(this.all, grouping));
  }

  /** A value matches the cells that print as it does, so its text is the key of their group. Without `fails`, that may be nil. */
  private match(fails = true): Match {
    const { lowering, all } = this;
    const { where } = this.drawing;
    const steps: Step[] = [];
    if (where.length === 0) return { steps, rows: all };
    const columns = where.map(({ column }) => column);
    const given = where.map((condition) => lowering.keep(value(lowering, condition.value), steps));
    const drawable = all.positions.length < all.table.rows.length ? " with a weight above 0" : "";
    const pieces = where.flatMap(({ column }, i) => [
      constant(`${i === 0 ? `no row of ${this.name}${drawable} has` : " and"} ${all.table.columns[column]} = `),
      given[i],
    ]);
    const failure: Step = fails
      ? { kind: "evaluate", value: builtin("noMatch", pieces, lowering.site(this.node)) }
      : NOTHING;
    const grouping = all.groupedBy(columns);

    const parts = given.map((part, i) => {
      const mayBeLabelled = lowering.types.of(where[i].value) & DOMAIN;
      if (!mayBeLabelled || !all.cells(columns[i]).some((cell) => typeof cell === "number")) return part;
      return conditional(builtin("comparable", [part, constant(0)]), builtin("num", [part]), part);
    });
    const texts = parts.map((part) =>
      part.kind === "constant" ? atCompileTime((context) => print(part.value, context)) : undefined,
    );
    if (grouping.groups.size === 0 || !texts.includes(undefined)) {
      const rows = grouping.groups.get(texts.join(grouping.separator));
      return rows ? { steps, rows } : { steps: [...steps, failure], rows: new Rows(all.table, []) };
    }
    const key = parts.reduce((left, right) =>
      builtin("+", [builtin("+", [left, constant(grouping.separator)]), right]),
    );
    const group = lowering.keep(memberAt(this.groups(grouping).numbers, key), steps);
    return { steps: [...steps, when(builtin("isNil", [group]), failure)], grouping, group };
  }

  private get dealtIndex(): Variable {
    return this.lowering.once("dealt", this.drawing.from, () => this.lowering.storage.unnamed());
  }

  private dealt(match: Match, column?: number): Expression {
    const index = read(this.dealtIndex);
    const found = conditional(
      builtin("==", [index, constant(NO_ROW)]),
      constant(this.drawing.hasElse ? null : ""),
      memberAt(this.all.list(column), index),
    );
    return after([this.call(this.dealer(match, "index"), match)], found);
  }

  /** All draws from a table share its deck, so a row that does not match is a card that weighs nothing. */
  private dealer(match: Match, gives: "text" | "index"): Routine {
    const { all, deck } = this;
    const column = this.column ?? 0;
    const group = newLocal();
    const body = () => {
      const steps: Step[] = gives === "index" ? [assign(this.dealtIndex, constant(NO_ROW))] : [];
      const weights =
        "rows" in match ? fixedWeights(match.rows) : this.groupWeights(match.grouping, read(group), steps);
      const names = deck?.once ? all.savedNames() : all.cells(0).map(printCell);
      const options = all.positions.map((position, i) => {
        const row = all.table.rows[position];
        const body = gives === "index" ? assign(this.dealtIndex, constant(i)) : text(printCell(row[column]));
        return { weight: weights.get(position) ?? constant(0), body, name: names[i] };
      });
      const deal: Step = options.length > 0 ? { kind: "weighted", options, deck, at: this.declared } : NOTHING;
      return sequence([...steps, this.span(deal)]);
    };
    const purpose = gives === "text" ? `deal ${column}` : "deal";
    return "rows" in match
      ? this.routine(match.rows, purpose, body)
      : this.routine(match.grouping, purpose, body, [group]);
  }

  /** Rows of one group and one weight share a variable, which `steps` sets. */
  private groupWeights({ groups }: Grouping, group: Expression, steps: Step[]): Map<number, Expression> {
    const weights = new Map<number, Expression>();
    for (const [number, rows] of [...groups.values()].entries()) {
      const shared = new Map<number, Expression>();
      const isWanted = builtin("==", [group, constant(number)]);
      for (const [i, weight] of rows.weights.entries()) {
        const keep = () => this.lowering.keep(conditional(isWanted, constant(weight), constant(0)), steps);
        weights.set(rows.positions[i], cached(shared, weight, keep));
      }
    }
    return weights;
  }
}

const fixedWeights = ({ positions, weights }: Rows): Map<number, Expression> =>
  new Map(positions.map((position, i) => [position, constant(weights[i])]));

/** Works out, for each entry of a pick, whatever depends only on that pick and on constants. */
import type { Context } from "../../runtime-lib/context.js";
import { MAX_NESTING } from "../../runtime-lib/limits.js";
import { isTruthy } from "../../runtime-lib/operators.js";
import { fromGenerated, print } from "../../runtime-lib/printing.js";
import { List, sizeOf, type Value } from "../../runtime-lib/values.js";
import { BUILTINS, FILTERS, type SourceFilter } from "../callables.js";
import { checkpoint } from "../checkpoint.js";
import { after, assign, constant, itemsOf, sequence, text } from "../tree/build.js";
import { column, columnOf, startOfCount, stringsOf } from "../tree/columns.js";
import type { Expression, ExpressionOf, Step, StepOf, Variable } from "../tree/nodes.js";
import type { TreeNode } from "../tree/walk.js";
import { type Budget, worthOf } from "./budget.js";
import { atCompileTime } from "./compile-time.js";
import { mayExit } from "./effects.js";
import { drawIndex, PICKS, type Pick, pickIn } from "./picks.js";
import { isSilent } from "./text-tests.js";

/** A column, or without an index a constant. The `effects` run first, and print nothing. */
export interface Known {
  effects: Step[];
  index?: Variable;
  list: List;
}

/** Columns may take this many times the size of what they are made from, so that no table is too long to have any. */
const GROWTH = 8;
const ENTRY_BYTES = 8;

/** Text that is joined to a column is repeated in each entry, so it may take only this share of a table's worth. */
const TEXT_SHARE = 1 / 3;

const known = (value: Value): Known => ({ effects: [], list: new List([value]) });

export const expressionOf = ({ effects, index, list }: Known): Expression =>
  after(effects, index ? column({ index, list }) : constant(list.items[0]));

const printed = ({ effects, index, list }: Known): Step =>
  sequence([...effects, index ? { kind: "print", value: column({ index, list }) } : text(list.items[0] as string)]);

function textIn(step: Step): Known | undefined {
  if (step.kind === "text") return known(step.text);
  const found = step.kind === "print" ? columnOf(step.value) : undefined;
  return found && stringsOf(found.list) && { effects: [], ...found };
}

export class Columns {
  /** About how often the node in hand runs in a sample. */
  heat = 0;
  /** Reads and draws that stay as they are, unless the node around them can use their column. */
  private readonly standIns = new Map<Expression, Known>();
  /** What is left of `GROWTH`, for the values of each pick. */
  private readonly allowances = new Map<List, number>();
  private readonly derived = new Map<List, Map<string, Known | undefined>>();

  constructor(readonly budget: Budget) {}

  of(expression: Expression): Known | undefined {
    if (expression.kind === "constant") return known(expression.value);
    if (expression.kind === "after") {
      const rest = this.of(expression.value);
      return rest && { ...rest, effects: [expression.step, ...rest.effects] };
    }
    const found = columnOf(expression);
    return found ? { effects: [], ...found } : this.standIns.get(expression);
  }

  /** A copy of an expression, which is known to have this value where it stands. */
  standIn(expression: Expression, value: Known): Expression {
    const copy = { ...expression };
    this.standIns.set(copy, value);
    return copy;
  }

  /** Gives nothing unless the parts are known and share one pick, no entry fails, and the budget allows it. */
  combine(parts: (Known | undefined)[], work: (values: Value[], context: Context) => Value): Known | undefined {
    const index = parts.find((part) => part?.index)?.index;
    if (!index || !parts.every((part): part is Known => part !== undefined && (part.index ?? index) === index))
      return undefined;
    const { list: source } = PICKS.get(index) as Pick;
    const allowance = this.allowanceOf(source);
    const most = Math.max(allowance, worthOf(this.heat));
    const values: Value[] = [];
    let bytes = 0;
    atCompileTime((context) => {
      for (let i = 0; i < source.items.length && bytes <= most; i++) {
        checkpoint();
        const args = parts.map(({ index, list }) => list.items[index ? i : 0]);
        values.push(work(args, context));
        bytes += ENTRY_BYTES + sizeOf(values[i]);
      }
    });
    // Work that comes to nothing is paid for too, which bounds the time.
    this.allowances.set(source, Math.max(allowance - bytes, 0));
    if (values.length < source.items.length) return undefined;
    const effects = parts.flatMap((part) => part.effects);
    if (values.every((value) => Object.is(value, values[0]))) return { ...known(values[0]), effects };
    if (bytes > allowance && !this.budget.spendBytes(bytes)) return undefined;
    const list = new List(values);
    return list.depth <= MAX_NESTING ? { effects, index, list } : undefined;
  }

  /** The value of one side or the other. A side with effects has to stay behind its jump. */
  either(condition: Known | undefined, yes: Known | undefined, no: Known | undefined): Known | undefined {
    if (!condition?.index || yes?.effects.length !== 0 || no?.effects.length !== 0) return undefined;
    return this.combine([condition, yes, no], ([test, one, other]) => (isTruthy(test) ? one : other));
  }

  /** Rewrites a node whose children are done. */
  fold(node: TreeNode): TreeNode {
    if (!this.budget.repays(this.heat)) return node;
    switch (node.kind) {
      case "builtin":
      case "capture":
      case "conditional": {
        const pick = pickIn(node, this.heat);
        if (pick) return this.draw(pick);
        const value = this.valueOf(node);
        return value ? expressionOf(value) : node;
      }
      case "print":
        return this.print(node);
      case "if": {
        const texts = this.either(this.of(node.condition), textIn(node.yes), textIn(node.no));
        return texts ? printed(texts) : node;
      }
      case "filter":
        return this.filter(node);
      case "sequence":
        return this.fuse(node);
      default:
        return node;
    }
  }

  private draw(pick: Pick): Expression {
    const index: Variable = { name: "", lifetime: "local", below: pick.list.items.length };
    PICKS.set(index, pick);
    return this.standIn(pick.original, { effects: [assign(index, drawIndex(pick))], index, list: pick.list });
  }

  private valueOf(node: ExpressionOf<"builtin" | "capture" | "conditional">): Known | undefined {
    if (node.kind === "conditional") return this.either(this.of(node.condition), this.of(node.yes), this.of(node.no));
    if (node.kind === "builtin") {
      const builtin = BUILTINS.get(node.name);
      if (!builtin || builtin.random || columnOf(node)) return undefined;
      const args = node.args.map((argument) => this.of(argument));
      if (node.name !== "index" && node.name !== "hasKeys") return this.combine(args, builtin.run);
      const [first, second] = args;
      if (!first?.index || args.length !== 2 || second?.index || typeof second?.list.items[0] !== "string")
        return (node.name === "index" && this.readAtEntry(first, second)) || this.combine(args, builtin.run);
      const effects = [...first.effects, ...second.effects];
      return this.derive({ ...first, effects }, `${node.name} ${second.list.items[0]}`, (whole) =>
        this.combine([whole, { ...second, effects: [] }], builtin.run),
      );
    }
    const items = itemsOf(node.body);
    const effects = items.slice(0, -1);
    const last = effects.every(isSilent) ? textIn(items[items.length - 1]) : undefined;
    const texts = last && { ...last, effects };
    return node.numeric ? this.combine([texts], ([entry]) => fromGenerated(entry as string)) : texts;
  }

  /** A constant list that is read at a pick's own entry is a column as it stands. A weighted table's rows are such. */
  private readAtEntry(whole: Known | undefined, place: Known | undefined): Known | undefined {
    const list = whole?.index ? undefined : whole?.list.items[0];
    if (!whole || !place?.index || !(list instanceof List)) return undefined;
    if (list.items.length !== place.index.below || startOfCount(place.list) !== 0) return undefined;
    if (!this.allowances.has(list)) {
      const { list: source } = PICKS.get(place.index) as Pick;
      this.allowances.set(source, this.allowanceOf(source) + this.allowanceOf(list)).set(list, 0);
    }
    return { effects: [...whole.effects, ...place.effects], index: place.index, list };
  }

  /** Works something out once for a column, so that all the draws from one table share the result. */
  private derive(from: Known, what: string, work: (from: Known) => Known | undefined): Known | undefined {
    const made = this.derived.get(from.list) ?? new Map<string, Known | undefined>();
    this.derived.set(from.list, made);
    const result = made.get(what) ?? work({ ...from, effects: [] });
    made.set(what, result);
    return result && { effects: from.effects, index: result.index && from.index, list: result.list };
  }

  private allowanceOf(source: List): number {
    return this.allowances.get(source) ?? GROWTH * source.size;
  }

  private print(step: StepOf<"print">): Step {
    const value = this.of(step.value);
    // A draw that is only printed is left to tabulate-values.
    if (!value?.index || value.effects.length > 0) return step;
    if (stringsOf(value.list)) {
      // A variable that holds its text prints as fast, so a second copy of the table pays only if text can join it.
      const isWorthCopying = () => value.list.size <= worthOf(this.heat) && this.budget.spendBytes(value.list.size);
      return step.value.kind === "read" && isWorthCopying() ? printed(value) : step;
    }
    const texts = this.derive(value, "print", (from) =>
      this.combine([from], ([entry], context) => print(entry, context)),
    );
    return texts ? printed(texts) : step;
  }

  private filter(step: StepOf<"filter">): Step {
    const { apply, reach, settles = () => false } = FILTERS.get(step.name) as SourceFilter;
    const items = itemsOf(step.body);
    const pieces = items.flatMap((item, at) =>
      isSilent(item) ? [] : { at, texts: textIn(item) ?? this.heldText(item) },
    );
    const holds = (piece: (typeof pieces)[number] | undefined, test: (entry: string) => boolean) =>
      (piece?.texts?.list.items as string[] | undefined)?.every(test);
    // Only a Greek sigma is lowered by what stands around it.
    const isPiecewise =
      reach === "each" || (step.name === "lower" && pieces.every((piece) => holds(piece, (at) => !at.includes("Σ"))));
    const edge = pieces.at(reach === "last" ? -1 : 0);
    const isSettled = edge && (reach === "first" || reach === "last") && holds(edge, settles);
    const changed = pieces.length === 1 || isPiecewise ? pieces : isSettled ? [edge] : [];
    if (changed.length === 0 || changed.some(({ texts }) => !texts)) return step;

    const rewrite = ([entry]: Value[], context: Context) => apply(entry as string, step.args, context);
    const moved = [...items];
    for (const { at, texts } of changed) {
      const { index, list } = texts as Known;
      const result = index
        ? this.combine([texts], rewrite)
        : atCompileTime((context) => known(rewrite(list.items, context)));
      if (!result) return step;
      moved[at] = printed(result);
    }
    return sequence(moved);
  }

  /** The column of a printed variable whose table was not worth copying as it is. */
  private heldText(step: Step): Known | undefined {
    const value = step.kind === "print" ? this.standIns.get(step.value) : undefined;
    return value?.effects.length === 0 && stringsOf(value.list) ? value : undefined;
  }

  /** Joins neighbouring texts and columns of one pick. Neither draws nor fails, so they can wait for an assignment. */
  private fuse(step: StepOf<"sequence">): Step {
    const items: (Step | undefined)[] = [...step.items];
    let run: { at: number; texts: Known }[] = [];
    let index: Variable | undefined;
    let repeated = 0;
    let isChanged = false;
    const finish = () => {
      const parts = run.map(({ texts }) => texts);
      const joined = run.length > 1 ? this.combine(parts, (entries) => entries.join("")) : undefined;
      if (joined) {
        for (const { at } of run) items[at] = undefined;
        items[run[run.length - 1].at] = printed(joined);
        isChanged = true;
      }
      [run, index, repeated] = [[], undefined, 0];
    };
    for (const [at, item] of step.items.entries()) {
      if (item.kind === "assign" && run.length > 0 && !mayExit(item)) continue;
      const texts = textIn(item);
      const length = item.kind === "text" ? item.text.length : 0;
      const next = texts?.index ?? index;
      const isTooLong = (repeated + length) * (next?.below ?? 0) > worthOf(this.heat) * TEXT_SHARE;
      if (!texts || (index && next !== index) || isTooLong) finish();
      if (!texts) continue;
      run.push({ at, texts });
      index ??= texts.index;
      repeated += length;
    }
    finish();
    return isChanged ? sequence(items.filter((item) => item !== undefined)) : step;
  }
}

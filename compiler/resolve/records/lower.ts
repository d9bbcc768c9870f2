/**
 * Lowers records. One routine makes the rows of a record, for its entry in every form and for `at`, so that they agree
 * however it is optimised. A record that only stands within a sample has a second routine, on the sample's stream.
 */
import { ROW_FORM, RowForm } from "../../../bytecode/column-types.js";
import { List } from "../../../runtime-lib/values.js";
import type { Node } from "../../genson/nodes.js";
import { columnsOf, isRecord } from "../../genson/records.js";
import type { Scope } from "../../genson/scope.js";
import { assign, builtin, constant, NOTHING, read, sequence } from "../../tree/build.js";
import { components, routinesIn } from "../../tree/calls.js";
import type { Expression, Routine, Step, Tree, Variable } from "../../tree/nodes.js";
import { someNode } from "../../tree/walk.js";
import { cached } from "../facts.js";
import { type Lowering, newLocal } from "../lowering.js";
import { after, capture, conditional, NIL_VALUE, when } from "../shapes.js";
import { step } from "../steps.js";
import { NIL } from "../types.js";
import { enter } from "../variables.js";
import { Alphabets } from "./alphabet.js";
import { type FreshStart, FreshStarts, moveToRoots, outliveSetup } from "./fresh-start.js";
import { saltOf, soughtRow } from "./keys.js";
import type { Printed } from "./printed.js";
import { keepTextsWhole } from "./texts.js";
import { type Field, Writer } from "./writers.js";

/** In place of a `RowForm`: the row prints nothing, and is left as a value. */
const AS_VALUE = -1;

const call = (routine: Routine, args: Expression[], at = routine.at): Step => ({ kind: "call", routine, args, at });
const evaluate = (value: Expression): Step => ({ kind: "evaluate", value });
const isForm = (form: Variable, test: string, wanted: number) => builtin(test, [read(form), constant(wanted)]);

/** The routines of one record. Each is made when it is first needed, and gets its whole body last of all. */
interface Routines {
  result: Variable;
  /** Sets up the record's variables. */
  columns?: Step;
  nested?: Routine;
  row?: Routine;
  entry?: Routine;
  seeker?: Routine;
  /** The first `at` on it. */
  sought?: { scope: Scope; node: Node };
}

class Records {
  private readonly all = new Map<Scope, Routines>();
  /** The list to which a record adds itself in place of printing, while a generator's value is being made. */
  readonly collector: Variable;
  /** The salt of the stream that the sample is on. It is nil for the sample's first. */
  private readonly salt: Variable;
  /** Whether an `else` waits for a failure. Only then does `at` catch one, since that loses where it came from. */
  private readonly isCatching: Variable;
  /** The steps that run while the collector is a list. */
  private readonly collecting = new Set<Step>();

  constructor(private readonly lowering: Lowering) {
    this.collector = lowering.storage.unnamed();
    this.salt = lowering.storage.unnamed();
    this.isCatching = lowering.storage.unnamed();
  }

  /** The steps that begin and end what an `else` guards. They need those that this adds to `steps`. */
  catching(steps: Step[]): [Step, Step] {
    const { isCatching } = this;
    return [assign(isCatching, constant(true)), assign(isCatching, this.lowering.keep(read(isCatching), steps))];
  }

  private of(record: Scope): Routines {
    return cached(this.all, record, () => ({ result: this.lowering.storage.unnamed() }));
  }

  /** A routine that takes a form, and so far only sets up the variables. */
  private maker(record: Scope): Routine {
    const { lowering } = this;
    const own = this.of(record);
    const body = () => {
      own.columns ??= enter(lowering, record);
      return own.columns;
    };
    return lowering.routine(lowering.paths.of(record), record, record.node.loc, body, [newLocal()]);
  }

  private nested(record: Scope): Routine {
    const own = this.of(record);
    own.nested ??= this.maker(record);
    return own.nested;
  }

  private row(record: Scope): Routine {
    const own = this.of(record);
    own.row ??= Object.assign(this.maker(record), { isShared: true });
    return own.row;
  }

  /** What `#name` does in text. */
  print(record: Scope): Step {
    const { collector } = this;
    const args = [this.valueOf(record)];
    const collect: Step = { kind: "update", variable: collector, name: "append", path: [], args };
    return when(builtin("isNil", [read(collector)]), call(this.nested(record), [constant(RowForm.json)]), collect);
  }

  private valueOf(record: Scope, node?: Node): Expression {
    const made = call(this.nested(record), [constant(AS_VALUE)], node && this.lowering.site(node));
    return after([made], read(this.of(record).result));
  }

  /** The value of a node that prints nothing but records. */
  valueOfPrinted(node: Node, { most }: Printed): Expression {
    const { lowering, collector } = this;
    const named = lowering.facts.printed?.generatorOf(node);
    if (named && isRecord(named)) return this.valueOf(named, node);
    const steps: Step[] = [];
    const outer = lowering.keep(read(collector), steps);
    const body = step(lowering, node);
    this.collecting.add(body);
    steps.push(assign(collector, constant(new List([]))), evaluate(capture(body, false)));
    const list = lowering.keep(read(collector), steps);
    steps.push(assign(collector, outer));
    return after(
      steps,
      most > 1 ? list : conditional(builtin("len", [list]), builtin("index", [list, constant(0)]), NIL_VALUE),
    );
  }

  entry(record: Scope): Routine {
    const { lowering } = this;
    const own = this.of(record);
    const body = () => call(this.row(record), [read(lowering.storage.input(ROW_FORM))]);
    own.entry ??= lowering.routine(lowering.paths.of(record), record, record.node.loc, body);
    return own.entry;
  }

  /** `record.at(index)` */
  at(record: Scope, index: Expression, node: Node): Expression {
    const { lowering } = this;
    const own = this.of(record);
    const at = lowering.site(node);
    const body = () => call(this.row(record), [constant(AS_VALUE)]);
    own.seeker ??= lowering.routine(`${lowering.paths.of(record)}.at`, record, record.node.loc, body, [newLocal()]);
    own.sought ??= { scope: lowering.scope, node };
    // `sampleIndex` passes the number on, and tells the analyses that rows are not independent here.
    return after(
      [call(own.seeker, [builtin("sampleIndex", [builtin("row.number", [index], at)], at)], at)],
      read(own.result),
    );
  }

  /** Gives the routines their bodies, now that all that they reach is known. */
  complete(tree: Tree, isFinished: boolean): void {
    const { facts, storage } = this.lowering;
    const ordered = components(tree);
    const routines = routinesIn(ordered);
    const seekers = new Set([...this.all.values()].flatMap(({ seeker }) => seeker ?? []));
    const makers = [...this.all.values()].flatMap(({ nested, seeker }) => [nested ?? [], seeker ?? []].flat());
    keepTextsWhole(routines, this.collecting, new Set(makers), this.collector);
    const changing = [...facts.variables].filter(
      ([{ declaration, owner }, { writes }]) => declaration?.once && (writes.length > 0 || owner.parent),
    );
    const lasting = new Set(changing.map(([one]) => storage.of(one).value));
    const scratch = new Set([this.collector, this.isCatching, this.lowering.index]);
    const starts = new FreshStarts(tree, routines, seekers, lasting, scratch);
    const alphabets = new Alphabets(routines, makers);
    const mayCatch = routines.some(({ body }) => someNode(body, ({ kind }) => kind === "try"));
    const recursive = new Set(isFinished ? routinesIn(ordered.filter(({ isCycle }) => isCycle)) : []);
    // Each record's start is found before any body changes.
    const found = [...this.all].map(([record, own]) => ({ record, own, start: starts.of(own.columns as Step) }));

    const fresh = new Set(found.flatMap(({ own, start }) => (own.entry && !start.state ? own.entry : [])));
    const moved = fresh.size > 0 ? starts.varyingSteps : [];

    for (const { record, own, start } of found) {
      const { nested, row, entry, seeker } = own;
      if (row) outliveSetup(tree, start);
      const fields = this.fieldsOf(record, alphabets);
      if (nested) nested.body = this.nestedBody(record, nested, fields);
      if (row) row.body = this.rowBody(record, row, fields, start);
      for (const routine of [nested, row])
        if (routine) routine.locals = [...new Set([...routine.locals, ...this.localsOf(own)])];
      const deals = moved.length === 0 && starts.setupDeals && start.hasDecks && !start.state;
      if (entry && deals) entry.body = sequence([evaluate(builtin("swapDecks", [NIL_VALUE])), entry.body]);
      if (seeker) seeker.body = this.seekerBody(seeker, start, mayCatch);
      this.checkSought(
        record,
        start,
        [...start.routines].some((routine) => recursive.has(routine)),
      );
    }
    if (moved.length > 0) moveToRoots(tree, moved, fresh);
  }

  /** Whichever routine was lowered first has the variables of the columns, which the other needs too. */
  private localsOf({ nested, row }: Routines): Variable[] {
    return [...(nested?.locals ?? []), ...(row?.locals ?? [])];
  }

  private checkSought(record: Scope, { state }: FreshStart, isFinished: boolean): void {
    const { sought } = this.of(record);
    if (!sought || !(state || isFinished)) return;
    const [cause, hint] = state
      ? [`depends on earlier samples through ${state}`, "number the rows with row(), and leave out once"]
      : ["leads to recursion that #finish counts from the start of the sample", "end that recursion with a condition"];
    const message = `a row of ${record.generator?.name} ${cause}, so "at" cannot make it by itself`;
    this.lowering.facts.reporter(sought.scope).error("STATEFUL", message, sought.node.loc, hint);
  }

  private fieldsOf(record: Scope, alphabets: Alphabets): Field[] {
    const { facts, storage, types } = this.lowering;
    return columnsOf(record).map((column) => {
      const { value: variable } = storage.of(column);
      return {
        name: column.name,
        value: read(variable),
        type: facts.variable(column).column?.type,
        mayBeNil: Boolean(types.ofVariable(column) & NIL),
        alphabet: alphabets.ofVariable(variable),
        at: facts.site(record, column.loc),
      };
    });
  }

  private made(record: Scope, routine: Routine, fields: Field[], printed: Step): Step {
    const { columns, result } = this.of(record);
    const members = fields.flatMap(({ name, value }) => [constant(name), value]);
    const kept = assign(result, builtin("map", members, routine.at));
    const body = sequence([columns as Step, when(isForm(routine.parameters[0], "==", AS_VALUE), kept, printed)]);
    return { kind: "span", name: routine.name, body, at: routine.at };
  }

  /** A column's own text may hold records, which are then printed and not collected. */
  private nestedBody(record: Scope, routine: Routine, fields: Field[]): Step {
    const { collector } = this;
    const outer = newLocal();
    routine.locals.push(outer);
    const made = this.made(record, routine, fields, new Writer(routine).json(fields));
    return sequence([
      assign(outer, read(collector)),
      assign(collector, NIL_VALUE),
      made,
      assign(collector, read(outer)),
    ]);
  }

  private rowBody(record: Scope, routine: Routine, fields: Field[], start: FreshStart): Step {
    const [form] = routine.parameters;
    const writer = new Writer(routine);
    const cells = (separator: "," | "\t", guarded: RowForm) =>
      writer.cells(fields, separator, isForm(form, "==", guarded));
    const delimited = when(isForm(form, "<", RowForm.tsv), cells(",", RowForm.csv), cells("\t", RowForm.tsv));
    const printed = when(read(form), delimited, writer.json(fields));
    // With state, a step of the setup might move that state on a second time.
    const setup = start.state ? [] : [...this.ownVariables(start).map((one) => assign(one, NIL_VALUE)), ...start.setup];
    return sequence([this.restart(saltOf(routine.name)), ...setup, this.made(record, routine, fields, printed)]);
  }

  private restart(salt: Expression): Step {
    const restarted = builtin("restartStream", [read(this.salt), read(soughtRow(this.lowering))]);
    return sequence([assign(this.salt, salt), evaluate(restarted)]);
  }

  private ownVariables({ variables }: FreshStart): Variable[] {
    return variables.filter((variable) => ![soughtRow(this.lowering), this.salt, this.isCatching].includes(variable));
  }

  /** Puts aside what the row will change. The sample then goes on in a new stream, which has the next salt. */
  private seekerBody(seeker: Routine, start: FreshStart, mayCatch: boolean): Step {
    const sought = soughtRow(this.lowering);
    const local = () => seeker.locals[seeker.locals.push(newLocal()) - 1];
    const saved = [sought, ...this.ownVariables(start)].map((variable) => ({ variable, copy: local() }));
    const [salt, decks, error] = [local(), local(), local()];
    const swapDecks = (given: Expression) => (start.hasDecks ? assign(decks, builtin("swapDecks", [given])) : NOTHING);
    const putBack = sequence([
      ...saved.map(({ variable, copy }) => assign(variable, read(copy))),
      swapDecks(read(decks)),
      this.restart(read(salt)),
    ]);
    const [code, message] = ["code", "message"].map((key) => builtin("index", [read(error), constant(key)]));
    const handler = sequence([putBack, evaluate(builtin("fail", [code, message]))]);
    return sequence([
      assign(salt, builtin("+", [builtin("num", [read(this.salt)]), constant(1)])),
      ...saved.map(({ variable, copy }) => assign(copy, read(variable))),
      swapDecks(NIL_VALUE),
      assign(sought, read(seeker.parameters[0])),
      mayCatch
        ? when(read(this.isCatching), { kind: "try", body: seeker.body, handler, error }, seeker.body)
        : seeker.body,
      putBack,
    ]);
  }
}

/** Made on first need, so that other programs get none of its variables. */
export const recordsOf = (lowering: Lowering): Records =>
  lowering.once("records", lowering, () => new Records(lowering));

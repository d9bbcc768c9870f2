/** Works out the shape of a value from its source, for the columns that declare no type. */
import { fromGenerated } from "../../../runtime-lib/printing.js";
import { FILTERS } from "../../callables.js";
import type { Cell, Expression, Node } from "../../genson/nodes.js";
import { columnsOf, isColumn } from "../../genson/records.js";
import type { MatcherBinding, Scope, VariableBinding } from "../../genson/scope.js";
import { VALUE_KINDS } from "../../value-kinds.js";
import { type Application, constantOf, type Drawing, type Facts, type Meaning } from "../facts.js";
import { isParameter } from "../parameters.js";
import { BOOL, isTotal, NUM, resultOfLibrary, STR } from "../types.js";
import type { PrintedRecords } from "./printed.js";
import {
  asNumber,
  BOOLEAN,
  INT,
  NIL_SHAPE,
  NUMBER,
  ofArithmetic,
  ofNumber,
  type Shape,
  type ShapeOf,
  TEXT,
  unite,
} from "./shape.js";

const GENERATED: Shape = { kind: "str", spells: "maybe" };

/** A list that holds itself grows in every round, so they cannot go on until nothing changes. */
const ROUNDS = 4;

const WHOLE_RESULTS = new Set("randint rand_int len floor ceil round row unique_int".split(" "));
const LIKE_THEIR_ARGUMENTS = new Set("abs min max clamp add sub".split(" "));

function ofText(text: string): Shape {
  const value = fromGenerated(text);
  return { kind: "str", spells: typeof value === "number" ? (ofNumber(value).kind as "int" | "num") : undefined };
}

/** Only a plain list of options, such as the faces of a die, is looked into. */
function ofGenerated(node: Node): Shape | undefined {
  if (node.type === "layer") return ofGenerated(node.items);
  if (node.type === "text") return ofText(node.text);
  const options =
    node.type === "option" ? node.items : node.type === "roulette" ? node.items.map((item) => item.value) : [];
  return options.length > 0 ? unite(options.map(ofGenerated)) : GENERATED;
}

const ofCell = (cell: Cell | boolean): Shape =>
  cell === null ? NIL_SHAPE : typeof cell === "number" ? ofNumber(cell) : typeof cell === "boolean" ? BOOLEAN : TEXT;

const ofCells = ({ node }: Drawing["table"], column: number): Shape | undefined =>
  unite(node.rows.map((row) => ofCell(row[column])));

export class Inference {
  private found = new Map<VariableBinding | MatcherBinding, Shape | undefined>();
  /** What the round before found. */
  private assumed = this.found;
  /** Told of each member that a record lacks. */
  onMissing: (record: ShapeOf<"record">, name: string) => void = () => {};

  /** `declared` holds the shapes that the variables of records declare. */
  constructor(
    private readonly facts: Facts,
    private readonly printed: PrintedRecords,
    private readonly declared: Map<VariableBinding, Shape>,
  ) {}

  /** The columns of any of these records, in the order in which they first come. */
  columns({ records }: ShapeOf<"record">): Map<string, VariableBinding[]> {
    const columns = new Map<string, VariableBinding[]>();
    for (const column of records.flatMap(columnsOf))
      columns.set(column.name, [...(columns.get(column.name) ?? []), column]);
    return columns;
  }

  ofVariable(variable: VariableBinding): Shape | undefined {
    return this.remembering(variable, () => {
      const declared = this.declared.get(variable) ?? this.ofDeclared(variable);
      const isOpen = !declared || (declared.kind === "list" && !declared.of) || declared.kind === "map";
      const stored = isOpen || declared.kind === "str" ? this.ofStored(variable) : undefined;
      const shape = !declared || stored?.kind === declared.kind ? stored : declared;
      const isDomain = typeof this.facts.variable(variable).type === "object";
      return shape?.kind === "str" && isColumn(variable) && !isDomain ? { ...shape, isText: true } : shape;
    });
  }

  /** Columns may depend on each other through an earlier row, so each round starts from the shapes of the last. */
  refine(variables: VariableBinding[]): void {
    for (let round = 0; round < ROUNDS; round++) {
      this.assumed = this.found;
      this.found = new Map();
      for (const variable of variables) this.ofVariable(variable);
    }
  }

  /** At first, what depends on itself adds nothing to its own shape. */
  private remembering(key: VariableBinding | MatcherBinding, find: () => Shape | undefined): Shape | undefined {
    if (!this.found.has(key)) {
      this.found.set(key, this.assumed.has(key) ? this.assumed.get(key) : NIL_SHAPE);
      this.found.set(key, find());
    }
    return this.found.get(key);
  }

  private ofDeclared(variable: VariableBinding): Shape | undefined {
    const { type } = this.facts.variable(variable);
    if (typeof type === "object") return { kind: "str", spells: "num" };
    return type && (type === "str" ? TEXT : { kind: type });
  }

  private ofStored(variable: VariableBinding): Shape | undefined {
    const { facts } = this;
    if (facts.isInput(variable) || isParameter(variable)) return undefined;
    const first = variable.declaration?.value;
    const { writes } = facts.variable(variable);
    if (!first && writes.length === 0 && !variable.declaration) return undefined;
    const passes = first && this.declared.get(variable)?.kind === "list" && this.ofPasses(first);
    let shape = passes || (first ? this.of(first) : NIL_SHAPE);
    for (const write of writes) {
      this.found.set(variable, shape);
      shape = unite([shape, this.ofWrite(write, shape)]);
    }
    return shape;
  }

  /** A repetition that is declared a list gives the text of each pass. */
  private ofPasses(node: Node): Shape | undefined {
    const isLoop = node.type === "repetition" || node.type === "delegate";
    return isLoop && !this.printed.asValue(node) ? { kind: "list", of: TEXT } : undefined;
  }

  private ofWrite(write: Node, before: Shape | undefined): Shape | undefined {
    const application = this.facts.applications.get(write);
    const place = write.type === "set" ? this.facts.places.get(write) : application?.place;
    if (place?.indexes.length !== 0)
      return before?.kind === "list" || before?.kind === "map" ? { kind: before.kind } : undefined;
    if (write.type === "set")
      return write.op ? ofArithmetic(write.op, before, this.of(write.value)) : this.of(write.value);
    if (application?.callee.kind !== "update") return this.of(write);
    return { kind: "list", of: application.callee.name === "append" ? this.of(application.args[1]) : NIL_SHAPE };
  }

  of(node: Node): Shape | undefined {
    const printed = this.printed.asValue(node);
    if (printed) {
      const record: Shape = { kind: "record", records: printed.records };
      return printed.most > 1 ? { kind: "list", of: record } : record;
    }
    switch (node.type) {
      case "text":
      case "sequence":
      case "member":
      case "set":
      case "effect":
        return TEXT;
      case "literal":
        return ofCell(node.value);
      case "vec":
        return { kind: "list", of: unite(node.items.map((item) => this.of(item))) };
      case "map":
        return { kind: "map", members: new Map(node.items.map(({ key, value }) => [key, this.of(value)])) };
      case "ref":
      case "draw":
        return this.ofMeaning(this.facts.meanings.get(node));
      case "call":
        return this.ofCall(this.facts.applications.get(node));
      case "expression":
        return this.ofExpression(node);
      case "option":
      case "roulette":
      case "if":
      case "repetition":
      case "delegate":
      case "layer":
        return ofGenerated(node);
      case "found":
      case "step":
      case "block":
      case "exit":
      case "try":
      case "invoke":
        return undefined;
    }
  }

  private ofMember(whole: Shape | undefined, key: string | undefined): Shape | undefined {
    if (whole?.kind === "nil") return whole;
    if (whole?.kind === "list") return whole.of;
    if (whole?.kind === "map")
      return key === undefined ? whole.members && unite([...whole.members.values()]) : whole.members?.get(key);
    if (whole?.kind === "str" && !whole.table) return key === undefined ? TEXT : undefined;
    if (key === undefined) return undefined;
    if (whole?.kind === "str" && whole.table) {
      const column = whole.table.node.columns.indexOf(key);
      return column < 0 ? undefined : ofCells(whole.table, column);
    }
    if (whole?.kind !== "record") return undefined;
    const columns = this.columns(whole).get(key);
    if (!columns) this.onMissing(whole, key);
    return columns && unite(columns.map((column) => this.ofVariable(column)));
  }

  private ofMeaning(meaning: Meaning | undefined): Shape | undefined {
    switch (meaning?.kind) {
      case "variable":
        return meaning.members.reduce((whole, key) => this.ofMember(whole, key), this.ofVariable(meaning.variable));
      case "index":
        return INT;
      case "generator":
        return this.ofGenerator(meaning.scope);
      case "table":
        return meaning.column === undefined
          ? { kind: "str", table: meaning.table }
          : ofCells(meaning.table, meaning.column);
      case "plain":
        return ofText(meaning.binding.name);
      case "matcher":
      case "nothing":
        return TEXT;
      case "host":
      case undefined:
        return undefined;
    }
  }

  private ofGenerator(scope: Scope): Shape | undefined {
    const data = constantOf(scope);
    if (data) return this.of(data);
    return scope.layer?.type === "layer" && !scope.generator?.item?.else ? ofGenerated(scope.layer) : GENERATED;
  }

  private ofExpression(node: Expression): Shape | undefined {
    switch (node.op) {
      case "+":
      case "-":
      case "*":
      case "/":
      case "%":
        return ofArithmetic(node.op, this.of(node.left), this.of(node.right));
      case "neg":
        return asNumber(this.of(node.left));
      case "?:":
        return unite([this.of(node.then), this.of(node.else)]);
      case "else":
        return unite([this.of(node.left), this.of(node.right)]);
      case "index":
        return this.ofMember(this.of(node.left), node.right.type === "text" ? node.right.text : undefined);
      case "hold":
        return this.of(node.left);
      case "ref":
        return undefined;
      case "deref":
        return GENERATED;
      case "|":
      case "match":
      case "match_mut":
        return this.ofCall(this.facts.applications.get(node));
      case "<":
      case "<=":
      case ">":
      case ">=":
      case "==":
      case "!=":
      case "and":
      case "or":
      case "not":
        return BOOLEAN;
    }
  }

  private ofCall(application: Application | undefined): Shape | undefined {
    if (!application) return undefined;
    const { callee, args } = application;
    switch (callee.kind) {
      case "at":
        return { kind: "record", records: [callee.record] };
      case "generator":
        return this.ofGenerator(callee.scope);
      case "available":
        return INT;
      case "domain":
        return { kind: "str", spells: "num" };
      case "matcher": {
        const results = this.remembering(callee.binding, () =>
          unite(callee.binding.node.branch.map(({ to }) => this.of(to))),
        );
        return isTotal(callee.binding) || !args[0] ? results : unite([results, this.of(args[0])]);
      }
      case "update":
        return callee.name === "pop" ? this.ofMember(this.of(args[0]), undefined) : NIL_SHAPE;
      case "builtin":
      case "library":
        return this.ofFunction(callee.name, args);
      case "indirect":
        return callee.otherwise === undefined ? undefined : this.ofFunction(callee.otherwise, args.slice(1));
      case "function":
      case "host":
        return undefined;
    }
  }

  private ofFunction(name: string, args: Node[]): Shape | undefined {
    const first = () => args[0] && this.of(args[0]);
    const kind = VALUE_KINDS.get(name);
    if (kind) return kind === "str" ? TEXT : { kind };
    if (name === "round" && args.length > 1) return NUMBER;
    if (WHOLE_RESULTS.has(name)) return INT;
    if (LIKE_THEIR_ARGUMENTS.has(name)) return unite(args.map((argument) => asNumber(this.of(argument))));
    if (name === "num") return asNumber(first());
    if (name === "random" || name === "weight") return NUMBER;
    if (name === "choose") return this.ofMember(first(), undefined);
    if (name === "sum") {
      const [member, key] = [this.ofMember(first(), undefined), args.at(1)];
      return asNumber(key ? this.ofMember(member, key.type === "text" ? key.text : undefined) : member);
    }
    if (name === "split") return { kind: "list", of: TEXT };
    if (name === "add_days" || name === "slice") {
      const shape = first();
      const keepsKind =
        name === "slice" ? shape?.kind === "list" : shape?.kind === "date" || shape?.kind === "timestamp";
      return !shape || shape.kind === "nil" || keepsKind ? shape : TEXT;
    }
    if (FILTERS.has(name) || name === "str" || name === "join") return TEXT;
    const result = resultOfLibrary(name);
    return result === STR ? TEXT : result === NUM ? NUMBER : result === BOOL ? BOOLEAN : undefined;
  }
}

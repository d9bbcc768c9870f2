/** The core of the Genson reader: it finds a node's type, and reads the fields that `shapes.ts` lists for it. */

import { MAX_NESTING } from "../../runtime-lib/limits.js";
import { checkpoint } from "../checkpoint.js";
import { describeJson, type Json, type JsonObject, type JsonString, member } from "../json/parse.js";
import type { Reporter } from "../source.js";
import { Suggester } from "../suggest.js";
import { literal, text } from "./build.js";
import type { AnyNode, Declaration, Loc, Node, Var } from "./nodes.js";
import { parsePath } from "./path.js";
import { readExpression } from "./read-expression.js";
import { readField } from "./read-field.js";
import { type FileNames, namesIn } from "./read-names.js";
import { readAssignment, readReference } from "./read-path.js";
import { readLayer, readNestedModule, readVariable } from "./read-scope.js";
import { readTable } from "./read-table.js";
import { TYPES_BY_SPELLING, typeKeyOf, typeOf, withMember } from "./read-type.js";
import { DECLARING_TYPES, type Field, SHAPES, type Shape } from "./shapes.js";

/**
 * What a level of nesting costs. A front end makes several nodes of one level of source, so a node with a `loc` costs
 * less, and least when it is read later and takes no stack.
 */
const COSTS = { level: 6, located: 4, later: 1 };

/** Nothing that holds one of these looks into it, so their fields can wait. */
const READ_LATER = [
  ...["sequence", "option", "roulette", "if", "repetition", "delegate", "call", "draw", "vec", "map", "effect"],
  ...["invoke", "block", "step", "try"],
];

export class Reader {
  private scope = { hoisted: [] as (Var | Declaration)[], unread: [] as (() => void)[] };
  private depth = 0;
  private isTooDeep = false;
  private readonly suggester = new Suggester();
  private fileNames?: FileNames;

  constructor(
    private readonly root: Json,
    readonly reporter: Reporter,
    private readonly isWholeFile: boolean,
  ) {}

  /** Reports malformed input, and gives a node to go on with. */
  fault(message: string, loc: Loc, hint?: string): Node {
    this.reporter.error("SYNTAX", message, loc, hint);
    return text("", loc);
  }

  /** `subject` is what the message calls the value, such as `"items"`. */
  mismatch(subject: string, wanted: string, json: Json): Node {
    return this.fault(`${subject} must be ${wanted}, but this is ${describeJson(json)}`, json.loc);
  }

  suggest(name: string, candidates: Iterable<string>): string | undefined {
    return this.suggester.hint(name, candidates);
  }

  /** Whether `levels` more fit within the limit. The first that do not are reported. */
  fits(levels: number, loc: Loc): boolean {
    if (this.depth + levels * COSTS.level <= MAX_NESTING * COSTS.level) return true;
    const message = `this is nested more than ${MAX_NESTING} levels deep`;
    if (!this.isTooDeep) this.reporter.error("NESTING_LIMIT", message, loc);
    this.isTooDeep = true;
    return false;
  }

  /** Reads something one level further in, or as many as `levels` says, unless that is too deep. */
  within<Result>(json: Json, read: () => Result, levels?: number): Result | undefined {
    const isLocated = levels === undefined && json.kind === "object" && member(json, "loc");
    const cost = isLocated ? COSTS.located : (levels ?? 1) * COSTS.level;
    if (!this.fits(cost / COSTS.level, json.loc)) return undefined;
    this.depth += cost;
    const result = read();
    this.depth -= cost;
    return result;
  }

  /** Gives a node whose fields are read when its layer is finished, which keeps a deep tree off the stack. */
  later(head: { type: string; op?: string }, json: JsonObject, shape: Shape, subject: string): Node {
    const { loc } = json;
    const node = { ...head, loc };
    const depth = member(json, "loc") ? this.depth - COSTS.located + COSTS.later : this.depth;
    this.scope.unread.push(() => {
      const outer = this.depth;
      this.depth = depth;
      Object.assign(node, this.fields(json, shape, subject) ?? text("", loc));
      this.depth = outer;
    });
    return node as Node;
  }

  /** Reads a module or a layer, and gives the declarations that stood among its nodes. */
  inScope(read: () => void): (Var | Declaration)[] {
    const outer = this.scope;
    this.scope = { hoisted: [], unread: [] };
    read();
    for (const readFields of this.scope.unread) readFields();
    const { hoisted } = this.scope;
    this.scope = outer;
    return hoisted.sort((a, b) => a.loc.start - b.loc.start);
  }

  /** Hands a declaration to the module or layer being read. */
  hoist(declaration: Var | Declaration): void {
    this.scope.hoisted.push(declaration);
  }

  get names(): FileNames {
    this.fileNames ??= namesIn(this.root);
    return this.fileNames;
  }

  /** A node that is there for its value. A declaration in its place goes to the enclosing layer. */
  value(json: Json): Node {
    return this.nodeOrNothing(json) ?? text("", json.loc);
  }

  /** A node that prints. */
  node(json: Json): Node {
    return this.printed(this.value(json), json);
  }

  nodes(list: Json[]): Node[] {
    return list.flatMap((json) => {
      const node = this.nodeOrNothing(json);
      return node ? this.printed(node, json) : [];
    });
  }

  /** A name that nothing in a hand-written file has is a missing generator, and no input that would print as nil. */
  private printed(node: Node, json: Json): Node {
    if (node.type !== "ref" || !this.isWholeFile || json.kind !== "object" || member(json, "loc")) return node;
    const { variable, steps } = parsePath(node.to);
    const isMissing = !variable && !steps[0].navigates && steps[0].name !== "i" && !this.names.all.has(steps[0].name);
    return isMissing && typeOf(json) === "ref" ? { ...node, generator: true } : node;
  }

  private nodeOrNothing(json: Json): Node | undefined {
    checkpoint();
    const { loc } = json;
    if (json.kind === "string") return text(json.value, loc);
    if (json.kind === "array")
      return this.within(json, () => ({ type: "sequence", items: this.nodes(json.items), loc }));
    if (json.kind !== "object") return literal(json.kind === "number" ? this.finite(json) : json.value, loc);
    const node = this.typed(json);
    if (node?.type === "pattern") return this.fault('a pattern belongs in the "req" of a matcher', loc);
    if (!node || !DECLARING_TYPES.includes(node.type)) return node as Node | undefined;
    this.hoist(node as Declaration);
    return undefined;
  }

  finite({ value, loc }: Json & { kind: "number" }): number {
    if (Number.isFinite(value)) return value;
    this.fault(`a number must be finite, but this is ${value}`, loc);
    return 0;
  }

  /** A node of any type. `name` is what it goes by when it has no name of its own. */
  typed(json: JsonObject, name?: JsonString): AnyNode | undefined {
    const type = typeOf(json);
    if (!type) return this.refuseType(json);
    const named = name && !member(json, "name") ? withMember(json, "name", name) : json;
    return this.within(json, (): AnyNode | undefined => {
      if (type === "expression") return readExpression(this, json);
      if (type === "ref") return readReference(this, json);
      if (type === "set" || (type === "effect" && member(json, "path"))) return readAssignment(this, json);
      if (type === "var") return readVariable(this, named);
      if (type === "table") return readTable(this, named);
      if (type === "layer") return readLayer(this, named);
      if (type === "module") return readNestedModule(this, named);
      const known = type as keyof typeof SHAPES;
      return READ_LATER.includes(type)
        ? this.later({ type }, json, SHAPES[known], `this ${type}`)
        : this.shaped(known, named);
    });
  }

  private refuseType(json: JsonObject): undefined {
    const type = typeKeyOf(json);
    if (!type) this.fault('this object has no "type"', json.loc, 'for example: {"type": "text", "text": "Hello"}');
    else if (type.kind !== "string") this.mismatch('"type"', "a string", type);
    else {
      const hint = this.suggest(type.value, TYPES_BY_SPELLING.keys());
      this.reporter.error("UNKNOWN_NODE", `no node has the type "${type.value}"`, type.loc, hint);
    }
    return undefined;
  }

  /** A node with just the fields of its shape. */
  shaped<Type extends keyof typeof SHAPES>(type: Type, json: JsonObject): (AnyNode & { type: Type }) | undefined {
    const fields = this.fields(json, SHAPES[type], `this ${type}`);
    return fields && ({ type, ...fields, loc: json.loc } as AnyNode & { type: Type });
  }

  /** Nothing when a field that is needed is missing or malformed. `subject` names the object in messages. */
  fields(json: JsonObject, shape: Shape, subject: string): Record<string, unknown> | undefined {
    const fields: Record<string, unknown> = {};
    let isWhole = true;
    for (const [key, { holds, aliases = [], optional, fallback }] of Object.entries(shape)) {
      let given = aliases.reduce((found, alias) => found ?? member(json, alias), member(json, key));
      if (given?.kind === "null" && (optional || fallback !== undefined) && key !== "value") given = undefined;
      if (!given && fallback !== undefined) given = fallbackJson(fallback, json.loc);
      const value = given && readField(this, holds, given, `"${key}"`);
      if (value !== undefined) fields[key] = value;
      else if (!optional) isWhole = false;
      if (given || optional) continue;
      const typo = this.misspelling(json, key, shape);
      this.fault(`${subject} has no "${key}"`, typo?.loc ?? json.loc, typo && `did you mean "${key}"?`);
    }
    this.warnOfTypos(json, shape, subject);
    return isWhole ? fields : undefined;
  }

  private misspelling({ members }: JsonObject, wanted: string, shape: Shape): JsonString | undefined {
    return members.find(({ key }) => isStray(key.value, shape) && this.suggest(key.value, [wanted]))?.key;
  }

  /** Other keys are free for notes, so only one that is nearly an absent field's name is worth a warning. */
  private warnOfTypos(json: JsonObject, shape: Shape, subject: string): void {
    if (!json.members.some(({ key }) => isStray(key.value, shape))) return;
    for (const [key, { optional, fallback }] of Object.entries(shape)) {
      const isAbsent = (optional || fallback !== undefined) && !member(json, key);
      const typo = isAbsent ? this.misspelling(json, key, shape) : undefined;
      if (!typo) continue;
      const message = `${subject} has no use for "${typo.value}"`;
      this.reporter.warning("UNKNOWN_FIELD", message, typo.loc, `did you mean "${key}"?`);
    }
  }
}

const COMMON_KEYS = new Set(["type", "loc", "op", "name", "comment"]);

const isStray = (key: string, shape: Shape): boolean =>
  !COMMON_KEYS.has(key) &&
  !Object.hasOwn(shape, key) &&
  !Object.values(shape).some((field) => field.aliases?.includes(key));

function fallbackJson(value: Field["fallback"], loc: Loc): Json {
  if (typeof value === "string") return { kind: "string", value, loc };
  return typeof value === "number" ? { kind: "number", value, loc } : { kind: "array", items: [], loc };
}

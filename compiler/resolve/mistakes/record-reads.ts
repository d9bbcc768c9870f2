/** Finds the places that read a member of a record's row, within records and outside them. */
import { keysOf, stepsOf } from "../../genson/members.js";
import type { AnyNode, Loc, Member, Node } from "../../genson/nodes.js";
import { normalName } from "../../genson/path.js";
import type { VariableBinding } from "../../genson/scope.js";
import type { Facts } from "../facts.js";
import { isParameter } from "../parameters.js";
import { Inference } from "../records/inference.js";
import { PrintedRecords } from "../records/printed.js";
import { type Shape, type ShapeOf, unite } from "../records/shape.js";

/** Deeper than this a search gives up, so that a long chain of variables needs no deep stack. */
const DEEPEST = 100;

export interface RecordRead {
  row: ShapeOf<"record">;
  key: string;
  /** The column of that name in each of the row's records that has one. */
  columns: VariableBinding[];
  /** How many keys of the same node come before it. */
  step: number;
  /** In text, where the key and its dot stand. */
  loc?: Loc;
}

export class RecordReads extends Inference {
  private depth = 0;
  private readonly passed = new Map<VariableBinding, Shape | undefined>();

  constructor(private readonly program: Facts) {
    super(program, program.printed ?? new PrintedRecords(program), program.declaredShapes);
  }

  /** A column's type cannot rest on a parameter, which the host may set. A warning or a completion can. */
  override ofVariable(variable: VariableBinding): Shape | undefined {
    if (this.depth === DEEPEST) return undefined;
    this.depth++;
    const shape = isParameter(variable) ? this.ofParameter(variable) : super.ofVariable(variable);
    this.depth--;
    return shape;
  }

  private ofParameter(variable: VariableBinding): Shape | undefined {
    const { arguments: given, writes } = this.program.variable(variable);
    if (writes.length === 0 && !this.passed.has(variable)) {
      const values = [...given, variable.declaration?.value ?? []].flat();
      this.passed.set(variable, undefined);
      if (values.length > 0) this.passed.set(variable, unite(values.map((value) => this.of(value))));
    }
    return this.passed.get(variable);
  }

  /** The shape under a key of a row or a map. */
  under(whole: Shape | undefined, key: string): Shape | undefined {
    if (whole?.kind === "map") return whole.members?.get(key);
    const columns = whole?.kind === "record" ? this.columns(whole).get(key) : undefined;
    return columns && unite(columns.map((column) => this.ofVariable(column)));
  }

  /** The members of rows that a node itself reads. */
  in(node: AnyNode): RecordRead[] {
    if (node.type === "member") return this.inText(node);
    if (node.type === "expression" && node.op === "index" && node.right.type === "text")
      return this.along(this.of(node.left), [normalName(node.right.text)]);
    const meaning = node.type === "ref" ? this.program.meanings.get(node) : undefined;
    return meaning?.kind === "variable" && meaning.members.length > 0
      ? this.along(this.ofVariable(meaning.variable), meaning.members)
      : [];
  }

  rowOf(node: Node): ShapeOf<"record"> | undefined {
    const shape = this.of(node);
    return shape?.kind === "record" ? shape : undefined;
  }

  private along(first: Shape | undefined, keys: string[]): RecordRead[] {
    const reads: RecordRead[] = [];
    let shape = first;
    for (const [step, key] of keys.entries()) {
      if (shape?.kind === "record") reads.push({ row: shape, key, step, columns: this.columns(shape).get(key) ?? [] });
      shape = this.under(shape, key);
    }
    return reads;
  }

  /** Text may follow a key with no space, and then the path ends there. */
  private inText(node: Member): RecordRead[] {
    const reads: RecordRead[] = [];
    let shape = this.of(node.of);
    let start = node.of.loc.end;
    for (const [step, written] of stepsOf(node).entries()) {
      const keys = keysOf(written);
      const columns = shape?.kind === "record" ? this.columns(shape) : undefined;
      const { key, length } = keys.find(({ key }) => columns?.has(key)) ?? keys[0];
      const loc = { start, end: start + 1 + length };
      if (shape?.kind === "record") reads.push({ row: shape, key, step, columns: columns?.get(key) ?? [], loc });
      shape = length === written.length ? this.under(shape, key) : undefined;
      start = loc.end;
    }
    return reads;
  }
}

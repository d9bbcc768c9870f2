import type { Node } from "../../genson/nodes.js";
import { type Json, type JsonObject, member } from "../../json/parse.js";
import type { Body } from "./body.js";
import { Code } from "./code.js";
import { expression } from "./expressions.js";
import { readSteps } from "./steps.js";
import type { Unit } from "./unit.js";

/** A step, or an object within one, while it is being read. */
export class Step {
  readonly unit: Unit;
  readonly code: Code;

  /** `path` leads to it from the top of the file, as in `steps[2].then[0]`. */
  constructor(
    readonly body: Body,
    readonly json: JsonObject,
    readonly path: string,
  ) {
    this.unit = body.unit;
    this.code = new Code(json.loc);
  }

  has(key: string): boolean {
    return member(this.json, key) !== undefined;
  }

  /** The value of the expression under a key. Without a fallback the key must be there. */
  value(key: string, fallback?: string | number | null): Node {
    const json = fallback === undefined ? this.unit.required(this.json, key) : member(this.json, key);
    if (!json) return fallback === undefined ? this.code.list([]) : this.code.node(fallback);
    return expression(this.body, this.unit.syntax(json));
  }

  condition(key: string): Node {
    return this.code.truth(this.value(key));
  }

  /** The steps under a key that must be there, in a scope of their own. */
  steps(key: string): Node[] {
    return readSteps(this.body, this.unit.required(this.json, key), `${this.path}.${key}`);
  }

  /** An object within this one, which may have just these keys. */
  part(json: Json | undefined, name: string, keys: string[]): Step | undefined {
    const object = this.unit.expect("object", json, name);
    if (object) this.unit.warnOfStrays(object, keys, name);
    return object && new Step(this.body, object, `${this.path}.${name}`);
  }

  /** The objects in the list under a key. */
  parts(key: string, keys: string[]): Step[] {
    const items = this.unit.optional("array", this.json, key)?.items ?? [];
    return items.flatMap((item, index) => this.part(item, `${key}[${index}]`, keys) ?? []);
  }
}

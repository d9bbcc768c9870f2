/** The values that go-json adds. Each is a map to the rest of the VM, which therefore needs to know none of them. */
import { Dict, List, type Value } from "../values.js";

/** A map that remembers its struct. `shape` holds the struct's `name`, `frozen`, `fields` and `methods`. */
export class Instance extends Dict {
  constructor(
    readonly shape: Dict,
    entries: Map<string, Value>,
  ) {
    super(entries);
  }

  get structName(): Value {
    return this.shape.entries.get("name") ?? null;
  }
}

const NO_ENTRIES = new Map<string, Value>();

/** What a program holds but cannot look into. */
export class Opaque extends Dict {
  /** Values with the same `identity` are equal. Without one, a value equals only itself. */
  constructor(readonly identity?: string) {
    super(NO_ENTRIES);
  }
}

/** A lambda with its snapshot, or a method with its receiver. `signature` holds `code`, `name` and `params`. */
export class Closure extends Opaque {
  constructor(
    readonly signature: Dict,
    readonly captures: Value[],
    readonly isMethod: boolean,
  ) {
    super();
    for (const capture of captures) this.add(capture);
  }
}

/** Stands for an argument that was left out, since nil may be passed on purpose. */
export const ABSENT = new Opaque();

export type Kind = "nil" | "bool" | "number" | "string" | "array" | "map" | "func";

export function kindOf(value: Value): Kind {
  if (value === null) return "nil";
  if (typeof value === "number") return "number";
  if (typeof value === "string") return "string";
  if (typeof value === "boolean") return "bool";
  if (value instanceof List) return "array";
  return value instanceof Dict && !(value instanceof Opaque) ? "map" : "func";
}

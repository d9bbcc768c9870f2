/** Reads Genson, in any of its forms, into the canonical tree. Each `loc` is a place in the JSON. */
import { MAX_NESTING } from "../../runtime-lib/limits.js";
import type { Json } from "../json/parse.js";
import type { Reporter } from "../source.js";
import { text } from "./build.js";
import type { Layer, Loc, Module, Node } from "./nodes.js";
import { isExternal, readModule, withHoisted } from "./read-scope.js";
import { typeOf } from "./read-type.js";
import { Reader } from "./reader.js";

/** A macro's result may share its parts, so it can be far larger than the memory that it takes. */
const MAX_MACRO_VALUES = 5_000_000;

export function readGenson(json: Json, reporter: Reporter): Module {
  const reader = new Reader(json, reporter, true);
  const { loc } = json;
  if (json.kind === "object" && typeOf(json) === "module" && !isExternal(json)) return readModule(reader, json);
  return withHoisted(reader, (): Module => {
    const [value] = reader.nodes([json]);
    const name = value?.type === "layer" ? value.name : undefined;
    if (name !== undefined) return { type: "module", entry: name, items: [{ name, value, loc }], loc };
    return value ? { type: "module", default: value, items: [], loc } : { type: "module", items: [], loc };
  });
}

class NotJson {
  constructor(
    readonly message: string,
    readonly code = "SYNTAX",
  ) {}
}

function toJson(root: unknown, loc: Loc): Json {
  let count = 0;
  const convert = (value: unknown, depth: number): Json => {
    if (depth > 3 * MAX_NESTING) throw new NotJson("is nested too deep, or holds itself", "NESTING_LIMIT");
    if (++count > MAX_MACRO_VALUES) throw new NotJson("is too large", "SOURCE_SIZE_LIMIT");
    if (typeof value === "string") return { kind: "string", value, loc };
    if (typeof value === "number") return { kind: "number", value, loc };
    if (typeof value === "boolean") return { kind: "boolean", value, loc };
    if (value === null) return { kind: "null", value, loc };
    if (value instanceof Promise) throw new NotJson("is a promise, but a macro must return at once");
    if (typeof value !== "object")
      throw new NotJson(`holds ${value === undefined ? value : `a ${typeof value}`}, which is not JSON`);
    if (Array.isArray(value))
      return { kind: "array", items: Array.from(value, (item) => convert(item, depth + 1)), loc };
    const members = Object.entries(value)
      .filter(([, inner]) => inner !== undefined)
      .map(([key, inner]) => ({ key: { kind: "string" as const, value: key, loc }, value: convert(inner, depth + 1) }));
    return { kind: "object", members, loc };
  };
  return convert(root, 0);
}

/** Reads what a macro returned. Every node, and every fault, has the place of the macro's call. */
export function readMacroResult(value: unknown, loc: Loc, reporter: Reporter): Node {
  try {
    const json = toJson(value, loc);
    const reader = new Reader(json, reporter, false);
    const layer = withHoisted(reader, (): Layer => ({ type: "layer", items: reader.node(json), loc }));
    return layer.prop || layer.decl ? layer : layer.items;
  } catch (error) {
    if (!(error instanceof NotJson)) throw error;
    reporter.error(error.code, `what this macro returned ${error.message}`, loc);
    return text("", loc);
  }
}

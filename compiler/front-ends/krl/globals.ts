/** A global is worked out when an event first uses it, so an event pays nothing for the others. */
import type { Node } from "../../genson/nodes.js";
import { escapeName } from "../../genson/path.js";
import { Code } from "../go-json/code.js";
import type { Declaration } from "./ast.js";
import { expression } from "./expressions.js";
import { freeNames } from "./free-names.js";
import { RulesBody, type RulesUnit } from "./unit.js";

const functionOf = (name: string): string => `global ${name}`;

export function declareGlobals(unit: RulesUnit, declarations: Declaration[]): void {
  for (const declaration of declarations) {
    const { value: name, loc } = declaration.left;
    if (unit.globals.has(name)) unit.error("DUPLICATE_NAME", `"${name}" is declared twice`, loc);
    else unit.globals.set(name, declaration);
  }
  const waiting = new Set(unit.globals.keys());
  for (const [name, { right, loc }] of unit.globals) {
    const early = [...freeNames(right, "at once")].find((used) => waiting.has(used));
    if (early)
      unit.error("UNDEFINED_NAME", `"${early}" has no value yet`, right.loc, "a global sees only those above it");
    waiting.delete(name);
    const code = new Code(loc);
    const value = expression(new RulesBody(unit), right, name);
    const isCheap = ["Function", "DefAction", "String", "Number", "Boolean", "Null"].includes(right.type);
    const remembered = code.run(
      [code.when(code.builtin("not", code.krl("global.has", name)), code.krl("global.set", name, value))],
      code.krl("global.get", name),
    );
    unit.functions.push({
      type: "function",
      name: functionOf(name),
      params: [],
      value: isCheap ? value : remembered,
      loc,
    });
  }
}

export const globalValue = (code: Code, name: string): Node =>
  code.invoke("function", escapeName(functionOf(name)), []);

/**
 * A run of statements, in `pre` or in a function. A function there sees every name of the run, even a later one. A closure
 * copies what it sees, so such a function is made only when something needs it.
 */
import type { Node } from "../../genson/nodes.js";
import type { Declaration, FunctionLiteral, Statement } from "./ast.js";
import { freeNames } from "./free-names.js";
import { mutualFunctions, statement } from "./functions.js";
import { LIBRARY } from "./library.js";
import type { RulesBody } from "./unit.js";

export type FunctionDeclaration = Declaration & { right: FunctionLiteral };

const declaresFunction = (syntax: Statement): syntax is FunctionDeclaration =>
  syntax.type === "Declaration" && syntax.right.type === "Function";

/** The waiting functions that `names` lead to, each after those that it calls, unless some call each other. */
function needed(waiting: Map<string, FunctionDeclaration>, names: Iterable<string>) {
  const ordered = new Set<FunctionDeclaration>();
  const open = new Set<FunctionDeclaration>();
  const path = [{ caller: undefined as FunctionDeclaration | undefined, rest: [...names].values() }];
  let areMutual = false;
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const { done, value: name } = top.rest.next();
    const callee = done ? undefined : waiting.get(name);
    if (done) path.pop();
    if (done && top.caller) ordered.add(top.caller);
    if (!callee || callee === top.caller || ordered.has(callee)) continue;
    if (open.has(callee)) areMutual = true;
    else path.push({ caller: callee, rest: [...freeNames(callee.right, "all")].values() });
    open.add(callee);
  }
  return { functions: [...ordered], areMutual };
}

/** The last step is that of the last statement, unless that is a declaration. `given` names the parameters, or the like. */
export function statements(body: RulesBody, all: Statement[], given: string[]): Node[] {
  const declared = all.flatMap((each) => (each.type === "Declaration" ? each.left.value : []));
  const unset = new Set(declared);
  // Older KRL may declare a name again. Each use then means the nearest declaration above it.
  const repeatsName = unset.size < declared.length || given.some((name) => unset.has(name));
  if (repeatsName || !all.some(declaresFunction)) return all.map((each) => statement(body, each));

  const waiting = new Map(all.filter(declaresFunction).map((each) => [each.left.value, each]));
  const steps: Node[] = [];
  const make = (names: Iterable<string>) => {
    const { functions, areMutual } = needed(waiting, names);
    for (const { left } of functions) {
      waiting.delete(left.value);
      unset.delete(left.value);
    }
    for (const { left, right } of functions) refuseUnset(body, left, right, unset);
    steps.push(...(areMutual ? mutualFunctions(body, functions) : functions.map((each) => statement(body, each))));
  };
  const above = new Set<string>();
  for (const each of all) {
    if (!declaresFunction(each)) {
      const isResult = each === all.at(-1) && each.type !== "Declaration";
      make(isResult ? waiting.keys() : [...freeNames(each, "all")].filter((name) => above.has(name)));
      steps.push(statement(body, each));
      if (each.type === "Declaration") unset.delete(each.left.value);
    } else above.add(each.left.value);
  }
  make(waiting.keys());
  return steps;
}

function refuseUnset(
  body: RulesBody,
  { value: name, loc }: Declaration["left"],
  right: FunctionLiteral,
  unset: Set<string>,
): void {
  const early = [...freeNames(right, "all")].find((used) => unset.has(used) && !LIBRARY.has(used));
  if (early === undefined) return;
  const message = `"${name}" needs "${early}", but is used before that has a value`;
  body.unit.error("UNDEFINED_NAME", message, loc, `declare "${early}" earlier`);
  body.provide(early);
}

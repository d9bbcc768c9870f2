import type { ActionBlock, DefAction, Expression, FunctionLiteral, Node } from "./ast.js";

const settingsOf = ({ actions }: ActionBlock): string[] =>
  actions.flatMap(({ setting }) => setting ?? []).map(({ value }) => value);

/** A local hides an outer name only from the statements that follow it, and from the functions beside it. */
function* namesInClosure(syntax: FunctionLiteral | DefAction): Generator<string> {
  const own = new Set<string>();
  const outer = (part: unknown) => [...freeNames(part, "all")].filter((name) => !own.has(name));
  for (const { id, default: fallback } of syntax.params.params) {
    yield* outer(fallback);
    own.add(id.value);
  }
  const functions: Expression[] = [];
  for (const each of syntax.body) {
    if (each.type === "Declaration" && each.right.type === "Function") functions.push(each.right);
    else yield* outer(each);
    if (each.type === "Declaration") own.add(each.left.value);
  }
  yield* outer(functions);
  if (syntax.type === "Function") return;
  for (const name of settingsOf(syntax.action_block)) own.add(name);
  yield* outer([syntax.action_block, syntax.returns]);
}

/** The fields in which an identifier is a label, and reads nothing. */
const NAMING: Partial<Record<Node["type"], string>> = { NamedArgument: "id", Declaration: "left", Action: "label" };

/**
 * The names that some syntax reads from around it. Those that it reads `at once` leave out the bodies of its functions,
 * and the names after a dot, which may be operators.
 */
export function* freeNames(syntax: unknown, which: "all" | "at once"): Generator<string> {
  if (typeof syntax !== "object" || syntax === null) return;
  const node = syntax as Node;
  if (node.type === "Identifier") yield node.value;
  else if (node.type === "Function" || node.type === "DefAction") {
    if (which === "all") yield* namesInClosure(node);
  } else if (node.type === "MemberExpression" && node.method === "dot" && which === "at once")
    yield* freeNames(node.object, which);
  else
    for (const [key, part] of Object.entries(node))
      if (key !== "loc" && key !== NAMING[node.type]) yield* freeNames(part, which);
}

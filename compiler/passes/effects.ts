/** What running a node may do besides giving its value or its text. */
import { List } from "../../runtime-lib/values.js";
import { columnOf } from "../tree/columns.js";
import type { Expression, ExpressionOf } from "../tree/nodes.js";
import { someNode, type TreeNode } from "../tree/walk.js";

/** The built-in functions that draw nothing, and that only a limit can stop. */
const HARMLESS = new Set(
  "== != not truthy isNil hasKeys hasLength comparable isNumber isWhole isText isList list map len str".split(" "),
);

/** Whether the call itself does nothing but give a value. Its arguments may do more. */
export const isHarmless = (call: Expression): boolean =>
  call.kind === "builtin" && (HARMLESS.has(call.name) || columnOf(call) !== undefined);

const PURE_KINDS = new Set("constant read isSet conditional capture text sequence print if".split(" "));

/** Whether nothing is lost if the expression does not run. */
export const isPure = (expression: Expression): boolean =>
  !someNode(expression, (node) => !(node.kind === "builtin" ? isHarmless(node) : PURE_KINDS.has(node.kind)));

export const mayExit = (node: TreeNode): boolean => someNode(node, ({ kind }) => kind === "exit");

const SAFE_KINDS = new Set([...PURE_KINDS, "choice", "assign", "after", "evaluate"]);

/** Whether anything but a limit may stop it. */
export const mayFail = (root: TreeNode): boolean =>
  someNode(
    root,
    (node) => !(node.kind === "builtin" ? isHarmless(node) || isSureDraw(node) : SAFE_KINDS.has(node.kind)),
  );

function isSureDraw({ name, args }: ExpressionOf<"builtin">): boolean {
  const [first, second] = args.map((argument) => (argument.kind === "constant" ? argument.value : undefined));
  if (name === "choose") return first instanceof List && first.items.length > 0;
  if (name !== "randint" || typeof first !== "number" || typeof second !== "number") return false;
  return first <= second && [first, second, second - first + 1].every(Number.isSafeInteger);
}

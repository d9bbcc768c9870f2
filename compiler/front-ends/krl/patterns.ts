/** The literals of regular expressions. */
import { Fault } from "../../../runtime-lib/fault.js";
import { translate } from "../../../runtime-lib/krl/pattern-syntax.js";
import type { Node } from "../../genson/nodes.js";
import type { Code } from "../go-json/code.js";
import type { RulesBody } from "./unit.js";

/** `literal` is as JavaScript prints it. What the engine could not run is reported here, and not on some later event. */
export function patternLiteral({ unit }: RulesBody, code: Code, literal: string): Node {
  const end = literal.lastIndexOf("/");
  const [source, flags] = [literal.slice(1, end), literal.slice(end + 1)];
  try {
    translate(source, flags);
  } catch (fault) {
    if (!(fault instanceof Fault)) throw fault;
    unit.error(
      fault.code === "UNSUPPORTED_FEATURE" ? fault.code : "SYNTAX",
      fault.message,
      code.loc,
      fault.details.hint,
    );
  }
  return code.krl("pattern", source, flags);
}

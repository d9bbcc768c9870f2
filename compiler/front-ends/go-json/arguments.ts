/** The arguments of one call. What the callee changes within one is stored back where the argument came from. */
import type { Node, Ref } from "../../genson/nodes.js";
import type { Body, Place } from "./body.js";
import { type Code, kindOfNode, known } from "./code.js";
import { chainOf, finished } from "./expressions.js";
import { writeBack } from "./places.js";
import type { Syntax } from "./syntax.js";
import { mayHaveMembers } from "./types.js";

/** A parameter's name or position. */
type Key = string | number;

export class Arguments {
  private readonly lent: { key: Key; place: Place; original: Ref }[] = [];

  constructor(
    private readonly body: Body,
    private readonly code: Code,
  ) {}

  /** The value of an argument that the callee may change. */
  lend(syntax: Syntax, key: Key): Node {
    const { body, code } = this;
    const chain = chainOf(body, syntax, true);
    const value = finished(code, chain);
    if (!chain.place || chain.isResult || !mayHaveMembers(kindOfNode(value))) return value;
    const original = body.temporary(code);
    this.note(key, chain.place, original);
    return code.run([code.set(original, value)], known(kindOfNode(value), original));
  }

  note(key: Key, place: Place, original: Ref): void {
    this.lent.push({ key, place, original });
  }

  /** Makes the call, stores its changes, and gives its result. */
  resultOf(call: Node): Node {
    const { body, code } = this;
    if (this.lent.length === 0) return code.library("call.result", call);
    const [outcome, changed] = [body.temporary(code), body.temporary(code)];
    const stores = this.lent.flatMap(({ key, place, original }) => [
      code.set(changed, code.library("call.changed", outcome, key)),
      code.when(code.builtin("not", code.builtin("isNil", changed)), writeBack(body, code, place, original, changed)),
    ]);
    return code.run([code.set(outcome, call), ...stores], code.library("call.result", outcome));
  }
}

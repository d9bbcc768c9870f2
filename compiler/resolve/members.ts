/** Lowers `$m.key` in text, to the tests and indexes that map patterns use. */
import { foundIn, keysOf, stepsOf } from "../genson/members.js";
import type { Member } from "../genson/nodes.js";
import { normalName } from "../genson/path.js";
import { builtin, constant, NOTHING, sequence, text } from "../tree/build.js";
import type { Expression, Step } from "../tree/nodes.js";
import type { Lowering } from "./lowering.js";
import { after, allOf, type Case, firstOf, TRUE, when } from "./shapes.js";
import { print, step } from "./steps.js";
import { isOnly, MAP } from "./types.js";
import { value } from "./values.js";

/** Up to this depth a member is looked up from the variable each time, which lets a constant map fold away. */
const DEEPEST_REPEATED = 3;

const has = (map: Expression, key: string): Expression => builtin("hasKeys", [map, constant(key)]);

const get = (map: Expression, key: string): Expression => builtin("index", [map, constant(key)]);

export function memberStep(lowering: Lowering, node: Member): Step {
  const otherwise = node.else ? step(lowering, node.else) : NOTHING;
  const type = lowering.types.of(node.of);
  if (!(type & MAP)) return sequence([step(lowering, node.of), text(`.${node.path}`), otherwise]);

  const steps: Step[] = [];
  const given = value(lowering, node.of);
  const subject = given.kind === "read" ? given : lowering.keep(given, steps);
  const reached = printReached(lowering, node, subject, isOnly(type, MAP));
  if (!node.value && !node.else) return sequence([...steps, reached]);

  const { isFound, member } = follow(lowering, node, subject);
  const found = foundIn(node);
  if (found) lowering.found.set(found, member);
  const whole = node.value ? step(lowering, node.value) : print(lowering, member, node);
  return sequence([...steps, when(isFound, whole, sequence([reached, otherwise]))]);
}

/** Whether every key is there, and the member that they then lead to. */
function follow(lowering: Lowering, node: Member, subject: Expression): { isFound: Expression; member: Expression } {
  const tests: Expression[] = [];
  let member = subject;
  for (const [depth, written] of stepsOf(node).entries()) {
    const key = normalName(written);
    const steps: Step[] = [];
    tests.push(has(member, key));
    member = depth < DEEPEST_REPEATED ? get(member, key) : lowering.keep(get(member, key), steps);
    tests.push(after(steps, TRUE));
  }
  return { isFound: allOf(tests), member };
}

/** Prints the deepest member that there is, and the rest of the path as text. */
function printReached(lowering: Lowering, node: Member, subject: Expression, isMap: boolean): Step {
  const written = stepsOf(node);
  const dotted = `.${node.path}`;
  const stop = (value: Expression, offset: number) =>
    sequence([print(lowering, value, node), text(dotted.slice(offset))]);
  const descend = (given: Expression, depth: number, offset: number): Step => {
    if (depth === written.length) return stop(given, offset);
    const steps: Step[] = [];
    const holder = depth > DEEPEST_REPEATED ? lowering.keep(given, steps) : given;
    const cases = keysOf(written[depth]).map(({ key, length }): Case => {
      const end = offset + 1 + length;
      return {
        condition: has(holder, key),
        body:
          length === written[depth].length ? descend(get(holder, key), depth + 1, end) : stop(get(holder, key), end),
      };
    });
    const tried = firstOf(cases, stop(holder, offset));
    // One test spares what is no map all the look-ups of a long run of Chinese.
    const isGuarded = cases.length > 2 && !(isMap && depth === 0);
    return sequence([...steps, isGuarded ? when(builtin("hasKeys", [holder]), tried, stop(holder, offset)) : tried]);
  };
  return descend(subject, 0, 0);
}

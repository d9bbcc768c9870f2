/** `for`, `while`, `break` and `continue`. */

import type { Node, Ref } from "../../genson/nodes.js";
import { type JsonArray, member } from "../../json/parse.js";
import { type Binding, readOf } from "./body.js";
import { Code } from "./code.js";
import { chainOf, expression, finished } from "./expressions.js";
import { asNumber } from "./operators.js";
import type { Step } from "./step.js";

/** What a `for` goes through. `passes` is how many are done. */
interface Source {
  setup: Node[];
  hasMore: Node;
  element: Node;
  traits: Partial<Binding>;
}

/** `opening` runs at the start of each pass, before the pass is counted. */
function loop(step: Step, passes: Ref, condition: Node, opening: Node[]): Node {
  const { body, code } = step;
  const outer = body.loop;
  const targets = { exit: body.target("loop"), next: body.target("pass") };
  body.loop = targets;
  const pass = code.block(targets.next.label, step.steps("steps"));
  body.loop = outer;
  const count = code.set(passes, code.library("frame.pass", code.shared("@frame"), passes));
  return code.run([code.set(passes, 0), code.loop(targets.exit.label, condition, [...opening, count, pass])]);
}

export function readWhile(step: Step): Node {
  return loop(step, step.body.temporary(step.code), step.condition("while"), []);
}

function listSource({ body, unit, code, json }: Step, passes: Ref): Source {
  const [list, length, index] = [body.temporary(code), body.temporary(code), body.temporary(code)];
  const syntax = unit.syntax(member(json, "in") ?? { kind: "array", items: [], loc: json.loc });
  const chain = chainOf(body, syntax, true);
  const place = chain.isResult ? undefined : chain.place;
  return {
    setup: [code.set(list, finished(code, chain)), code.set(length, new Code(syntax.loc).library("as.length", list))],
    hasMore: code.builtin("<", passes, length),
    element: code.run([code.set(index, passes)], code.builtin("index", list, index)),
    traits: { home: place && { ...place, keys: [...place.keys, index] } },
  };
}

function rangeSource({ body, unit }: Step, range: JsonArray, passes: Ref): Source {
  const code = new Code(range.loc);
  const { length } = range.items;
  if (length !== 2 && length !== 3) unit.error("SYNTAX", "a range is [start, end] or [start, end, step]", range.loc);
  const [start, end, stride] = [body.temporary(code), body.temporary(code), body.temporary(code)];
  const setup = [start, end, stride].map((variable, index) => {
    const json = range.items[index];
    return code.set(variable, json ? asNumber(new Code(json.loc), expression(body, unit.syntax(json))) : 1);
  });
  const refusal = code.library("error.raise", "INVALID_ARGUMENT", "the step of a range cannot be 0", null);
  // Multiplying keeps the rounding of a fractional step from adding up.
  const offset = () => (length === 3 ? code.builtin("*", passes, stride) : passes);
  const countsFromZero = length === 2 && range.items[0].kind === "number" && range.items[0].value === 0;
  const element = () => (countsFromZero ? passes : code.builtin("+", start, offset()));
  return {
    setup: [...setup, code.when(code.builtin("==", stride, 0), refusal)],
    hasMore: code.when(
      code.builtin(">", stride, 0),
      code.builtin("<", element(), end),
      code.builtin(">", element(), end),
    ),
    element: element(),
    traits: { kind: "number" },
  };
}

export function readFor(step: Step): Node {
  const { body, unit, code, json } = step;
  const passes = body.temporary(code);
  const range = unit.optional("array", json, "range");
  if (step.has("in") === step.has("range")) unit.error("SYNTAX", 'this needs either "in" or "range"', json.loc);
  const source = range ? rangeSource(step, range, passes) : listSource(step, passes);
  return body.scoped(() => {
    const bind = (key: string, value: Node, traits: Partial<Binding>) => {
      const word = unit.word(member(json, key), `"${key}"`);
      return word ? [code.set(readOf(code, body.declare(word, traits)), value)] : [];
    };
    const opening = [...bind("for", source.element, source.traits), ...bind("index", passes, { kind: "number" })];
    return code.run([...source.setup, loop(step, passes, source.hasMore, opening)]);
  });
}

export function readLoopExit({ body, unit, code, json }: Step, word: "break" | "continue"): Node {
  const flag = unit.optional("boolean", json, word);
  if (!body.loop) unit.error("SYNTAX", `"${word}" can stand only within a loop`, json.loc);
  return body.loop && flag?.value ? body.jump(code, word === "break" ? body.loop.exit : body.loop.next) : code.run([]);
}

/** The parts of an address that take arguments. */
import { firstOf, when } from "../resolve/shapes.js";
import { builtin, constant, read, sequence } from "../tree/build.js";
import type { Expression, Step } from "../tree/nodes.js";
import { definition } from "./generators.js";
import { isGroup } from "./source.js";
import { POSTCODE_SYMBOLS, withSymbols } from "./symbols.js";
import { isKnown, tableOf, type Writer } from "./writer.js";

/** Fills in a layout that only the sample knows, one character after another. */
function byLayout(writer: Writer, layout: Expression): Step {
  const steps: Step[] = [];
  const characters = writer.keep(builtin("split", [layout, constant("")]), steps);
  const index = writer.temporary();
  const pass: Step[] = [];
  const character = writer.keep(builtin("index", [characters, builtin("-", [read(index), constant(1)])]), pass);
  const cases = Object.entries(POSTCODE_SYMBOLS).map(([symbol, write]) => ({
    condition: builtin("==", [character, constant(symbol)]),
    body: write(),
  }));
  const body = sequence([...pass, firstOf(cases, { kind: "print", value: character })]);
  return sequence([...steps, { kind: "repeat", count: builtin("len", [characters]), index, body }]);
}

function byFormat(writer: Writer, format: Expression): Step {
  const fill = (layout: string) => withSymbols(layout, POSTCODE_SYMBOLS);
  if (isKnown(format) && format.value !== null) return fill(`${format.value}`);
  const usual = tableOf(writer.texts("location.postcode"), fill);
  return isKnown(format) ? usual : when(builtin("==", [format, constant(null)]), usual, byLayout(writer, format));
}

const BY_STATE = "location.postcode_by_state";

/** A state takes the place of the format. */
export function zipCode(writer: Writer, format: Expression, state: Expression): Step {
  if (isKnown(state) && state.value === null) return byFormat(writer, format);
  const states = writer.find(BY_STATE);
  if (!isGroup(states)) throw writer.missing(BY_STATE);
  return writer.cases("state", state, Object.keys(states), (known) =>
    known === null ? byFormat(writer, format) : definition(writer, `${BY_STATE}.${known}`),
  );
}

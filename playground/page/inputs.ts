/** A field for each input of the program. The values live in the query of the page's address. */

import type { VariableInfo } from "../../vm/index.js";
import { variableName } from "../../vm/inputs.js";
import { byId, element, fillSelect } from "./dom.js";

let shown = "";

const queried = () =>
  new Map([...new URLSearchParams(location.search)].map(([name, text]) => [variableName(name), text]));

/** Parameters that name no input are passed over, since other sites add their own to links. */
export function inputTexts(inputs: VariableInfo[]): [name: string, text: string][] {
  return [...queried()].filter(([name]) => inputs.some((input) => input.name === name));
}

function store(name: string, text: string): void {
  const texts = queried();
  if (text === "") texts.delete(name);
  else texts.set(name, text);
  const url = new URL(location.href);
  url.search = `${new URLSearchParams([...texts])}`;
  history.replaceState(null, "", url);
}

function choicesOf({ type }: VariableInfo): string[] | undefined {
  if (type === "bool") return ["true", "false"];
  return typeof type === "object" ? type.ranges.slice(0, 200).map(({ label }) => label) : undefined;
}

function fieldFor(input: VariableInfo, text: string): HTMLInputElement | HTMLSelectElement {
  const choices = choicesOf(input);
  if (!choices)
    return element("input", { value: text, placeholder: "default", spellcheck: false, autocapitalize: "off" });
  const select = element("select");
  fillSelect(select, "default", [...new Set([...choices, text])].filter(Boolean), text);
  return select;
}

export function showInputs(inputs: VariableInfo[], onChange: () => void): void {
  const texts = queried();
  const signature = () => JSON.stringify([inputs, location.search]);
  // Fields that are made anew would lose the focus.
  if (shown === signature()) return;
  shown = signature();
  const fields = inputs.map((input) => {
    const field = fieldFor(input, texts.get(input.name) ?? "");
    field.oninput = () => {
      store(input.name, field.value);
      shown = signature();
      onChange();
    };
    return element("label", {}, element("span", { className: "token-variable" }, `$${input.name}`), field);
  });
  byId("inputs").replaceChildren(...fields);
}

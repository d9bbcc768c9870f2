/** A field for each parameter of the entry and each input of the program. The values live in the query of the page's address. */

import type { ParameterInfo, VariableInfo } from "../../vm/index.js";
import { variableName } from "../../vm/inputs.js";
import type { Built } from "../worker/build.js";
import { byId, element, fillSelect } from "./dom.js";

let shown = "";

const queried = () =>
  new Map([...new URLSearchParams(location.search)].map(([name, text]) => [variableName(name), text]));

/** The entry's parameters, and then the inputs that they do not hide. */
export function inputsFor({ inputs, parameters }: Built, entry: string): VariableInfo[] {
  const own = parameters.get(entry) ?? [];
  return [...own, ...inputs.filter((input) => !own.some(({ name }) => name === input.name))];
}

/** Parts of the query that name no input are passed over, since other sites add their own to links. */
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

function fieldFor(input: VariableInfo & Partial<ParameterInfo>, text: string): HTMLInputElement | HTMLSelectElement {
  const choices = choicesOf(input);
  const placeholder = input.required ? "required" : "default";
  if (!choices) return element("input", { value: text, placeholder, spellcheck: false, autocapitalize: "off" });
  const select = element("select");
  fillSelect(select, placeholder, [...new Set([...choices, text])].filter(Boolean), text);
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

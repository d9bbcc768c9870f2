/** A field for each parameter of the entry and each input of the program. The values live in the query of the page's address. */

import { variableName } from "../../vm/inputs.js";
import type { Built } from "../worker/build.js";
import type { Field } from "../worker/fields.js";
import { byId, element, fillSelect } from "./dom.js";

let shown = "";

const queried = () =>
  new Map([...new URLSearchParams(location.search)].map(([name, text]) => [variableName(name), text]));

/** The entry's parameters, and then the inputs that they do not hide. An inner prop is one only if the address sets it. */
export function inputsFor({ inputs, parameters }: Built, entry: string): Field[] {
  const own = parameters.get(entry) ?? [];
  const texts = queried();
  const offered = inputs.filter(({ name, isInner }) => !isInner || texts.has(name));
  return [...own, ...offered.filter((input) => !own.some(({ name }) => name === input.name))];
}

/** Parts of the query that name no input are passed over, since other sites add their own to links. */
export function inputTexts(inputs: Field[]): [name: string, text: string][] {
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

function choicesOf({ type }: Field): string[] | undefined {
  if (type === "bool") return ["true", "false"];
  return typeof type === "object" ? type.ranges.slice(0, 200).map(({ label }) => label) : undefined;
}

function fieldFor(input: Field, text: string): HTMLInputElement | HTMLSelectElement {
  const choices = choicesOf(input);
  const placeholder = input.required ? "required" : (input.fallback ?? "default");
  if (!choices) {
    const field = element("input", { value: text, placeholder, spellcheck: false, autocapitalize: "off" });
    field.style.setProperty("--letters", `${placeholder.length}`);
    return field;
  }
  const select = element("select");
  fillSelect(
    select,
    input.fallback ? `${placeholder} (default)` : placeholder,
    [...new Set([...choices, text])].filter(Boolean),
    text,
  );
  return select;
}

export function showInputs(inputs: Field[], onChange: () => void): void {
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

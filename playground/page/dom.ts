/** Builds elements. Strings become text nodes, so nothing that a grammar makes is ever read as markup. */
import type { Diagnostic } from "../../runtime-lib/diagnostic.js";

export const byId = <Element extends HTMLElement = HTMLElement>(id: string) => document.getElementById(id) as Element;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML">> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Lists `names`, after any option for none of them. The choice falls back to the first option if it is not among them. */
export function fillSelect(select: HTMLSelectElement, none: string | undefined, names: string[], chosen = ""): void {
  select.replaceChildren(...(none ? [new Option(none, "")] : []), ...names.map((name) => new Option(name, name)));
  if (names.includes(chosen)) select.value = chosen;
}

export function problemText({ code, severity, message, hint }: Diagnostic): HTMLElement {
  const text = element("span", { className: `problem ${severity}` }, element("code", {}, code), ` ${message}`);
  if (hint) text.append(" ", element("span", { className: "hint" }, hint));
  return text;
}

export function download(filename: string, contents: string | Uint8Array): void {
  const href = URL.createObjectURL(new Blob([contents as BlobPart], { type: "application/octet-stream" }));
  element("a", { href, download: filename }).click();
  // Some browsers read the blob only after the click has returned.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

let toastTimer = 0;

export function toast(message: string): void {
  const box = byId("toast");
  box.textContent = message;
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => box.replaceChildren(), 6000);
}

import { compile, load } from "../../index.ts";

export const programOf = (source, options) => load(compile(source, { filename: "test.gl", ...options }).bytecode);

/** Every span of a trace, parents first. */
export function allSpans({ spans }) {
  const found = [];
  for (const left = spans.toReversed(); left.length > 0; ) {
    const span = left.pop();
    found.push(span);
    left.push(...span.children.toReversed());
  }
  return found;
}

export const spansNamed = (trace, name) => allSpans(trace).filter((span) => span.name === name);

export const textsNamed = (trace, name) =>
  spansNamed(trace, name).map(({ start, end }) => trace.text.slice(start, end));

/** The text with each span written as `name‹…›`, but for the outermost. */
export function drawn({ text, spans }) {
  const draw = (children, from, to) => {
    let result = "";
    let at = from;
    for (const { name, start, end, children: inner } of children) {
      result += `${text.slice(at, start)}${name}‹${draw(inner, start, end)}›`;
      at = end;
    }
    return result + text.slice(at, to);
  };
  return draw(spans.at(-1).children, 0, text.length);
}

/** Writes canonical Genson: `type` first, `loc` last, and on one line whatever holds no other node. */
import type { Module } from "./nodes.js";

/** Past this, lines are indented no further, so that the size of the text stays linear. */
const DEEPEST_INDENT = 40;

const INDENTS = Array.from({ length: DEEPEST_INDENT + 1 }, (_, depth) => `\n${"  ".repeat(depth)}`);

const isContainer = (value: unknown): value is object => typeof value === "object" && value !== null;

/** The members of a list or an object, each with what is written before it. */
function membersOf(container: object): [label: string, value: unknown][] {
  if (Array.isArray(container)) return container.map((value) => ["", value]);
  const entries = Object.entries(container).filter(([, value]) => value !== undefined);
  // In `decl`, "type" and "loc" are names like any other, and the order is the author's.
  const rank = ([key, value]: [string, unknown]) =>
    Number(key === "loc" && isContainer(value) && "start" in value) -
    Number(key === "type" && typeof value === "string");
  return entries.sort((a, b) => rank(a) - rank(b)).map(([key, value]) => [`${JSON.stringify(key)}: `, value]);
}

function inline(value: unknown): string {
  if (!isContainer(value)) return Object.is(value, -0) ? "-0" : JSON.stringify(value);
  const members = membersOf(value)
    .map(([label, inner]) => label + inline(inner))
    .join(", ");
  return Array.isArray(value) ? `[${members}]` : `{${members}}`;
}

const isFlat = (value: unknown): boolean => !isContainer(value) || !Object.values(value).some(isContainer);

export function writeGenson(module: Module): string {
  const pieces: string[] = [];
  const pending: (string | { value: unknown; depth: number })[] = ["\n", { value: module, depth: 0 }];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === "string") {
      pieces.push(next);
      continue;
    }
    const { value, depth } = next;
    if (!isContainer(value) || Object.values(value).every(isFlat)) {
      pieces.push(inline(value));
      continue;
    }
    const [open, close] = Array.isArray(value) ? "[]" : "{}";
    const members = membersOf(value);
    const indent = INDENTS[Math.min(depth + 1, DEEPEST_INDENT)];
    pending.push(INDENTS[Math.min(depth, DEEPEST_INDENT)] + close);
    for (let i = members.length - 1; i >= 0; i--)
      pending.push({ value: members[i][1], depth: depth + 1 }, (i === 0 ? open : ",") + indent + members[i][0]);
  }
  return pieces.join("");
}

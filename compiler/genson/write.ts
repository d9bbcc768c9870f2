/** Writes canonical Genson: `type` first, `loc` last, and on one line whatever holds no other node. */
import type { Loc, Module } from "./nodes.js";

/** Past this, lines are indented no further, so that the size of the text stays linear. */
const DEEPEST_INDENT = 40;

const INDENTS = Array.from({ length: DEEPEST_INDENT + 1 }, (_, depth) => `\n${"  ".repeat(depth)}`);

const isContainer = (value: unknown): value is object => typeof value === "object" && value !== null;

const isLoc = (value: unknown): value is Loc => typeof (value as Loc | undefined)?.start === "number";

/** The members of a list or an object, each with what is written before it. */
function membersOf(container: object): [label: string, value: unknown][] {
  if (Array.isArray(container)) return container.map((value) => ["", value]);
  const members: [string, unknown][] = [];
  let loc: Loc | undefined;
  // In `decl`, "type" and "loc" are names like any other, and the order is the author's.
  for (const [key, value] of Object.entries(container)) {
    if (key === "type" && typeof value === "string") members.unshift(['"type": ', value]);
    else if (key === "loc" && isLoc(value)) loc = value;
    else if (value !== undefined) members.push([`${JSON.stringify(key)}: `, value]);
  }
  if (loc) members.push(['"loc": ', loc]);
  return members;
}

function inline(value: unknown): string {
  if (!isContainer(value)) return Object.is(value, -0) ? "-0" : JSON.stringify(value);
  if (isLoc(value)) return `{"start": ${value.start}, "end": ${value.end}}`;
  let members = "";
  for (const [label, inner] of membersOf(value)) members += (members && ", ") + label + inline(inner);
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

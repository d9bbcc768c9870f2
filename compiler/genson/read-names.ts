/** The names in a Genson file, whatever their scope. The reader needs them before it has a tree to look them up in. */
import { type Json, type JsonString, member } from "../json/parse.js";
import { parsePath, variableName } from "./path.js";
import { typeOf } from "./read-type.js";

export interface FileNames {
  /** Whatever may declare a name: every key, every `name` and `bind`, and the start of every `path`. */
  all: Set<string>;
  /** Matchers and domains. */
  functions: Set<string>;
  modules: Set<string>;
}

export function namesIn(root: Json): FileNames {
  const names: FileNames = { all: new Set(), functions: new Set(), modules: new Set() };
  const byType = new Map(
    Object.entries({ match: names.functions, domain: names.functions, import: names.modules, module: names.modules }),
  );
  const pending: { key?: JsonString; value: Json }[] = [{ value: root }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { key, value } = next;
    if (key) names.all.add(variableName(key.value));
    if (value.kind === "string" && key?.value === "path") names.all.add(parsePath(value.value).steps[0].name);
    if (value.kind === "string" && (key?.value === "name" || key?.value === "bind"))
      names.all.add(variableName(value.value));
    if (value.kind === "array") for (const item of value.items) pending.push({ value: item });
    if (value.kind !== "object") continue;
    for (const inner of value.members) pending.push(inner);
    const kind = byType.get(typeOf(value) ?? "");
    for (const label of kind ? [key, member(value, "name")] : []) if (label?.kind === "string") kind?.add(label.value);
  }
  return names;
}

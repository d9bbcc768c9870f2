/** File paths as text, with `/` between their steps on every machine. */
import type { Builtin } from "../context.js";
import type { Value } from "../values.js";
import { asString, ENTRY_COST, type Functions, linear, MANY } from "./define.js";

/** The shortest path to the same place. */
function clean(path: string): string {
  const isRooted = path.startsWith("/");
  const steps: string[] = [];
  for (const step of path.split("/")) {
    if (step === "" || step === ".") continue;
    if (step !== "..") steps.push(step);
    else if (steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else if (!isRooted) steps.push(step);
  }
  return (isRooted ? "/" : "") + steps.join("/") || ".";
}

const baseOf = (path: string): string => path.split("/").findLast(Boolean) ?? (path === "" ? "." : "/");

function extensionOf(path: string): string {
  const dot = path.lastIndexOf(".");
  return dot > path.lastIndexOf("/") ? path.slice(dot) : "";
}

/** Several arguments are joined into one path. */
const ofPath = (run: (path: string) => Value, fewest = 1, most = 1): Builtin =>
  linear(fewest, most, (parts, context) => {
    for (const part of parts) context.charge(asString(part).length * ENTRY_COST);
    return run(parts.filter(Boolean).join("/"));
  });

export const PATH_FUNCTIONS: Functions = {
  basename: ofPath(baseOf),
  dirname: ofPath((path) => clean(path.slice(0, path.lastIndexOf("/") + 1))),
  extname: ofPath(extensionOf),
  stemname: ofPath((path) => {
    const base = baseOf(path);
    return base.slice(0, base.length - extensionOf(base).length);
  }),
  joinpath: ofPath((path) => path && clean(path), 0, MANY),
  cleanpath: ofPath(clean),
  isabs: ofPath((path) => path.startsWith("/")),
};

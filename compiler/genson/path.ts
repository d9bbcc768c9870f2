/** The paths that `ref.to`, `call.path`, `set.path` and `varType` hold, such as `~.hero.title` or `$Mr\.Smith`. */

export interface PathStep {
  /** Unescaped, in NFC. */
  name: string;
  /** Set for `~`, `^` and `parent`, when nothing in them is escaped. */
  navigates: boolean;
}

export interface Path {
  /** It starts with `$`. */
  variable: boolean;
  /** At least one. */
  steps: PathStep[];
}

const NAVIGATION = new Set(["~", "^", "parent"]);

/** Names compare in NFC. Nothing below U+0300 changes under it, and the test is far cheaper than the call. */
export const normalName = (name: string): string => (/[\u0300-\uffff]/.test(name) ? name.normalize("NFC") : name);

/** The name by which a scope knows the variable written `$name` or `name`. */
export const variableName = (name: string): string => normalName(name.startsWith("$") ? name.slice(1) : name);

export function parsePath(path: string): Path {
  const variable = path.startsWith("$");
  if (!path.includes(".") && !path.includes("\\")) {
    const only = variable ? path.slice(1) : path;
    return { variable, steps: [{ name: normalName(only), navigates: NAVIGATION.has(only) }] };
  }
  const steps: PathStep[] = [];
  let name = "";
  let escaped = false;
  let from = variable ? 1 : 0;
  for (let i = from; i <= path.length; i++) {
    if (path[i] === "\\" && i + 1 < path.length) {
      name += path.slice(from, i);
      escaped = true;
      from = ++i;
    } else if (path[i] === "." || i === path.length) {
      name += path.slice(from, i);
      steps.push({ name: normalName(name), navigates: !escaped && NAVIGATION.has(name) });
      name = "";
      escaped = false;
      from = i + 1;
    }
  }
  return { variable, steps };
}

const NEEDS_ESCAPE = /^\$|[.\\[]/g;

/** The path step that means exactly this name, whatever it holds. */
export function escapeName(name: string): string {
  if (NAVIGATION.has(name)) return `\\${name}`;
  return name.search(NEEDS_ESCAPE) < 0 ? name : name.replace(NEEDS_ESCAPE, "\\$&");
}

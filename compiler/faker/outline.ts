/**
 * A locale as a module. Its generators are only names and parameters, and their steps are written when a program reaches
 * them. A list of records, such as the airports, is a table. The module's text is a line for each name.
 */
import { literal } from "../genson/build.js";
import type { Cell, Layer, Loc, Module, Node, Table } from "../genson/nodes.js";
import { escapeName } from "../genson/path.js";
import type { ScopeNode } from "../genson/scope.js";
import { Refusal } from "../refusal.js";
import type { Supplier } from "../resolve/supplied.js";
import { generate } from "./generators.js";
import { METHODS } from "./methods.js";
import { isSexed } from "./people.js";
import { isGroup, type Locale } from "./source.js";
import { Writer } from "./writer.js";

/** Stands in for the steps of a generator. It is a hook, since the resolver assumes nothing about what one does. */
const unknownText = (loc: Loc): Node => ({ type: "call", kind: "hook", path: "faker", args: [], loc });

const isRecords = (data: unknown): data is Record<string, Cell>[] =>
  Array.isArray(data) && data.length > 0 && data.every((entry) => isGroup(entry) && !("weight" in entry));

function withMethods(definitions: Locale["definitions"]): Record<string, unknown> {
  const modules = { ...definitions };
  for (const path of METHODS.keys()) {
    const [module, name] = path.split(".");
    modules[module] = { [name]: null, ...(isGroup(modules[module]) && modules[module]) };
  }
  return modules;
}

class Outline {
  text = "";
  /** The path of each generator. A layer that only groups others has none. */
  readonly paths = new Map<ScopeNode, string>();

  private write(word: string): Loc {
    const start = this.text.length;
    this.text += word;
    return { start, end: this.text.length };
  }

  members(group: Record<string, unknown>, prefix: string): Record<string, Layer | Table> {
    return Object.fromEntries(
      Object.entries(group).map(([name, data]) => {
        this.write(`\n${prefix}`);
        const path = prefix + escapeName(name);
        return [name, isRecords(data) ? this.table(name, data) : this.layer(name, path, data)];
      }),
    );
  }

  private table(name: string, records: Record<string, Cell>[]): Table {
    const columns = [...new Set(records.flatMap(Object.keys))];
    const rows = records.map((record) => columns.map((column) => record[column] ?? ""));
    return { type: "table", name, columns, rows, loc: this.write(name) };
  }

  private layer(name: string, path: string, data: unknown): Layer {
    const loc = this.write(name);
    const layer: Layer = { type: "layer", name, items: unknownText(loc), loc };
    const method = METHODS.get(path);
    layer.params = method?.parameters?.map((parameter) => {
      this.write(" ");
      const loc = this.write(`$${parameter}`);
      return { type: "var", name: `$${parameter}`, value: literal(null, loc), loc };
    });
    if (isGroup(data)) layer.decl = this.members(data, `${path}.`);
    if (method || !isGroup(data) || isSexed(data)) this.paths.set(layer, path);
    return layer;
  }
}

/** `name` is the path that imports the locale. */
export function outlineOf(name: string, locale: Locale): { text: string; module: Module; supplier: Supplier } {
  const outline = new Outline();
  const decl = outline.members(withMethods(locale.definitions), "");
  const { text, paths } = outline;
  const loc = { start: 0, end: 0 };
  const supplier: Supplier = {
    isGenerator: (node) => paths.has(node),
    begin() {
      const writer = new Writer(name, locale);
      return (node, args) => {
        try {
          return generate(writer, paths.get(node) as string, args);
        } catch (error) {
          if (error instanceof Refusal) return error;
          throw error;
        }
      };
    },
  };
  return { text, module: { type: "module", decl, default: unknownText(loc), items: [], loc }, supplier };
}

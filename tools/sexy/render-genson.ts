/** Genson as Sexy data, for `ast` fences: `(type main-fields… {other: fields})`. */
import type { Module } from "../../compiler/genson/nodes.js";
import type { SourceFile } from "../../compiler/source.js";
import { FIELDS, type Field, isView, type View, viewOf } from "../matching/view.js";
import { array, atom, type Datum, list, map, place } from "./data.js";

export function renderGenson(module: Module, file: SourceFile): Datum {
  function renderField(field: Field): Datum {
    if (Array.isArray(field)) return array(field.map(renderField));
    return isView(field) ? renderView(field) : atom(field);
  }

  function renderView({ type, fields, loc }: View): Datum {
    const meta = place(file, loc);
    const render = (name: string) => (fields[name] === undefined ? undefined : renderField(fields[name]));
    // Nearly every reference has this flag, so it would be noise among the items.
    if (type === "ref") return list(type, [render("to")], { ...meta, generator: atom(fields.generator === true) });
    if (type === "option") {
      return list(type, [array((fields.items as View[]).map((item) => renderView(item.fields.value as View)))], meta);
    }
    const [main, others = []] = FIELDS[type];
    const present = others.filter((name) => fields[name] !== undefined);
    const rest = present.length > 0 ? map(Object.fromEntries(present.map((name) => [name, render(name)]))) : undefined;
    return list(type, [...main.map(render), rest], meta);
  }

  return renderView(viewOf(module));
}

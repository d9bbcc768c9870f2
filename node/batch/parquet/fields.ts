// Parquet's schema for a record, and the readers that deal each row's JSON out to the leaves of that schema.
import type { ColumnType } from "../../../bytecode/column-types.js";
import type { OutputColumn } from "../columns.js";
import { ColumnChunk, type Levels } from "./column-chunk.js";
import type { SchemaElement } from "./library.js";
import { CLOSE_LIST, CLOSE_MAP, COLON, COMMA, type Lines, NULL_START, OPEN_LIST, OPEN_MAP } from "./lines.js";
import { Texts, type Values, valuesOf } from "./values.js";

export interface Field {
  /** This field and all under it, parents first. */
  schema: SchemaElement[];
  chunks: ColumnChunk[];
  /** Reads the value at `at`, and returns where it ends. `repetition` is the depth of the list that it continues. */
  read(lines: Lines, at: number, repetition: number): number;
}

/** Marks every leaf as empty from this definition level down. */
function markAll(chunks: ColumnChunk[], definition: number, repetition: number): void {
  for (const chunk of chunks) chunk.mark(definition, repetition);
}

class Leaf implements Field {
  readonly schema: SchemaElement[];
  readonly chunks: ColumnChunk[];
  private readonly chunk: ColumnChunk;
  private readonly definition: number;

  constructor(
    private readonly values: Values,
    path: string[],
    levels: Levels,
    repetition_type: "OPTIONAL" | "REQUIRED",
  ) {
    this.schema = [{ name: path[path.length - 1], repetition_type, ...values.type }];
    this.chunk = new ColumnChunk(values, path, levels);
    this.chunks = [this.chunk];
    this.definition = levels.definition;
  }

  read(lines: Lines, at: number, repetition: number): number {
    const isNil = lines.bytes[at] === NULL_START;
    this.chunk.mark(isNil ? this.definition - 1 : this.definition, repetition);
    if (isNil) return at + "null".length;
    this.values.count++;
    return this.values.read(lines, at);
  }
}

class Struct implements Field {
  readonly schema: SchemaElement[];
  readonly chunks: ColumnChunk[];
  private readonly fields: Field[];
  /** For each column, the bytes before the colon: a brace or a comma, and the key. */
  private readonly keyLengths: number[];

  constructor(
    columns: readonly OutputColumn[],
    path: string[],
    private readonly levels: Levels,
  ) {
    this.fields = columns.map(({ name, type }) => fieldOf(type, [...path, name], levels));
    this.keyLengths = columns.map(({ name }) => 1 + Buffer.byteLength(JSON.stringify(name)));
    const own: SchemaElement = path.length > 0 ? { name: path[path.length - 1], repetition_type: "OPTIONAL" } : ROOT;
    this.schema = [{ ...own, num_children: columns.length }, ...this.fields.flatMap(({ schema }) => schema)];
    this.chunks = this.fields.flatMap(({ chunks }) => chunks);
  }

  read(lines: Lines, start: number, repetition: number): number {
    const { fields, keyLengths } = this;
    if (lines.bytes[start] === NULL_START) {
      markAll(this.chunks, this.levels.definition - 1, repetition);
      return start + "null".length;
    }
    let at = start;
    for (let i = 0; i < fields.length; i++)
      at = fields[i].read(lines, lines.after(COLON, at + keyLengths[i]), repetition);
    return lines.after(CLOSE_MAP, at);
  }
}

/** A list or a map. Parquet nests either in two groups: an optional one, and a repeated one for its members. */
class Collection implements Field {
  readonly schema: SchemaElement[];
  readonly chunks: ColumnChunk[];
  private readonly key?: Field;
  private readonly member: Field;

  constructor(
    { kind, of }: Extract<ColumnType, { kind: "list" | "map" }>,
    path: string[],
    private readonly levels: Levels,
  ) {
    const [type, group, member] =
      kind === "map" ? (["MAP", "key_value", "value"] as const) : (["LIST", "list", "element"] as const);
    const inner = { definition: levels.definition + 1, repetition: levels.repetition + 1 };
    if (kind === "map") this.key = new Leaf(new Texts(), [...path, group, "key"], inner, "REQUIRED");
    this.member = fieldOf(of, [...path, group, member], inner);
    const fields = this.key ? [this.key, this.member] : [this.member];
    const name = path[path.length - 1];
    this.schema = [
      { name, repetition_type: "OPTIONAL", num_children: 1, converted_type: type, logical_type: { type } },
      { name: group, repetition_type: "REPEATED", num_children: fields.length },
      ...fields.flatMap(({ schema }) => schema),
    ];
    this.chunks = fields.flatMap(({ chunks }) => chunks);
  }

  read(lines: Lines, start: number, repetition: number): number {
    const { key, member, levels } = this;
    if (lines.bytes[start] === NULL_START) {
      markAll(this.chunks, levels.definition - 1, repetition);
      return start + "null".length;
    }
    const close = key ? CLOSE_MAP : CLOSE_LIST;
    let at = lines.after(key ? OPEN_MAP : OPEN_LIST, start);
    if (lines.bytes[at] === close) {
      markAll(this.chunks, levels.definition, repetition);
      return at + 1;
    }
    for (let depth = repetition; ; depth = levels.repetition + 1, at++) {
      if (key) at = lines.after(COLON, key.read(lines, at, depth));
      at = member.read(lines, at, depth);
      if (lines.bytes[at] !== COMMA) return lines.after(close, at);
    }
  }
}

const ROOT: SchemaElement = { name: "schema", repetition_type: "REQUIRED" };

/** A level is kept in one byte, and readers refuse a schema long before that. What lies deeper is held as JSON. */
const DEEPEST = 60;

function fieldOf(type: ColumnType | undefined, path: string[], outer: Levels): Field {
  const levels = { ...outer, definition: outer.definition + 1 };
  if (levels.definition < DEEPEST) {
    if (type?.kind === "list" || type?.kind === "map") return new Collection(type, path, levels);
    // Parquet has no struct without fields.
    if (type?.kind === "record" && type.columns.length > 0) return new Struct(type.columns, path, levels);
  }
  return new Leaf(valuesOf(type, path[0]), path, levels, "OPTIONAL");
}

export const rowOf = (columns: readonly OutputColumn[]): Field =>
  new Struct(columns, [], { definition: 0, repetition: 0 });

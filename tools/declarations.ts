/** TypeScript declarations for a program's entries and variables. Names and labels appear only as string literals. */

import type { Column, ColumnType } from "../bytecode/column-types.js";
import { type Manifest, Root, type StoredVariable } from "../bytecode/format.js";
import { type AnyProgram, imageOf } from "../vm/image.js";
import { isNamed } from "../vm/inputs.js";
import { describeRules } from "../vm/rules/description.js";
import { selectedEvents } from "./events/near-names.js";

const TYPES = { num: "number", str: "string", bool: "boolean", list: "HostValue[]" };

/** JSON leaves these two line ends as they are. */
const literal = (text: string): string =>
  JSON.stringify(text).replace(/[\u2028\u2029]/g, (end) => `\\u${end.charCodeAt(0).toString(16)}`);

function typeOf({ domains }: Manifest, { type }: Pick<StoredVariable, "type">): string {
  if (typeof type !== "number") return type ? TYPES[type] : "HostValue";
  return [...new Set(domains[type].ranges.map(({ label }) => literal(label))), "number"].join(" | ");
}

function declare(
  manifest: Manifest,
  name: string,
  lifetimes: StoredVariable["lifetime"][],
  more: string[] = [],
): string {
  // An input and the variable that it feeds have one name.
  const variables = manifest.variables.filter((one) => lifetimes.includes(one.lifetime) && isNamed(one.name));
  const members = new Map(variables.map((one) => [one.name, `  ${literal(one.name)}: ${typeOf(manifest, one)};\n`]));
  for (const other of more) members.set(other, `  ${literal(other)}: HostValue;\n`);
  // An interface would not pass for a record, and so a typed program not for a plain `Program`.
  const body = members.size > 0 ? `{\n${[...members.values()].join("")}}` : "Record<never, never>";
  return `export type ${name} = ${body};`;
}

function declareParameters(manifest: Manifest): string {
  const members = new Map<number, string>();
  for (const parameter of manifest.parameters ?? []) {
    const member = `    ${literal(parameter.name)}${parameter.required ? "" : "?"}: ${typeOf(manifest, parameter)};\n`;
    members.set(parameter.root, (members.get(parameter.root) ?? "") + member);
  }
  const entries = [...members].map(
    ([root, own]) => `  ${literal(manifest.entries[root - Root.entries] ?? "")}: {\n${own}  };\n`,
  );
  return `/** By entry. The default entry goes by "". */\nexport type EntryParameters = {\n${entries.join("")}};`;
}

/** Any value in a row may be null. */
function typeOfColumn(type: ColumnType | undefined, indent: string): string {
  switch (type?.kind) {
    case undefined:
      return "HostValue";
    case "str":
    case "date":
    case "timestamp":
      return "string | null";
    case "int":
    case "num":
    case "decimal":
      return "number | null";
    case "bool":
      return "boolean | null";
    case "list":
      return `Array<${typeOfColumn(type.of, indent)}> | null`;
    case "map":
      return `Record<string, ${typeOfColumn(type.of, indent)}> | null`;
    case "record":
      return `${typeOfRow(type.columns, indent)} | null`;
  }
}

function typeOfRow(columns: readonly Column[], indent: string): string {
  const members = columns.map(
    ({ name, type }) => `${indent}  ${literal(name)}: ${typeOfColumn(type, `${indent}  `)};\n`,
  );
  return `{\n${members.join("")}${indent}}`;
}

function declareRows({ entries, records = [] }: Manifest): string {
  const rows = records.map(
    ({ root, columns }) => `  ${literal(entries[root - Root.entries] ?? "")}: ${typeOfRow(columns, "  ")};\n`,
  );
  return `/** What \`record\` gives, by entry. The default entry goes by "". */\nexport type Rows = {\n${rows.join("")}};`;
}

function declareEvents(program: AnyProgram): string {
  const events = selectedEvents(program).map((name) => `\n  | [${name.split(":").map(literal).join(", ")}]`);
  return `/** The domain and type of each event that a rule names. */\nexport type SelectedEvent =${events.join("") || " never"};`;
}

export function writeDeclarations(program: AnyProgram): string {
  const image = imageOf(program);
  const { manifest } = image;
  const entities = [...(describeRules(image)?.entities ?? [])].map((name) => `ent:${name}`);
  const entries = manifest.entries.map((entry) => `\n  | ${literal(entry)}`).join("") || " never";
  const records = [
    declare(manifest, "Inputs", ["input"]),
    `/** What \`set\` takes. */\n${declare(manifest, "Settable", ["input", "sampler"])}`,
    `/** What \`get\` gives. */\n${declare(manifest, "Variables", ["input", "sampler", "sample"], entities)}`,
    ...(manifest.parameters ? [declareParameters(manifest)] : []),
    ...(manifest.records ? [declareRows(manifest)] : []),
    ...(describeRules(image) ? [declareEvents(program)] : []),
  ].join("\n\n");
  const usesHostValue = /(: HostValue(\[\])?|HostValue>+( \| null>*)+);$/m.test(records);
  return `// Written by genvm. Changes will be lost.
import type { ${usesHostValue ? "HostValue, " : ""}Program } from "genvm/vm";

export type Entry =${entries};

${records}

/** For \`load<Types>(bytecode)\`. */
export interface Types {
  entry: Entry;
  inputs: Inputs;
  settable: Settable;
  variables: Variables;${manifest.parameters ? "\n  parameters: EntryParameters;" : ""}${manifest.records ? "\n  rows: Rows;" : ""}
}

/** What the bundler plugin makes of the grammar. */
declare const program: Program<Types>;
export default program;
export declare const bytecode: Uint8Array;
`;
}

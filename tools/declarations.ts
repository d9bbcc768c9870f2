/** TypeScript declarations for a program's entries and variables. Names and labels appear only as string literals. */
import type { Manifest, StoredVariable } from "../bytecode/format.js";

const TYPES = { num: "number", str: "string", bool: "boolean", list: "HostValue[]" };

/** JSON leaves these two line ends as they are. */
const literal = (text: string): string =>
  JSON.stringify(text).replace(/[\u2028\u2029]/g, (end) => `\\u${end.charCodeAt(0).toString(16)}`);

function typeOf({ domains }: Manifest, { type }: StoredVariable): string {
  if (typeof type !== "number") return type ? TYPES[type] : "HostValue";
  return [...new Set(domains[type].ranges.map(({ label }) => literal(label))), "number"].join(" | ");
}

function declare(manifest: Manifest, name: string, lifetimes: StoredVariable["lifetime"][]): string {
  // An input and the variable that it feeds have one name. Those of the compiler's own variables are empty or starred.
  const variables = manifest.variables.filter((one) => lifetimes.includes(one.lifetime) && /^[^*]/.test(one.name));
  const members = new Map(variables.map((one) => [one.name, `  ${literal(one.name)}: ${typeOf(manifest, one)};\n`]));
  // An interface would not pass for a record, and so a typed program not for a plain `Program`.
  const body = members.size > 0 ? `{\n${[...members.values()].join("")}}` : "Record<never, never>";
  return `export type ${name} = ${body};`;
}

export function writeDeclarations(manifest: Manifest): string {
  const entries = manifest.entries.map((entry) => `\n  | ${literal(entry)}`).join("") || " never";
  const records = [
    declare(manifest, "Inputs", ["input"]),
    `/** What \`set\` takes. */\n${declare(manifest, "Settable", ["input", "sampler"])}`,
    `/** What \`get\` gives. */\n${declare(manifest, "Variables", ["input", "sampler", "sample"])}`,
  ].join("\n\n");
  const usesHostValue = /: HostValue(\[\])?;$/m.test(records);
  return `// Written by genvm. Changes will be lost.
import type { ${usesHostValue ? "HostValue, " : ""}Program } from "genvm/vm";

export type Entry =${entries};

${records}

/** For \`load<Types>(bytecode)\`. */
export interface Types {
  entry: Entry;
  inputs: Inputs;
  settable: Settable;
  variables: Variables;
}

/** What the bundler plugin makes of the grammar. */
declare const program: Program<Types>;
export default program;
export declare const bytecode: Uint8Array;
`;
}

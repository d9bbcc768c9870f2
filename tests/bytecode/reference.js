// The instruction table of docs/bytecode.md. Run this file to print it.
import { readFileSync } from "node:fs";
import { BY_CODE } from "../../bytecode/opcodes.js";

const SOURCE = readFileSync(new URL("../../bytecode/opcodes.ts", import.meta.url), "utf8");

function row({ code, name, operands, list, builtin }) {
  const effect = builtin
    ? `result = \`${builtin}\` of the sources`
    : new RegExp(`/\\*\\* (.*) \\*/\\n  ${name}:`).exec(SOURCE)[1];
  return `| ${code} | \`${name}\` | ${[...operands, ...(list ? [`${list}…`] : [])].join(", ")} | ${effect} |`;
}

export const INSTRUCTION_TABLE = [
  "| Code | Name | Operands | Effect |",
  "| --: | --- | --- | --- |",
  ...BY_CODE.map(row),
].join("\n");

if (process.argv[1] === import.meta.filename) console.log(INSTRUCTION_TABLE);

import { type Bytecode, NO_FUNCTION, Root, type Table, TableKind } from "./format.js";
import { decode, eachOperand, type Instruction, type Operand } from "./opcodes.js";
import { readBytecode } from "./reader.js";
import { functionStart, isRecursive, type Unit } from "./unit.js";
import { decodeUtf8 } from "./utf8.js";

const SHOWN_ENTRIES = 8;

/** JSON, with the control characters that it leaves alone escaped too, so that a terminal obeys none. */
const quote = (value: unknown): string =>
  JSON.stringify(value).replace(/\p{Cc}/gu, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);

const plainOrQuoted = (name: string): string => (/^[\p{L}\p{N}_.:-]+$/u.test(name) ? name : quote(name));

const stringAt = ({ pool, offsets }: Unit, index: number): string =>
  quote(decodeUtf8(pool.subarray(offsets[index], offsets[index + 1])));

function showOperand({ manifest, fast }: Bytecode<Unit>, kind: Operand, value: number): string {
  const { registers, constants, callables } = fast.frame;
  switch (kind) {
    case "source":
    case "result": {
      if (value >= registers) return quote(constants[value - registers]);
      const variable = manifest.variables[value];
      if (!variable?.name) return `r${value}`;
      return `${variable.lifetime === "input" ? "input:" : "$"}${plainOrQuoted(variable.name)}`;
    }
    case "target":
    case "head":
      return `@${value}`;
    case "string":
      return stringAt(fast, value);
    case "function":
      return `f${value}`;
    case "deck":
      return `deck:${plainOrQuoted(manifest.decks[value].name)}`;
    case "label":
    case "table":
    case "texts":
    case "numbers":
    case "rows":
      return `t${value}`;
    default: {
      const { name, args } = callables[value];
      return (
        plainOrQuoted(name) +
        (args.length > 0
          ? `(${args.map((arg) => quote(arg.length > 60 ? `${arg.slice(0, 60)}…` : arg)).join(", ")})`
          : "")
      );
    }
  }
}

function showInstruction(bytecode: Bytecode<Unit>, instruction: Instruction): string {
  const operands: string[] = [];
  eachOperand(instruction, (kind, value) => operands.push(showOperand(bytecode, kind, value)));
  return `${`${instruction.pc}`.padStart(6)}  ${instruction.opcode.name.padEnd(14)} ${operands.join(", ")}`.trimEnd();
}

function showEntry(unit: Unit, { kind, first, width, drawn }: Table, index: number): string {
  if (kind === TableKind.texts) return stringAt(unit, first + index);
  if (kind === TableKind.numbers) return `${unit.numbers[first + index]}`;
  const cells = [...unit.tableWords.subarray(first + index * width, first + (index + 1) * width)];
  return cells.map((cell, column) => ((drawn >> column) & 1 ? `t${cell}` : stringAt(unit, cell))).join(" ");
}

function showTable(unit: Unit, table: Table, index: number): string {
  const { kind, count, wide, aliases } = table;
  const head = `t${index}: ${count} ${aliases < 0 ? "uniform" : "weighted"}${wide ? " wide" : ""}`;
  if (kind === TableKind.bare) return head;
  const entries = Array.from({ length: Math.min(count, SHOWN_ENTRIES) }, (_, i) => showEntry(unit, table, i));
  return `${head}  ${entries.join(" | ")}${count > SHOWN_ENTRIES ? " | …" : ""}`;
}

function namesOfFunctions({ manifest, fast }: Bytecode<Unit>): string[][] {
  const names = Array.from(fast.functions, (): string[] => []);
  const roots = ["(setup)", "(default)", ...manifest.entries.map(plainOrQuoted)];
  for (const reference of manifest.references) roots.push(`*${plainOrQuoted(reference)}`);
  for (const [i, count] of (manifest.available ?? []).entries())
    if (count < 0) roots.push(`available(${roots[Root.main + i]})`);
  for (const [i, index] of fast.roots.entries()) if (index !== NO_FUNCTION) names[index].push(roots[i]);
  return names;
}

/** Lists the code that runs, and its tables. */
export function disassemble(bytes: Uint8Array): string {
  const bytecode = readBytecode(bytes);
  const { fast } = bytecode;
  const lines: string[] = [];
  for (const [index, names] of namesOfFunctions(bytecode).entries()) {
    lines.push([`f${index}:`, ...names, ...(isRecursive(fast, index) ? ["(recursive)"] : [])].join(" "));
    for (let pc = functionStart(fast, index); pc < functionStart(fast, index + 1); ) {
      const instruction = decode(fast.code, pc);
      lines.push(showInstruction(bytecode, instruction));
      pc = instruction.next;
    }
    lines.push("");
  }
  for (const [index, table] of fast.tables.entries()) lines.push(showTable(fast, table, index));
  return `${lines.join("\n").trimEnd()}\n`;
}

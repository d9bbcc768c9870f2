import { readFileSync } from "node:fs";
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { Assembler, Pending } from "../../bytecode/assembler.js";
import { BY_CODE, decode, MAX_OPERAND, OPCODES } from "../../bytecode/opcodes.js";
import { INSTRUCTION_TABLE } from "./reference.js";

const test = suite("the opcode table");

test("no two instructions share a code, and none is skipped", () => {
  assert.equal(Array.from(BY_CODE, (opcode) => opcode?.name).sort(), Object.keys(OPCODES).sort());
});

test("every instruction decodes to what was assembled", () => {
  for (const { name, operands: kinds, list: listKind } of BY_CODE) {
    const assembler = new Assembler();
    const later = new Pending();
    const list = listKind ? [7, MAX_OPERAND] : [];
    assembler.emit(name, [later, 2, 3].slice(0, kinds.length), list);
    assembler.settle(later, MAX_OPERAND);
    const found = decode(Int32Array.from(assembler.code), 0);
    const expected = [name, [MAX_OPERAND, 2, 3].slice(0, kinds.length), list, assembler.pc];
    assert.equal([found.opcode.name, found.operands, [...found.list], found.next], expected);
  }
});

test("docs/bytecode.md has the table", () => {
  const page = readFileSync(new URL("../../docs/bytecode.md", import.meta.url), "utf8");
  assert.ok(page.includes(`\n${INSTRUCTION_TABLE}\n\n`), "paste in what `npx tsx tests/bytecode/reference.js` prints");
});

test.run();

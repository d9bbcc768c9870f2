import { suite } from "uvu";
import * as assert from "uvu/assert";
import { MAX_OPERAND } from "../../bytecode/opcodes.js";
import { readBytecode } from "../../bytecode/reader.js";
import { generateBytecode } from "../../compiler/codegen/index.js";
import { NOTHING } from "../../compiler/tree/build.js";
import { thrownBy } from "../vm/engines.js";

const test = suite("the size of a program");

/** A recursive routine saves each of its locals, in a word of code. That is the quickest way to make many. */
function buildWithLocals(count) {
  const main = { name: "main", parameters: [], locals: new Array(count).fill({ name: "", lifetime: "local" }) };
  main.body = { kind: "call", routine: main, args: [] };
  const setup = { name: "setup", parameters: [], locals: [], body: NOTHING };
  const tree = { setup, main, entries: [], references: new Map(), variables: [] };
  return generateBytecode(tree, { optimize: false, strip: true });
}

const wordsOf = (bytecode) => readBytecode(bytecode).fast.code.length;

test("the largest program loads, and one word more is refused", () => {
  const most = MAX_OPERAND - (wordsOf(buildWithLocals(1)) - 1);
  assert.is(wordsOf(buildWithLocals(most)), MAX_OPERAND);
  assert.is(thrownBy(() => buildWithLocals(most + 1)).diagnostics[0].code, "PROGRAM_SIZE_LIMIT");
});

test.run();

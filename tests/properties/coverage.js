/** What the random programs must reach, by the source's own tables, and what they have reached. */
import { readFileSync } from "node:fs";
import { decode, OPCODES } from "../../bytecode/opcodes.js";
import { readBytecode } from "../../bytecode/reader.js";
import { CALLS, GENSON_GOALS, reachedIn as reachedInGenson } from "./genson/positions.js";
import { reachedIn as reachedInTree, TREE_GOALS, TREE_KINDS } from "./tree/positions.js";

const stepReaders = readFileSync(new URL("../../compiler/front-ends/go-json/steps.ts", import.meta.url), "utf8");
const GO_JSON_STEPS = Array.from(stepReaders.matchAll(/^ {2}\["(\w+)", /gm), ([, key]) => key);

export const GOALS = {
  Genson: GENSON_GOALS,
  "the tree": TREE_GOALS,
  "the tree of a source": [...TREE_KINDS.keys()],
  "go-json's steps": GO_JSON_STEPS,
  "the functions": CALLS.flatMap(({ name }) => name ?? []),
  "the opcodes": Object.keys(OPCODES),
};

export class Coverage {
  reached = new Set();

  noter(group) {
    return (goal) => this.reached.add(`${group}: ${goal}`);
  }

  /** `genson` and `tree` are the nodes that the reference evaluators ran. */
  addNodes({ analysis }, genson, tree) {
    reachedInTree(tree, this.noter("the tree"));
    if (!analysis) return;
    for (const { kind } of tree) this.noter("the tree of a source")(kind);
    for (const node of genson) this.noter("the functions")(node.type === "call" && node.path);
    for (const [filename, module] of analysis.modules) {
      reachedInGenson(module, genson, this.noter("Genson"));
      const { text } = analysis.files.get(filename);
      for (const [, key] of text.matchAll(/\{"(\w+)":/g)) this.noter("go-json's steps")(key);
    }
  }

  addOpcodes(bytecode) {
    const { fast, side } = readBytecode(bytecode);
    for (const { code } of side ? [fast, side.plain] : [fast]) {
      for (let pc = 0; pc < code.length; pc = decode(code, pc).next)
        this.noter("the opcodes")(decode(code, pc).opcode.name);
    }
  }

  /** Throws unless every goal of these groups has been reached. */
  check(...groups) {
    const missing = groups.flatMap((group) => {
      if (GOALS[group].length === 0) throw new Error(`the list of ${group} could not be read from the source`);
      return [...new Set(GOALS[group])].map((goal) => `${group}: ${goal}`).filter((goal) => !this.reached.has(goal));
    });
    if (missing.length > 0) throw new Error(`no random program reaches these:\n${missing.join("\n")}`);
  }
}

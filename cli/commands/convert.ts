import type { Command } from "commander";
import { figuresFor } from "../../compiler/finish/figures.js";
import { Failure } from "../../node/errors.js";
import { withOutput } from "../../node/files/output.js";
import { convert } from "../../tools/convert/convert.js";
import { analyzeFile } from "../analyze.js";
import { finishOf, type SourceFlags } from "../load.js";
import { addSourceOptions } from "../options.js";

const EXAMPLES = `
Examples:
  genvm convert tracery.json                 print the GenLang
  genvm convert tracery.json -o story.gl     write it to a file`;

async function run(file: string, flags: SourceFlags & { output?: string }): Promise<void> {
  const { module, files, facts } = await analyzeFile(file, flags);
  const [root] = files.values();
  if (facts.units.some(({ format }) => format === "krl")) {
    const hint = "keep it as KRL, which can call GenLang; genvm build --emit genson prints what it compiles to";
    throw new Failure("CANNOT_CONVERT", `${root.name} is a ruleset, and GenLang has no rules or events`, { hint });
  }
  const finish = finishOf(flags) ? figuresFor(module, [], finishOf(flags)) : module.finish;
  const text = convert({ ...module, finish }, root, facts.root.scopes.environment);
  await withOutput(flags.output ?? "-", (output) => output.write(Buffer.from(text)));
}

export function define(command: Command): void {
  command
    .description("Print a grammar as GenLang that draws the same texts with the same odds.")
    .argument("<file>", "Tracery, a fuzzer's grammar, Genson, a word list or a spreadsheet; - is standard input")
    .option("-o, --output <file>", "where to write (default: standard output)");
  addSourceOptions(command).addHelpText("after", EXAMPLES).action(run);
}

import type { Loc } from "../../compiler/genson/nodes.js";
import type { AnalyzeOptions, Importer } from "../../compiler/link.js";
import { Refusal } from "../../compiler/refusal.js";
import type { Program, SamplerOptions } from "../../vm/index.js";
import type { Fence } from "./markdown.js";

/** What the options after the kind of an input fence ask for. They are those of `genvm run`. */
export interface TestOptions extends Pick<SamplerOptions, "seed" | "engine"> {
  /** The path of the input, when it is on the disk and its fence is empty. */
  file?: string;
  count?: number;
  start?: number;
  entry?: string;
  optimize: boolean;
  strict?: boolean;
  filters?: string[];
  finish?: AnalyzeOptions["finish"];
  /** Reads an import from the disk. Without `from`, the path is relative to the Markdown file. */
  readImport(path: string, from?: string): ReturnType<Importer>;
  /** Throws a `Refusal` if a host module does not load. */
  loadModules(): Promise<SamplerOptions["modules"]>;
  /** Converts the inputs to the types that the program declares. */
  settingsFor(program: Program): Pick<SamplerOptions, "inputs" | "limits">;
}

/** The tests' one way to the command line and the disk. It throws a `Refusal` at `loc` for a faulty option. */
export type OptionReader = (words: string[], loc: Loc) => TestOptions;

/** Splits a fence's options at spaces outside quotes, as a shell does. */
export function splitWords({ info, loc }: Fence): string[] {
  const quoted = /"([^"]*)"|'([^']*)'/g;
  const words = info.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  if (words.some((word) => word.replace(quoted, "").includes('"'))) {
    throw new Refusal("SYNTAX", "a quote in these options never closes", loc);
  }
  return words.map((word) => word.replace(quoted, "$1$2"));
}

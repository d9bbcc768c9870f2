// What users can depend on, one name a line. Run this file to print the list.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { COMMANDS } from "../../cli/commands/index.js";
import { FUNCTION_NAMES, NEW_FUNCTIONS } from "../../compiler/callables.js";
import { BLOCK_WORDS } from "../../compiler/keywords.js";

const ROOT = join(import.meta.dirname, "../..");
const read = (path) => readFileSync(join(ROOT, path), "utf8");
const MANIFEST = JSON.parse(read("package.json"));

const SOURCES = ["analysis", "bytecode", "cli", "compiler", "node", "runtime-lib", "tools", "vm"]
  .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((path) => join(folder, path)))
  .filter((path) => path.endsWith(".ts") && !path.includes("testing"))
  .map(read)
  .join("\n");

/** The classes and interfaces whose members users see. */
const SHAPES = `AnalysisOptions AnalyzeOptions BatchOptions BytecodeError CompileError CompileOptions Diagnostic Dropped
  JobOptions Limits ListJobOptions ListOptions LoadOptions Odds OddsOptions OddsRow Program Progress ReadOptions RunError Sampler SamplerOptions SavedRules SavedState
  SourceSpan Span Trace VariableInfo`.split(/\s+/);

function membersOf(shape) {
  const bodies = [
    ...SOURCES.matchAll(new RegExp(`^export (?:class|interface) ${shape}\\b[^{]*\\{\\n(.*?)^\\}`, "gms")),
  ];
  // A class may have an interface of its name, which adds members.
  const kinds = new Set(bodies.map(([whole]) => whole.split(" ")[1]));
  if (kinds.size === 0 || kinds.size < bodies.length) throw new Error(`${bodies.length} shapes are named ${shape}`);
  const members = bodies
    .map(([, body]) => body)
    .join("")
    .matchAll(/^ {2}(?:declare |override |readonly |get )*(\w+)\??[(:<= ]/gm);
  // `readonly #field` comes out as "readonly". It names no member, but the released list has it for Sampler.
  return [...members]
    .map(([, name]) => `${shape}.${name}`)
    .filter((name) => name === "Sampler.readonly" || !/\.(constructor|private|readonly|checkpoint)$/.test(name));
}

async function exportsOf(path) {
  const specifier = join("genvm", path);
  return Object.keys(await import(specifier)).map((name) => `${specifier} ${name}`);
}

async function flagsOf({ name, load }) {
  const command = new Command(name);
  (await load()).define(command);
  const flags = command.options.flatMap((option) => [
    ...[option.short, option.long].filter(Boolean),
    ...(option.argChoices ?? []).map((choice) => `${option.long ?? option.short} ${choice}`),
  ]);
  return [`genvm ${name}`, ...flags.map((flag) => `genvm ${name} ${flag}`)].map((line) => `$ ${line}`);
}

export async function surface() {
  const entries = Object.keys(MANIFEST.exports).filter(
    (path) => !path.endsWith(".json") && MANIFEST.exports[path].import,
  );
  const lists = await Promise.all([...entries.map(exportsOf), ...COMMANDS.map(flagsOf)]);
  const functions = [...FUNCTION_NAMES, ...NEW_FUNCTIONS.keys(), "available"].map((name) => `GenLang ${name}()`);
  const keywords = BLOCK_WORDS.map((word) => `GenLang #${word}`);
  return [...new Set([...lists.flat(), ...SHAPES.flatMap(membersOf), ...functions, ...keywords])].sort();
}

if (process.argv[1] === import.meta.filename) console.log((await surface()).join("\n"));
